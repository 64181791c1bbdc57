import pytest

from tests.marked import sentence, with_spans
from troncon.evaluation.alignment import align
from troncon.evaluation.scoring import Tally, score

GOLD = [
    sentence("[GN Le chat] [GP du meunier] [NV dort]", source="a"),
    sentence("[GN La nuit] [NV tombe]", source="b"),
]


def scored(*found, gold=GOLD):
    return score(align(gold, found), mistakes=True)


def test_measures_by_label_and_by_file():
    result = scored(sentence("[GN Le chat] [GN de le meunier] dort [GN La_nuit] [AdP tombe]"))
    assert (result.precision, result.recall, result.f) == pytest.approx((2 / 4, 2 / 5, 4 / 9))
    assert result.labels["GN"] == Tally(2 / 3, 1, 0.8, gold=2, found=3, right=2)
    assert result.labels["AdP"] == Tally(0, 0, 0, gold=0, found=1, right=0)
    assert result.files["b"] == Tally(0.5, 0.5, 0.5, gold=2, found=2, right=1)
    assert result.macro.f == pytest.approx(0.8 / 3)
    assert result.confusions == {("GP", "GN"): 1, ("NV", "AdP"): 1}
    assert [one.chunk.text for one in result.missed] == ["du meunier", "dort", "tombe"]
    assert [(one.sentence.source, one.number, one.context) for one in result.wrong] == [
        ("a", 1, "Le chat [GN du meunier] dort"),
        ("b", 1, "La nuit [AdP tombe]"),
    ]


def test_a_chunk_that_crosses_a_sentence_end_is_wrong():
    result = scored(sentence("Le chat du meunier [NV dort La] nuit tombe"))
    assert (result.found, result.right, len(result.wrong)) == (1, 0, 1)


def test_a_lattice_is_scored_chunk_by_chunk_and_none_counts_twice():
    spans = [(0, 7, "GN"), (0, 8, "GN"), (0, 7, "NV"), (3, 13, "GN")]
    result = scored(with_spans("La nuit tombe", spans), gold=GOLD[1:])
    assert (result.gold, result.found, result.right) == (2, 3, 1)


def test_nothing_found():
    result = score(align([sentence("Oh")], [sentence("Oh")]))
    assert (result.f, result.macro.f, result.missed) == (0, 0, None)
