"""Which runs are replicates, by their names alone: GFP_1 and GFP_2 are runs of GFP.

Names that differ in one counter form a family. If its numbers count replicates, the family is a group. That is tried
on several spellings of the names, and the one that leaves the fewest runs alone stands.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import takewhile

from apms_tools.errors import IncompatibleDataError
from apms_tools.study.name_parts import (
    GAP,
    Counter,
    IsProtein,
    Place,
    Spelling,
    counters,
    key_of,
    may_be_injection,
    shape_of,
    spellings,
    trimmed,
    without_dates,
    without_injection,
    words_of,
)

_MOST_REPLICATES = 12
_LONGEST_NAME = 500
"""Twice what a file's name can have. The time to take a name apart grows with the square of its length."""
_APART = (Place.AFTER_WORD, Place.LAST, Place.INSIDE)
_JOINED = (Place.JOINED_LAST, Place.JOINED_INSIDE)
_LAST_WORD = re.compile(rf"(.+){GAP}([A-Za-z]+)")
_FRACTION_TIME_OR_DAY = ("f", "t", "d")


@dataclass(frozen=True)
class Grouping:
    groups: Mapping[str, str]
    """Of each name."""
    samples: Mapping[str, str] = field(default_factory=dict)
    """Of each name that seems to be one injection or fraction of a sample: that sample."""
    doubtful: Sequence[str] = ()
    """The names that count as replicates, but may be injections."""
    alone: Sequence[str] = ()
    """The names that have no replicate."""
    unnamed: Sequence[str] = ()
    """The names that show no group, and are taken for one."""


def _no_protein(_: str) -> bool:
    return False


def clear_grouping(names: Sequence[str], is_protein: IsProtein = _no_protein, *, fewest: int = 2) -> Grouping | None:
    """None unless the names clearly form at least ``fewest`` groups."""
    if len(longest := max(names, key=len, default="")) > _LONGEST_NAME:
        raise IncompatibleDataError(
            f"The name of the run '{longest[:40]}...' has {len(longest):,} letters, and the limit is {_LONGEST_NAME}. "
            "Shorten it, or check that the table's header is whole."
        )
    readings = []
    distinct: dict[tuple[str, ...], Spelling] = {}
    for spelling in spellings(names, is_protein):
        distinct.setdefault(tuple(spelling.names), spelling)
    for spelling in distinct.values():
        found = _read(dict(zip(names, spelling.names, strict=True)), spelling, is_protein)
        if found and all(found.groups.values()) and (groups := len(set(found.groups.values()))) >= fewest:
            readings.append(((len(found.alone), spelling.is_last_resort, groups), found))
    if readings:
        return min(readings, key=lambda reading: reading[0])[1]
    if len(names) != 2:
        return None
    stems = _without_last_numbers(names)
    return Grouping(stems if len(set(stems.values())) == 2 else {name: name for name in names}, alone=names)


def likely_grouping(names: Sequence[str], is_protein: IsProtein = _no_protein) -> Grouping:
    """For someone to check: where the groups are not clear, each name less any number that stands apart at its end."""
    return clear_grouping(names, is_protein) or Grouping(_without_last_numbers(names))


def are_mere_numbers(names: Sequence[str]) -> bool:
    """Whether they only number the runs or their channels, as sample1 to sample6 or 126 to 131C do."""
    plain = [re.sub(r"(?<=1[23]\d)_?[NC]$", "", without_dates(name)) for name in names]
    if len(set(map(shape_of, plain))) > 1:
        return False
    columns = zip(*(map(int, re.findall(r"\d{1,18}", name)) for name in plain), strict=False)
    varying = [numbers for numbers in columns if len(set(numbers)) > 1]
    return len(varying) == 1 and max(varying[0]) - min(varying[0]) < 2 * len(names) and min(varying[0]) > 0


def _without_last_numbers(names: Sequence[str]) -> dict[str, str]:
    stems = {name: next((each.stem for each in counters(name) if each.place <= Place.LAST), "") for name in names}
    return _spelled_alike({name: stem or name for name, stem in stems.items()})


def _read(spelled: Mapping[str, str], spelling: Spelling, is_protein: IsProtein) -> Grouping | None:
    """``spelled`` has each name's spelling."""
    if not all(spelled.values()):
        return None
    if len(set(spelled.values())) < len(spelled):
        return _read_equal_names(spelled, is_protein) if spelling.numbers_runs else None
    samples = {name: without_injection(text) for name, text in spelled.items()}
    distinct = list(dict.fromkeys(samples.values()))
    found = _counted(distinct, is_protein)
    stems = _stems(found, distinct, is_protein)
    if stems is None:
        return None
    if (nested := _nested(found, distinct, is_protein)) is not None:
        pooled, stems = nested
        samples = {name: pooled[sample] for name, sample in samples.items()}
    groups = _spelled_alike({name: stems[sample] for name, sample in samples.items()})
    doubtful = _numbered_groups(groups, is_protein) if nested is None else []
    files, members = _members(samples), _members(groups)
    injected = any(len(each) > 1 for each in files.values())
    alone = [name for own in members.values() if len({samples[name] for name in own}) == 1 for name in own]
    return Grouping(groups, _spelled_alike(samples) if injected else {}, doubtful, alone)


def _read_equal_names(spelled: Mapping[str, str], is_protein: IsProtein) -> Grouping | None:
    """The number that was left out was all that told the runs of a group apart, or the injections of a sample."""
    groups = _spelled_alike(spelled)
    members = _members(groups)
    if any(len(own) == 1 for own in members.values()):
        return None
    injected = (name for own in members.values() if any(map(may_be_injection, own)) for name in own)
    doubtful = {*_numbered_groups(groups, is_protein), *injected}
    # Replicates 1 and 2 of two days are four runs, or two runs injected twice.
    return None if _counted(list(members), is_protein) else Grouping(groups, doubtful=sorted(doubtful))


def _counted(names: Sequence[str], is_protein: IsProtein) -> dict[str, Counter]:
    """The replicate's number in each name that has replicates, or is numbered 1 where others have their number."""
    families: dict[tuple[str, str, bool], dict[str, Counter]] = defaultdict(dict)
    for name, own in _possible_counters(names).items():
        for each in own:
            families[key_of(each.before), key_of(each.after), each.text.isdigit()].setdefault(name, each)
    by_place: dict[Place, list[dict[str, Counter]]] = defaultdict(list)
    # Of two counters of one kind, the later comes first.
    for _, family in sorted(families.items(), key=lambda item: (item[0][1].count("_"), len(item[0][1]), item[0])):
        by_place[min(each.place for each in family.values())].append(family)
    found: dict[str, Counter] = {}
    for place, candidates in sorted(by_place.items()):
        taken: dict[str, Counter] = {}
        for family in candidates:
            free = {name: each for name, each in family.items() if name not in found and name not in taken}
            if len(free) > 1 and _counts_replicates(list(free.values())) and not _are_genes(free.values(), is_protein):
                taken |= free
        if not taken or (place == Place.LETTER_ELSEWHERE and len({key_of(each.stem) for each in taken.values()}) < 2):
            continue
        lone = [(name, each) for family in candidates if len(family) == 1 for name, each in family.items()]
        firsts = {name: each for name, each in lone if each.number == 1 and not _are_genes([each], is_protein)}
        found = firsts | taken | found
    return found


def _possible_counters(names: Sequence[str]) -> dict[str, list[Counter]]:
    """What one letter before a number means depends on the other names.

    The N of WT_N1 is a word for a replicate, but not beside WT_P1. WT_T1 is a time, but not beside WT_C1.
    """
    found = {name: list(counters(name)) for name in names}
    has_words = all(any(each.place in _APART for each in own) for own in found.values())
    joined = [_LAST_WORD.fullmatch(each.before) for own in found.values() for each in own if each.place in _JOINED]
    starts = {key_of(parts[1]) for parts in joined if parts and parts[2].lower() not in _FRACTION_TIME_OR_DAY}

    def is_possible(each: Counter) -> bool:
        if each.place in _JOINED and (parts := _LAST_WORD.fullmatch(each.before)):
            return parts[2].lower() not in _FRACTION_TIME_OR_DAY or key_of(parts[1]) in starts
        return has_words or len(each.word) != 1 or each.place == Place.AFTER_WORD

    return {name: list(filter(is_possible, own)) for name, own in found.items()}


def _counts_replicates(family: Sequence[Counter]) -> bool:
    """Unlike doses and times, replicates count from 1 or on from another group's. A run or two may have failed."""
    numbers, first = sorted(each.number for each in family), family[0]
    if len(set(numbers)) < len(numbers) or numbers[0] < 1 or not first.stem:
        return False
    if numbers[0] <= 2 and numbers[-1] <= len(numbers) + 2:
        return True
    if not first.text.isdigit():
        return numbers[-1] - numbers[0] < len(numbers) and len(numbers) > 2
    if all(each.word for each in family) and numbers[-1] <= _MOST_REPLICATES:
        return True
    # DCAF10 to DCAF12 are genes, but IP04 to IP06 are runs.
    is_joined = first.place in _JOINED
    if is_joined and (len(numbers) < 3 or len("".join(words_of(first.before)[-1:])) > 2):
        return False
    return numbers[-1] - numbers[0] < len(numbers) + (len(numbers) > 2)


def _are_genes(family: Iterable[Counter], is_protein: IsProtein) -> bool:
    return all(any(map(is_protein, each.whole)) for each in family)


def _stems(found: Mapping[str, Counter], names: Sequence[str], is_protein: IsProtein) -> dict[str, str] | None:
    """Each name's group. A name without a replicate's number is a group of its own, unless that is in doubt."""
    stems = _without_shared_ending(found)
    sizes = {key: len(own) for key, own in _members({name: key_of(stem) for name, stem in stems.items()}).items()}
    if sum(size == 1 for size in sizes.values()) > max(len(names) / 2, 2):
        return None
    firsts = {key_of(stems[name]) for name, each in found.items() if each.number == 1 and f".{each.text}" not in name}
    rest = []
    for name in (name for name in names if name not in found):
        if key_of(name) in sizes and key_of(name) not in firsts:
            stems[name] = name  # GFP beside GFP_2, or beside R's GFP.1
        else:
            rest.append(name)
    apart = [each for name in rest for each in counters(name) if not _are_genes([each], is_protein)]
    is_member = any(key_of(text) in sizes for text in (*rest, *(each.before for each in apart)))
    shapes = [shape_of(name) for name in rest if not is_protein(name)]
    unexplained = sum(not any(map(is_protein, [name, *words_of(name)])) for name in rest)
    if is_member or len(set(shapes)) < len(shapes) or unexplained > max(1, len(names) / 4):
        return None
    return stems | {name: name for name in rest}


def _without_shared_ending(found: Mapping[str, Counter]) -> dict[str, str]:
    """X_1_DIA and C_1_DIA are runs of X and C."""
    stems = {name: each.stem for name, each in found.items()}
    if not all(each.before and each.place != Place.AFTER_WORD for each in found.values()):
        return stems
    from_the_end = zip(*(re.split(f"(?={GAP})", each.after)[:0:-1] for each in found.values()), strict=False)
    shared = "".join([parts[0] for parts in takewhile(lambda parts: len(set(parts)) == 1, from_the_end)][::-1])
    shorter = {name: trimmed(each.before + each.after.removesuffix(shared)) for name, each in found.items()}
    undated = {name: without_dates(stem) if found[name].after else stem for name, stem in shorter.items()}
    return undated if all(undated.values()) and len(set(undated.values())) == len(set(shorter.values())) else shorter


def _nested(
    found: Mapping[str, Counter], names: Sequence[str], is_protein: IsProtein
) -> tuple[dict[str, str], dict[str, str]] | None:
    """If two counters stand side by side in every name, the first numbers the samples and the second their injections.

    The result is each name's sample, and each sample's group.
    """
    if len(found) < len(names):
        return None
    stems = _without_shared_ending(found)
    outer = _numbered_again(set(stems.values()), is_protein)
    if len(outer) < len(set(stems.values())) or len({key_of(each.stem) for each in outer.values()}) < 2:
        return None
    samples, groups = {}, {}
    for name, own in found.items():
        other = outer[stems[name]]
        if key_of(other.before) == key_of(own.before) and other.place not in _JOINED:
            is_injection = not other.is_biological
            samples[name] = trimmed(name.removesuffix(own.after) + other.after)
        else:
            is_injection = not own.is_biological and key_of(own.before) == key_of(stems[name].removesuffix(other.after))
            samples[name] = stems[name]
        if not (is_injection and (own if samples[name] != stems[name] else other).text.isdigit()):
            return None
        groups[samples[name]] = other.stem
    return samples, groups


def _numbered_again(groups: Collection[str], is_protein: IsProtein) -> dict[str, Counter]:
    """The groups that are themselves numbered as replicates are, without a gap."""
    found = _counted(sorted(groups), is_protein)
    again: dict[str, Counter] = {}
    for own in _members({group: key_of(each.stem) for group, each in found.items()}).values():
        numbers, first = [found[group].number for group in own], found[own[0]]
        is_apart = first.place in _APART
        if max(numbers) - min(numbers) < len(own) and (len(own) > 1 or is_apart):
            again |= {group: found[group] for group in own}
    return again


def _numbered_groups(groups: Mapping[str, str], is_protein: IsProtein) -> list[str]:
    """The runs of groups such as IP_1 and IP_2, unless the names say that the runs are biological replicates."""
    members = _members(groups)
    again = _numbered_again(members, is_protein)
    is_all, kinds = len(again) == len(members), {key_of(each.stem) for each in again.values()}
    if is_all and len(kinds) < 2:
        return []
    numbered = [group for group, each in again.items() if len(members[group]) > 1 and (is_all or each.text.isdigit())]
    runs = [name for group in numbered for name in members[group]]
    return [name for name in runs if not any(each.is_biological for each in counters(name))]


def _members(owners: Mapping[str, str]) -> dict[str, list[str]]:
    members = defaultdict(list)
    for name, owner in owners.items():
        members[owner].append(name)
    return members


def _spelled_alike(stems: Mapping[str, str]) -> dict[str, str]:
    spelling = {key_of(stem): stem for stem in sorted(stems.values(), reverse=True)}
    return {name: spelling[key_of(stem)] for name, stem in stems.items()}
