"""KNIME's part in running a node: with its real Python API if that can be imported, else with a stand-in."""

import io
import runpy
import sys
import tempfile
from functools import cache
from pathlib import Path
from types import SimpleNamespace
from zipfile import ZipFile

import pyarrow as pa
from lxml import etree

from apms_tools import __version__
from apms_tools_cli.hosts import knime as host
from support import DATA, read, run, write

try:
    import knime.extension as knext
except ModuleNotFoundError as error:
    if error.name != "knime":
        raise
    import knime_stand_in as knext

    sys.modules |= {"knime": SimpleNamespace(extension=knext), "knime.extension": knext}
    Base, saving = object, knext
else:
    import knime.api.table
    import knime.extension.parameter as saving
    from knime._arrow._table import _ArrowBackend
    from knime.extension.testing import TestingExecutionContext as Base

    # The testing backend's tables refuse Arrow, and check no types. These are the tables that KNIME itself uses.
    knime.api.table._backend = _ArrowBackend(None)
    saving.set_extension_version(__version__)

TOOLS = {tool.name: tool for tool in host.SUITE.tools}
PLUGIN = "knime_workflows/plugin/apmstools.feature/apmstools.plugin"
RELEASES = {folder.name: folder for folder in sorted((DATA / "stored").glob("*.*.*/"))}
generated = cache(host.generated_files)


class Context(Base):
    def __init__(self, area):
        self.area, self.warning, self.progress, self.canceled = area, "", [], False

    def get_workflow_data_area_dir(self):
        return str(self.area)

    def set_warning(self, message):
        self.warning = message

    def set_progress(self, progress, message=None):
        self.progress.append((progress, message))

    def is_canceled(self):
        return self.canceled


@cache
def factories(release=None):
    """The nodes of today's extension file, or of the one that an earlier release wrote."""
    with tempfile.TemporaryDirectory() as folder:
        module = Path(folder, "entry.py")
        module.write_bytes(content("knime_workflows/extension/apmstools_nodes.py", release))
        return runpy.run_path(str(module))["NODES"]


def loaded(factory, settings, version):
    """A node with the settings that this version saved, which KNIME checks first."""
    node = factory()
    saving.validate_parameters(node, {"model": settings}, version)
    saving.inject_parameters(node, {"model": settings}, version)
    return node


def execute(name, context, settings=(), **ports):
    """Run a new Python node with these settings."""
    node = factories()[name]()
    for key, value in dict(settings).items():
        assert hasattr(node, key)
        setattr(node, key, value)
    return run_node(node, context, {key.rstrip("_"): value for key, value in ports.items()})


def run_node(node, context, ports):
    """Its tables by port, and its ``view``. A port group takes a list."""
    given = [ports.pop(port.name, [] if node.tool.by_name[port.name].is_list else None) for port in node.input_ports]
    assert not ports
    assert node.configure(context, *given) is None
    return dict(zip([*(port.name for port in node.output_ports), "view"], node.execute(context, *given), strict=False))


def table(**columns):
    return knext.Table.from_pyarrow(pa.table(columns))


def frame(table):
    return table.to_pyarrow().drop_columns("<RowID>").to_pandas()


def content(name, release=None):
    """Of a generated file, or of an earlier release's file of that name."""
    return next(RELEASES[release].rglob(Path(name).name)).read_bytes() if release else generated()[name]


def unzipped(name, release=None):
    with ZipFile(io.BytesIO(content(name, release))) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def descriptor(name, release=None):
    return etree.fromstring(content(f"{PLUGIN}/descriptors/{name}.ctd", release))


def items(root):
    """The parameters of a CTD or ini by KNIME's dotted keys."""
    return {
        ".".join(each.get("name") for each in [*reversed(list(item.iterancestors("NODE"))), item]): item
        for item in root.iter("ITEM", "ITEMLIST")
    }


def write_ini(root, values, folder):
    """As Generic KNIME Nodes writes it: the CTD with these values by key, less the files that have none."""
    root.attrib.pop("ctdVersion", None)
    known = items(root)
    assert set(values) <= set(known)
    for key, item in known.items():
        if key not in values:
            if item.get("type").endswith("-file"):
                item.getparent().remove(item)
        elif item.tag == "ITEMLIST":
            item[:] = [etree.Element("LISTITEM", value=str(each)) for each in values[key]]
        else:
            item.set("value", str(values[key]))
    path = folder / "params.ini"
    path.write_bytes(etree.tostring(root, encoding="UTF-8", xml_declaration=True))
    return path


def example_inputs(folder):
    """The files that each tool needs, by parameter."""
    made = {name: folder / f"{name}.tsv" for name in ("out", "out_truth", "out_design", "out_inter")}
    run("APMSSimulate", baits=3, replicates=4, controls=6, contaminants=100, interactors=10, **made)
    scores, adjusted = folder / "scores.tsv", folder / "adjusted.tsv"
    run("TSPMScore", in_=made["out"], out=scores)
    run("FDRAdjust", in_=scores, out=adjusted)
    study = read(made["out"])
    halves = [folder / "first.tsv", folder / "second.tsv"]
    for path, wanted in zip(halves, ("bait", "control"), strict=True):
        study[study["role"] == wanted].to_csv(path, sep="\t", index=False)
    numbers = range(1, 400)
    proteins = {
        "in": write(folder / "proteins.tsv", "protein probability", *(f"P{n} {n * 37 % 100 / 100}" for n in numbers)),
        "mrna": write(folder / "mrna.tsv", "protein abundance", *(f"P{n} {n}" for n in numbers)),
        "reference": write(folder / "present.tsv", "protein", *(f"P{n}" for n in numbers if n * 37 % 100 + n > 250)),
    }
    inputs = {name: {"in": halves} for name in TOOLS}
    inputs["APMSImport"] = {"in": [made["out_inter"]], "design": made["out_design"]}
    inputs["APMSEvaluate"] |= {"in_scores": [scores, adjusted], "truth": made["out_truth"]}
    inputs["APMSAnnotate"] |= {"in_scores": adjusted, "known": [write(folder / "known.tsv", "a b", "BAIT1 BAIT2")]}
    inputs["DifferentialScore"] = {"in": [folder / "mutant.tsv"]}
    run("APMSSimulate", changed=4, contaminants=100, interactors=20, out=folder / "mutant.tsv")
    inputs["APMSExport"] |= {"in_scores": adjusted}
    inputs["APMSReport"] |= {"in_scores": [adjusted]}
    return inputs | {"APMSSimulate": {}, "FDRAdjust": {"in": scores}, "MSpressoScore": proteins}
