import pickle
import random

import numpy as np
import pytest

import troncon
from tests.combiner.trees.support import combined, misc, shown, text_of, trees_of
from troncon.combiner.trees.auto import agreement, estimation
from troncon.combiner.trees.auto.election import AutoElection
from troncon.combiner.trees.rates import VoterRates

RIGHT = "Le/DET/2/det chat/NOUN/3/nsubj mange/VERB/0/root la/DET/5/det souris/NOUN/3/obj"
WRONG = "Le/DET/2/det chat/NOUN/0/root mange/ADJ/2/amod la/PRON/5/obj souris/VERB/2/acl"
WHOLE = "Il/PRON/2/nsubj va/VERB/0/root au/ADP/4/case moulin/NOUN/2/obl"
CUT = "Il/PRON/2/nsubj va/VERB/0/root au=2 à/ADP/5/case le/DET/5/det moulin/NOUN/2/obl"


def test_the_base_cuts_contractions_even_against_a_majority():
    voters = {"a": WHOLE, "b": WHOLE, "c": CUT}
    assert len(combined(voters)[0].words) == 4
    assert len(combined(voters, method="auto")[0].words) == 5
    assert len(combined(voters, method="auto", base="b")[0].words) == 4


def test_one_good_parser_beats_two_that_err_together():
    given = {"a": WRONG, "b": WRONG, "c": RIGHT}
    voters = {name: " || ".join([tree] * 12) for name, tree in given.items()}
    assert shown(combined(voters)[0]) == WRONG
    assert shown(combined(voters, method="auto")[0]) == RIGHT


def test_a_dispute_lowers_the_probability():
    other = RIGHT.replace("souris/NOUN/3/obj", "souris/NOUN/2/nmod")
    (tree,) = combined({"a": RIGHT, "b": RIGHT, "c": other}, method="auto")
    agreed, disputed = (float(misc(tree, number)["HeadConfidence"]) for number in (1, 5))
    assert 1 > agreed > disputed > float(misc(tree, 5)["DeprelConfidence"]) > 0


def test_a_copy_shares_a_weight_and_random_heads_have_next_to_none():
    chance = random.Random(0)

    def voter(errors):
        return [chance.randrange(1, 20) if chance.random() < errors else 0 for _ in range(2000)]

    def weights(**heads):
        rows = zip(*heads.values(), strict=True)
        decisions = [{n: (h, "dep") for n, h in zip(heads, row, strict=True)} for row in rows]
        return agreement.weights(decisions, list(heads), np.ones(len(heads))).overall

    a, b, c = voter(0.1), voter(0.1), voter(0.1)
    *three, copy, noise = weights(a=a, b=b, c=c, copy=c, noise=voter(1))
    assert [*three[:2], three[2] + copy] == pytest.approx(weights(a=a, b=b, c=c), abs=0.1)
    assert noise < 0.01


def test_only_a_sample_is_read_for_the_estimate(monkeypatch):
    monkeypatch.setattr(estimation, "SAMPLE_WORDS", 10)
    later = {"a": [WHOLE] * 3 + [CUT] * 9, "b": [CUT] * 3 + [WHOLE] * 9}
    seen, voters = [], {name: trees_of(*own) for name, own in later.items()}
    assert len(list(troncon.combine_trees(voters, method="auto", on_weights=seen.append))) == 12
    assert seen[0]["b"]["base"]


def test_the_election_can_go_to_another_process():
    weights = {"a": VoterRates(1, {"NOUN": 0.5}, {}, {})}
    assert pickle.loads(pickle.dumps(AutoElection(weights))).rates == weights


def test_the_command_prints_the_weights_and_the_base(run, tmp_path):
    for name, tree in ("whole", WHOLE), ("cut", CUT):
        (tmp_path / name).write_text(text_of(tree), "utf-8")
    result = run("combine-trees", *tmp_path.iterdir(), "--method", "auto")
    assert "The base: cut." in result.stderr
    assert "3-4\tau" in result.stdout
