"""Precision, recall and F. A chunk is right when its label and both its ends are the gold's."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from statistics import fmean
from typing import Any

from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence
from troncon.evaluation.alignment import Aligned
from troncon.evaluation.skeleton import skeleton_offsets

_Key = tuple[int, int, str]

_CONTEXT = 40


@dataclass(frozen=True)
class Measures:
    """Fractions from 0 to 1. One that has nothing to measure is 0."""

    precision: float
    recall: float
    f: float


@dataclass(frozen=True)
class Tally(Measures):
    """Measures, with how many chunks the gold has, the system found, and both have."""

    gold: int
    found: int
    right: int

    @classmethod
    def of(cls, gold: int, found: int, right: int) -> "Tally":
        ratios = right / (found or 1), right / (gold or 1), 2 * right / (gold + found or 1)
        return cls(*ratios, gold, found, right)


@dataclass(frozen=True)
class Mistake:
    """A chunk that was missed or is wrong, in its gold sentence."""

    chunk: Chunk
    sentence: Sentence
    #: The number of the sentence in its file, from 1.
    number: int

    @property
    def context(self) -> str:
        """The chunk in square brackets, with the text on each side."""
        chunk, text = self.chunk, self.sentence.text
        start, end = max(chunk.start - _CONTEXT, 0), chunk.end + _CONTEXT
        shown = f"{text[start : chunk.start]}[{chunk.label} {chunk.text}]{text[chunk.end : end]}"
        return "…" * (start > 0) + " ".join(shown.split()) + "…" * (end < len(text))

    def to_dict(self) -> dict[str, Any]:
        place = {"file": self.sentence.source, "sentence": self.number}
        chunk = {key: getattr(self.chunk, key) for key in ("start", "end", "label", "text")}
        return place | chunk | {"context": self.context}


@dataclass(frozen=True)
class Score(Tally):
    """The micro-average over all chunks, and its breakdowns."""

    labels: Mapping[str, Tally]
    files: Mapping[str, Tally]
    #: For a gold label and another, how often the other was found at the same ends.
    confusions: Mapping[tuple[str, str], int]
    #: None unless mistakes were asked for.
    missed: tuple[Mistake, ...] | None
    wrong: tuple[Mistake, ...] | None

    @property
    def macro(self) -> Measures:
        """The mean of each measure over the labels that the gold has."""
        rows = [(t.precision, t.recall, t.f) for t in self.labels.values() if t.gold]
        return Measures(*map(fmean, zip(*rows or [(0, 0, 0)], strict=True)))

    def to_dict(self) -> dict[str, Any]:
        """The score as JSON values."""
        confusions = self.confusions.items()
        mistakes = {"missed": self.missed, "wrong": self.wrong}
        return {
            **vars(Tally.of(self.gold, self.found, self.right)),
            "macro": vars(self.macro),
            "labels": {label: dict(vars(tally)) for label, tally in self.labels.items()},
            "files": {file: dict(vars(tally)) for file, tally in self.files.items()},
            "confusions": [{"gold": g, "found": f, "count": n} for (g, f), n in confusions],
            **{k: [one.to_dict() for one in v] for k, v in mistakes.items() if v is not None},
        }


def score(sentences: Iterable[Aligned], *, mistakes: bool = False) -> Score:
    """Score chunks against those of their reference. Chunks may overlap; strays are wrong."""
    by_label: defaultdict[str, Counter[str]] = defaultdict(Counter)
    by_file: defaultdict[str, Counter[str]] = defaultdict(Counter)
    confusions: Counter[tuple[str, str]] = Counter()
    missed: list[Mistake] = []
    wrong: list[Mistake] = []
    for reference, chunks, strays in sentences:
        offsets = skeleton_offsets(reference.text)
        gold, found = keyed(reference.chunks, offsets), keyed(chunks, offsets)
        right = [chunk for key, chunk in found.items() if key in gold]
        in_file = by_file[reference.source or ""]
        in_file["sentences"] += 1
        counted = {"gold": [*gold.values()], "found": [*found.values(), *strays], "right": right}
        for name, group in counted.items():
            in_file[name] += len(group)
            for chunk in group:
                by_label[chunk.label][name] += 1
        confusions.update(_confusions(gold, found))
        if mistakes:
            place = reference, in_file["sentences"]
            missed += [Mistake(chunk, *place) for chunk in _without(gold, found)]
            wrong += [Mistake(chunk, *place) for chunk in (*_without(found, gold), *strays)]
    return Score(
        **vars(_tally(sum(by_file.values(), Counter()))),
        labels={label: _tally(counts) for label, counts in sorted(by_label.items())},
        files={file: _tally(counts) for file, counts in by_file.items()},
        confusions=dict(sorted(confusions.items(), key=lambda item: (-item[1], item[0]))),
        missed=tuple(missed) if mistakes else None,
        wrong=tuple(wrong) if mistakes else None,
    )


def key_of(chunk: Chunk, offsets: list[int]) -> _Key:
    """What is compared: ends in the skeleton, which leaves out whitespace and `_`; the label."""
    return offsets[chunk.start], offsets[chunk.end], chunk.label


def keyed(chunks: Iterable[Chunk], offsets: list[int]) -> dict[_Key, Chunk]:
    return {key_of(chunk, offsets): chunk for chunk in chunks}


def _without(chunks: dict[_Key, Chunk], others: dict[_Key, Chunk]) -> list[Chunk]:
    return [chunk for key, chunk in chunks.items() if key not in others]


def _confusions(gold: dict[_Key, Chunk], found: dict[_Key, Chunk]) -> list[tuple[str, str]]:
    labels = {key[:2]: key[2] for key in gold}
    return [(labels[key[:2]], key[2]) for key in found if key[:2] in labels and key not in gold]


def _tally(counts: Counter[str]) -> Tally:
    return Tally.of(counts["gold"], counts["found"], counts["right"])
