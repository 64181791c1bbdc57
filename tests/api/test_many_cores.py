"""With --jobs, the output and the messages are those of one process."""

import multiprocessing

import pytest

from tests.combiner.support import FIXTURES
from troncon.evaluation import sections
from troncon.projection import pieces

TIMES = 6


@pytest.fixture(autouse=True)
def small_pieces(monkeypatch):
    monkeypatch.setattr(pieces, "PIECE_CHARACTERS", 150)
    monkeypatch.setattr(sections, "SECTION_CHARACTERS", 60)
    monkeypatch.setattr("troncon.files.reading.BLOCK_BYTES", 200)
    monkeypatch.setattr("troncon.formats.opening._HEAD_CHARACTERS", 300)
    monkeypatch.setattr("troncon.documents.batch.BATCH_CHARACTERS", 100)


@pytest.fixture
def files(tmp_path):
    """The same text in four formats. The trees lack one sentence."""
    paths = {}
    for suffix in "conllu", "sem", "mrg", "brackets":
        text = (FIXTURES / f"miller.{suffix}").read_text("utf-8") + "\n"
        failed = "(())\n" + text.split("\n", 1)[1] if suffix == "mrg" else text
        paths[suffix] = tmp_path / f"{suffix}.{suffix}"
        paths[suffix].write_text(text * 2 + failed + text * (TIMES - 3), "utf-8")
    return paths


def both(run, *arguments):
    one, several = run(*arguments), run(*arguments, "--jobs", "2")
    assert several.exit_code == one.exit_code
    assert sorted(several.stderr.splitlines()) == sorted(one.stderr.splitlines())
    assert one.exit_code or several.stdout_bytes == one.stdout_bytes
    return one


@pytest.mark.parametrize("order", [("mrg", "sem", "conllu"), ("brackets", "mrg", "sem")])
def test_combine(run, files, order):
    result = both(run, "combine", "-f", "jsonl", *(f"--voter={files[key]}" for key in order))
    assert len(result.stdout.splitlines()) == 2 * TIMES
    assert result.stderr.count("1 failed parse") == 1


@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_combine_on_a_text_cut_otherwise_with_a_live_voter(run, files, monkeypatch, start):
    if start not in multiprocessing.get_all_start_methods():
        pytest.skip(f"no {start} here")
    monkeypatch.setattr(multiprocessing, "get_start_method", lambda **_: start)
    text = (FIXTURES / "miller.txt").read_text("utf-8").replace("Le chat", "Le\nchat") * TIMES
    voters = "--voter=lattice", f"--voter={files['sem']}", f"--voter={files['conllu']}"
    result = both(run, "combine", "--text", text, "--lines", "--map", "GA=GN", *voters)
    assert f"run past the end of a sentence ({TIMES})" in result.stderr


def test_a_voter_on_another_text_is_refused_alike(run, files):
    files["sem"].write_text(files["sem"].read_text("utf-8") + "Fin\tNC\tB-NP\n", "utf-8")
    result = both(run, "combine", f"--voter={files['conllu']}", f"--voter={files['sem']}")
    assert f"(sentence {2 * TIMES + 1} of" in result.stderr


def test_auto_has_the_same_weights_and_votes(run, files):
    voters = (f"--voter={files[key]}" for key in ("conllu", "mrg", "sem"))
    result = both(run, "combine", "--method=auto", "--format=jsonl", *voters)
    assert len(result.stdout.splitlines()) == 2 * TIMES


@pytest.mark.parametrize("method", ["normalised", "auto"])
def test_combine_trees(run, tmp_path, method):
    paths = [tmp_path / f"{name}.conllu" for name in ("coarse", "dashes", "fine")]
    for path in paths:
        text = (FIXTURES.parent / "trees" / path.name).read_text("utf-8")
        path.write_text(f"# note = e\u0301te\u0301\n{text}\n" * TIMES, "utf-8")
    result = both(run, "combine-trees", f"--method={method}", *paths)
    assert result.stdout.count("HeadConfidence") > 10 * TIMES
    assert result.stderr.count("NFC") == 1


@pytest.mark.parametrize("format", ["jsonl", "conllu", "easy", "csv"])
def test_convert(run, files, format):
    xml, jsonl = (FIXTURES.parent / "formats" / f"garden.{end}" for end in ("easy.xml", "jsonl"))
    mixed = files["sem"].with_name("mixed.jsonl")  # some lines state their offset
    mixed.write_text((jsonl.read_text("utf-8") + '{"text": "Sans place."}\n' * 20) * 2, "utf-8")
    result = both(run, "convert", *files.values(), xml, mixed, "--format", format)
    assert result.stdout.count("meunier") >= 4 * TIMES - 1


def test_convert_counts_repairs_and_finds_lines_across_pieces(run, tmp_path):
    path = tmp_path / "f"
    path.write_bytes(b"token\ttag\r\n" + "e\u0301te\u0301\tI-GN\r\n\r\n".encode() * 60)
    messages = both(run, "convert", path, "--format", "conllu").stderr
    assert "repaired 60 chunks opened by I- or E-, the first on line 2" in messages
    assert messages.count("NFC") == 1
    path.write_bytes(b"mot\tB-GN\r\n\r\n" * 60 + b"mot\tGN\n")
    assert "f:121: 'GN' is not a chunk tag" in both(run, "convert", path).stderr


def test_chunk_warns_once_of_text_that_is_not_nfc_and_keeps_it(run):
    result = both(run, "chunk", "--format", "conllu", "--text", "Un e\u0301te\u0301 chaud. " * 40)
    assert result.stderr.count("NFC") == 1
    assert result.stdout.count("\te\u0301te\u0301\t") == 40
