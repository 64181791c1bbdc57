import json
import warnings

import pytest

import troncon
from tests.combiner.trees.support import shown, text_of, trees_of
from troncon.combiner.trees.label_maps import LabelMap
from troncon.files import conllu

FTB = "Le/DET/2/det chat/NC/3/suj dort/V/0/root sur/P/3/mod le/DET/6/det mur/NC/4/prep"
UD = (
    "Le/DET/2/det chat/NOUN/3/nsubj dort/VERB/0/root sur/ADP/6/case le/DET/6/det mur/NOUN/3/obl:mod"
)


@pytest.mark.parametrize(
    ("given", "mapped"),
    [
        (FTB, UD),
        (
            "est/V/0/root très/ADV/3/mod gris/ADJ/1/ats ./PONCT/1/ponct",
            "est/AUX/3/cop très/ADV/3/advmod gris/ADJ/0/root ./PUNCT/3/punct",
        ),
        (
            "vins/NC/0/root de/P/1/dep Loire/NPP/2/obj.p et/CC/2/coord de/P/4/dep.coord "
            "Savoie/NPP/5/obj.p",
            "vins/NOUN/0/root de/ADP/3/case Loire/PROPN/1/nmod et/CCONJ/6/cc de/ADP/6/case "
            "Savoie/PROPN/3/conj",
        ),
        (
            "tente/V/0/root/n=s|t=P|p=3| de/P/1/de_obj fuir/VINF/2/prep",
            "tente/VERB/0/root/Mood=Ind|Number=Sing|Person=3|Tense=Pres|VerbForm=Fin "
            "de/ADP/3/mark fuir/VERB/1/xcomp/VerbForm=Inf",
        ),
    ],
)
def test_the_shipped_map_gives_the_labels_and_heads_of_ud(given, mapped):
    (tree,) = trees_of(given)
    assert shown(LabelMap("ftb")(tree)) == mapped
    assert shown(tree) == given


def test_conll_x_has_its_fine_tags_read_and_its_last_columns_cleared():
    (tree,) = conllu.parse(["1\tParis\tParis\tN\tNPP\tg=m|\t0\troot\t0\troot"], "test")
    row = "1\tParis\tParis\tPROPN\tNPP\tGender=Masc\t0\troot\t_\t_"
    assert str(LabelMap("ftb")(tree)).strip() == row


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# nothing", "my.map: this map has no rule"),
        ("\ntag NC -> NOUN", "my.map:2: 'tag' starts no rule"),
        ("category NC NOUN", "my.map:1: this is not a category rule: write it like"),
        ("relation suj -> nsubj obj", "not a relation rule"),
        ("feature n=s -> Sing", "not a feature rule"),
        ("relation mod tag=ADJ -> amod", "'tag=ADJ' is not a test"),
    ],
)
def test_a_faulty_map_is_refused_with_its_line(tmp_path, text, message):
    (tmp_path / "my.map").write_text(text, "utf-8")
    with pytest.raises(troncon.TronconError, match=message):
        LabelMap(tmp_path / "my.map")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    for name, tree in ("ftb.conll", FTB), ("ud.conllu", UD):
        (tmp_path / name).write_text(text_of(tree), "utf-8")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize(
    ("call", "name"),
    [
        ("combine-trees a=ftb.conll ud.conllu", "a"),
        ("calibrate ud.conllu --voter a=ftb.conll -o rates.json", "a"),
        ("evaluate ud.conllu --system ftb.conll", "system"),
        ("evaluate ftb.conll --trees --system ud.conllu", "gold"),
    ],
)
def test_foreign_labels_get_a_warning_until_they_are_mapped(run, folder, call, name):
    warning = f"{name}: its categories (NC, V, P) and relations (suj, mod, prep) look foreign"
    assert warning in run(*call.split()).stderr
    mapped = run(*call.split(), "--tree-map", f"{name}=ftb")
    assert (mapped.exit_code, "foreign" in mapped.stderr) == (0, False)


def test_mapped_trees_score_calibrate_and_vote_as_the_others(run, folder):
    scored = run(*"evaluate ud.conllu --system ftb.conll --tree-map ftb --json".split())  # noqa: SIM905
    assert json.loads(scored.stdout)["las"]["f"] == 1
    rates = troncon.calibrate_trees("ud.conllu", {"a": "ftb.conll"}, tree_maps="ftb")
    assert rates.voters["a"].relations["nsubj"] == 1
    (folder / "my.map").write_text("relation SUJ -> subject  # a comment", "utf-8")
    (tree,) = troncon.combine_trees({"a": trees_of(FTB)}, tree_maps={"a": "my.map"})
    assert shown(tree) == FTB.replace("suj", "subject")


def test_voters_that_share_their_own_labels_get_no_warning():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        (tree,) = troncon.combine_trees({"a": trees_of(FTB), "b": trees_of(FTB)})
    assert shown(tree) == FTB


@pytest.mark.parametrize(
    ("maps", "message"),
    [({"b": "ftb"}, "given for b, which is not one of a"), ("ptb", "no such map: .* one of ftb")],
)
def test_an_unknown_voter_or_map_is_refused(maps, message):
    with pytest.raises(troncon.TronconError, match=message):
        troncon.combine_trees({"a": trees_of(FTB)}, tree_maps=maps)
