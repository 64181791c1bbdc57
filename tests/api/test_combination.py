import json
import random
import re
import shutil
from importlib.util import find_spec
from itertools import count, islice, permutations

import pytest

from tests.combiner.support import FIXTURES, chunked, shown
from troncon.api.combination import calibrate, combine
from troncon.combiner.rates import RATED_METHODS, Rates
from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence
from troncon.errors import TronconError, TronconWarning

GOLD = FIXTURES / "miller.brackets"
RIGHT = shown(chunked(GOLD.read_text("utf-8")))
FILES = {name: FIXTURES / f"miller.{name}" for name in ("conllu", "sem", "mrg")}

needs_spacy = pytest.mark.skipif(
    not (find_spec("spacy") and find_spec("fr_core_news_sm")), reason="needs fr_core_news_sm"
)


def chunks_of(sentences):
    return [chunk for sentence in sentences for chunk in sentence.chunks]


def test_three_formats_vote_at_offsets_in_the_users_text():
    text = "  Le chat du\nmeunier dort.\n\nIl n’a pas rêvé de croquer 12\u202f500 souris grises."
    sentences = list(combine(FILES, text=text))
    assert [" ".join(chunk.split()) for chunk in shown(sentences)] == RIGHT
    for sentence in sentences:
        for chunk in sentence.chunks:
            assert text[sentence.offset :][chunk.start : chunk.end] == chunk.text
            assert (chunk.voters, chunk.confidence) == (("conllu", "mrg", "sem"), 1)


def test_du_and_de_le_vote_together():
    voters = {
        "joined": chunked("<GN>Le chat</GN> <GP>du meunier</GP> <NV>dort</NV>"),
        "split": chunked("Le chat <GP>de le meunier</GP> dort"),
    }
    both = chunks_of(combine(voters, min_probability=0.6))
    assert [(chunk.text, chunk.voters) for chunk in both] == [("du meunier", ("joined", "split"))]


def test_no_sentence_split_costs_a_vote():
    whole = chunked("<NV>Voici</NV> <GN>M. Morel</GN>.")
    voters = {"a": chunked("<NV>Voici</NV> <GN>M.</GN>", "<GN>Morel</GN>."), "b": whole, "c": whole}
    for order in permutations(voters.items()):
        assert shown(combine(dict(order))) == ["NV Voici", "GN M. Morel"]
    with pytest.warns(TronconWarning, match="voter b: left out the chunks that run past the end"):
        assert shown(combine({"b": whole}, text="Voici M.\nMorel.", lines=True)) == ["NV Voici"]


def test_the_lattice_breaks_a_tie_and_gives_heads():
    voters = {
        "a": chunked("<GN>il</GN> <GN>la porte</GN>"),
        "b": chunked("<NV>il la porte</NV>"),
        "lattice": "lattice",
    }
    (chunk,) = chunks_of(combine(voters))
    assert (chunk.label, chunk.head, chunk.voters) == ("NV", "porte", ("b", "lattice"))


def test_voters_are_read_no_further_than_needed():
    def endless():
        return (Sentence("Il dort.", (Chunk(0, 7, "NV", "Il dort"),), 9 * n) for n in count())

    assert len(shown(islice(combine({"a": endless(), "b": endless()}), 300))) == 300


@needs_spacy
def test_a_real_pipeline_votes():
    text = "L’élève  regarde un livre\ndans la cour."
    found = chunks_of(combine(["sm=spacy:fr_core_news_sm", "lattice"], text=text))
    assert [(chunk.label, chunk.text, chunk.voters) for chunk in found] == [
        ("GN", "L’élève", ("lattice", "sm")),
        ("NV", "regarde", ("lattice", "sm")),
        ("GN", "un livre", ("lattice", "sm")),
        ("GP", "dans la cour", ("lattice", "sm")),
    ]


@needs_spacy
@pytest.mark.parametrize(
    ("model", "message"), [("fr_none", "spacy download fr_none"), ("blank:fr", "gives no tags")]
)
def test_an_unfit_model_is_refused(model, message):
    with pytest.raises(TronconError, match=message):
        list(combine(f"spacy:{model}", text="Il dort."))


@pytest.mark.parametrize(
    ("voters", "options", "message"),
    [
        ({"v": chunked("Le chien")}, {"text": "Le chat"}, "voter v: its text differs"),
        ({"v": chunked("Le chat")}, {"text": "Le chat dort"}, "voter v: its text ends before"),
        ({"v": chunked("Le chat")}, {"text": ""}, "voter v: its text goes on after"),
        ({"v": chunked("<NP>Le chat</NP>")}, {}, "voter v: unknown label NP, on 'Le chat'"),
        (list(FILES.values()), {}, "3 voters are named miller"),
        (["=lattice"], {}, "'' cannot name a voter"),
        (["latice"], {}, "'latice': no such voter: give a file or one of lattice, best"),
        (["spacy:"], {}, "needs the name of a model"),
        ([], {}, "there is no voter"),
        (["lattice"], {}, "no text of their own"),
        (FILES, {"method": "learned"}, "needs rates: make them with troncon calibrate"),
        (FILES, {"method": "borda"}, "unknown method 'borda'"),
        (FILES, {"rates": FIXTURES / "rates.json"}, "made for the voters nouns, right, wrong, not"),
        (FILES, {"trust": {"GN": "md"}}, "no voter has that name"),
        (FILES, {"trust": {"NP": "sem"}}, "unknown label NP"),
        (FILES, {"trust": {"1": "sem"}}, "cannot trust sem for the unknown label 1"),
        (FILES, {"labels": {"NP": "G N"}}, "cannot map NP, as 'G N' is not a label"),
        (FILES, {"min_probability": 2}, "from 0 to 1"),
    ],
)
def test_a_refusal_names_its_cause(voters, options, message):
    with pytest.raises(TronconError, match=re.escape(message)):
        list(combine(voters, **options))


TIMES = 30
VOTERS = {
    "right": chunked(*["<GN>un mur</GN> <GA>blanc</GA> <NV>tombe</NV>"] * TIMES),
    "wrong": chunked(*["<GN>un mur blanc</GN> <NV>tombe</NV>"] * TIMES),
    "nouns": chunked(*["<GN>un mur blanc</GN> tombe", "<GN>un mur</GN> <GN>blanc</GN> tombe"] * 15),
}


@pytest.fixture
def gold(tmp_path):
    path = tmp_path / "gold.brackets"
    path.write_text("<GN>un mur</GN> <GA>blanc</GA> <NV>tombe</NV>\n" * TIMES)
    return path


def test_calibration_measures_each_voter_per_label(gold):
    rates = calibrate(gold, VOTERS)
    assert rates.voters == {
        "right": {"GA": 1, "GN": 1, "NV": 1},
        "wrong": {"GN": 0, "NV": 1},
        "nouns": {"GN": 0.4},  # precision 1/3, recall 1/2
    }
    assert rates.trusted["GN"] == "right"
    assert calibrate(gold, VOTERS, beta=0).voters["nouns"] == {"GN": 0.3333}
    assert calibrate(gold, dict(reversed(VOTERS.items()))) == rates


@pytest.mark.parametrize("method", RATED_METHODS)
def test_rates_let_a_good_voter_beat_a_majority(gold, tmp_path, method):
    calibrate(gold, VOTERS, output=tmp_path / "rates.json")
    assert shown(combine(VOTERS))[0] == "GN un mur blanc"
    for rates in tmp_path / "rates.json", FIXTURES / "rates.json":
        assert shown(combine(VOTERS, method=method, rates=rates)) == shown(VOTERS["right"])


def test_learned_uses_a_voters_own_confidence(tmp_path):
    (tmp_path / "gold").write_text("<GN>ferme</GN>\n<NV>ferme</NV>\n" * 50)
    sure, unsure = (
        Sentence("ferme", (Chunk(0, 5, "GN", "ferme", confidence=p),)) for p in (0.95, 0.2)
    )
    rates = calibrate(tmp_path / "gold", {"best": [sure, unsure] * 50})
    found = combine({"best": [unsure, sure]}, method="learned", rates=rates)
    assert [len(sentence.chunks) for sentence in found] == [0, 1]


def test_a_folder_is_matched_by_stem(tmp_path):
    for folder in "gold", "parsed":
        (tmp_path / folder).mkdir()
    shutil.copy(GOLD, tmp_path / "gold/b.brackets")
    shutil.copy(FILES["sem"], tmp_path / "parsed/b.conll")
    (tmp_path / "gold/a.brackets").write_text("<GN>pain</GN>")
    golds = [tmp_path / "gold/b.brackets", tmp_path / "gold/a.brackets"]
    with pytest.raises(TronconError, match="no file is this voter's output for a"):
        calibrate(golds, tmp_path / "parsed")
    (tmp_path / "parsed/a.bio").write_text("pain\tB-GN\n")
    (tmp_path / "parsed/unused.bio").write_text("vin\tB-GN\n")
    assert set(calibrate(golds, tmp_path / "parsed").voters["parsed"].values()) == {1}


def test_gold_that_no_voter_matches_is_refused(gold):
    with pytest.raises(TronconError, match=r"gold\.brackets: no voter has any .*GA, GN, NV"):
        calibrate(gold, {"v": chunked(*["<GR>un</GR> mur blanc tombe"] * TIMES)})
    gold.write_text("")
    with pytest.raises(TronconError, match=r"gold\.brackets and 1 more: no chunk to calibrate"):
        calibrate([gold, gold], "lattice")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 2}, "format version 2, from a newer"),
        ({"kind": "trees"}, "these rates are for trees, not chunks"),
        ({"format": "other"}, "not a rates file"),
        ({"voters": {"a": {"GN": 7}}}, "voters.a.GN should be a number from 0 to 1"),
        ({"trusted": {"GN": "nobody"}}, "trusted.GN should be one of nouns, right, wrong"),
        ({"weights": {"bias": float("nan")}}, "weights.bias should be a number"),
        ({"thresholds": []}, "thresholds should be an object"),
    ],
)
def test_unfit_rates_are_refused(tmp_path, change, message):
    content = json.loads((FIXTURES / "rates.json").read_text("utf-8"))
    (tmp_path / "rates.json").write_text(json.dumps(content | change))
    with pytest.raises(TronconError, match=message):
        Rates.load(tmp_path / "rates.json")


def test_damaged_rates_work_or_are_refused(tmp_path):
    chance, refused = random.Random(0), 0
    source = (FIXTURES / "rates.json").read_text("utf-8")
    tokens = re.findall(r'"[^"]*"|[-\d.]+|\S', source)
    for _ in range(200):
        damaged = tokens.copy()
        damaged[chance.randrange(120)] = chance.choice(
            ["null", "[]", "{}", '"x"', "1e999", "-1", ""]
        )
        (tmp_path / "rates.json").write_text(" ".join(damaged), "utf-8")
        try:
            method = chance.choice(["peas", *RATED_METHODS])
            next(combine(VOTERS, method=method, rates=tmp_path / "rates.json"))
        except TronconError as error:
            refused += 1
            assert "rates.json" in str(error)
    assert 100 < refused < 200
