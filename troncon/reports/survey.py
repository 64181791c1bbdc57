"""One pass over a corpus, a batch at a time, that counts its ambiguity in every mode."""

import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from troncon.arrays import Floats
from troncon.chunker.analysis import MODES, Analysis
from troncon.chunker.pipeline import Pipeline
from troncon.documents.batch import batched
from troncon.documents.document import Sentence
from troncon.errors import TronconError
from troncon.evaluation.alignment import Aligned
from troncon.evaluation.scoring import Tally, score
from troncon.lexicon.spelling import plain
from troncon.pictures.drawing import showable
from troncon.reports.findings import Example, Findings, Kind, ModeFigures, Sample
from troncon.reports.kinds import Ambiguity, ambiguities
from troncon.reports.sampling import Sampler
from troncon.reports.zones import Zones

#: For each kind, the commonest words have examples, which add up to about this many.
_EXAMPLES = 10
_EXAMPLES_PER_WORD = 3
_CONTEXT = 36


def survey(
    pipeline: Pipeline, sentences: Iterable[Sentence], *, has_gold: bool, sample_size: int
) -> tuple[Findings, Sample]:
    """With `has_gold`, the chunks that the sentences come with are the right ones."""
    modes = [mode for mode in MODES if mode != "best" or pipeline.can_rank()]
    counters = {mode: _ModeCounter(mode, has_gold) for mode in modes}
    kinds, sampler = _KindCounter(), Sampler(sample_size)
    size = words = 0
    for group in batched(sentences):
        analysis = pipeline.analyse(group)
        zones = {mode: Zones.of(analysis, mode) for mode in modes}
        for mode, counter in counters.items():
            counter.add(analysis, zones[mode])
        with analysis.lock:
            kinds.add(analysis, zones["optimal"])
        sampler.add(group)
        size += len(group)
        words += sum(len(sentence.text.split()) for sentence in group)
    if not words:
        raise TronconError("there is no text to explore: give files that hold some, or --text")
    ladder = {mode: counter.figures(words) for mode, counter in counters.items()}
    findings = Findings(size, words, ladder, kinds.kinds())
    return findings, sampler.sample(pipeline, modes, has_gold=has_gold)


class _ModeCounter:
    def __init__(self, mode: str, has_gold: bool) -> None:
        self._mode, self._has_gold = mode, has_gold
        self._chunks = 0
        self._paths: list[Floats] = []
        self._scored = Counter[str]()

    def add(self, analysis: Analysis, zones: Zones) -> None:
        self._chunks += int(zones.lattice.is_chunk.sum())
        self._paths.append(zones.paths_by_sentence())
        if self._has_gold:
            found = (sentence.chunks for sentence in analysis.batch(self._mode))
            tally = score(map(Aligned, analysis.sentences, found))
            self._scored.update(gold=tally.gold, found=tally.found, right=tally.right)

    def figures(self, words: int) -> ModeFigures:
        paths = np.sort(np.concatenate(self._paths))
        return ModeFigures(
            self._chunks,
            self._chunks / words,
            float(paths[(len(paths) - 1) // 2]),
            float(paths[-1]),
            float(np.mean(paths == 1)),
            Tally.of(**self._scored) if self._has_gold else None,
        )


class _KindCounter:
    def __init__(self) -> None:
        self._words: defaultdict[str, Counter[str]] = defaultdict(Counter)
        self._examples: defaultdict[tuple[str, str], list[Example]] = defaultdict(list)
        self._lots = random.Random(0)

    def add(self, analysis: Analysis, optimal: Zones) -> None:
        tokens = analysis.lattice.tokens
        sentence, starts, ends = (c.tolist() for c in (tokens.sentence, tokens.start, tokens.end))
        for found in ambiguities(optimal, analysis.grammar.labels):
            text = analysis.sentences[sentence[found.start]].text
            word = plain(" ".join(text[starts[found.start] : ends[found.end - 1]].split())).lower()
            self._words[found.kind][word] += 1
            examples = self._examples[found.kind, word]
            # A reservoir, so that the examples do not all come from the first page.
            is_full = len(examples) == _EXAMPLES_PER_WORD
            place = (
                self._lots.random() * self._words[found.kind][word] if is_full else len(examples)
            )
            if place < _EXAMPLES_PER_WORD:
                examples[int(place) : int(place) + 1] = [_example(found, text, starts, ends)]

    def kinds(self) -> dict[str, Kind]:
        by_count = sorted(self._words, key=lambda name: (-self._words[name].total(), name))
        return {name: self._kind(name) for name in by_count}

    def _kind(self, name: str) -> Kind:
        words = dict(self._words[name].most_common())
        each = -(-_EXAMPLES // len(words))
        examples = {word: self._examples[name, word][:each] for word in list(words)[:_EXAMPLES]}
        return Kind(sum(words.values()), words, examples)


def _example(found: Ambiguity, text: str, starts: Sequence[int], ends: Sequence[int]) -> Example:
    start, end = starts[found.start], ends[found.end - 1]
    before = showable(text[max(start - _CONTEXT, 0) : start])
    after = showable(text[end : end + _CONTEXT])
    rivals = dict.fromkeys(
        (match.label, showable(text[starts[match.start] : ends[match.end - 1]]))
        for match in found.matches
        if match.start < found.end and found.start < match.end
    )
    return Example(
        "… " + before.partition(" ")[2] if start > _CONTEXT else before,
        showable(text[start:end]),
        after.rpartition(" ")[0] + " …" if len(text) - end > _CONTEXT else after,
        tuple(rivals),
    )
