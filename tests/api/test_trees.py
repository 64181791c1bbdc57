import json
import random
import shutil
from contextlib import suppress
from pathlib import Path

import pytest

from tests.combiner.trees.support import is_tree, shown, text_of, trees_of
from troncon.api.combination import calibrate
from troncon.api.evaluation import evaluate, evaluate_trees
from troncon.api.trees import calibrate_trees, combine_trees
from troncon.combiner.trees.rates import TreeRates
from troncon.combiner.trees.voters import by_name
from troncon.errors import TronconError, TronconWarning
from troncon.files import conllu

FIXTURES = Path(__file__).parents[1] / "fixtures" / "trees"
GOLD, RATES = FIXTURES / "gold.conllu", FIXTURES / "rates.json"
FINE, COARSE, DASHES = VOTERS = [FIXTURES / f"{n}.conllu" for n in ("fine", "coarse", "dashes")]


def written(path, text):
    path.write_text(text, encoding="utf-8")
    return path


def test_the_combination_is_better_than_each_voter():
    assert all(evaluate_trees(GOLD, system=voter).las.f < 1 for voter in VOTERS)
    result = combine_trees(VOTERS, rates=RATES)
    assert list(map(shown, result)) == list(map(shown, conllu.read(GOLD)))


def test_rates_are_f_measures():
    rates = calibrate_trees(GOLD, VOTERS)
    fine, coarse = rates.voters["fine"], rates.voters["coarse"]
    assert (rates.base, fine.segmentation) == ("fine", 1)
    assert (fine.categories["NOUN"], fine.categories["ADJ"]) == (0.8, 0)
    assert (coarse.relations["det"], coarse.relations["case"]) == (0.6667, 0)
    assert "obj" not in coarse.relations
    assert coarse.features["Gender=Masc"] == 0.8


def test_a_beta_of_zero_is_precision():
    assert calibrate_trees(GOLD, VOTERS, beta=0).voters["fine"].categories["NOUN"] == 1


def test_stored_rates_open_and_are_what_calibration_gives(tmp_path):
    rates = calibrate_trees(GOLD, VOTERS, output=tmp_path / "rates")
    assert TreeRates.load(tmp_path / "rates") == rates == TreeRates.load(RATES)


def test_gold_without_heads_rates_all_relations_alike(tmp_path):
    gold = written(tmp_path / "gold", text_of("il/PRON dort/VERB"))
    own = calibrate_trees(gold, {"a": trees_of("il/DET/2/nsubj dort/VERB/0/root")}).voters["a"]
    assert (own.categories, own.relations) == ({"DET": 0, "VERB": 1}, {"nsubj": 1, "root": 1})


def test_bare_heads_are_rated_by_attachment(tmp_path):
    gold = written(tmp_path / "gold", text_of("il/_/2/nsubj dort/_/0/root"))
    assert calibrate_trees(gold, {"a": trees_of("il/_/2 dort")}).voters["a"].relations == {
        "_": 0.6667
    }


def test_the_base_is_named_or_else_calibrated_or_else_agreed():
    def forms(**options):
        return " ".join(w.form for tree in combine_trees(VOTERS, **options) for w in tree.words)

    assert forms() == "Le chat du meunier dort . Il a vingt-neuf ans ."
    assert forms(rates=RATES) == "Le chat de le meunier dort . Il a vingt-neuf ans ."
    assert forms(rates=RATES, base="dashes") == "Le chat du meunier dort . Il a vingt - neuf ans ."
    assert forms(base=str(DASHES)) == forms(base="dashes")


def test_folders_and_files_of_the_same_name(tmp_path):
    for folder, voter in zip("abc", VOTERS, strict=True):
        (tmp_path / folder).mkdir()
        shutil.copy(voter, tmp_path / folder / "gold.conllu")
    expected = list(map(shown, combine_trees(VOTERS)))
    assert list(map(shown, combine_trees(sorted(tmp_path.iterdir())))) == expected
    assert list(map(shown, combine_trees(sorted(tmp_path.glob("*/*"))))) == expected
    assert calibrate_trees(GOLD, sorted(tmp_path.iterdir())).base == "a"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("\t5\tnsubj", "\t9\tnsubj", "bad:4: HEAD 9"),
        ("\t5\tnsubj", "\t2\tnsubj", "bad:4: word 2 is its own head"),
        ("\tDefinite=Def", "\tDefinite", "bad:3: 'Definite' is not a list of features"),
        ("\tdet\t_", "", "bad:3: 8 columns"),
        ("meunier", "boucher", r"bad: its text differs (.*\n)+.*meunier.*\n.*boucher"),
    ],
)
def test_bad_voters(tmp_path, old, new, message):
    bad = written(tmp_path / "bad", COARSE.read_text().replace(old, new))
    with pytest.raises(TronconError, match=message):
        list(combine_trees([FINE, bad], base="fine"))


def test_numbering_a_file_never_displaces_a_named_voter():
    assert list(by_name([f"fine#2={FINE}", FINE, FINE])) == ["fine", "fine#2", "fine#3"]


def test_empty_voters(tmp_path):
    empty = written(tmp_path / "empty", "")
    assert list(combine_trees([empty, empty])) == []
    for base, message in ("fine", "^empty: .* ends before"), ("empty", "after the end .* empty:"):
        with pytest.raises(TronconError, match=message):
            list(combine_trees([FINE, empty], base=base))
    with pytest.raises(TronconError, match="empty: its text ends before"):
        evaluate_trees(FINE, system=empty)
    with pytest.raises(TronconError, match="empty: the gold has no category"):
        calibrate_trees(empty, [empty])


def test_a_cycle_is_reported_and_mended():
    with pytest.warns(TronconWarning, match="test:1: heads make a cycle"):
        (tree,) = combine_trees({"a": trees_of("x/_/2/dep y/_/1/dep")})
    assert is_tree([word.parent for word in tree.words])


@pytest.mark.parametrize(
    ("voters", "options", "message"),
    [
        ([], {}, "no voter"),
        (["-", "-"], {}, "only one voter can be standard input"),
        ([f"a={FINE}", f"a={COARSE}"], {}, "two voters are named a"),
        (["lattice"], {}, "cannot vote on trees"),
        (["absent.conllu"], {}, "absent.conllu: no such file"),
        (VOTERS, {"method": "peas"}, "unknown method"),
        (VOTERS, {"heads": "best"}, "unknown rule"),
        (VOTERS, {"base": "gold"}, "not a voter: use one of coarse, dashes, fine"),
        (VOTERS[:2], {"rates": RATES}, "made for the voters coarse, dashes, fine"),
        (VOTERS, {"rates": FIXTURES.parent / "combiner/rates.json"}, "for chunks, not trees"),
    ],
)
def test_refusals(voters, options, message):
    with pytest.raises(TronconError, match=message):
        combine_trees(voters, **options)


def test_damaged_rates(tmp_path):
    content = json.loads(RATES.read_text())
    content["voters"]["fine"]["relations"]["det"] = 2
    with pytest.raises(TronconError, match=r"voters\.fine\.relations\.det should be a number"):
        combine_trees(VOTERS, rates=written(tmp_path / "rates", json.dumps(content)))


def test_gold_trees_are_not_taken_for_chunks():
    with pytest.raises(TronconError, match="use evaluate_trees"):
        evaluate(GOLD, system=FINE)
    with pytest.raises(TronconError, match="use calibrate_trees"):
        calibrate(GOLD, VOTERS)


@pytest.mark.filterwarnings("ignore::troncon.errors.TronconWarning")
def test_fuzzed_files_give_trees_or_a_message(tmp_path):
    chance, accepted = random.Random(5), 0
    cells = ["_", "", "0", "1", "3", "1-2", "2.1", "=", "a=b", "a=_", ":", "root", "#", "du", "\n"]
    for _ in range(300):
        rows = [line.split("\t") for line in chance.choice(VOTERS).read_text().splitlines()]
        for row in chance.sample(rows, 2):
            row[chance.randrange(len(row))] = chance.choice(cells)
        fuzzed = written(tmp_path / "fuzzed", "\n".join(map("\t".join, rows)))
        with suppress(TronconError):
            evaluate_trees(GOLD, system=fuzzed)
            voters = [fuzzed, DASHES]
            rates = chance.choice([None, calibrate_trees(GOLD, voters)])
            for tree in combine_trees(voters, rates=rates, base=chance.choice([None, "fuzzed"])):
                assert not tree.words or is_tree([word.parent for word in tree.words])
            accepted += 1
    assert 30 < accepted < 300
