"""The screen stops no sentence that matches."""

import pytest

import troncon
from troncon.api.chunking import pipeline_of
from troncon.corpus.patterns.parser import parse_search
from troncon.corpus.patterns.screen import screen_of
from troncon.lexicon.spelling import plain

LINES = [
    "Ils iront où vont leurs yeux et leurs cœurs.",
    "Les actrices blorguaient des zorbitaux krazeuses.",
    "Mme Dupont a vu les EOLIENNES et les porte monnaie.",
    "Il faudrait qu'elles s'asseyent, dit Zola.",
    "bcp de gens sont tres decus",
]


def screen(pattern):
    pipeline = pipeline_of(None)
    return screen_of(parse_search(pattern, pipeline.labels, pipeline.lexicon), pipeline.lexicon)


@pytest.mark.filterwarnings("ignore::troncon.TronconWarning")
def test_every_lemma_of_a_lattice_gets_its_sentence_through():
    lattices = troncon.chunk("\n".join(LINES), "all", lines=True)
    tokens, screened = pipeline_of(None).analyse(list(lattices)).lattice.tokens, 0
    for number, sentence in enumerate(lattices):
        found = [one for chunk in sentence.chunks for one in (chunk, *chunk.words)]
        for lemma in {plain(one.lemma) for one in (*found, *sentence.words)}:
            if own := screen(f'<CHUNK lemma="{lemma}">'):
                assert number in own.sentences(tokens), lemma
                screened += len(own.sentences(tokens)) == 1
    assert screened > 10


@pytest.mark.parametrize(
    ("pattern", "is_screened"),
    [
        ('<GN>* <NV lemma="aller">', True),
        ('<GN lemma="vent"> | <NV lemma="aller">', True),
        ('<GN> <NV lemma="aller">?', False),
        ('<GN> | <NV lemma="aller">', False),
        ('<NV lemma!="aller">', False),
        ('<* lemma="lui">', False),
    ],
)
def test_only_a_lemma_that_every_match_needs_is_screened_for(pattern, is_screened):
    assert (screen(pattern) is not None) == is_screened


def test_a_rare_lemma_is_found_as_it_is_alone():
    options = {"mode": "all", "lines": True}
    alone = list(troncon.search('<NV lemma="aller">', text=LINES[0], **options))
    assert (
        list(troncon.search('<NV lemma="aller">', text="\n".join(LINES), **options)) == alone != []
    )
    assert not list(troncon.search('<NV lemma="dépendre">', text="\n".join(LINES), **options))
