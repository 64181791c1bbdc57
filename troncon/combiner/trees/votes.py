"""A voter's decisions, carried over to the words of the base."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from troncon.combiner.trees.matching import Stretch, same_words, stretches
from troncon.combiner.trees.network import OUTSIDE
from troncon.combiner.trees.parses import BLANK, ROOT, TreeWord


class Vote(NamedTuple):
    """What one voter says of one word of the base."""

    category: str
    #: None where the voter has no word of the same extent, and so no opinion.
    features: Mapping[str, str] | None
    head: int | None
    deprel: str
    #: The voter's own word, whose relation says how far its head can be trusted.
    word: TreeWord


def carry_over(base: Sequence[TreeWord], voter: Sequence[TreeWord]) -> dict[int, Vote]:
    """The votes, by the number of the word in the base.

    Where the two cut the text differently, the main word on each side stands for the whole:
    *vingt* for *vingt-neuf*, *de* for *du*. Other parts that hang outside, like *le*, get the head.
    """
    same = same_words(base, voter)
    counterpart = dict(same)
    sources = {ours: theirs for theirs, ours in same.items()}
    followers: dict[int, int] = {}
    for stretch in _left_over(base, voter, same):
        our_tops, their_tops = _tops(stretch.ours, base), _tops(stretch.theirs, voter)
        pairs = [(ours, theirs) for ours in our_tops for theirs in their_tops]
        ours, theirs = max(pairs, key=lambda p: base[p[0] - 1].category == voter[p[1] - 1].category)
        counterpart |= dict.fromkeys(stretch.theirs, ours)
        sources[ours] = theirs
        followers |= {top: theirs for top in our_tops if top != ours}
    heads = _heads(voter, counterpart)
    votes = {}
    for ours, theirs in (sources | followers).items():
        word, head = voter[theirs - 1], heads[theirs - 1]
        head = None if head == ours else head
        if ours in followers:
            votes[ours] = Vote(BLANK, None, head or None, BLANK, word)
        else:
            # A relation says nothing without the head that it was given for.
            deprel = word.deprel if word.head is None or _is_kept(word.head, head) else BLANK
            features = word.features if theirs in same else None
            votes[ours] = Vote(word.category, features, head, deprel, word)
    return votes


def _is_kept(given: int, carried: int | None) -> bool:
    return carried is not None and given != OUTSIDE


def _left_over(
    base: Sequence[TreeWord], voter: Sequence[TreeWord], same: Mapping[int, int]
) -> Iterator[Stretch]:
    if len(same) == len(voter):
        return
    taken = set(same.values())
    for ours, theirs in stretches(base, voter):
        rest = Stretch([n for n in ours if n not in taken], [n for n in theirs if n not in same])
        if all(rest):
            yield rest


def _tops(numbers: Sequence[int], words: Sequence[TreeWord]) -> list[int]:
    """The words of a stretch whose heads are outside it, punctuation only for want of others."""
    inside = set(numbers)
    tops = [number for number in numbers if words[number - 1].head not in inside] or [numbers[0]]
    return [number for number in tops if words[number - 1].category != "PUNCT"] or tops


def _heads(voter: Sequence[TreeWord], counterpart: Mapping[int, int]) -> list[int | None]:
    """Each word's head in the base. Part of a longer sentence takes its main word as its root."""
    heads = [word.head and counterpart.get(word.head) for word in voter]
    loose = [number for number, word in enumerate(voter, 1) if word.head == OUTSIDE]
    if loose and ROOT not in heads:
        dependants = Counter(word.head for word in voter)
        heads[max(loose, key=dependants.__getitem__) - 1] = ROOT
    return heads
