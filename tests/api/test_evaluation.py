import json

import pytest

from tests.marked import sentence
from troncon.api.evaluation import evaluate
from troncon.errors import TronconError


@pytest.fixture
def gold(tmp_path):
    (tmp_path / "gold").write_text("<NV>il la porte</NV>\n")
    return tmp_path / "gold"


def test_modes(gold):
    assert evaluate(gold, mode="optimal").f == 1
    everything = evaluate(gold, mode="all")
    assert everything.precision < everything.recall == 1


def test_a_system_given_as_sentences(gold):
    assert evaluate(gold, system=iter([sentence("[NV il la porte]")])).f == 1
    assert evaluate(gold, system=[sentence("il [GN la porte]")]).f == 0


def test_refusals(gold):
    with pytest.raises(TronconError, match="not both"):
        evaluate(gold, system=gold, mode="all")
    with pytest.raises(TronconError, match="need --system"):
        evaluate(gold, labels={"NP": "GN"})
    with pytest.raises(TronconError, match="ends before"):
        evaluate(gold, system=[])
    gold.write_text("")
    with pytest.raises(TronconError, match="no sentence to score"):
        evaluate(gold)


def test_a_derived_scheme_is_scored_against_trees(run, tmp_path):
    rows = ["1 Le le DET _ _ 2 det _ _", "2 chat chat NOUN _ _ 3 nsubj _ _"]
    rows += ["3 dort dormir VERB _ _ 0 root _ _"]
    (tmp_path / "gold.conllu").write_text("\n".join(rows).replace(" ", "\t") + "\n\n")
    result = run("evaluate", tmp_path / "gold.conllu", "--scheme", "ftb", "--json")
    labels = json.loads(result.stdout)["labels"]
    assert {label: tally["right"] for label, tally in labels.items()} == {"NP": 1, "VN": 1}
