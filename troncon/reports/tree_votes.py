"""The picture of a combination of trees: the segmentation network, then the votes on each word."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from troncon.combiner.trees.network import OUTSIDE, Layer, Network
from troncon.combiner.trees.parses import BLANK, TreeWord
from troncon.combiner.trees.votes import Vote, carry_over
from troncon.documents.previews import shortened
from troncon.evaluation.skeleton import skeleton_offsets
from troncon.files.conllu import Row, Tree, parse_pairs
from troncon.pictures.drawing import Bar, Drawing, Lane, Span

LEGEND = (
    "Words: each way to cut one, with its share of the voters; solid if kept, shaded if disputed.  "
    "→: the head.  ×: not elected."
)
_LONGEST_FORM = 14


class _Decision(NamedTuple):
    """A kind of decision, as a row shows it."""

    name: str
    confidence_key: str
    #: Its label for a word among its voter's others; empty if the voter makes none.
    label: Callable[[TreeWord, Sequence[TreeWord]], str]
    is_elected: Callable[[Vote, Row], bool]


def _category(word: TreeWord, _: Sequence[TreeWord]) -> str:
    return "" if word.category == BLANK else word.category


def _arc(word: TreeWord, words: Sequence[TreeWord]) -> str:
    relation = "" if word.relation == BLANK else word.relation
    if not word.head:
        return relation
    head = "…" if word.head == OUTSIDE else words[word.head - 1].form[:_LONGEST_FORM]
    return f"{relation} → {head}".strip()


def _has_arc(vote: Vote, row: Row) -> bool:
    relations = BLANK, row.deprel.partition(":")[0]
    return vote.head in (None, row.parent) and vote.word.relation in relations


_DECISIONS = [
    _Decision(
        "categories", "UposConfidence", _category, lambda v, row: v.word.category == row.upos
    ),
    _Decision("relations", "DeprelConfidence", _arc, _has_arc),
]


def drawing_of(network: Network, combined: Tree) -> Drawing:
    view = _View(network, combined.words)
    rows = [Lane("words", list(view.cuttings()))]
    for decision in _DECISIONS:
        rows.append(Lane(decision.name, list(view.results(decision))))
        rows += (Lane(n, list(view.votes(decision, own))) for n, own in network.layers.items())
    return shortened(Drawing(network.parse.text, rows, view.disputed()))


class _View:
    def __init__(self, network: Network, elected: Sequence[Row]) -> None:
        self._network, self._elected, self._nodes = network, elected, network.nodes()
        self._offsets = skeleton_offsets(network.parse.text)

    def cuttings(self) -> Iterator[Bar]:
        base = next(iter(self._network.layers))
        for voters in self._nodes.values():
            word, share = next(iter(voters.values())), len(voters) / len(self._network.layers)
            bar = Bar(*self._span(word), word.form[:_LONGEST_FORM], share, base in voters)
            yield bar._replace(detail=f"{word.form}: {', '.join(voters)}", colour="GR")

    def disputed(self) -> list[Span]:
        spans: list[Span] = []
        for voters in self._nodes.values():
            if len(voters) < len(self._network.layers):
                start, end = self._span(next(iter(voters.values())))
                first, last = spans.pop() if spans and start < spans[-1][1] else (start, end)
                spans.append((first, max(last, end)))
        return spans

    def results(self, decision: _Decision) -> Iterator[Bar]:
        words = [
            word._replace(category=row.upos, head=row.parent, deprel=row.deprel)
            for word, row in zip(self._network.base.words, self._elected, strict=True)
        ]
        for word, row in zip(words, self._elected, strict=True):
            if label := decision.label(word, words):
                score = parse_pairs(row.misc).get(decision.confidence_key)
                confidence = None if score is None else float(score)
                yield Bar(*self._span(word), label, confidence, is_solid=True, colour="GN")

    def votes(self, decision: _Decision, layer: Layer) -> Iterator[Bar]:
        """A voter's own words. One that stands for no word of the base has no vote."""
        winning = {
            id(vote.word)
            for number, vote in carry_over(self._network.base.words, layer.words).items()
            if decision.is_elected(vote, self._elected[number - 1])
        }
        for word in layer.words:
            if label := decision.label(word, layer.words):
                bar = Bar(*self._span(word), label, detail=f"{word.form}: {label}", colour="GN")
                yield bar if id(word) in winning else bar._replace(fault="wrong", colour="NV")

    def _span(self, word: TreeWord) -> Span:
        """From the skeleton back to the text."""
        end = min(bisect_left(self._offsets, word.end), len(self._offsets) - 1)
        return min(bisect_right(self._offsets, word.start) - 1, end), end
