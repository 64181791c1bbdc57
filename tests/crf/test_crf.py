import json
import pickle
import random
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.marked import sentence, shown
from troncon import Chunker, Sentence, TronconError
from troncon.api.chunking import pipeline_of
from troncon.crf.chunker import CrfChunker
from troncon.crf.features import PRESETS, extract
from troncon.crf.model import CrfModel
from troncon.crf.traits import with_tags
from troncon.learning.crf import bio_tags, train_crf, train_tagged_crf, train_tagger
from troncon.learning.gold import GoldReader
from troncon.lexicon.tokenizer import token_spans

pytest.importorskip("pycrfsuite", reason="needs the extra crf")

FIXTURES = Path(__file__).parents[1] / "fixtures" / "crf"
STORED = FIXTURES / "yard.crf"
NEW, NEW_CHUNKS = "Le chien dort sous la porte.", "[NP Le chien] [VN dort] [PP sous la porte]"


@pytest.fixture(scope="module")
def gold():
    return GoldReader("easy", own_labels=True).read_tagged(FIXTURES / "yard.bio")


@pytest.fixture(scope="module")
def crf(gold):
    return CrfChunker(train_crf(gold))


def chunked(crf, one):
    return next(crf.chunk([Sentence(one) if isinstance(one, str) else one])).chunks


def test_tags_follow_the_paper():
    one = sentence("[NP La commercialisation efficace] [VN est] [AP plus exigeante].")
    expected = "B-NP I-NP I-NP B-VN B-AP I-AP O"
    assert " ".join(bio_tags(one, token_spans(one.text))) == expected


def test_a_token_that_two_chunks_share_goes_to_the_first():
    one = sentence("[A à 10h][B 30 pile]")
    assert bio_tags(one, token_spans(one.text)) == ["B-A", "I-A", "B-B"]


def test_the_papers_features_are_words_and_categories_in_a_window_of_five():
    text = "a b c d e f g"
    described = with_tags(text, token_spans(text), list("ABCDEFG"))
    features = extract(PRESETS["paper"].with_tags, described)[3]
    assert [feature.partition("|")[2] for feature in features] == list("bcdefBCDEF")
    assert len({feature.partition("|")[0] for feature in features}) == 10
    assert (PRESETS["paper"].l1 > 0, PRESETS["paper"].l2) == (True, 0)


def test_it_learns_its_gold_and_a_new_sentence(gold, crf):
    assert [shown(one.chunks) for one in crf.chunk(gold)] == [shown(one.chunks) for one in gold]
    assert shown(chunked(crf, NEW)) == NEW_CHUNKS


def test_confidence_is_lower_where_the_model_knows_less(crf):
    sure, unsure = chunked(crf, "Le chat dort."), chunked(crf, "Vite ici hier très")
    assert max(chunk.confidence for chunk in unsure) < sure[0].confidence <= 1


def test_given_tags_decide_and_raw_text_goes_through_the_tagger(gold):
    preset = PRESETS["paper"]._replace(l1=0.01)
    crf = CrfChunker(train_tagged_crf(gold, train_tagger(gold), preset=preset))
    assert shown(chunked(crf, NEW)) == NEW_CHUNKS
    unknown = replace(gold[0], text="a b c", spans=token_spans("a b c"), chunks=())
    assert shown(chunked(crf, replace(unknown, tags=["DET", "NC", "V"]))) == "[NP a b] [VN c]"
    assert shown(chunked(crf, replace(unknown, tags=["P", "DET", "NC"]))) == "[PP a b c]"


def test_labels_may_have_accents():
    model = train_crf([sentence("[Entité Le chat] dort.")] * 5)
    assert shown(chunked(CrfChunker(model), "Le chat dort.")) == "[Entité Le chat]"


@given(st.lists(st.text() | st.sampled_from([NEW, "a\0b \ud800", "il ne", "pas à"]), max_size=4))
def test_any_text_gives_one_path_whatever_its_batch(crf, texts):
    together = [one.chunks for one in crf.chunk(map(Sentence, texts))]
    assert together == [chunked(crf, text) for text in texts]
    for text, chunks in zip(texts, together, strict=True):
        assert not Sentence(text, chunks).is_ambiguous
        assert all(0 <= c.confidence <= 1 and c.text == text[c.start : c.end] for c in chunks)


def test_training_twice_gives_the_same_file(gold, tmp_path):
    for name in "ab":
        train_crf(gold).save(tmp_path / name)
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()


def test_a_stored_model_opens_and_travels_to_workers():
    chunker = Chunker(model=STORED)
    assert chunker.labels == ("NP", "PP", "VN")
    assert shown(chunker.chunk(NEW).chunks) == NEW_CHUNKS
    copy = pickle.loads(pickle.dumps(pipeline_of(chunker)))
    assert shown(copy.run([Sentence(NEW)]).chunks()) == NEW_CHUNKS


def rewritten(path, edit_header=lambda header: None, edit_weights=lambda weights: weights):
    with zipfile.ZipFile(STORED) as old, zipfile.ZipFile(path, "w") as new:
        header = json.loads(old.read("crf.json"))
        edit_header(header)
        new.writestr("crf.json", json.dumps(header))
        for name in old.namelist()[1:]:
            new.writestr(name, edit_weights(old.read(name)))
    return path


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda header: header.update(version=2), "newer.*upgrade"),
        (lambda header: header.update(format="other"), "not a CRF model"),
        (lambda header: header["chunker"].update(templates=["colour:0"]), "unknown feature"),
        (lambda header: header["chunker"].update(tags=["O"]), "do not fit its tags"),
        (lambda header: header.pop("chunker"), "damaged"),
    ],
)
def test_a_wrong_header_is_refused(tmp_path, edit, message):
    with pytest.raises(TronconError, match=message):
        Chunker(model=rewritten(tmp_path / "m", edit))


def test_damaged_weights_in_a_sound_zip_never_reach_crfsuite(tmp_path):
    with pytest.raises(TronconError, match="checksum"):
        Chunker(model=rewritten(tmp_path / "m", edit_weights=lambda weights: weights[:200]))


def test_a_damaged_file_is_refused_or_unharmed(tmp_path):
    whole, data, dice = CrfModel.load(STORED), STORED.read_bytes(), random.Random(0)
    refused = 0
    for _ in range(300):
        place = dice.randrange(len(data)) if dice.random() < 0.5 else -dice.randrange(2, 200)
        rest = dice.choice([b"", data[place:], data[place + 1 :]])
        (tmp_path / "m").write_bytes(data[:place] + dice.randbytes(1) + rest)
        try:
            assert CrfModel.load(tmp_path / "m") == whole
        except TronconError:
            refused += 1
    assert refused > 200
