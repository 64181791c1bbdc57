import copy
import pickle
from pathlib import Path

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
