"""Train the model that chooses each word's reading, on the treebanks and the novels.

python -m training.words [OUTPUT]

Run it again whenever the lexicon, the EASY grammar or its ranker changes. It takes a minute or two.
"""

import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.common import NOVELS, fitting_treebanks
from training.homographs import Uses, rivalries, uses_of
from troncon.arrays import Bools, Floats, Ints, changes
from troncon.chunker.pipeline import Pipeline
from troncon.chunker.ranker.weights import Table, slots_of
from troncon.chunker.words.candidates import Options
from troncon.chunker.words.choices import ATTRIBUTES
from troncon.chunker.words.guide import Guide
from troncon.chunker.words.model import SHIPPED, Features, Templates, WordModel, extract
from troncon.documents.batch import batched
from troncon.documents.document import Sentence
from troncon.documents.passages import Passages
from troncon.documents.tree_words import words_of_tree
from troncon.documents.word import Word
from troncon.files import conllu
from troncon.readers.inputs import InputOptions

CREDITS = "Trained on UD French Sequoia, GSD, Rhapsodie and ParisStories, and ELTeC: see LICENSE."
TEMPLATES = Templates(
    attribute=[
        *("word:0", "suffix:0 shape:0", "tags:0 allowed:0", "attributes:0", "rule:0"),
        *("word:0 role:0", "word:-1", "word:1", "kind:-2", "kind:2", "suffix:1"),
        *("attributes:-1 allowed:0", "attributes:1 allowed:0", "kind:-1 kind:0", "kind:0 kind:1"),
        *("allowed:-2 allowed:-1", "allowed:1 allowed:2", "allowed:-1 allowed:0 allowed:1"),
        *("shape:-1 shape:0 shape:1", "word:-1 word:0", "word:0 word:1"),
        *("group:before role:0 group:after", "kind:0 group:after", "kind:0 group:before"),
        *("lemma:behind role:0", "kind:0 attributes:ahead", "word:first role:0"),
        *("agreement:before role:0", "agreement:noun role:0", "word:link role:0"),
        *("kind:0 negation:0", "kind:0 verb_before:0 verb_after:0"),
        *("word:0 unit_across:0 unit_ahead:0", "lemma:before kind:0"),
        *("participle_odds:0 role:0", "adjective_odds:0 allowed:0", "usual:0 shape:0"),
    ],
    lemma=[
        "",
        "group:after",
        "word:next",
        "lemma:after",
        "kind:-1",
        "lemma:before",
        "allowed:ahead",
    ],
    reading=["", "role:0", "tags:0", "shape:0 allowed:-1"],
)
WORD_BITS, OPTION_BITS = 16, 19
SENTENCES_A_STEP, EPOCHS, DROPOUT = 60, 6, 0.15
#: For the table of words, and for that of options, whose features are fewer.
RATES = 0.12, 0.35
#: Where the treebanks disagree, GSD's habits are followed: it is the largest, though not here.
WEIGHTS = {"gsd": 3.0, "sequoia": 1.0}
OTHER_WEIGHT = 0.5
#: Weights are stored as multiples of this.
UNIT = 0.04


class Example(NamedTuple):
    features: Features
    #: For each option, whether none of its word's is nearer to the treebank.
    is_right: Bools
    #: For each word.
    weight: Floats
    #: Scores are divided by this, so the weights that it teaches are so much the larger.
    temperature: float = 1


def examples(paths: Iterable[Path], pipeline: Pipeline) -> Iterator[Example]:
    trees = [(tree, _weight(path)) for path in paths for tree in conllu.read(path)]
    order = np.random.default_rng(0).permutation(len(trees)).tolist()
    for first in range(0, len(order), SENTENCES_A_STEP):
        group, weights = zip(
            *(trees[i] for i in order[first : first + SENTENCES_A_STEP]), strict=True
        )
        guide = pipeline.analyse([Sentence(tree.text) for tree in group]).guide
        yield _example(guide, [words_of_tree(tree) for tree in group], np.array(weights))


def _weight(path: Path) -> float:
    return next((weight for name, weight in WEIGHTS.items() if name in path.name), OTHER_WEIGHT)


def _example(guide: Guide, gold: Sequence[Sequence[Word]], weights: Floats) -> Example:
    """Every candidate competes, even if the path rules it out: another path may not."""
    tokens, candidates = guide.path.tokens, guide.reader.candidates
    wanted = {(i, word.start, word.end): word for i, words in enumerate(gold) for word in words}
    spans = zip(tokens.sentence.tolist(), tokens.start.tolist(), tokens.end.tolist(), strict=True)
    words = [wanted.get(span) for span in spans]
    options = candidates.of(tokens.type)
    merit = _merits(guide, options, words)
    firsts = np.flatnonzero(changes(options.word))
    best, worst = (f.reduceat(merit, firsts)[options.word] for f in (np.maximum, np.minimum))
    rows = np.flatnonzero(best > worst)
    options = options.take(rows)
    every = np.arange(len(tokens))
    features = extract(TEMPLATES, guide.context, candidates, options, every, tokens.type)
    weight = weights[tokens.sentence[options.word[changes(options.word)]]]
    return Example(features, (merit == best)[rows], weight.astype(np.float32))


def _merits(guide: Guide, options: Options, words: Sequence[Word | None]) -> Ints:
    """The part of speech comes first, then the lemma, then each feature."""
    candidates = guide.reader.candidates
    lemmas = candidates.lemmas(guide.path.tokens.type[options.word], options.candidate)
    choices = candidates.choice(options.candidate).tolist()
    merits = []
    for number, choice, lemma in zip(options.word.tolist(), choices, lemmas, strict=True):
        word, tag = words[number], candidates.choices.all[choice].tag
        if word is None or word.pos != tag.pos:
            merits.append(0)
            continue
        pairs = conllu.parse_pairs(tag.features or "_").items()
        clashes = sum(word.features.get(name, value) != value for name, value in pairs)
        merits.append(100 + 20 * (lemma.lower() == word.lemma.lower().replace("œ", "oe")) - clashes)
    return np.array(merits)


def uses_in_novels(pipeline: Pipeline) -> Uses:
    """Every other novel is enough."""
    passages = InputOptions().passages(sorted((NOVELS / "text").iterdir())[::2])
    guides = (pipeline.analyse(Passages(group)).guide for group in batched(passages))
    return uses_of(guides, TEMPLATES.lemma)


def homographs(uses: Uses) -> Iterator[Example]:
    """Their two options differ by the lemma alone, which has to outweigh the habits of tenses."""
    for hashes, weight in rivalries(uses, size=2000):
        options = np.arange(hashes.shape[1])
        attributes = np.zeros((len(options), len(ATTRIBUTES)), np.uint8)
        features = Features(hashes[:0, : len(weight)], hashes, options // 2, attributes)
        yield Example(features, options % 2 == 0, weight, temperature=2)


class Learner:
    """AdaGrad on the likelihood of each word's right options."""

    def __init__(self) -> None:
        shapes = (1 << WORD_BITS, len(ATTRIBUTES)), (1 << OPTION_BITS, 1)
        self._tables = [np.zeros(shape, np.float32) for shape in shapes]
        self._squares = [table + 0.5 for table in self._tables]
        self._random = np.random.default_rng(0)

    def learn(self, example: Example) -> None:
        (*hashes, word, attributes), is_right, weight, temperature = example
        slots = [slots_of(table, own) for table, own in zip(self._tables, hashes, strict=True)]
        masks = [
            (self._random.random(s.shape, np.float32) > DROPOUT) / np.float32(1 - DROPOUT)
            for s in slots
        ]
        of_words, of_options = (
            np.einsum("tnc,tn->nc", table.take(rows, axis=0), mask)
            for table, rows, mask in zip(self._tables, slots, masks, strict=True)
        )
        scores = np.einsum("nc,nc->n", of_words[word], attributes) + of_options[:, 0]
        scores /= temperature
        firsts = np.flatnonzero(changes(word))
        odds = np.exp(np.maximum(scores - np.maximum.reduceat(scores, firsts)[word], -60))
        expected, observed = (o / np.add.reduceat(o, firsts)[word] for o in (odds, odds * is_right))
        by_option = ((expected - observed) * weight[word])[:, None]
        gradients = np.add.reduceat(by_option * attributes, firsts), by_option
        for step in zip(self._tables, self._squares, slots, masks, gradients, RATES, strict=True):
            _descend(*step)

    def model(self) -> WordModel:
        of_words, of_options = (
            (table / UNIT).round().clip(-127, 127).astype(np.int8) for table in self._tables
        )
        return WordModel(TEMPLATES, of_words, of_options[:, 0], CREDITS)


def _descend(
    table: Table, squares: Table, slots: Ints, mask: Floats, gradient: Table, rate: float
) -> None:
    """Most cells of a gradient are next to nothing, and are skipped."""
    item, column = np.nonzero(np.abs(gradient) > 0.005)
    cells, places = np.unique(slots[:, item] * table.shape[1] + column, return_inverse=True)
    total = np.bincount(places.ravel(), (mask[:, item] * gradient[item, column]).ravel())
    squares.reshape(-1)[cells] += total**2
    table.reshape(-1)[cells] -= rate * total / np.sqrt(squares.reshape(-1)[cells])


def fit(steps: Sequence[Example]) -> WordModel:
    learner, random = Learner(), np.random.default_rng(0)
    for _ in range(EPOCHS):
        for number in random.permutation(len(steps)).tolist():
            learner.learn(steps[number])
    return learner.model()


if __name__ == "__main__":
    ours = Pipeline.load()
    model = fit([*examples(fitting_treebanks(), ours), *homographs(uses_in_novels(ours))])
    model.save(sys.argv[1] if sys.argv[1:] else SHIPPED)
