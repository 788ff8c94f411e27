"""The Gene Ontology inputs of ROCSScore and APMSEvaluate."""

from typing import TYPE_CHECKING

from apms_tools.errors import MissingParameterError
from apms_tools.framework import Arguments, input_file

if TYPE_CHECKING:
    from apms_tools.annotation.ontology import Annotations

ONTOLOGY_INPUT = (
    input_file("ontology", "The Gene Ontology, such as go-basic.obo", ("obo", "gz")),
    input_file("annotations", "The organism's GO annotations, such as goa_human.gaf.gz", ("gaf", "gz")),
)


def read_ontology(args: Arguments) -> "Annotations | None":
    if not (args["ontology"] or args["annotations"]):
        return None
    if not (args["ontology"] and args["annotations"]):
        raise MissingParameterError("-ontology (an OBO file) and -annotations (a GAF file) go together. Give both.")
    from apms_tools.loading.annotations import read_annotations

    return read_annotations(args["ontology"], args["annotations"])
