"""The worked examples of Brunet-Manquat's two papers."""

import pytest

from tests.combiner.trees.support import (
    combined,
    is_tree,
    misc,
    parses_of,
    relation_rates,
    shown,
)
from troncon.combiner.trees.election import Election
from troncon.combiner.trees.network import networks_on
from troncon.combiner.trees.votes import carry_over

CLAUSE = "On/PRON/3/nsubj avait/AUX/3/aux dénombré/VERB/0/root"
APART = f"{CLAUSE} cent/NUM/6/nummod vingt-neuf/NUM/4/flat candidats/NOUN/3/obj"
JOINED = f"{CLAUSE} cent~vingt-neuf/NUM/5/nummod candidats/NOUN/3/obj"

VOTERS = {
    "a1": "x/_/0/root y/_/1/obj",
    "a2": "x/_/0/root y/_/1/obj",
    "a3": "x/_/0/root y/_/1/nsubj",
}
RATES = relation_rates(
    a1={"obj": 0.5, "nsubj": 0.1}, a2={"obj": 0.7, "nsubj": 0.1}, a3={"obj": 0.1, "nsubj": 0.8}
)


def test_the_segmentation_network():
    (network,) = networks_on("s1", {"s1": parses_of(APART), "s2": parses_of(JOINED)})

    def letters(position):
        """The papers count each é once, where a skeleton has a letter and an accent."""
        return position - 2 * (position > 7)

    nodes = [
        (letters(node.start) + 1, letters(node.end), {v: word.form for v, word in words.items()})
        for node, words in network.nodes().items()
    ]
    assert nodes == [
        (1, 2, {"s1": "on", "s2": "on"}),
        (3, 7, {"s1": "avait", "s2": "avait"}),
        (8, 15, {"s1": "dénombré", "s2": "dénombré"}),
        (16, 19, {"s1": "cent"}),
        (16, 29, {"s2": "cent vingt-neuf"}),
        (20, 29, {"s1": "vingt-neuf"}),
        (30, 38, {"s1": "candidats", "s2": "candidats"}),
    ]


@pytest.mark.parametrize(("base", "expected"), [("s1", APART), ("s2", JOINED)])
def test_only_the_words_of_the_base_are_kept(base, expected):
    (tree,) = combined({"s1": APART, "s2": JOINED}, base=base)
    assert shown(tree) == expected
    assert misc(tree, 4)["DeprelConfidence"] == "1"


@pytest.mark.parametrize(
    ("method", "correction", "obj", "nsubj"),
    [("normalised", None, 0.4, 0.26), ("corrected", 0.4, 0.29, 0.1)],
)
def test_the_fusion_of_object_and_subject(method, correction, obj, nsubj):
    words = {name: parses_of(text)[0].words for name, text in VOTERS.items()}
    votes = {name: carry_over(words["a1"], own)[2] for name, own in words.items()}
    arcs = Election(RATES.voters, correction).arcs(votes)
    cut_short = {arc: int(round(100 * result.score, 6)) / 100 for arc, result in arcs.items()}
    assert cut_short == {(1, "obj"): obj, (1, "nsubj"): nsubj}

    (tree,) = combined(VOTERS, rates=RATES, method=method)
    assert tree.words[1].deprel == "obj"
    assert float(misc(tree, 2)["DeprelConfidence"]) == pytest.approx(obj, abs=0.005)


def test_the_dependency_matrix_comes_through():
    figure = (
        "la/DET/2/det recherche/NOUN/4/nsubj française/ADJ/2/amod perd/VERB/0/root "
        "ses/DET/6/det moyens/NOUN/4/obj"
    )
    voters = {
        "a": figure.replace("française/ADJ/2/amod", "française/NOUN/4/nsubj"),
        "b": figure.replace("moyens/NOUN/4/obj", "moyens/ADJ/2/amod"),
        "c": figure.replace("la/DET/2/det", "la/PRON/4/obj"),
    }
    assert [shown(tree) for tree in combined(voters)] == [figure]


def test_the_papers_rule_can_make_a_cycle():
    voters = {
        "a": "x/_/2/dep y/_/3/dep z/_/0/root",
        "b": "x/_/0/root y/_/3/dep z/_/1/dep",
        "c": "x/_/2/dep y/_/0/root z/_/1/dep",
    }
    (alone,), (tree,) = combined(voters, heads="independent"), combined(voters)
    assert [word.parent for word in alone.words] == [2, 3, 1]
    assert is_tree([word.parent for word in tree.words])
