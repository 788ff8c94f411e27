"""Writing idXML: proteins with new scores, in the file that they came from or in one made for them."""

import math
from collections.abc import Mapping
from pathlib import Path

from lxml import etree

from apms_tools.errors import IncompatibleDataError
from apms_tools.identifications.proteins import Proteins
from apms_tools.identifications.score_names import higher_is_better
from apms_tools.identifications.search import Hit, Search


def idxml_of(proteins: Proteins, search: Search) -> etree._ElementTree:
    """The proteins, and each spectrum's best peptide: enough to count spectra, without masses or modifications."""
    root = etree.Element("IdXML", version="1.5")
    tolerances = {"precursor_peak_tolerance": "0", "peak_mass_tolerance": "0"}
    unknown = {"db": "", "db_version": "", "mass_type": "monoisotopic", "charges": ""}
    _add(root, "SearchParameters", id="SP_0", **unknown, **tolerances)
    engine = {"search_engine": "unknown", "search_engine_version": ""}
    run = _add(root, "IdentificationRun", date="1970-01-01T00:00:00", **engine, search_parameters_ref="SP_0")
    higher = str(proteins.higher_is_better).lower()
    inferred = _add(run, "ProteinIdentification", score_type=proteins.score_type, higher_score_better=higher)

    described = {each.accession: each for each in search.proteins}
    known = dict(zip(proteins.names, zip(proteins.scores, proteins.is_decoy, strict=True), strict=True))
    names = sorted(known.keys() | {name for hit in search.hits for name in hit.proteins})
    ids = {name: f"PH_{number}" for number, name in enumerate(names)}
    for name in names:
        score, is_decoy = known.get(name, (math.nan, False))
        element = _add(inferred, "ProteinHit", id=ids[name], accession=name, score=_number(score))
        _parameter(element, "target_decoy", "string", "decoy" if is_decoy else "target")
        if name in described and described[name].description:
            _parameter(element, "Description", "string", described[name].description)
        if name in described and described[name].contaminant:
            _parameter(element, "is_contaminant", "int", "1")

    runs = [number for number, each in enumerate(search.runs) if each.located and not each.channel]
    # A comma parts the items of a list, and OpenMS writes one within an item as \|.
    files = [search.runs[number].spectra_file.replace(",", "\\|") or f"ms_run_{number + 1}" for number in runs]
    if any(each.spectra_file for each in search.runs) or len(runs) > 1:
        _parameter(inferred, "spectra_data", "stringList", f"[{','.join(files)}]")
    for hit in search.hits:
        spectrum = _add_spectrum(run, hit, ids)
        if hit.run in runs:
            _parameter(spectrum, "id_merge_index", "int", str(runs.index(hit.run)))
    return etree.ElementTree(root)


def write_with_probabilities(document: etree._ElementTree, probabilities: Mapping[str, float], path: Path) -> None:
    """Replace the proteins' scores, keeping the old ones as OpenMS does. A group gets the best of its members."""
    for inferred in document.iter("{*}ProteinIdentification"):
        old_name, of_id = f"{inferred.get('score_type') or 'input'}_score", {}
        for hit in inferred.iterchildren("{*}ProteinHit"):
            for stale in [each for each in hit if each.get("name") == old_name]:
                hit.remove(stale)
            _parameter(hit, old_name, "float", hit.get("score", "0"))
            hit.set("score", _number(probabilities.get(hit.get("accession", ""), math.nan)))
            of_id[hit.get("id")] = float(hit.attrib["score"])
        for group in inferred.iterchildren("{*}UserParam"):
            if group.get("name", "").startswith(("protein_group_", "indistinguishable_proteins_")):
                members = group.get("value", "").split(",")[1:]
                best = max((of_id.get(member, 0.0) for member in members), default=0.0)
                group.set("value", ",".join([_number(best), *members]))
        inferred.set("score_type", "Posterior Probability")
        inferred.set("higher_score_better", "true")
        inferred.set("significance_threshold", "0")
    with path.open("wb") as stream:
        document.write(stream, encoding="UTF-8", xml_declaration=True, pretty_print=True)


def _add_spectrum(run: etree._Element, hit: Hit, ids: Mapping[str, str]) -> etree._Element:
    # A hit's score is turned so that more is better, and then no longer what its name says.
    score_type = "-log10 of the search's score" if higher_is_better(hit.score_type) is False else hit.score_type
    spectrum = _add(
        run, "PeptideIdentification", score_type=score_type, higher_score_better="true", spectrum_reference=hit.spectrum
    )
    peptide = _add(spectrum, "PeptideHit", score=_number(hit.score), sequence=hit.peptide, charge="0")
    if hit.proteins:
        peptide.set("protein_refs", " ".join(ids[name] for name in sorted(set(hit.proteins))))
    _parameter(peptide, "target_decoy", "string", "decoy" if hit.decoy else "target")
    _parameter(peptide, "is_contaminant", "int", str(int(hit.contaminant)))
    for name, value in (("q-value", hit.q_value), ("Posterior Probability_score", hit.probability)):
        if not math.isnan(value):
            _parameter(peptide, name, "float", _number(value))
    return spectrum


def _add(parent: etree._Element, tag: str, **attributes: str) -> etree._Element:
    try:
        return etree.SubElement(parent, tag, attributes)
    except ValueError as error:
        raise IncompatibleDataError(
            f"idXML cannot hold the control character in {list(attributes.values())}. Remove it from the input."
        ) from error


def _parameter(parent: etree._Element, name: str, kind: str, value: str) -> None:
    _add(parent, "UserParam", type=kind, name=name, value=value)


def _number(value: float) -> str:
    """idXML has no missing score: OpenMS writes 0."""
    return "0" if math.isnan(value) else repr(float(value))
