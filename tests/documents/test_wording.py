"""Words follow their sentences and chunks, wherever those go."""

import copy
import gc
import pickle
import weakref
from dataclasses import asdict, replace

import pytest

import troncon
from tests.documents.test_pickles import RELEASED
from troncon import Chunk, Sentence
from troncon.api.chunking import pipeline_of

TEXT = "Il vit que la petite brise la glace. Oh !"
COPIES = [copy.copy, copy.deepcopy, lambda one: pickle.loads(pickle.dumps(one))]


def all_words(document):
    return [(s.words, [(c.words, c.lemma) for c in s.chunks]) for s in document]


@pytest.mark.parametrize("copied", COPIES)
@pytest.mark.parametrize(("scheme", "mode"), [("easy", "best"), ("easy", "all"), ("np", "best")])
def test_copies_have_the_same_words(copied, scheme, mode):
    document = troncon.Chunker(scheme=scheme).chunk(TEXT, mode)
    sentences, chunks = list(map(copied, document)), list(map(copied, document.chunks[:3]))
    assert all_words(sentences) == all_words(document)
    assert [chunk.words for chunk in chunks] == [chunk.words for chunk in document.chunks[:3]]


def test_a_pickle_keeps_the_words_of_a_users_lexicon(tmp_path):
    (tmp_path / "l").write_text("N+masc+plur: zorgs = zorglub")
    document = troncon.Chunker(lexicon=tmp_path / "l").chunk("Les zorgs dorment.")
    assert replace(document[0], offset=3).words[1].lemma == "zorglub"
    (restored,) = pickle.loads(pickle.dumps(document))
    assert restored.words[1].lemma == restored.chunks[0].lemma == "zorglub"


def test_a_pickle_of_the_first_release_has_words():
    best, _ = pickle.loads(RELEASED.read_bytes())
    assert [chunk.lemma for chunk in best[0].chunks] == ["chat", "meunier", "dormir"]


def test_a_sentence_made_by_hand_has_the_words_of_its_own_chunks():
    text = "La petite brise la glace."
    verb, noun = (Sentence(text, (Chunk(16, 24, label, "la glace"),)) for label in ("NV", "GN"))
    assert (verb.chunks[0].lemma, verb.words[3].pos) == ("glacer", "PRON")
    assert (noun.chunks[0].lemma, noun.words[3].pos) == ("glace", "DET")
    assert Sentence(" ").words == ()


def test_a_chunk_by_itself_keeps_its_offsets():
    chunk = Chunk(10, 19, "ANY", "les chats")
    assert [(w.start, w.lemma) for w in chunk.words] == [(10, "le"), (14, "chat")]


def test_the_link_is_no_field():
    chunk = troncon.chunk(TEXT).chunks[0]
    assert chunk == Chunk(**asdict(chunk))
    assert "ording" not in repr(chunk)


def test_a_chunk_does_not_keep_its_lattice_alive():
    analysis = pipeline_of(None).analyse([Sentence(TEXT)])
    lattice, chunk = weakref.ref(analysis.lattice), next(iter(analysis.batch("best"))).chunks[0]
    del analysis
    gc.collect()
    assert (lattice(), chunk.lemma) == (None, "voir")
