"""The sentences that are drawn: a bounded random sample, the same at every run."""

import heapq
import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import compress
from pathlib import Path

from troncon.chunker.analysis import Analysis
from troncon.chunker.pipeline import Pipeline
from troncon.documents.batch import batched
from troncon.documents.document import Sentence
from troncon.documents.previews import bar_of, shortened
from troncon.evaluation.scoring import key_of, keyed
from troncon.evaluation.skeleton import skeleton_offsets
from troncon.pictures.drawing import Drawing, Fault, Lane
from troncon.pictures.svg import Picture, render
from troncon.reports import wording
from troncon.reports.findings import Candidate, DrawnSentence, Sample
from troncon.reports.kinds import ambiguities
from troncon.reports.zones import Zones


class Sampler:
    """Gives each sentence a random lot, and keeps those with the highest."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._lots = random.Random(0)
        self._seen = Counter[str | None]()
        self._population = 0
        self._kept: list[tuple[float, int, int, Sentence]] = []

    def add(self, sentences: Iterable[Sentence]) -> None:
        for sentence in sentences:
            self._seen[sentence.source] += 1
            self._population += 1
            entry = self._lots.random(), self._population, self._seen[sentence.source], sentence
            push = heapq.heappush if len(self._kept) < self._size else heapq.heappushpop
            push(self._kept, entry)

    def sample(self, pipeline: Pipeline, modes: Sequence[str], *, has_gold: bool) -> Sample:
        """The sentences kept, in their order, analysed in full."""
        kept = sorted(self._kept, key=lambda entry: entry[1])
        numbers = (number for *_, number, _ in kept)
        drawn: list[DrawnSentence] = []
        for group in batched(sentence for *_, sentence in kept):
            with pipeline.lock:
                drawn += _drawn_sentences(pipeline.analyse(group), modes, numbers)
        sources, grammar = list(filter(None, self._seen)), Path(pipeline.grammar.source.name).name
        return Sample(drawn, self._population, has_gold, sources, grammar, pipeline.labels)


def picture(sample: Sample, mode: str, width: int) -> Picture:
    drawings = [_drawing(shown, mode, sample.has_gold) for shown in sample.sentences]
    legend = "×: not in the gold. Dashed: in the gold, and missed." * sample.has_gold
    return render(drawings, width=width, notes=[legend, wording.sampled(sample)])


def _drawing(shown: DrawnSentence, mode: str, has_gold: bool) -> Drawing:
    bars = []
    for chunk, modes, is_gold in shown.candidates:
        is_kept = mode in modes
        if is_kept or is_gold:
            fault: Fault | None = "wrong" if has_gold and not is_gold else None
            bar = bar_of(chunk, is_solid=is_kept and "best" in modes)
            bars.append(bar._replace(fault=fault if is_kept else "missed"))
    return shortened(Drawing(shown.sentence.text, [Lane("", bars)]))


def _drawn_sentences(
    analysis: Analysis, modes: Sequence[str], numbers: Iterator[int]
) -> Iterator[DrawnSentence]:
    zones = {mode: Zones.of(analysis, mode) for mode in modes}
    paths = {mode: zones[mode].paths_by_sentence().tolist() for mode in modes}
    kept = zip(*(analysis.kept(mode).tolist() for mode in modes), strict=True)
    keepers = (frozenset(compress(modes, flags)) for flags in kept)
    tokens, found = analysis.lattice.tokens, defaultdict(list)
    for kind, start, end, _ in ambiguities(zones["optimal"], analysis.grammar.labels):
        place = int(tokens.start[start]), int(tokens.end[end - 1])
        found[int(tokens.sentence[start])].append((kind, *place))
    lattices = analysis.batch("all", probabilities="best" in modes)
    for i, (sentence, lattice) in enumerate(zip(analysis.sentences, lattices, strict=True)):
        candidates = _candidates(sentence, lattice, keepers)
        own = slice(tokens.boundaries[i] + 1, tokens.boundaries[i + 1])
        spans = list(zip(tokens.start[own].tolist(), tokens.end[own].tolist(), strict=True))
        counts = {mode: paths[mode][i] for mode in modes}
        yield DrawnSentence(next(numbers), sentence, candidates, counts, found[i], spans)


def _candidates(
    gold: Sentence, lattice: Sentence, keepers: Iterator[frozenset[str]]
) -> list[Candidate]:
    """The chunks of both, compared as the score compares them."""
    offsets = skeleton_offsets(gold.text)
    right = keyed(gold.chunks, offsets)
    found = [(key_of(chunk, offsets), chunk) for chunk in lattice.chunks]
    unmatched = right.keys() - dict(found)
    return [Candidate(chunk, next(keepers), key in right) for key, chunk in found] + [
        Candidate(chunk, frozenset(), True) for key, chunk in right.items() if key in unmatched
    ]
