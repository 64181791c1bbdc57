"""Trees against gold trees, by the measures of the CoNLL 2018 shared task."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from troncon.combiner.trees.matching import same_words
from troncon.combiner.trees.network import Layer
from troncon.combiner.trees.parses import BLANK, ROOT, TreeWord
from troncon.evaluation.scoring import Tally

#: The only features that the shared task scores.
_UNIVERSAL = frozenset(
    "Abbr Animacy Aspect Case Definite Degree Evident Foreign Gender Mood NumType Number Person "  # noqa: SIM905
    "Polarity Polite Poss PronType Reflex Tense VerbForm Voice".split()
)
MEASURES = ("sentences", "words", "upos", "features", "uas", "las")


@dataclass(frozen=True)
class TreeScore:
    """Each measure counts all the words of both sides, so a word that is cut wrongly is wrong."""

    sentences: Tally
    words: Tally
    upos: Tally
    features: Tally
    uas: Tally
    las: Tally
    #: LAS for each relation, without its subtype.
    relations: Mapping[str, Tally]

    def to_dict(self) -> dict[str, Any]:
        """The score as JSON values."""
        relations = {name: dict(vars(tally)) for name, tally in self.relations.items()}
        measures = {name: dict(vars(getattr(self, name))) for name in MEASURES}
        return {**measures, "relations": relations}


class Pair(NamedTuple):
    """A word that both the gold and a system have."""

    gold: TreeWord
    found: TreeWord
    is_attached: bool

    @property
    def is_labelled(self) -> bool:
        return self.is_attached and self.gold.relation == self.found.relation


def pairs(gold: Layer, system: Layer) -> Iterator[Pair]:
    same = same_words(gold.words, system.words)
    heads = {ROOT: ROOT, **same}
    for theirs, ours in same.items():
        expected, found = gold.words[ours - 1], system.words[theirs - 1]
        is_attached = found.head in heads and heads[found.head] == expected.head
        yield Pair(expected, found, is_attached)


def same_sentences(gold: Layer, system: Layer) -> int:
    return len(set(gold.sentences) & set(system.sentences))


def score(layers: Iterable[tuple[Layer, Layer]]) -> TreeScore:
    """Score the second layer of each sentence against the first."""
    counts = Counter[str]()
    relations: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for gold, system in layers:
        counts["sentences"] += same_sentences(gold, system)
        for side, layer in ("gold", gold), ("found", system):
            counts[f"{side} sentences"] += len(layer.sentences)
            counts[side] += len(layer.words)
            for word in layer.words:
                relations[word.relation][side] += 1
        for pair in pairs(gold, system):
            counts["words"] += 1
            counts["upos"] += pair.gold.category == pair.found.category
            counts["features"] += _universal(pair.gold) == _universal(pair.found)
            counts["uas"] += pair.is_attached
            counts["las"] += pair.is_labelled
            relations[pair.gold.relation]["right"] += pair.is_labelled
    relations.pop(BLANK, None)
    return TreeScore(
        sentences=Tally.of(
            counts["gold sentences"], counts["found sentences"], counts["sentences"]
        ),
        **{name: Tally.of(counts["gold"], counts["found"], counts[name]) for name in MEASURES[1:]},
        relations={
            name: Tally.of(own["gold"], own["found"], own["right"])
            for name, own in sorted(relations.items())
        },
    )


def _universal(word: TreeWord) -> dict[str, str]:
    return {name: value for name, value in word.features.items() if name in _UNIVERSAL}
