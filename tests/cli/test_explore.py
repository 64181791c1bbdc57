import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import troncon
from tests.reports.support import FOREIGN, GOLD, texts, written

FIXTURES = Path(__file__).parents[1] / "fixtures"


def test_the_summary_has_the_figures_of_evaluate(run, tmp_path):
    golds = [written(tmp_path, f"{name}.brackets", GOLD) for name in "ab"]
    lines = run("explore", "--gold", *golds).stdout.splitlines()
    assert lines[0] == "8 sentences, 32 words"
    for mode, *cells in map(str.split, lines[3:9]):
        table = run("evaluate", *golds, "--mode", mode).stdout.splitlines()
        assert cells[-3:] == next(row for row in table if row.startswith("micro")).split()[1:4]


def test_json_from_standard_input(run):
    found = json.loads(run("explore", "--json", input="Il revient des champs.").stdout)
    assert found["ladder"]["best"]["one_path"] == 1
    assert found["kinds"]["GN or GP on de, du, des"]["words"] == {"des": 1}


def test_raw_text_beside_gold_must_be_the_same(run, tmp_path):
    gold = written(tmp_path, "a.brackets", GOLD)
    written(tmp_path, "a.txt", " ".join(sentence.text for sentence in troncon.read(gold)))
    assert run("explore", tmp_path, "--gold", gold).stdout == run("explore", "--gold", gold).stdout
    refused = run("explore", "--text", "Le grand vent.", "--gold", gold)
    assert refused.exit_code == 1
    assert "grand vent" in refused.stderr


def test_a_picture_marks_mistakes_and_states_its_sample(run, tmp_path):
    gold = written(tmp_path, "gold.brackets", "<GR>Il revient</GR> <GP>des champs</GP>.\n" * 3)
    run("explore", "--gold", gold, "--sample", 2, "--output", tmp_path / "a.SVG")
    svg = (tmp_path / "a.SVG").read_text(encoding="utf-8")
    assert (svg.count("GR</tspan> missed"), svg.count("× NV"), svg.count("× GP")) == (2, 2, 0)
    assert "sample of 2 of the 3 sentences" in svg


def test_combine_draws_its_votes(run, tmp_path):
    voters = ["--voter", f"tree={FIXTURES}/combiner/miller.conllu", "--voter", "piped=-"]
    piped = (FIXTURES / "combiner/miller.brackets").read_bytes()
    run("combine", *voters, "--voter", "lattice", "--output", tmp_path / "votes.svg", input=piped)
    svg = (tmp_path / "votes.svg").read_text(encoding="utf-8")
    assert all(f">{name}</text>" in svg for name in ("combined", "tree", "piped", "lattice"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["explore", "--text", " "], "no text to explore"),
        (["explain", "--text", " "], "no text to explain"),
        (["explore", "absent.txt"], "absent.txt"),
        (["explore", "--gold", "plain.jsonl"], "holds no chunk"),
        (["explore", "--text", "Il dort.", "--mode", "best", "--grammar", "own"], "troncon train"),
        (["explain", "--text", "Il dort.", "--mode", "best", "--grammar", "own"], "troncon train"),
    ],
)
def test_bad_input_leaves_the_earlier_output(run, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    written(tmp_path, "own", FOREIGN)
    written(tmp_path, "plain.jsonl", '{"text": "Il dort.", "chunks": []}\n')
    output = written(tmp_path, "report.html", "earlier")
    result = run(*arguments, "--output", output)
    assert (result.exit_code, output.read_text()) == (1, "earlier")
    assert message in result.stderr


def on_a_terminal(arguments, **variables):
    ours, theirs = pytest.importorskip("pty").openpty()
    environment = os.environ | {"TERM": "xterm", "NO_COLOR": ""} | variables
    subprocess.run([sys.executable, "-m", "troncon", *arguments], stdout=theirs, env=environment)
    os.close(theirs)
    with open(ours, "rb", buffering=0) as terminal:  # noqa: PTH123
        return terminal.read(1 << 16).decode(errors="replace")


def test_colour_is_for_a_terminal_that_wants_it(run):
    arguments = ["explain", "--text", "Il"]
    assert on_a_terminal(arguments).startswith("\x1b[1mIl")
    assert on_a_terminal(arguments, NO_COLOR="1").startswith("Il")
    assert run(*arguments).stdout == troncon.explain("Il")


@settings(max_examples=25)
@given(st.lists(st.one_of(texts, st.text(st.characters(codec=None), max_size=8))).map("".join))
def test_any_text_is_explored_and_explained(tmp_path_factory, text):
    text, page = f"{text} des champs", tmp_path_factory.getbasetemp() / "fuzzed.html"
    assert troncon.explore(text=text, output=page).words == len(text.split())
    assert page.read_text(encoding="utf-8").count("</script>") == 2
    assert "champs" in troncon.explain(text).encode().decode()
