import json
import shutil
from pathlib import Path

import pytest

VOTERS = ["fine.conllu", "coarse.conllu", "dashes.conllu"]
NAMED = [part for voter in VOTERS for part in ("--voter", voter)]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    shutil.copytree(Path(__file__).parents[1] / "fixtures" / "trees", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


def test_calibrate_combine_and_evaluate(run):
    calibrated = run("calibrate", "gold.conllu", *NAMED, "-o", "new.json")
    assert "base: fine" in calibrated.stderr
    run("combine-trees", *VOTERS, "--rates", "new.json", "--method", "corrected", "-o", "out")
    score = json.loads(run("evaluate", "gold.conllu", "--system", "out", "--json").stdout)
    assert (score["las"]["f"], score["upos"]["f"], score["relations"]["det"]["right"]) == (1, 1, 2)


def test_the_report(run):
    output = run("evaluate", "gold.conllu", "--system", "fine.conllu").stdout
    rows = [line.split() for line in output.splitlines()]
    assert ["LAS", "91.67", "91.67", "91.67", "12", "12", "11"] in rows
    assert ["obl", "0.00", "0.00", "0.00", "0", "1", "0"] in rows


def test_the_result_votes_on_chunks(run):
    run("combine-trees", *VOTERS, "--rates", "rates.json", "-o", "out.conllu")
    chunks = run("combine", "--voter", "out.conllu").stdout
    assert chunks.startswith("<GN>Le chat</GN> <GP>du meunier</GP> <NV>dort</NV>.")


def test_chunks_in_misc_are_still_chunk_gold(run):
    run("combine", "--voter", "gold.conllu", "-f", "conllu", "-o", "chunks.conllu")
    score = json.loads(run("evaluate", "chunks.conllu", "--system", "gold.conllu", "--json").stdout)
    assert score["labels"]["GP"]["f"] == 1
    run("calibrate", "chunks.conllu", *NAMED, "-o", "chunks.json")
    assert json.loads(Path("chunks.json").read_text())["kind"] == "chunks"


def test_standard_input(run):
    fine = Path("fine.conllu").read_text()
    piped = run("combine-trees", "fine=-", *VOTERS[1:], input=fine)
    assert piped.stdout == run("combine-trees", *VOTERS).stdout != ""
    scored = run("evaluate", "-", "--trees", "--system", "fine.conllu", "--json", input=fine)
    assert json.loads(scored.stdout)["las"]["f"] == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("evaluate gold.conllu", "give a parser's with --system"),
        ("evaluate gold.conllu --system fine.conllu --mistakes", "--mistakes is for chunks"),
        ("calibrate gold.conllu --voter fine.conllu --map A=B -o x", "--map is for chunks"),
        ("combine --voter fine.conllu --rates rates.json", "for trees, not chunks"),
    ],
)
def test_what_is_for_chunks_is_refused(run, arguments, message):
    result = run(*arguments.split())
    assert result.exit_code != 0
    assert message in result.stderr


def test_a_late_difference_leaves_no_output(run):
    Path("dashes.conllu").write_text(Path("dashes.conllu").read_text().replace("ans", "mois"))
    result = run("combine-trees", *VOTERS, "--rates", "rates.json", "-o", "out")
    assert result.exit_code == 1
    assert "dashes.conllu: its text differs from that of fine.conllu" in result.stderr
    assert not Path("out").exists()
