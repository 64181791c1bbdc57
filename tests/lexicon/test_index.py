from concurrent.futures import ThreadPoolExecutor

import pytest

import troncon
from troncon.cli import main
from troncon.lexicon import dela
from troncon.lexicon.index import open_index


@pytest.fixture
def source(tmp_path, monkeypatch):
    monkeypatch.setattr("troncon.lexicon.index._BUCKETS", 64)
    path = tmp_path / "dictionary"
    path.write_text("glupé,gluper.V+z1:Kms\nglupe,.N:fs\nva\\-glup de mer,.N+NDN:ms\n", "utf-8")
    return path


def forms(index):
    return list(index.find("glupe"))


def test_the_cache_is_written_once_and_keyed_by_its_input(source, tmp_path):
    folder = tmp_path / "cache"
    assert forms(open_index(source, folder)) == ["glupé", "glupe"]
    (cached,) = folder.iterdir()
    inode = cached.stat().st_ino
    assert open_index(source, folder).find("va-glup de mer")
    assert cached.stat().st_ino == inode
    source.write_text("glupè,.N:fs\n", "utf-8")
    assert forms(open_index(source, folder)) == ["glupè"]


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-9], lambda data: data.replace(b"Kms", b"Kfs")]
)
def test_a_damaged_cache_is_rebuilt(source, tmp_path, damage):
    open_index(source, tmp_path / "cache")
    (cached,) = (tmp_path / "cache").iterdir()
    whole = cached.read_bytes()
    cached.write_bytes(damage(whole))
    assert forms(open_index(source, tmp_path / "cache")) == ["glupé", "glupe"]
    assert cached.read_bytes() == whole


def test_a_cache_folder_that_cannot_be_written_costs_only_a_warning(source):
    with pytest.warns(troncon.TronconWarning, match="set TRONCON_CACHE"):
        assert forms(open_index(source, source / "under-a-file")) == ["glupé", "glupe"]


def test_first_runs_may_race(source, tmp_path):
    with ThreadPoolExecutor(8) as pool:
        indexes = list(pool.map(lambda _: open_index(source, tmp_path / "cache"), range(8)))
    assert all(forms(index) == ["glupé", "glupe"] for index in indexes)
    assert len(list((tmp_path / "cache").iterdir())) == 1


@pytest.mark.parametrize("is_terminal", [True, False])
def test_only_the_first_run_says_what_it_does_and_only_on_a_terminal(
    source, tmp_path, monkeypatch, capsys, is_terminal
):
    monkeypatch.setattr("sys.stderr.isatty", lambda: is_terminal)
    monkeypatch.setattr(
        "troncon.cli.chunk.chunk_files", lambda *_, **__: open_index(source, tmp_path / "cache")
    )
    for is_first in True, False:
        main(["chunk", "--text", "Il dort."], standalone_mode=False)
        assert ("Compiling the dictionary" in capsys.readouterr().err) == (is_first and is_terminal)


@pytest.mark.parametrize("untidy", ["", "no entry\n"])
def test_escapes_are_read_alike_in_tidy_and_untidy_blocks(source, untidy):
    source.write_text(f"c\\.a\\, b,c\\.a.N:ms\n{untidy}va\\-glup,.N \n", "utf-8")
    assert list(dela.read(source)) == [("c.a, b", "c.a", "N:ms"), ("va-glup", "", "N")]
