from functools import cache
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.combiner.trees.support import combined, is_tree, relation_rates, trees_of
from troncon.api.evaluation import evaluate_trees
from troncon.api.trees import METHODS, combine_trees
from troncon.combiner.trees.parses import has_cycle
from troncon.combiner.trees.spanning import best_tree
from troncon.files import conllu

pytestmark = pytest.mark.filterwarnings("ignore:.*make a cycle")

RELATIONS = ["nsubj", "obj", "det"]
formulas = st.sampled_from(["normalised", "corrected"])
methods = st.sampled_from(METHODS)
#: The ways to cut each piece of a text.
PIECES = [
    ["chat"],
    ["_"],
    ["du", "de le", "du=2 de le"],
    ["auquel", "à lequel", "auquel=2 à lequel"],
    ["vingt-neuf", "vingt - neuf", "vingt -neuf", "vingt-neuf=3 vingt - neuf"],
    ["parce~que", "parce que", "parce_que"],
]


@cache
def all_trees(size):
    return [heads for heads in product(range(size + 1), repeat=size) if is_tree(heads)]


@st.composite
def tree_heads(draw, size):
    order = draw(st.permutations(range(1, size + 1)))
    heads = {word: draw(st.sampled_from(order[:i] or [0])) for i, word in enumerate(order)}
    return [heads[word] for word in sorted(heads)]


def any_heads(size):
    others = ([h for h in ["_", *range(size + 1)] if h != n] for n in range(1, size + 1))
    return st.tuples(*map(st.sampled_from, others))


@st.composite
def sentence(draw, items, heads=tree_heads):
    chosen = iter(draw(heads(sum("=" not in item for item in items))))
    tags = st.sampled_from(["NOUN", "ADP", "PUNCT"])
    deprels = st.sampled_from([*RELATIONS, "obl:mod", "obl:arg"])
    feats = st.sampled_from(["_", "Gender=Fem", "Gender=Masc|Number=Sing", "Case=Acc,Dat"])
    return " ".join(
        item if "=" in item else f"{item}/{draw(tags)}/{next(chosen)}/{draw(deprels)}/{draw(feats)}"
        for item in items
    )


@st.composite
def analysis(draw, pieces, heads=tree_heads):
    """One voter's words, sentences and trees for a text."""
    sentences = [[]]
    for ways in pieces:
        if sentences[-1] and draw(st.booleans()):
            sentences.append([])
        sentences[-1] += draw(st.sampled_from(ways)).split()
    return " || ".join(draw(sentence(items, heads)) for items in sentences)


texts = st.lists(st.sampled_from(PIECES), min_size=1, max_size=5)
wordy_texts = st.lists(st.sampled_from(PIECES[:1] + PIECES[2:]), min_size=1, max_size=5)


@given(st.data(), texts, methods)
def test_the_output_is_always_a_tree(data, pieces, method):
    voters = {"a": data.draw(analysis(pieces))}
    voters |= {name: data.draw(analysis(pieces, any_heads)) for name in "bc"}
    base = data.draw(st.sampled_from("abc"))
    result = combined(voters, method=method, base=base)
    assert [t.text for t in result] == [t.text for t in trees_of(*voters[base].split(" || "))]
    for tree in conllu.parse("".join(map(str, result)).splitlines(), "output"):
        heads = [word.parent for word in tree.words]
        assert is_tree(heads) or (base != "a" and set(heads) == {None})


@given(st.data(), texts, methods, st.sampled_from(["tree", "independent"]), st.integers(1, 3))
def test_voters_that_agree_give_their_input(data, pieces, method, heads, count):
    trees = trees_of(*data.draw(analysis(pieces)).split(" || "))
    result = list(combine_trees(dict.fromkeys("abc"[:count], trees), method=method, heads=heads))
    for row in (row for tree in result for row in tree.words):
        row.misc = "_"
    assert list(map(str, result)) == list(map(str, trees))


@given(st.data(), wordy_texts)
def test_the_order_of_the_voters_changes_nothing(data, pieces):
    voters = {name: data.draw(analysis(pieces)) for name in "abc"}
    backwards = dict(reversed(voters.items()))
    assert list(map(str, combined(voters))) == list(map(str, combined(backwards)))


@given(st.data(), wordy_texts)
def test_two_voters_outvote_a_third_however_it_cuts_the_text(data, pieces):
    pair, third = data.draw(analysis(pieces)), data.draw(analysis(pieces))
    result = combined({"a": third, "b": pair, "c": pair}, base="b")

    def decisions(trees):
        return [(word.upos, word.head, word.deprel) for tree in trees for word in tree.words]

    assert decisions(result) == decisions(trees_of(*pair.split(" || ")))


@given(st.data(), st.integers(1, 5), formulas)
def test_no_tree_has_a_higher_total(data, size, method):
    rate = st.integers(0, 20).map(lambda n: n / 20)
    rates = {name: {one: data.draw(rate) for one in [*RELATIONS, "obl"]} for name in "abcd"}
    voters = {name: data.draw(sentence(["w"] * size)) for name in rates}
    words = {name: trees_of(text)[0].words for name, text in voters.items()}
    against = -0.4 if method == "corrected" else 0
    votes = [
        (index, word.parent, rates[name][word.deprel.partition(":")[0]])
        for name, own in words.items()
        for index, word in enumerate(own)
    ]

    def total(heads):
        return sum(r * (1 if heads[index] == head else against) for index, head, r in votes) / 4

    (tree,) = combined(voters, rates=relation_rates(**rates), method=method)
    heads = [word.parent for word in tree.words]
    assert is_tree(heads)
    assert total(heads) == pytest.approx(max(map(total, all_trees(size))))


@settings(max_examples=200)
@given(st.data(), st.integers(1, 5))
def test_the_spanning_tree_against_all_trees(data, size):
    floors = data.draw(st.lists(st.integers(-5, 0), min_size=size, max_size=size))
    weights = [
        data.draw(
            st.dictionaries(
                st.sampled_from([head for head in range(size + 1) if head != word]),
                st.integers(1, 9),
            )
        )
        for word in range(1, size + 1)
    ]

    def total(heads):
        return sum(map(dict.get, weights, heads, floors))

    heads = best_tree(weights, floors)
    assert is_tree(heads)
    assert total(heads) == max(map(total, all_trees(size)))


def test_cycles_nested_thousands_deep():
    size = 5000
    weights = [{word - 1: 1, word % size + 1: 2} for word in range(1, size + 1)]
    weights[-1] = {size - 1: 3}
    heads = best_tree(weights, [0] * size)
    assert heads.count(0) == 1
    assert not has_cycle(heads)
    assert sum(map(dict.get, weights, heads, [0] * size)) == 2 * (size - 2) + 3


@given(st.data(), wordy_texts)
def test_an_analysis_scores_in_full_against_itself(tmp_path_factory, data, pieces):
    trees = trees_of(*data.draw(analysis(pieces)).split(" || "))
    gold = tmp_path_factory.getbasetemp() / "itself.conllu"
    gold.write_text("".join(map(str, trees)), encoding="utf-8")
    score = evaluate_trees(gold, system=trees)
    assert (score.sentences.f, score.upos.f, score.features.f, score.las.f) == (1, 1, 1, 1)
