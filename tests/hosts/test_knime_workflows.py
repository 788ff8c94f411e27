"""Each archive, of today and of every release, is read as KNIME would read it, checked against the tools, and run."""

import re
import shutil
import subprocess
from functools import cache
from itertools import count
from pathlib import Path
from zipfile import ZipFile, is_zipfile

import pytest
from knime_host import (
    RELEASES,
    TOOLS,
    Context,
    descriptor,
    factories,
    frame,
    generated,
    items,
    loaded,
    run_node,
    unzipped,
    write_ini,
)
from lxml import etree

from apms_tools import __version__
from apms_tools.hosts.knime import layout
from support import call, program, public, read

WORKFLOWS = [Path(name).stem for name in generated() if name.endswith(".knwf")]
TYPES = {"xstring": str, "xint": int, "xdouble": float, "xboolean": {"true": True, "false": False}.__getitem__}
PORT = "GENERIC_KNIME_NODES_"
# The release that saved the workflow, and the one whose extension file or plugin KNIME has. None is today's.
UPGRADES = [(each, None) for each in (None, *RELEASES)] + [(each, each) for each in RELEASES if each != __version__]
EVERY_UPGRADE = pytest.mark.parametrize(("release", "installed"), UPGRADES)
UPGRADES_SINCE_ANNOTATION = pytest.mark.parametrize(
    ("release", "installed"), [each for each in UPGRADES if each[0] != "0.1.0"]
)


def parsed(content):
    def value(element):
        assert etree.QName(element).namespace == "http://www.knime.org/2008/09/XMLConfig"
        if element.get("type") is None:
            return {child.get("key"): value(child) for child in element}
        return "" if element.get("isnull") else TYPES[element.get("type")](element.get("value"))

    return value(etree.fromstring(content))


def opened(name, folder, release=None):
    """The settings of the nodes by id, each with its ``sources``: a node and its port, by input port."""
    for path, content in unzipped(f"knime_workflows/{name}.knwf", release).items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_bytes(content)
    workflow = parsed((folder / name / "workflow.knime").read_bytes())
    nodes = {
        each["id"]: parsed((folder / name / each["node_settings_file"]).read_bytes()) | {"sources": {}}
        for each in workflow["nodes"].values()
    }
    for link in workflow["connections"].values():
        assert f"port_{link['sourcePort']}" in nodes[link["sourceID"]]["ports"]
        assert link["destPort"] not in nodes[link["destID"]]["sources"]
        nodes[link["destID"]]["sources"][link["destPort"]] = link["sourceID"], link["sourcePort"]
    return nodes, folder / name / "data"


def run_python_nodes(name, folder, release, extension):
    """The outputs by node name; a later node wins. ``extension`` is the release whose extension file is installed."""
    nodes, area = opened(name, folder, release)
    results = {}
    for number, node in nodes.items():
        assert node["factory_settings"]["extension_id"] == "apmstools.nodes"
        tool = TOOLS[node["factory_settings"]["node_id"]]
        settings = {key: value for key, value in node["model"].items() if not key.endswith("_Internals")}
        version = node["model"]["extension_version_Internals"]
        assert set(settings) == set(layout.settings(tool.as_of(version)))
        assert len(node["ports"]) == len(layout.output_ports(tool.as_of(version)))
        ready = loaded(factories(extension)[tool.name], settings, version)
        # KNIME passes over a group of ports that the saved node does not mention.
        added = [port.name for port in ready.input_ports for _ in node["node_creation_config"].get(port.name, ())]
        assert sorted(node["sources"]) == list(range(1, len(added) + 1))
        ports = {}
        for place, (source, port) in node["sources"].items():
            table = list(results[source].values())[port - 1]
            group = added[place - 1]
            ports[group] = [*ports.get(group, ()), table] if tool.by_name[group].is_list else table
        context = Context(area)
        results[number] = run_node(ready, context, ports)
        # These two published methods do fail the null check here, which the user must be told.
        may_fail = name in ("tspm_benjamini_hochberg", "rocs_decontaminator")
        warnings = [line for line in (context.warning or "").splitlines() if not (may_fail and "null check" in line)]
        assert release or not warnings, f"{tool.name}: {warnings}"
    return {nodes[number]["name"]: outputs for number, outputs in results.items()}, area


def assert_finds_the_interactors(scores, area):
    called, true = set(scores["prey"][scores["significant"]]), set(read(area / "interactors.tsv")["prey"])
    assert len(called & true) >= len(true) / 3
    assert len(called - true) <= len(called) / 5


@pytest.mark.parametrize(
    ("name", "method", "adjustment"),
    [
        ("tspm_benjamini_hochberg", "tspm", "bh"),
        ("saint_westfall_young", "saint", "westfall_young"),
        ("rocs_decontaminator", "decontaminator", "native"),
    ],
)
@EVERY_UPGRADE
def test_a_workflow_of_python_nodes_finds_the_interactors(name, method, adjustment, release, installed, tmp_path):
    results, area = run_python_nodes(name, tmp_path, release, installed)
    scores = frame(results["FDRAdjust"]["out"])
    assert (set(scores["method"]), set(scores["adjustment"])) == ({method}, {adjustment})
    assert_finds_the_interactors(scores, area)
    if method == "decontaminator":
        assert "BAIT1_8" not in frame(results["APMSExport"]["out_matrix"])
        assert is_zipfile(area / "results.xlsx")
    else:
        assert scores["gene"].iloc[0] in results["APMSReport"]["view"].html


def pairs(table):
    return set(zip(table["bait"], table["prey"], strict=True))


@UPGRADES_SINCE_ANNOTATION
def test_the_first_workflow_goes_from_a_maxquant_table_to_an_annotated_report(release, installed, tmp_path):
    results, area = run_python_nodes("maxquant_to_report", tmp_path, release, installed)
    scores, true = frame(results["APMSAnnotate"]["out"]), pairs(read(area / "truth.tsv").query("interactor"))
    called = pairs(scores[scores["significant"]])
    assert set(scores["method"]) == {"enrichment"}
    assert len(called & true) >= max(len(true) / 2, 0.9 * len(called))
    known = scores.set_index(["bait", "gene"]).loc["BAIT1", "GENE020"]  # the first row of known.tsv
    assert (known["known"], known["known_evidence"]) == (True, "simulated pull-down")
    assert scores["contaminant_frequency"].max() == 1
    assert "Simulated complex A core" in results["APMSReport"]["view"].html


@UPGRADES_SINCE_ANNOTATION
def test_the_comparison_finds_the_changes_of_a_mutant_that_is_recovered_less(release, installed, tmp_path):
    results, area = run_python_nodes("mutant_against_wild_type", tmp_path, release, installed)
    called = frame(results["FDRAdjust"]["out"]).query("significant").set_index("prey")
    true = read(area / "truth.tsv").query("changed").set_index("prey")
    right = called.index.intersection(true.index)
    assert len(right) >= 0.8 * max(len(called), len(true))
    assert (called["log2_fold_change"][right] * true["log2_fold_change"][right] > 0).all()
    assert "compared with their reference (BAIT1)" in results["APMSReport"]["view"].html


@cache
def openms_ini(name, folder):
    subprocess.run([program(name), "-write_ini", folder / name], check=True, capture_output=True)
    return (folder / name).read_bytes()


def run_generated_node(node, inputs, job, plugin):
    """Take the ports and types from the descriptor, as Generic KNIME Nodes does. Returns the files by output port."""
    name, model = node["name"], node["model"]
    assert node["factory"] == f"{node['node-bundle-symbolic-name']}.knime.nodes.{name}.{name}NodeFactory"
    root = descriptor(name, plugin) if name in TOOLS else etree.fromstring(openms_ini(name, job.parent))
    known = items(root)
    ins, outs = ([key for key in known if known[key].get("type") == kind] for kind in ("input-file", "output-file"))
    formats = {key: known[key].get("supported_formats").replace("*.", "").split(",") for key in ins + outs}
    values = {key: value for key, value in model.items() if not key.startswith(PORT)}
    if name in TOOLS:
        saved = TOOLS[name].as_of(node["node-bundle-version"])
        options = {f"{name}.1.{key.replace(':', '.')}" for key, each in saved.by_name.items() if not each.is_file}
        assert (set(values), len(node["ports"])) == ({f"{name}.version", *options}, len(saved.outputs))
        assert set(values) <= set(known)
    # The installed OpenMS may be older than the nodes, and lack some of their options.
    values = {
        key: value.split("@@@__@@@")[:-1] if known[key].tag == "ITEMLIST" else value
        for key, value in values.items()
        if key in known
    }
    for port, files in inputs.items():
        key = ins[port - 1]
        assert files[0].suffix[1:] in formats[key]
        assert len(files) == 1 or known[key].tag == "ITEMLIST"
        values[key] = files if known[key].tag == "ITEMLIST" else files[0]
    for number, key in enumerate(outs):
        # Once its dialog has been confirmed, a saved node has its new options' defaults, and its new outputs are on.
        if model.get(f"{PORT}active#{number}", True):
            base = model.get(f"{PORT}custombasename#{number}") or inputs[1][0].stem
            values[key] = job / key / f"{base}.{formats[key][model.get(f'{PORT}outtype#{number}', 0)]}"
            values[key].parent.mkdir(parents=True)
    ini = write_ini(root, values, job)
    assert (call(name, ini=ini) if name in TOOLS else subprocess.run([program(name), "-ini", ini]).returncode) == 0
    return {port: [values[key]] for port, key in enumerate(outs, 1) if key in values}


@EVERY_UPGRADE
def test_the_workflow_from_openms_nodes_finds_the_interactors(release, installed, tmp_path, capsys):
    nodes, area = opened("openms_identifications", tmp_path, release)
    jobs = count()
    (start,) = (node for node in nodes.values() if node["name"] == "ZipLoopStart")

    def inputs(node, turn):
        return {port: outputs(source, turn)[its] for port, (source, its) in node["sources"].items()}

    @cache
    def outputs(number, turn):
        node = nodes[number]
        match node["name"]:
            case "File Importer":
                chooser = node["model"]["file_chooser"]
                path = area / chooser["path"]["path"]
                return {1: [path] if chooser["filter_mode"]["filter_mode"] == "FILE" else sorted(path.iterdir())}
            case "ZipLoopStart":
                return {1: [inputs(node, None)[1][turn]]}
            case "ZipLoopEnd":
                return {1: [inputs(node, turn)[1][0] for turn in range(len(inputs(start, None)[1]))]}
        return run_generated_node(node, inputs(node, turn), tmp_path / f"job{next(jobs)}", installed)

    for node in nodes.values():
        if node["name"] == "File Exporter":
            folder = area / node["model"]["folder_selection"]["path"]["path"]
            folder.mkdir(exist_ok=True)
            shutil.copy(*inputs(node, None)[1], folder)
    assert release or not re.findall("Warning: .*", capsys.readouterr().err)
    scores = read(area / "results" / "interactors.tsv")
    assert_finds_the_interactors(scores, area)
    assert scores["gene"].iloc[0] in (area / "results" / "report.html").read_text(encoding="utf-8")


def shape(config):
    return {key: shape(value) if isinstance(value, dict) else type(value) for key, value in config.items()}


@pytest.mark.parametrize("name", WORKFLOWS)
def test_the_files_are_shaped_like_those_that_knime_saved(name, tmp_path):
    saved = {}
    for path in sorted(public("knime").glob("*.knwf")):
        with ZipFile(path) as archive:
            for entry in archive.namelist():
                if entry.endswith("/settings.xml") or entry == "Example_with_Python_node/workflow.knime":
                    settings = parsed(archive.read(entry))
                    saved[settings.get("factory")] = settings
    nodes, area = opened(name, tmp_path)
    ours, theirs = shape(parsed((area.parent / "workflow.knime").read_bytes())), shape(saved[None])
    assert ours.pop("nodes")["node_1"] == theirs.pop("nodes")["node_2"]
    assert ours.pop("connections")["connection_0"] == theirs.pop("connections")["connection_0"]
    assert ours == theirs
    for node in nodes.values():
        is_plugins = node["node-bundle-symbolic-name"] == "apmstools.plugin"
        like = saved["de.openms.knime.nodes.IDFilter.IDFilterNodeFactory" if is_plugins else node["factory"]]
        assert set(like) <= set(node) <= {*like, "sources", "nodeAnnotation", "node_creation_config"}
        assert shape(node["factory_settings"]) == shape(like["factory_settings"])
        if node["name"] not in TOOLS:
            assert shape(node["model"]) == shape(like["model"])
            assert len(node["ports"]) == len(like["ports"])
            for key in ("node_creation_config", "node-bundle-symbolic-name", "node-feature-symbolic-name"):
                assert node.get(key) == like.get(key)
