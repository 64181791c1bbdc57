"""The segmentation network: each voter's words, laid on the sentences of a base."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import tee
from operator import attrgetter
from typing import NamedTuple

from troncon.combiner.trees.parses import Parse, TreeWord
from troncon.evaluation.alignment import Link, link
from troncon.evaluation.skeleton import skeleton, skeleton_offsets

#: The head of a word that hangs from a word in another sentence of the base.
OUTSIDE = -1


class Layer(NamedTuple):
    """One voter's words in a sentence of the base, numbered from 1 and placed in its skeleton."""

    words: Sequence[TreeWord]
    #: The spans of the voter's sentences that start here.
    sentences: Sequence[tuple[int, int]]


class Cutting(NamedTuple):
    """One way to cut out a word."""

    start: int
    end: int
    #: Tells apart the words of a range, and is empty for any other.
    part: str = ""


@dataclass(frozen=True)
class Network:
    parse: Parse
    base: Layer
    layers: Mapping[str, Layer]

    def nodes(self) -> dict[Cutting, dict[str, TreeWord]]:
        """Each word that some voter cuts out, in the order of the text, with all that do."""
        nodes: dict[Cutting, dict[str, TreeWord]] = {}
        for name, layer in self.layers.items():
            for word in layer.words:
                node = Cutting(word.start, word.end, word.form if word.in_range else "")
                nodes.setdefault(node, {})[name] = word
        return dict(sorted(nodes.items(), key=lambda item: item[0][:2]))


def networks(
    base: Iterable[Parse], voters: Mapping[str, Iterable[Parse]], base_name: str = "the gold"
) -> Iterator[Network]:
    """A network for each sentence of the base. A voter on another text is refused."""
    base, *copies = tee(base, 1 + len(voters))
    streams = [
        link(copy, parses, fallbacks=(base_name, name))
        for copy, (name, parses) in zip(copies, voters.items(), strict=True)
    ]
    for parse in base:
        offsets = skeleton_offsets(parse.text)
        layers = [_layer(next(stream)[1], offsets) for stream in streams]
        yield Network(parse, _own_layer(parse, offsets), dict(zip(voters, layers, strict=True)))
    for stream in streams:
        next(stream, None)  # refuses a voter that has text where the base has none


def networks_on(base: str, voters: Mapping[str, Iterable[Parse]]) -> Iterator[Network]:
    """The same, with one of the voters as the base and as the first layer."""
    others = {name: parses for name, parses in voters.items() if name != base}
    for network in networks(voters[base], others, base):
        yield replace(network, layers={base: network.base, **network.layers})


def _own_layer(parse: Parse, offsets: Sequence[int]) -> Layer:
    words = [
        word._replace(start=offsets[word.start], end=offsets[word.end]) for word in parse.words
    ]
    return Layer(words, [(0, offsets[-1])])


def _layer(links: Sequence[Link[Parse]], offsets: Sequence[int]) -> Layer:
    if len(links) == 1 and links[0].is_identity:
        return _own_layer(links[0].other, offsets)
    words: list[TreeWord] = []
    sentences = []
    for each in links:
        theirs, window = each.other.words, each.window
        first = bisect_left(theirs, window.start, key=attrgetter("start"))
        last = bisect_left(theirs, window.stop, key=attrgetter("start"))
        shift = len(words) - first
        for word in theirs[first:last]:
            start, end = _span(each, word.start, word.end, offsets)
            head = word.head and (word.head + shift if first < word.head <= last else OUTSIDE)
            words.append(word._replace(start=start, end=end, head=head))
        if window.start == 0:
            sentences.append(_span(each, 0, len(each.other.text), offsets))
    _mark_contractions(words)
    return Layer(words, sentences)


def _span(link: Link[Parse], start: int, end: int, offsets: Sequence[int]) -> tuple[int, int]:
    """What runs on into the next sentence ends one past this one, so that it equals nothing."""
    first, last = link.span(start, end)
    stop = link.window.stop
    runs_on = stop < end and any(map(skeleton, link.other.text[stop:end]))
    return offsets[first], offsets[last] + runs_on


def _mark_contractions(words: list[TreeWord]) -> None:
    """Make a range of a *de* and a *le* that both fell on the base's *du*."""
    for index in range(1, len(words)):
        one, other = words[index - 1 : index + 1]
        if other.start < one.end:
            for part in index - 1, index:
                end = max(one.end, other.end)
                words[part] = words[part]._replace(start=one.start, end=end, in_range=True)
