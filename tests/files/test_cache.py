import mmap
import os
import time

import numpy as np
import platformdirs
import pytest

import troncon
from troncon.chunker.pipeline import MODELS
from troncon.chunker.ranker.model import Model
from troncon.files import cache

OURS = ["dela-123-0123abcd.index", "grammar-0123abcd.nfa", ".grammar-0123abcd.nfa.00ff00ff.part"]
OTHERS = ["notes-1.txt", "my-grammar-0123abcd.nfa", "training/grammar-0123abcd.nfa"]


def aged(path, days):
    path.parent.mkdir(exist_ok=True)
    path.touch()
    os.utime(path, (time.time() - days * 86_400,) * 2)


def names(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if path.is_file()}


def test_only_our_own_long_unused_files_are_removed(tmp_path):
    for name in OURS + OTHERS:
        aged(tmp_path / name, 400)
    aged(tmp_path / "grammar-11111111.nfa", 10)
    cache.cached(tmp_path / "grammar-22222222.nfa", lambda: b"new")
    assert names(tmp_path) == {*OTHERS, "grammar-11111111.nfa", "grammar-22222222.nfa"}


def test_an_old_file_that_is_still_used_stays(tmp_path):
    path = tmp_path / "grammar-22222222.nfa"
    cache.cached(path, lambda: b"first")
    aged(path, 400)
    assert bytes(cache.cached(path, lambda: b"second")) == b"first"
    cache.cached(tmp_path / "grammar-33333333.nfa", lambda: b"other")
    assert path.exists()


def test_a_damaged_file_is_unmapped_before_it_is_replaced(tmp_path, monkeypatch):
    mappings, real = [], mmap.mmap
    monkeypatch.setattr(
        mmap, "mmap", lambda *a, **k: mappings.append(real(*a, **k)) or mappings[-1]
    )
    (path := tmp_path / "grammar-22222222.nfa").write_bytes(b"damaged contents")
    assert bytes(cache.cached(path, lambda: b"closed" * mappings[0].closed)) == b"closed"


@pytest.mark.parametrize("place", [0, 8, 4103, 4104, 9000, -1])
def test_one_changed_bit_is_noticed_anywhere(tmp_path, place):
    path, data = tmp_path / "grammar-22222222.nfa", bytes(range(250)) * 50
    cache.cached(path, lambda: data)
    damaged = bytearray(path.read_bytes())
    damaged[place] ^= 0x80
    path.write_bytes(damaged)
    assert bytes(cache.cached(path, lambda: b"again")) == b"again"


@pytest.mark.parametrize("has_xdg", [False, True])
def test_the_default_folder_is_that_of_the_platform(tmp_path, monkeypatch, has_xdg):
    monkeypatch.delenv("TRONCON_CACHE", raising=False)
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    if has_xdg:
        monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert cache.cache_folder() == platformdirs.user_cache_path("troncon")


def test_only_a_shipped_model_is_unpacked_into_the_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("TRONCON_CACHE", str(folder := tmp_path / "cache"))
    (copy := tmp_path / "np.model").write_bytes((MODELS / "np.model").read_bytes())
    theirs = Model.load(copy)
    assert not folder.exists()
    for _ in "compiled", "found":
        ours = Model.load(MODELS / "np.model")
        assert all(map(np.array_equal, ours.weights, theirs.weights))
        assert len(names(folder)) == 1


def test_a_folder_that_cannot_even_be_looked_into_costs_only_a_warning(tmp_path, monkeypatch):
    """Root may enter any folder, but not one with too long a name."""
    troncon.chunk("Il dort.")  # the dictionary is loaded once, from the usual folder
    monkeypatch.setenv("TRONCON_CACHE", str(tmp_path / ("x" * 300) / "cache"))
    with pytest.warns(troncon.TronconWarning, match="cannot write the cache"):
        document = troncon.Chunker().chunk("Le chat dort.")
    assert [chunk.text for chunk in document.sentences[0].chunks] == ["Le chat", "dort"]
