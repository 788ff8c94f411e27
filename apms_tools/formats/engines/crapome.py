"""CRAPome's matrix of controls. Genes that code for one protein share its name.

Gene  RefSeq       UniProt     CC1  CC2
MDM2  NP_002383.2  MDM2_HUMAN  0    2
"""

from apms_tools.formats.quantities.engine import OTHER_COLUMNS, Engine, Quantity, has_header

ENGINES = (
    Engine(
        "CRAPome",
        signature=["Gene", "UniProt|UniProt ID"],
        quantities=[Quantity("", "count", OTHER_COLUMNS)],
        spare_name="Gene",
        when=has_header(r"cc\d+"),
    ),
)
