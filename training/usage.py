"""Rebuild the shipped counts of how words are used, from raw text chunked by the first ranker.

python -m training.usage
"""

from collections.abc import Iterable, Iterator

import numpy as np

from training import raw_text
from training.drafts import first_pipeline
from troncon.arrays import Bools, Ints, ranges
from troncon.chunker.analysis import Analysis
from troncon.chunker.ranker import cues
from troncon.chunker.ranker.traits import Traits
from troncon.chunker.ranker.voice import voices
from troncon.documents.batch import batched
from troncon.documents.document import Sentence
from troncon.lexicon.columns import Column
from troncon.lexicon.families import name_codes
from troncon.lexicon.usage import SHIPPED, VOICES, CountTable, FormCounts, Usage, VerbCounts

CREDITS = (
    "Counted in model-labelled text: the novels of ELTeC-fra, four UD French treebanks, Dasher's "
    "training text and LibreOffice's help. Tronçon's LICENSE credits each."
)
#: What is met less often says too little for the room that it takes.
MIN_COUNT = 2
QUANTITIES = "beaucoup peu trop assez tant autant plus moins pas point jamais près loin autour"
#: What comes before *de* and a mass noun, and verbs after which *du* is an article.
MEASURES = """peu beaucoup trop assez tant autant verre tasse bouteille goutte gouttes morceau
    morceaux tranche tranches sac sacs tas litre litres quantité provision pot"""
TRANSITIVE = """avoir falloir prendre donner mettre acheter vendre boire manger apporter chercher
    trouver demander offrir gagner contenir éprouver verser ajouter"""
INDEFINITE = "un une"
DEFINITE = "ce cet cette ces mon ma mes ton ta tes son sa ses notre nos votre vos leurs cela ça"

_TRAITS = Traits()
_IS_LOWER = Column(lambda types, numbers: [f.islower() for f in types.forms_of(numbers)], bool)
_CAN_BE = Column(
    lambda types, numbers: [
        [any(e.category == category for e in types[n].entries) for category in ("N", "ADJ")]
        for n in numbers.tolist()
    ],
    bool,
)


class Chunked:
    """The tokens of a batch, and what the best path makes of each."""

    def __init__(self, analysis: Analysis) -> None:
        self.path = path = analysis.chunks[analysis.kept("best")]
        self.tokens = tokens = path.tokens
        self.traits = _TRAITS.of(tokens)
        inside = ranges(path.start, path.end - path.start)
        self._labels = analysis.grammar.labels
        self._label, self.first = np.full((2, len(tokens)), -1)
        self._label[inside] = np.repeat(path.label, path.end - path.start)
        self.first[inside] = np.repeat(path.start, path.end - path.start)
        self.is_head = np.zeros(len(tokens), bool)
        self.is_head[path.head_start[path.head_end - path.head_start == 1]] = True

    def is_in(self, *labels: str) -> Bools:
        return np.isin(self._label, [self._labels.index(label) for label in labels])

    def is_word(self, words: str) -> Bools:
        return np.isin(self.traits["word"], name_codes(words.split()))

    def uses(self) -> tuple[Bools, Bools, Bools]:
        """Which tokens are finite verbs, past participles and other verbs."""
        is_verb, has = self.is_head & self.is_in("NV", "PV"), self.traits.has
        follows_auxiliary = has(cues.AVOIR | cues.ETRE)[self.traits.anchor]
        is_alone = self.first == np.arange(len(self.first))
        is_past = is_verb & has(cues.PAST) & (~has(cues.FINITE) | (follows_auxiliary & is_alone))
        is_other = is_verb & ~is_past & has(cues.NONFINITE) & ~has(cues.FINITE)
        return is_verb & ~is_past & ~is_other, is_past, is_other


def of_forms(text: Chunked) -> tuple[Ints, Ints]:
    """The code of each token in lower case, and a row of `FormCounts` for it."""
    has, types = text.traits.has, text.tokens.types
    can_be_noun, can_be_adjective = _CAN_BE.of(types)[text.tokens.type].T
    in_group = text.is_in("GN", "GP")
    is_function_word = has(cues.DETERMINER | cues.PREPOSITION | cues.DEGREE)
    noun = in_group & text.is_head & can_be_noun
    adjective = in_group & ~noun & can_be_adjective & ~is_function_word
    adjective |= text.is_head & text.is_in("GA")
    uses = [noun, adjective, *text.uses(), text.is_head & text.is_in("GR")]
    after_partitive, after_contraction = _after_du(text, noun)
    counts = FormCounts(
        *uses,
        other=~np.any(uses, axis=0),
        before_de=np.roll(has(cues.DE), -1),
        before_que=np.roll(has(cues.QUE), -1),
        after_partitive=after_partitive,
        after_contraction=after_contraction,
    )
    kept = _IS_LOWER.of(types)[text.tokens.type]
    return text.traits["word"][kept], np.column_stack(counts)[kept]


def _after_du(text: Chunked, is_noun: Bools) -> tuple[Bools, Bools]:
    """Which nouns come right after a sure partitive, and which after a sure contraction."""
    is_de_la = text.is_word("de") & np.roll(text.is_word("la l'"), -1)
    takes_object = np.isin(text.traits["lemma"], name_codes(TRANSITIVE.split()))
    is_partitive = np.roll(text.is_word("avec dans par pour sur comme"), 1)
    is_partitive |= takes_object[text.traits.anchor]

    def nouns_after(is_kept: Bools) -> Bools:
        is_du = text.is_word("du des")
        return is_noun & (np.roll(is_kept & is_du, 1) | np.roll(is_kept & is_de_la, 2))

    is_quantity = text.is_word("de d'") & np.roll(text.is_word(MEASURES), 1)
    after_quantity = is_noun & np.roll(is_quantity, 1)
    return nouns_after(is_partitive) | after_quantity, nouns_after(np.roll(is_noun, 1))


def of_verbs(text: Chunked) -> tuple[Ints, Ints]:
    """The code of each verb's lemma, and a row of `VerbCounts` in each voice for it."""
    has, (is_finite, is_past, is_other) = text.traits.has, text.uses()
    is_adjectival = text.is_head & text.is_in("GA") & has(cues.PAST)
    verbs = np.flatnonzero(is_finite | is_past | is_other | is_adjectival)
    words = np.flatnonzero(~text.traits.is_adverb)
    after = words[np.searchsorted(words, verbs, side="right")]
    # In "beaucoup de ces gens", the de is not the verb's.
    has_de = text.is_word("de d'")[after] & ~text.is_word(QUANTITIES)[after - 1]
    then = np.minimum(after + 1, len(text.tokens) - 1)
    indefinite, definite = text.is_word(INDEFINITE), text.is_word(DEFINITE)
    counts = VerbCounts(
        total=np.ones(len(verbs), bool),
        indefinite=indefinite[after] & ~text.is_word("peu jour instant moment")[then],
        definite=definite[after] & ~text.is_word("soir matin jour")[then],
        de_indefinite=has_de & indefinite[then],
        de_definite=has_de & (definite | has(cues.NAME))[then],
        que=has(cues.QUE)[after] & ~text.is_in("GR")[after],
    )
    in_voice = voices(text.traits, verbs, is_finite[verbs])[:, None] == np.array(VOICES)
    rows = np.column_stack(counts)[:, :, None] & in_voice[:, None, :]
    return text.traits["lemma"][verbs], rows.reshape(len(verbs), -1)


def summed(parts: Iterable[tuple[Ints, Ints]]) -> tuple[Ints, Ints]:
    """One row for each distinct code."""
    codes, rows = map(np.concatenate, zip(*parts, strict=True))
    distinct, which = np.unique(codes, return_inverse=True)
    return distinct, np.column_stack([np.bincount(which, column) for column in rows.T])


def table(parts: Iterable[tuple[Ints, Ints]], totals: int) -> CountTable:
    """`totals` is how many of the first columns add up to a word's count."""
    codes, rows = summed(parts)
    kept = rows[:, :totals].sum(axis=1) >= MIN_COUNT
    return CountTable(codes[kept].astype(np.uint32), rows[kept].T.astype(np.uint32))


def chunked_text() -> Iterator[Chunked]:
    for source in raw_text.COUNTED:
        for group in batched(map(Sentence, raw_text.sentences(source))):
            yield Chunked(first_pipeline().analyse(group))


def main() -> None:
    counted = [(summed([of_forms(text)]), summed([of_verbs(text)])) for text in chunked_text()]
    forms, verbs = zip(*counted, strict=True)
    usage = Usage(table(forms, 7), table(verbs, len(VOICES)))
    usage.save(SHIPPED, CREDITS)
    print(
        f"{usage.forms.counts[:7].sum():,} words; {len(usage.forms.codes):,} forms, "
        f"{len(usage.verbs.codes):,} verbs; {SHIPPED.stat().st_size / 1000:.0f} KB"
    )


if __name__ == "__main__":
    main()
