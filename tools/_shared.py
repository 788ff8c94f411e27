"""Parameters and citations that several tools have in common."""

from apms_tools.framework import Citation, integer, output_file, real

TABLE = ("tsv", "parquet", "tsv.gz", "xlsx")
ANY_TABLE = ("tsv", "parquet", "tsv.gz", "txt", "csv", "xlsx")
"""Of an input that other programs write too. It is no extension of TABLE, since a format keeps its position."""

OUT_STUDY = output_file("out", "The study table", TABLE, required=True)
OUT_SCORES = output_file("out", "The scores: one row per bait and prey", TABLE, required=True)
OUT_NULL = output_file("out_null", "Scores under relabelled runs, for FDRAdjust -in_null", TABLE)

SEED = integer("seed", "Seed of the random steps", 1, minimum=0, advanced=True)
PERMUTATIONS = integer(
    "permutations", "The most relabellings per bait; if there are no more, all are used", 1000, minimum=1
)
ALPHA = real("alpha", "The error rate up to which a pair is significant", 0.05, minimum=0.0, maximum=1.0)

APMSWAPP = Citation(
    "Fischer M, Zilkenat S, Gerlach RG, Wagner S, Renard BY. Pre- and post-processing workflow for "
    "affinity purification mass spectrometry data. J Proteome Res 2014.",
    "10.1021/pr401249b",
)
