"""Which columns of a matrix are runs. A family is the columns of one quantity, such as ``Area ip`` and ``Area gfp``."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from apms_tools.errors import IncompatibleDataError, ParameterError
from apms_tools.formats.quantities.flags import FLAG_HEADERS
from apms_tools.formats.quantities.protein_rows import GENE_HEADERS, LENGTH_HEADERS, PREY_HEADERS
from apms_tools.formats.request import ReadOptions
from apms_tools.formats.tables.table import Table, header_key, numeric_share
from apms_tools.messages import listed, suggestion

_NAMED = frozenset(map(header_key, (*PREY_HEADERS, *GENE_HEADERS, *LENGTH_HEADERS, *FLAG_HEADERS)))
_ANNOTATION = re.compile(
    r"(entrez|entrezgene|tax|taxon|taxonomy)?ids?|entrez|taxonomy|index|rank|no|unnamed:\d+|total|sum|mean"
    r"|(mw|molweight|molecularweight|mass)(\W*k?da\W*)?|(calc)?pi|(protein)?score|(protein)?probability|[pq]value|fdr"
    r"|(sequence)?coverage(\W*%\W*)?|(unique|razor)?(peptides|psms)|n(proteotypic)?sequences|numberof.*"
    r"|.*descriptions?|proteinnames?|entryname|organism|modifications?|(indistinguishable|mapped)(proteins|genes)"
    r"|numberpsm|maxpepprob|referenceintensity|refint.+|spectralangle|proteotypic|precursor(charge|mz)"
    r"|avesc|numexpt|charge|m/?z|rt|cluster|replicate|chromosome|"
)
_TESTS = r"ratios?|(log(2|10)?)?fold ?change|log(2|10)? ?fc|[pq] ?val(ues?)?|p ?adj|adj p|fdr|t test|anova"
_TESTS += "|difference|significance|ave ?expr"
_STATISTIC = re.compile(
    rf" ({_TESTS}|peptides|peptide counts?|coverage|scores?|probability|confidence|ids|positions?|lengths|weight|cv"
    r"|st ?dev|mean|average|avg|median|sequences|number of|(group|set|sequence|precursor) id|in (percent|k?da)|m z"
    r"|retention time|cleavages|cumulative|(unmodified|monoisotopic) mass) "
)
_COUNTS = r"(spectral|spectrum|spectra|spec|psms?|ms ms) counts?|counts?|spectra|psms?|spc|spec"
_INTENSITIES = r"(lfq)?intensity|intensities|abundances?|areas?|quantity|(max)?lfq|r?ibaq"
_QUALIFIERS = r"raw|norm|normali[sz]ed|scaled|corrected|imputed|log(2|10)?|total|sum|unique|razor|exclusive|peak|ms1"
_LABEL = rf"(({_QUALIFIERS}) )*(({_COUNTS}|{_INTENSITIES}) )+"
_LEADING, _TRAILING = rf"(number of )?{_LABEL}((normali[sz]ed|scaled|corrected|log2|log10) )*", rf"(?<= ){_LABEL}$"
_WORD = re.compile(r"[A-Za-z0-9]+?(?:(?<=[a-z]{3})(?=[A-Z][a-z])|(?![A-Za-z0-9]))")
"""Also each part of SpectralCount, but not of iBAQ or MaxLFQ."""
_HINT = re.compile("coun|spec|psm|spc|intens|abund|area|quant|lfq|ibaq")


class Family(NamedTuple):
    label: str
    """Empty for columns that are headed by their runs alone."""
    measure: str | None
    columns: Mapping[str, str]
    """Each run's header. The run is empty where the header names none."""
    logged: str | None = None
    of_protein: bool = False
    marks: str | None = None
    """For columns of words: a pattern for the cells that mean 1."""
    labelled: bool = False

    @property
    def headings(self) -> list[str]:
        """What says which quantity it is."""
        return [self.label] if self.label else list(self.columns.values())


def run_columns(table: Table, names: Iterable[str]) -> list[str]:
    """The columns of numbers, among these, whose header is not that of an annotation."""
    return [name for name in names if not _is_annotation(name) and numeric_share(table.cells[name]) >= 0.5]


def find_families(table: Table, prey: str) -> list[Family]:
    """In a matrix of unknown origin, the likeliest first.

    Only a word for a quantity makes a family: ``WT_1, WT_2, KO_1, KO_2`` are four runs.
    """
    names = [name for name in table.main or table.cells.columns if name != prey and name in table.cells]
    labelled: dict[str, dict[str, str]] = {}
    for name in names:
        if (parts := _label_and_run(name)) and numeric_share(table.cells[name]) >= 0.5:
            labelled.setdefault(parts[0], {}).setdefault(parts[1], name)
    totals = [_family(label, {"": columns.pop("")}) for label, columns in labelled.items() if "" in columns]
    families = [_family(label, columns) for label, columns in labelled.items() if len(columns) > 1]
    taken = {header for family in (*families, *totals) for header in family.columns.values()}
    numeric = names if table.main else run_columns(table, names)
    rest = [name for name in numeric if name not in taken and (table.main or not is_statistic(name))]
    plain = Family("", None, {name: name for name in rest})
    if not families:
        if rest:
            return [plain]
        # The totals of a table that compares samples are no run.
        compares = any(re.search(" (ratios?|fold|found in) ", _words(name)) for name in names)
        return [] if compares else sorted(totals, key=_preference)
    families.sort(key=lambda family: (-len(family.columns), _preference(family)))
    runs = families[0].columns
    if len(rest) >= len(runs) and all(map(str.isdigit, runs)):  # Area_1, Area_2, Mock_1, Mock_2
        return [plain._replace(columns={name: name for name in numeric if name in rest or name in runs.values()})]
    return [plain, *families] if set(runs) <= set(rest) else [*families, *[plain] * (len(rest) > 1)]


def wanted_families(table: Table, families: Sequence[Family], options: ReadOptions) -> list[Family]:
    """Those that ``-quantity`` and ``-measure`` allow."""
    labels = [family.label for family in families if family.label]
    if options.quantity:
        if named := [family for family in families if same_label(family.label, options.quantity)]:
            return named
        held = f"It has {listed(labels)}.{suggestion(options.quantity, labels)}" if labels else "Leave the option out."
        raise ParameterError(f"-quantity: {table.path} has no '{options.quantity}' for each run. {held}")
    if options.logged not in ("auto", "no"):
        families = sorted(families, key=lambda family: family.measure == "count")  # counts are seldom logged
    if usable := [family for family in families if options.measure in ("auto", family.measure or options.measure)]:
        return usable
    raise IncompatibleDataError(
        f"{table.path} has no columns per run for -measure {options.measure}; it has {listed(labels)}. "
        "Choose another -measure, or name the columns with -value_columns."
    )


def other_choices(family: Family, families: Sequence[Family], options: ReadOptions) -> str:
    """A sentence on how to take another family."""
    labels = [
        each.label
        for each in families
        if each.label not in ("", family.label) and options.measure in ("auto", each.measure or options.measure)
    ]
    return f" To use {listed(labels)} alone, name it with -quantity." if labels and not options.value_columns else ""


def columns_by_pattern(table: Table, patterns: Sequence[str], families: Sequence[Family]) -> dict[str, str]:
    """``-value_columns``. Where a pattern has a ``*``, what the first one stands for names the run."""
    columns: dict[str, str] = {}
    for pattern in patterns:
        wanted = re.compile("(.*)".join(map(re.escape, pattern.split("*"))), re.IGNORECASE)
        if not (matches := list(filter(None, map(wanted.fullmatch, table.cells.columns)))):
            raise ParameterError(
                f"-value_columns: no column of {table.path} matches '{pattern}'; its columns are "
                f"{listed(table.cells.columns, most=30)}.{suggestion(pattern, table.cells.columns)}"
            )
        # "iBAQ *" means the family, which "iBAQ peptides" is not part of.
        meant = {name for each in families if same_label(each.label, pattern) for name in each.columns.values()}
        for match in [match for match in matches if match.string in meant and wanted.groups] or matches:
            # Spectronaut numbers its columns: "[1] ip_1.raw.PG.Quantity".
            run = re.sub(r"^\[\d+\] ", "", match[1].strip() if wanted.groups else "") or match.string
            if columns.setdefault(run, match.string) != match.string:
                raise ParameterError(
                    f"-value_columns: '{columns[run]}' and '{match.string}' would both be the run '{run}'. "
                    "Let the * stand for more of the name."
                )
    return columns


def is_statistic(header: str, *, only_tests: bool = False) -> bool:
    """A raw file's path may have any word in it."""
    pattern = f" ({_TESTS}) " if only_tests else _STATISTIC
    return not re.match(r"[A-Za-z]:[/\\]|[/\\]", header) and bool(re.search(pattern, _words(header)))


def has_values(table: Table, family: Family) -> bool:
    """A header that is empty stands for the rows themselves."""
    return any(not name or table.cells[name].str.contains("[1-9]").any() for name in family.columns.values())


def counts_values(family: Family) -> bool:
    """Such as 'Reporter intensity count': how many values an intensity was made from."""
    return bool(re.search(" (intensity|abundances?) count ", _words(family.label)))


def same_label(label: str, typed: str) -> bool:
    return bool(label) and _words(label).replace(" ", "") == _words(typed).replace(" ", "")


def _is_annotation(name: str) -> bool:
    key = header_key(re.sub(r"[._][xy](\.\d+)?$", "", name))  # as R and pandas end the columns of merged tables
    return (
        name.startswith("#") or key in _NAMED or bool(_ANNOTATION.fullmatch(key) or re.fullmatch(r"column_\d+", name))
    )


def _words(header: str) -> str:
    """In lower case, with a space around each word."""
    return f" {' '.join(_WORD.findall(header)).lower()} "


def _label_and_run(header: str) -> tuple[str, str] | None:
    """The quantity that a header starts or ends with, and the rest."""
    if not _HINT.search(words := _words(header)):
        return None
    spans = [word.span() for word in _WORD.finditer(header)]
    leading, trailing = re.match(f" {_LEADING}", words), re.search(_TRAILING, words)
    # The names of runs may start with such a word, as in "LFQ_ip_1 Area".
    if leading and not (trailing and trailing.start() > leading.end()):
        cut = spans[len(leading[0].split()) - 1][1]
        cut += header.startswith((")", "]"), cut)
        label, run = header[:cut], header[cut:]
    elif trailing:
        cut = spans[-len(trailing[0].split())][0]
        if header.startswith(".raw ", cut - 1):  # the ending of the run's file
            cut += len("raw ")
        label, run = header[cut:], header[:cut]
    else:
        return None
    run = run.strip(" ._:-#")
    return None if is_statistic(run) or re.search(" peptide counts? ", words) else (label, run)


def _family(label: str, columns: Mapping[str, str]) -> Family:
    words = _words(label)
    base = re.search(" log(2|10) ", words)
    measure = "count" if re.search(f" ({_COUNTS}) ", words) else "intensity"
    return Family(label, measure, columns, base[1] if base else None)


def _preference(family: Family) -> tuple[bool, ...]:
    """Counts; else intensities that are whole and as measured, MaxLFQ aside."""
    words = _words(family.label)
    is_part, is_derived = " (unique|exclusive) |ibaq", "norm|scaled|imputed|log|(intensity|abundances?) count"
    changed = (bool(re.search(pattern, words)) for pattern in (is_derived, is_part))
    return *changed, family.measure != "count", "lfq" not in words
