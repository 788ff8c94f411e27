"""Small files of identifications, written by hand."""

from contextlib import nullcontext
from xml.sax.saxutils import quoteattr

import pytest

from apms_tools.formats.request import ReadOptions
from apms_tools.formats.study_table import study_frame
from apms_tools.loading import gathering
from apms_tools.loading.input_files import read_detections
from apms_tools.loading.studies import load_study
from support import write


@pytest.fixture(autouse=True)
def without_workers(monkeypatch):
    """Starting a process for each small file would take most of the tests' time."""
    monkeypatch.setattr(gathering, "map_processes", lambda work, paths, _: nullcontext(map(work, paths)))


def idxml(path, *spectra, recorded="", score_type="Mascot", higher=True, proteins=None):
    """A spectrum is ``"PEPTIDE A,B 50 name=value"``; ``|`` parts its hits. ``proteins`` has their further XML."""
    hits = [[hit.split() for hit in spectrum.split("|")] for spectrum in spectra]
    accessions = sorted({name for spectrum in hits for hit in spectrum for name in hit[1].split(",")})
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?><IdXML version="1.5">',
        '<SearchParameters id="S" db="" db_version="" taxonomy="" mass_type="monoisotopic" charges=""'
        ' precursor_peak_tolerance="0" peak_mass_tolerance="0"/>',
        '<IdentificationRun date="2020-01-01T00:00:00" search_engine="" search_engine_version=""'
        ' search_parameters_ref="S"><ProteinIdentification score_type="Mascot" higher_score_better="true">',
    ]
    for number, name in enumerate(accessions):
        rest = (proteins or {}).get(name, 'score="0">')
        lines.append(f'<ProteinHit id="P{number}" accession={quoteattr(name)} {rest}</ProteinHit>')
    lines.append(f'<UserParam type="stringList" name="spectra_data" value="[{recorded}]"/></ProteinIdentification>')
    for scan, spectrum in enumerate(hits):
        lines.append(
            f'<PeptideIdentification score_type="{score_type}" higher_score_better="{str(higher).lower()}"'
            f' spectrum_reference="scan={scan}">'
        )
        for peptide, names, score, *parameters in spectrum:
            references = " ".join(f"P{accessions.index(name)}" for name in names.split(","))
            lines.append(f'<PeptideHit score="{score}" sequence="{peptide}" charge="2" protein_refs="{references}">')
            lines += ['<UserParam type="string" name="{}" value="{}"/>'.format(*p.split("=")) for p in parameters]
            lines.append("</PeptideHit>")
        lines.append("</PeptideIdentification>")
    path.parent.mkdir(exist_ok=True)
    path.write_text("\n".join([*lines, "</IdentificationRun></IdXML>\n"]), encoding="utf-8")
    return path


def design(folder, *runs):
    """Each run is a name, or a name and a file."""
    rows = (f"{name} B bait {file or '_'}" for name, _, file in (run.partition(" ") for run in runs))
    return write(folder / "design.tsv", "run bait role file", *rows)


def detections(*paths, **options):
    return read_detections(paths, ReadOptions(**options))


def values(path, column="value", **options):
    return detections(path, **options).rows.set_index("prey")[column].to_dict()


def study_values(paths, planned, **options):
    rows = study_frame(load_study(paths, planned, options=ReadOptions(**options)))
    return rows[rows["value"] > 0].set_index(["run", "prey"])["value"].to_dict()
