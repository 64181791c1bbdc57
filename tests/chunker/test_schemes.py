"""The schemes np and ftb. Beyond the paper's two sentences, the chunks are model-labelled."""

from functools import cache
from pathlib import Path

import pytest

from tests.marked import sentence, shown
from troncon import Chunker
from troncon.chunker.analysis import MODES
from troncon.chunker.pipeline import MODELS
from troncon.chunker.ranker.model import Model
from troncon.grammars.grammar import SCHEMES
from troncon.learning.gold import GoldReader

TREES = Path(__file__).parents[1] / "fixtures" / "crf" / "trade.conllu"
MARKED = {
    "np": [
        "[NP La commercialisation efficace] est plus exigeante.",
        "[NP La commercialisation] de [NP la marchandise] et [NP des services] est plus exigeante.",
        "Et en fait [NP il] n'a pas pris [NP le, le panier rond et creux] pour partir.",
    ],
    "ftb": [
        "[NP La commercialisation efficace] [VN est] [AP plus exigeante].",
        "[NP La commercialisation] [PP de la marchandise] [COORD et des services] [VN est] "
        "[AP plus exigeante].",
        "[COORD Et] [AdP en fait] [VN il n'a pas pris] [NP le, le panier rond et creux] "
        "[PP pour partir].",
    ],
}
schemes = pytest.mark.parametrize("scheme", MARKED)


@cache
def chunker(scheme):
    return Chunker(scheme=scheme)


def spans(chunks):
    return {(chunk.start, chunk.end, chunk.label) for chunk in chunks}


@schemes
def test_gold_is_derived_from_trees(scheme):
    derived = [shown(one.chunks) for one in GoldReader(scheme).read(TREES)]
    assert derived == [shown(sentence(marked).chunks) for marked in MARKED[scheme]]


@schemes
def test_the_papers_sentences_from_raw_text(scheme):
    for gold in map(sentence, MARKED[scheme][:2]):
        assert shown(chunker(scheme).chunk(gold.text).chunks) == shown(gold.chunks)
        assert spans(gold.chunks) <= spans(chunker(scheme).chunk(gold.text, "optimal").chunks)


@schemes
@pytest.mark.parametrize("mode", MODES)
def test_every_mode_selects_from_a_lattice_that_holds_the_gold(scheme, mode):
    for gold in map(sentence, MARKED[scheme]):
        lattice = spans(chunker(scheme).chunk(gold.text, "all").chunks)
        assert spans(gold.chunks) <= lattice
        assert set() < spans(chunker(scheme).chunk(gold.text, mode).chunks) <= lattice


@schemes
@pytest.mark.parametrize("run_of", ["grand ", "Paul ", "de ", "le, ", "a été ", "12 "])
def test_a_long_run_gives_chunks_of_bounded_length(scheme, run_of):
    chunks = chunker(scheme).chunk(f"Le chat {run_of * 60}", "all", lines=True).chunks
    assert max(len(chunk.text.split()) for chunk in chunks) < 30


@schemes
def test_the_model_is_small_and_credits_its_data(scheme):
    path = MODELS / f"{scheme}.model"
    assert path.stat().st_size < 700_000
    assert "Sequoia" in Model.load(path).credits


def test_both_grammars_have_the_same_noun_phrase():
    def noun_phrase(scheme):
        text = SCHEMES[scheme].read_text("utf-8")
        return text[text.index("hesitation =") : text.index("# ---- NP")]

    assert noun_phrase("np") == noun_phrase("ftb")


def test_noun_phrases_hold_up_on_speech(shared):
    files = shared / "corpora/ud/parisstories/fr_parisstories-ud-dev.conllu"
    gold = GoldReader("np").read(files)[:300]
    found = chunker("np").pipe([one.text for one in gold], lines=True)
    pairs = [(spans(a.chunks), spans(b.chunks)) for a, b in zip(gold, found, strict=True)]
    assert 2 * sum(len(a & b) for a, b in pairs) / sum(len(a) + len(b) for a, b in pairs) > 0.8
