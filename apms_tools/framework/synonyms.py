"""What other programs call our options and choices. These words are only ever suggested from, never accepted.

They are in lower case and without punctuation, so ``adjustmethod`` stands for limma's ``adjust.method`` too.
"""

from typing import NamedTuple


class Meaning(NamedTuple):
    words: str
    options: str
    """Ours. A tool suggests the first that it has."""
    otherwise: str = ""
    """What a tool says that has none of them."""


MEANINGS = (
    # Statistics, as limma, R and Perseus name them
    Meaning(
        "alpha fdr bfdr fwer p pval pvalue q qval qvalue padj adjp adjpval adjpvalue significance level sig "
        "cutoff threshold fdrcutoff fdrthreshold maxfdr pcutoff pvaluecutoff qcutoff qvaluecutoff "
        "cut scorecutoff saintscore avgp",
        "alpha",
        "To set the error rate of the interactors, use -alpha of FDRAdjust or APMSPipeline.",
    ),
    Meaning(
        "adjustment adjust adjustmethod padjust padjustmethod correction multipletesting fdrmethod truncation",
        "adjustment",
        "The correction for multiple testing is -method in FDRAdjust, and -adjustment in APMSPipeline.",
    ),
    Meaning(
        "lfc fc logfc log2fc fold foldchange minfc minlfc fccutoff s0",
        "min_fold_change",
        "This tool has no cutoff on the fold change.",
    ),
    Meaning(
        "norm normalize normalise normalization normalisation normmethod normalizemethod",
        "normalize:method",
        "The normalisation is -method in APMSNormalize, and -normalize:method in APMSPipeline.",
    ),
    Meaning(
        "impute imputation downshift width",
        "",
        "No option fills in missing values: each score deals with undetected proteins itself.",
    ),
    Meaning(
        "filter minvalid validvalues minvalidvalues",
        "filter:method",
        "Proteins are filtered by APMSFilter, or by -filter:method of APMSPipeline.",
    ),
    Meaning("contrast contrasts coef comparison", "reference", "The -design table says which runs are compared."),
    Meaning("log2 log10 logtransform transform", "logged"),
    Meaning("m algorithm scoring scorer score statistic", "method"),
    Meaning("b nperm nperms perms randomizations randomisations iterations niter", "permutations draws"),
    Meaning("randomseed randomstate setseed rng", "seed"),
    Meaning("batch block blocking covariate", "batch_column"),
    # The study, as SAINT, Perseus and the search engines name it
    Meaning(
        "d bait baitfile samples samplesheet metadata annotation targets coldata groups conditions sdrf "
        "expdesign experimentaldesign designfile",
        "design",
    ),
    Meaning("prey preyfile fasta database db lengths", "preys"),
    Meaning(
        "control controls ctrl negativecontrol negativecontrols crapome",
        "control_baits",
        "The column 'role' of the -design table says which runs are controls.",
    ),
    Meaning("l ncontrols compresscontrols virtualcontrols", "max_controls", "SAINTScore has it, as -max_controls."),
    Meaning("r nreplicates compressbaits", "max_replicates", "SAINTScore has it, as -max_replicates."),
    Meaning("quant quantification quantitation lfq maxlfq ibaq", "quantity"),
    Meaning("spc counts spectralcounts intensities", "measure"),
    Meaning("peptidefdr spectrumfdr idfdr", "psm_fdr"),
    Meaning("id idcolumn proteincolumn", "prey_column"),
    Meaning("columns maincolumns intensitycolumns", "value_columns"),
    Meaning("go obo geneontology", "ontology known"),
    Meaning("gaf goa", "annotations"),
    Meaning("species organism taxon taxonomy", "taxid"),
    Meaning("html plot plots", "out_report", "APMSReport writes the page with the plots."),
    # Any command line
    Meaning("i input inputs infile inputfile file files data matrix inter interactions proteingroups", "in"),
    Meaning("o output outfile outputfile outdir outputdir result results prefix", "out"),
    Meaning("c config configfile params parameters settings", "ini"),
    Meaning("j t jobs njobs cores ncores cpu cpus ncpu ncpus nproc nthreads numthreads workers parallel", "threads"),
    Meaning("v vv verbose verbosity loglevel trace", "debug"),
    Meaning("quiet silent", "no_progress"),
    Meaning("logfile", "log"),
    Meaning("f y yes overwrite clobber", "", "An output replaces an earlier file of its name without being asked."),
    Meaning("format outformat outputformat outtype", "", "An output's format follows the ending of its name."),
    Meaning("sep separator delimiter intype", "", "An input's format and separator are recognised from its content."),
)

CHOICES = {
    "bh": "fdr benjaminihochberg",
    "by": "benjaminiyekutieli",
    "storey": "q qvalue",
    "westfall_young": "maxt wy permutation",
    "count": "spc spectra spectralcount spectralcounts msmscount psm psms",
    "intensity": "lfq maxlfq ibaq area abundance ms1",
    "enrichment": "limma ebayes ttest moderatedt perseus",
    "saint": "saintexpress",
    "comppass": "wd nwd",
    "deseq": "rle medianofratios",
    "sumtotal": "sum total tic",
    "upperquartile": "uq",
    "none": "no off false",
}
