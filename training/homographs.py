"""Examples that tell two lemmas of one form apart: *vit* is *voir* or *vivre*.

The treebanks hold few such forms. But each lemma has other forms that leave no doubt, in much the
same contexts, and the novels are full of those: *voyait* is an example of *voir* against *vivre*.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from troncon.arrays import Floats, Ints, changes
from troncon.chunker.ranker.traits import Codes
from troncon.chunker.words.guide import Guide
from troncon.chunker.words.model import joined, lemma_keys
from troncon.documents.words import POS

#: Two lemmas are rivals if the text leaves a form between them this often.
MIN_DOUBTS = 4
#: Examples of one lemma against one rival. Those of a commoner lemma weigh more instead.
MAX_EXAMPLES = 5000

_NOUN = POS.index("NOUN")
_CLASSES = np.array([{"NOUN": 1, "VERB": 2, "AUX": 2}.get(pos, 0) for pos in POS])


class Uses(NamedTuple):
    """The nouns and verbs of a text whose lemma is certain, and the doubts of the others."""

    lemma: Ints
    #: A row for each template, and a column for each word.
    contexts: Codes
    doubts: Counter[tuple[int, int]]
    #: The lemmas that are themselves a doubtful form, as *fonds* is beside *fond*.
    invariable: set[int]


class Rivalry(NamedTuple):
    """Hashes have two columns for each example: the right lemma, then its rival."""

    hashes: Codes
    weight: Floats


def uses_of(guides: Iterable[Guide], templates: Sequence[str]) -> Uses:
    lemmas, contexts, doubts = [], [], Counter[tuple[int, int]]()
    invariable: set[int] = set()
    for guide in guides:
        candidates, every = guide.reader.candidates, np.arange(len(guide.path.tokens))
        word, candidate = guide.offers.options(every)
        pos = candidates.choices.describe(candidates.choice(candidate))[:, 0]
        types = guide.path.tokens.type
        keys = lemma_keys(candidates.lemma_codes(types[word], candidate), pos)
        firsts = np.flatnonzero(changes(word))
        (low, kind), (high, other_kind) = (
            extreme.reduceat([keys, _CLASSES[pos]], firsts, axis=1)
            for extreme in (np.minimum, np.maximum)
        )
        is_one_class = (kind == other_kind) & (kind > 0)
        sure, unsure = (np.flatnonzero(is_one_class & some) for some in (low == high, low < high))
        lemmas.append(low[sure])
        contexts.append(guide.context.hashes(templates, sure))
        doubts.update(zip(low[unsure].tolist(), high[unsure].tolist(), strict=True))
        invariable.update((candidates.types.names(types[unsure])[:, 0] + _NOUN).tolist())
    return Uses(np.concatenate(lemmas), np.concatenate(contexts, axis=1), doubts, invariable)


def rivalries(uses: Uses, size: int) -> Iterator[Rivalry]:
    """Shuffled, in groups of about `size` examples."""
    random, rows, rivals, weights = np.random.default_rng(0), [], [], []
    for pair in sorted(pair for pair, count in uses.doubts.items() if count >= MIN_DOUBTS):
        for lemma, rival in pair, pair[::-1]:
            own = np.flatnonzero(uses.lemma == lemma)
            rows.append(random.permutation(own)[:MAX_EXAMPLES])
            rivals += [rival] * len(rows[-1])
            total = len(own)
            if lemma in uses.invariable and total >= MIN_DOUBTS:
                # All its plurals are doubtful, and only a few of its rival's uses are plurals.
                total = max(total, min(10 * total, 2 * np.count_nonzero(uses.lemma == rival)))
            weights += [total / max(len(rows[-1]), 1)] * len(rows[-1])
    word = np.concatenate(rows)
    keys, weight = np.column_stack([uses.lemma[word], rivals]), np.array(weights, np.float32)
    for some in np.array_split(random.permutation(len(word)), 1 + len(word) // size):
        yield Rivalry(joined(uses.contexts, word[some].repeat(2), keys[some].ravel()), weight[some])
