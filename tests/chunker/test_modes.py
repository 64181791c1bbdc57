import pickle
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import troncon
from tests.chunker import oracle
from troncon.api.chunking import default_chunker
from troncon.chunker.analysis import MODES
from troncon.chunker.matcher import _each_once, _Runs
from troncon.chunker.modes import optimal_paths
from troncon.chunker.pipeline import Pipeline, Resources
from troncon.documents.document import Sentence
from troncon.grammars.syntax import Source

WIDTH = 5  # of each word of the oracle, with its space


def edges(sentence):
    return tuple((c.start // WIDTH, (c.end + 1) // WIDTH, c.label) for c in sentence.chunks)


@settings(max_examples=150)
@given(oracle.grammars, st.lists(oracle.sentences, min_size=1, max_size=4))
def test_each_mode_and_its_paths_agree_with_brute_force(grammar, texts):
    pipeline = Pipeline(Resources("easy", Source("random", grammar), oracle.ENTRIES))
    analysis = pipeline.analyse([Sentence(" ".join(words)) for words in texts])
    in_plain_python = analysis.optimal
    with patch("troncon.chunker.lattice.SHORT", 0):
        assert all(map(np.array_equal, in_plain_python, optimal_paths(analysis.lattice)))
    matches = [oracle.matches(pipeline.grammar, words) for words in texts]
    for mode in set(MODES) - {"best"}:
        for words, found, sentence in zip(texts, matches, analysis.batch(mode), strict=True):
            kept = oracle.kept(found, len(words), mode)
            assert list(edges(sentence)) == sorted(kept), mode
            for edge, chunk in zip(edges(sentence), sentence.chunks, strict=True):
                assert tuple((at + 1) // WIDTH for at in chunk.head_span) in found[edge][1]
            if mode == "optimal":
                paths = oracle.optimal_paths(found, len(words))
            else:
                paths = oracle.maximal_paths(kept, len(words))
            assert sorted(map(edges, sentence.paths())) == sorted(paths), mode
            assert sentence.count_paths() == len(paths)


PIECES = ["le ", "la ", "petite ", "brise", " de ", "l’", "été", "e\u0301", "-t-il", " ", "\n\n"]
PIECES += [". ", "« ", "12\u202f500", "\r\n", "\u00ad", "\u200b", "ﬁn ", "M. ", "Il ", "😀", "İ"]
texts = st.lists(st.sampled_from(PIECES) | st.text(max_size=3), max_size=25).map("".join)


@given(texts, st.sampled_from(MODES), st.booleans())
def test_offsets_index_the_input_and_no_text_is_lost(text, mode, lines):
    document = troncon.chunk(text, mode, lines=lines)
    assert "".join("".join(s.text for s in document).split()) == "".join(text.split())
    for sentence in document:
        assert text[sentence.offset :].startswith(sentence.text)
        for chunk in sentence.chunks:
            assert text[sentence.offset :][chunk.start : chunk.end] == chunk.text.strip() != ""
            assert chunk.start <= chunk.head_span[0] < chunk.head_span[1] <= chunk.end


@settings(max_examples=40)
@given(st.lists(texts, max_size=6), st.sampled_from(MODES))
def test_a_result_does_not_depend_on_its_batch(texts, mode):
    together = default_chunker().pipe(texts, mode, probabilities=True)
    assert list(together) == [troncon.chunk(text, mode, probabilities=True) for text in texts]


def test_runs_keep_their_order_when_merged_whatever_their_states_are_numbered():
    runs = _Runs(*np.array([[0, 2, 9, 0], [0, 2, 4, 0], [0, 2, 9, 0]]).T)
    assert runs.state[_each_once(runs)].tolist() == [9, 4]


def test_full_caches_start_afresh_with_the_same_results(monkeypatch):
    texts = ["Le chat du meunier dort.", "À partir de lundi, il la porte.", "Le chat dort."]
    expected = [troncon.chunk(text) for text in texts]
    monkeypatch.setattr("troncon.lexicon.vocabulary.MAX_SIZE", 3)
    monkeypatch.setattr("troncon.chunker.matcher.MAX_STATES", 4)
    chunker = troncon.Chunker()
    assert [chunker.chunk(text) for text in texts] == expected


def test_paths_are_counted_and_listed_without_being_enumerated():
    (sentence,) = troncon.chunk("il mange des prunes " * 500, "optimal")
    assert sentence.count_paths() == 2**500
    assert [path.notes["path"] for path in sentence.paths(3)] == [1, 2, 3]


def test_a_sentence_keeps_its_paths_when_it_is_copied():
    (sentence,) = troncon.chunk("La petite brise la glace.", "optimal")
    copy = pickle.loads(pickle.dumps(sentence))
    assert copy == sentence
    assert {p.chunks for p in copy.paths()} == {p.chunks for p in sentence.paths()}


@pytest.mark.parametrize("words", ["de la ", "grand ", "il mange euh des prunes "])
@pytest.mark.parametrize("mode", ["optimal", "best"])
def test_an_endless_sentence_is_chunked_to_its_end(words, mode):
    (sentence,) = troncon.chunk(words * 2000 + "pomme", mode)
    assert sentence.chunks[-1].end == len(sentence.text)


@pytest.mark.parametrize("value", [None, b"Il dort.", float("nan")])
def test_only_text_is_chunked(value):
    with pytest.raises(TypeError, match="a text is a str"):
        troncon.chunk(value)


def test_an_unknown_mode_is_refused():
    with pytest.raises(troncon.TronconError, match=r"unknown mode 'fastest'.*optimal"):
        troncon.chunk("Il dort.", "fastest")
