"""Which runs are replicates, by their names alone: GFP_1 and GFP_2 are runs of GFP."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import takewhile

from apms_tools.errors import MissingParameterError, ParameterError
from apms_tools.messages import counted, listed, suggestion

_GAP = r"(?:[\s_.,:;#()\[\]]|(?<=\s)-|-(?![\s_]))"
"""A dash before another gap is a minus, as in Dox-_1."""
_WORD = r"(?:bio(?:logical)?[\s_.-]?)?rep(?:l|licate)?|b?r"
_JOINT = r"(?<=\d)|(?-i:(?<=[A-Z])(?=rep)|(?=Rep))"
"""Where that word may follow without a gap: in GFPrep1, but not in Strep1."""
_MARKED = re.compile(
    rf"(?i)(?P<before>.*?)(?:^|{_GAP}+|{_JOINT})(?:{_WORD}){_GAP}?(?P<number>\d+)(?P<after>(?:{_GAP}.*)?)"
)
_RULES = (
    re.compile(rf"(?i)(?P<before>.+?){_GAP}+(?:n|s|exp|ech|run)?(?P<number>\d+)[)\]]?(?P<after>)"),
    re.compile(rf"(?P<before>.+?){_GAP}+(?P<number>[A-Ha-h])(?P<after>)"),
    re.compile(r"(?P<before>.*\D)(?P<number>\d+)(?P<after>)"),
    re.compile(rf"(?P<before>)F?(?P<number>\d+){_GAP}+(?P<after>.+)"),
)
"""Where a replicate's number may stand: last, last as a letter, last with no gap before it, and first."""
_NO_REPLICATE = re.compile(rf"(?i).+{_GAP}(f|fr|frac|fraction|slice|band|t|tp|time|d|day|week|dose|plex|set|batch)")
_LEADING_NUMBERS = re.compile(rf"^((\d+|[A-Za-z]{{1,3}}\d{{4,}}){_GAP}+)+")
_TOKEN = re.compile(rf"(?={_GAP})")

Numbered = tuple[str, int]
"""A name less its number, and that number."""


def guess_baits(names: Sequence[str], origin: str) -> dict[str, str]:
    """Each run's group. Names that do not show it clearly are refused."""
    if groups := clear_groups(names):
        return groups
    raise MissingParameterError(
        f"The names of the runs in {origin} do not show clearly which are replicates: {listed(names)}. "
        "Write a template with APMSImport -out_design, correct 'bait', fill in 'role', and give it as -design."
    )


def clear_groups(names: Sequence[str]) -> dict[str, str] | None:
    """By the first rule under which all runs are numbered as replicates are."""
    for numbered in _readings(names):
        if _counts_replicates(numbered):
            return _spelled_alike(names, [stem for stem, _ in numbered])
    return None


def likely_groups(names: Sequence[str]) -> dict[str, str]:
    """For someone to check: where the groups are not clear, each name less any number that stands apart at its end."""
    stems = [(_numbered(name, (_RULES[0], _MARKED)) or (name, 0))[0] for name in names]
    return clear_groups(names) or _spelled_alike(names, stems)


def groups_called(words: Sequence[str], groups: Sequence[str]) -> list[str]:
    """The group that each word names: as a whole, as the start of just one, or as a word within just one."""
    called = []
    for word in (word for word in words if word.lower() != "none" or word in groups):
        escaped = re.escape(word)
        patterns = rf"^{escaped}$", rf"(?i)^{escaped}$", rf"(?i)^{escaped}", rf"(?i)(?<![^\W_]){escaped}(?![^\W_])"
        found = next(filter(None, ([each for each in groups if re.search(rule, each)] for rule in patterns)), [])
        if len(found) != 1:
            fault = f"fits several, {listed(found)}" if found else "fits none"
            raise ParameterError(
                f"-control_baits: by their names the runs form the groups {listed(groups, most=30)}, and '{word}' "
                f"{fault}.{'' if found else suggestion(word, groups)} Name each group of controls in full; or, if the "
                "groups are wrong, write a design with APMSImport -out_design."
            )
        called += found
    return called


def describe_groups(groups: dict[str, str], controls: Sequence[str]) -> str:
    members = defaultdict(list)
    for run, group in groups.items():
        members[group].append(run)
    lines = [
        f"  {group} ({'control' if group in controls else 'bait'}): {listed(runs, most=12)}"
        for group, runs in sorted(members.items(), key=lambda item: (item[0] not in controls, item[0]))
    ]
    rest = [f"  and {counted(len(lines) - 30, 'more group')}"] * (len(lines) > 30)
    heading = "The runs were grouped by their names. If this is wrong, write a design with APMSImport -out_design."
    return "\n".join([heading, *lines[:30], *rest])


def _readings(names: Sequence[str]) -> Iterator[list[Numbered]]:
    """As they are; without an ending that all share; and without the dates or sample numbers that they start with."""
    from_the_end = zip(*(_TOKEN.split(name)[:0:-1] for name in names), strict=False)
    shared = [tokens[0] for tokens in takewhile(lambda tokens: len(set(tokens)) == 1, from_the_end)]
    plain = [name.removesuffix("".join(shared[::-1])) for name in names]
    for spelled in (names, plain, [_LEADING_NUMBERS.sub("", name) for name in plain]):
        for rules in ((_MARKED,), (_MARKED, _RULES[0]), *((rule,) for rule in _RULES), (_MARKED, *_RULES[:3])):
            numbered = [each for name in spelled if (each := _numbered(name, rules))]
            if len(numbered) == len(names):
                yield numbered


def _numbered(name: str, rules: Sequence[re.Pattern[str]]) -> Numbered | None:
    for rule in rules:
        if found := rule.fullmatch(name):
            stem = re.sub(rf"^{_GAP}+|[\s_.,:;#(\[]+$", "", found["before"] + found["after"])
            if not stem or (rule is not _MARKED and _NO_REPLICATE.fullmatch(stem)):
                return None
            number = found["number"]
            return stem, int(number) if number.isdigit() else ord(number.upper()) - ord("A") + 1
    return None


def _counts_replicates(numbered: Sequence[Numbered]) -> bool:
    """Replicates are counted from 1 in each group, or through the whole study; doses and times are not."""
    numbers = defaultdict(list)
    for stem, number in numbered:
        numbers[_key(stem)].append(number)
    if len(numbers) < 2 or any(len(set(each)) < len(each) for each in numbers.values()):
        return False
    alone = sum(len(each) == 1 for each in numbers.values())
    if alone > max(len(numbered) / 2, 2):
        return False
    # A run or two may have failed.
    if all(1 <= min(each) <= min(len(each), 2) and max(each) <= len(each) + 2 for each in numbers.values()):
        return True
    running = {number for _, number in numbered}
    return len(running) == len(numbered) and max(running) - min(running) < 1.25 * len(running) and not alone


def _spelled_alike(names: Sequence[str], stems: Sequence[str]) -> dict[str, str]:
    spelling = {_key(stem): stem for stem in sorted(stems, reverse=True)}
    return {name: spelling[_key(stem)] for name, stem in zip(names, stems, strict=True)}


def _key(stem: str) -> str:
    return re.sub(r"[\s_]+", "_", stem.casefold())
