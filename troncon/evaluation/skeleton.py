"""The skeleton of a text: what is left when all that tokenisers disagree on is taken away."""

import re
import unicodedata
from itertools import accumulate

from troncon.lexicon.spelling import INVISIBLE

# A double quote becomes two apostrophes, which is how treebanks write it.
_RESPELLED = (
    dict.fromkeys(f"_{INVISIBLE}", "")
    | dict.fromkeys("’ʼ‘´′`‚‹›", "'")
    | dict.fromkeys('"«»“”„″', "''")
    | dict.fromkeys("\u2010\u2011\u2012–—−", "-")
    | {"œ": "oe", "Œ": "OE", "æ": "ae", "Æ": "AE"}
)


class _Spellings(dict[int, str]):
    """The skeleton of each character, worked out when it is first met."""

    def __missing__(self, code: int) -> str:
        character = chr(code)
        parts = character if character in _RESPELLED else unicodedata.normalize("NFKD", character)
        self[code] = "".join(_RESPELLED.get(part, part) for part in parts if not part.isspace())
        return self[code]


_SPELLINGS = _Spellings()
_NOT_ITSELF = re.compile(r"[^!#-^a-~]+")


def skeleton(text: str) -> str:
    """The text decomposed, with straight quotes, and without whitespace, `_` or invisibles."""
    # Most characters stand for themselves, and `translate` would look up each of them.
    return _NOT_ITSELF.sub(_respelled, text.replace(" ", ""))


def _respelled(run: re.Match[str]) -> str:
    return run[0].translate(_SPELLINGS)


def skeleton_offsets(text: str) -> list[int]:
    """For each offset in a text, its end included, the same place in its skeleton."""
    return list(accumulate(map(len, map(_SPELLINGS.__getitem__, map(ord, text))), initial=0))


_CONTRACTIONS = [("aux", "à les"), ("au", "à le"), ("aux", "a les"), ("au", "a le")]
_CONTRACTIONS += [("des", "de les"), ("du", "de le"), ("ès", "en les")]
_LIGATURES = [("oe", "oe"), ("ae", "ae")]  # "Œ" is undone as "OE" or as "Oe"
_BRACKETS = list(zip("()[]{}", ["-lrb-", "-rrb-", "-lsb-", "-rsb-", "-lcb-", "-rcb-"], strict=True))

#: Skeletons that stand for one another at the start of a word, in any case, to be tried in order.
#: *Auquel*, *desquels* and *dudit* need no entry: they begin with one.
EQUIVALENTS = [
    (skeleton(one), skeleton(other))
    for pair in _CONTRACTIONS + _LIGATURES + _BRACKETS
    for one, other in (pair, pair[::-1])
]
