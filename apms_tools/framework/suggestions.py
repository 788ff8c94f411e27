"""What a user probably meant by an option or a choice that does not exist: by meaning first, then by spelling."""

import difflib
import re
import string
from collections.abc import Mapping, Sequence

from apms_tools.framework.synonyms import CHOICES, MEANINGS
from apms_tools.messages import suggestion

_MEANINGS = {word: meaning for meaning in MEANINGS for word in meaning.words.split()}


def option_hint(typed: str, choices: Mapping[str, Sequence[str]]) -> str:
    """A sentence with a space before it, or nothing. ``choices`` has every option's, empty where it has none."""
    word = _bare(typed)
    if word not in _MEANINGS:
        word = word.rstrip(string.digits)  # a value joined to its option, as in SAINTexpress's -L4
    spellings = _spellings(choices)
    if word not in spellings and word not in _MEANINGS:
        begun = [each for each in spellings if len(word) > 2 and each.startswith(word)]
        near = begun or difflib.get_close_matches(word, [*spellings, *_MEANINGS], n=1, cutoff=0.8)
        if not near:
            return ""
        word = near[0]
    meaning = _MEANINGS.get(word)
    meant = [*map(_bare, meaning.options.split()), word] if meaning else [word]
    if found := next((spellings[each] for each in meant if each in spellings), None):
        return f" Did you mean '-{found}'?"
    return f" {_MEANINGS[word].otherwise}".rstrip()


def choice_hint(typed: str, choices: Sequence[str]) -> str:
    meant = (each for each in choices if _bare(typed) in CHOICES.get(each, "").split())
    return suggestion(next(meant, typed), choices)


def _spellings(choices: Mapping[str, Sequence[str]]) -> dict[str, str]:
    """What to type, by the words that lead to it: a name, a name without its section or ``out_``, or a choice."""
    names = [(name, name) for name in choices]
    endings = [(re.sub(r"^(.*:|out_|in_)", "", name), name) for name in choices]
    chosen = [(choice, f"{name} {choice}") for name in choices for choice in choices[name]]
    spellings: dict[str, str] = {}
    for word, right in (*names, *endings, *chosen):
        spellings.setdefault(_bare(word), right)
    return spellings


def _bare(word: str) -> str:
    return re.sub(r"[\W_]", "", word.lower())
