import pytest

import troncon
from tests.marked import sentence, with_spans


def test_rows_place_each_chunk_in_the_document():
    document = troncon.chunk("Il pleut.  Le chat dort.")
    rows = document.to_rows()
    assert [(row["sentence"], row["label"], row["head"]) for row in rows] == [
        (0, "NV", "pleut"),
        (1, "GN", "chat"),
        (1, "NV", "dort"),
    ]
    for row in rows:
        assert document.text[row["offset"] :][row["start"] : row["end"]] == row["text"]


def test_a_tree_has_a_branch_for_each_chunk():
    nltk = pytest.importorskip("nltk")
    tree = sentence("[GN L'eau] [GN l'eau], et [NV dort-elle] ?").to_nltk()
    assert tree == nltk.Tree.fromstring("(S (GN L' eau) (GN l' eau) , et (NV dort -elle) ?)")


def test_a_tree_refuses_a_lattice():
    with pytest.raises(troncon.TronconError, match=r"paths\(\)"):
        with_spans("des champs", [(0, 10, "GN"), (0, 10, "GP")]).to_nltk()
