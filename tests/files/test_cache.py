import mmap
import os
import time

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
