import copy
import pickle
from pathlib import Path

import pytest

import troncon

RELEASED = Path(__file__).parents[1] / "fixtures" / "documents" / "released.pickle"


def test_a_document_pickled_by_the_first_release_loads_whole(tmp_path):
    best, optimal = pickle.loads(RELEASED.read_bytes())
    assert isinstance(best, troncon.Document)
    assert [(c.label, c.text, c.head) for c in best[0].chunks] == [
        ("GN", "Le chat", "chat"),
        ("GP", "du meunier", "meunier"),
        ("NV", "dort", "dort"),
    ]
    assert "du meunier" in repr(best)
    assert copy.deepcopy(optimal) == optimal != best
    assert len(list(optimal[1].paths())) == optimal[1].count_paths() > 1
    troncon.write(optimal, tmp_path / "out.jsonl", format="jsonl")
    assert [one.chunks for one in troncon.read(tmp_path / "out.jsonl")] == [
        one.chunks for one in optimal
    ]


@pytest.mark.parametrize("mode", ["optimal", "best", "all"])
@pytest.mark.parametrize(
    "copied", [copy.copy, copy.deepcopy, lambda s: pickle.loads(pickle.dumps(s))]
)
def test_a_copy_keeps_its_paths_without_the_lattice_of_its_batch(mode, copied):
    text = "Qu'il est faible encore, le petit cours d'eau ! "
    sentence = troncon.chunk("Il la porte. " * 500 + text, mode)[-1]
    twin = copied(copied(sentence))
    assert twin.count_paths() == sentence.count_paths()
    assert list(twin.paths(40)) == list(sentence.paths(40))
    assert len(pickle.dumps(twin)) < 1.2 * len(pickle.dumps(troncon.chunk(text, mode)[0]))
