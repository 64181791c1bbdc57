import csv
import io
import json

import pytest

import troncon
from troncon.documents import batch
from troncon.reports.terminal import width_of

TEXT = "La récolte ne dépend pas du vent.\nTout 日本 dépend\nde la pluie, dit le meunier."
PATTERN = '<NV lemma="dépendre"> <GR>* <GP>'


@pytest.fixture
def corpus(tmp_path):
    path = tmp_path / "a.txt"
    path.write_text(TEXT, "utf-8")
    return path


def records(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


def test_the_table_aligns_matches_and_keeps_each_on_its_line(run, corpus):
    lines = run("search", PATTERN, corpus).stdout.splitlines()
    assert [" ".join(line.split()) for line in lines] == [
        "a.txt:11 La récolte [ne dépend pas du vent].",
        "a.txt:42 Tout 日本 [dépend de la pluie], dit le meunier.",
    ]
    assert len({width_of(line[: line.index("[")]) for line in lines}) == 1


def test_long_contexts_are_cut_and_no_control_character_reaches_the_terminal(run):
    text = "mot " * 60 + "\x1b[2J cible" + " mot" * 60
    (line,) = run("search", "cible", "--text", text).stdout.splitlines()
    assert (line[0], line[-1], len(line), "\x1b" in line) == ("…", "…", 120, False)


def test_a_lattice_shows_probabilities(run):
    lines = run("search", "<GN>", "-m", "optimal", input="La petite brise la glace.").stdout
    matches = troncon.search("<GN>", text="La petite brise la glace.", mode="optimal")
    assert [line[:4] for line in lines.splitlines()] == [f"{m.probability:.2f}" for m in matches]


def test_jsonl_gives_the_place_in_the_file(run, corpus):
    found = records(run("search", PATTERN, corpus, "--format", "jsonl"))
    assert found == [one.to_dict() for one in troncon.search(PATTERN, corpus)]
    assert list(found[0]) == ["match", "left", "right", "source", "offset", "probability"]
    for one in found:
        assert TEXT.startswith(one["match"], one["offset"])
        assert (one["source"], 0 < one["probability"] <= 1) == (str(corpus), True)


def test_the_place_counts_the_markup_of_a_web_page(run, tmp_path):
    page = "<p>L&eacute;on <b>boit</b> du th&eacute;.</p>"
    (tmp_path / "a.html").write_text(page)
    (found,) = records(run("search", '"du thé"', tmp_path / "a.html", "-f", "jsonl"))
    assert (found["left"], found["offset"]) == ("Léon boit ", page.index("du"))


def test_a_spreadsheet_gets_the_row_of_each_match_and_no_formula(run, tmp_path):
    (tmp_path / "avis.csv").write_text("note,avis\n4,Rien à dire.\n2,=1+1 pour le café froid.\n")
    out = tmp_path / "out.csv"
    run("search", "café", tmp_path / "avis.csv", "--column", "avis", "--output", out)
    (row,) = csv.DictReader(io.StringIO(out.read_text("utf-8-sig")), delimiter=";")
    assert (row["left"], row["match"]) == ("'=1+1 pour le ", "café")
    assert json.loads(row["notes"]) == {"row": 3, "note": "2"}


def test_matches_come_before_the_input_ends(corpus, tmp_path, monkeypatch):
    monkeypatch.setattr(batch, "BATCH_CHARACTERS", 40)
    matches = troncon.search(PATTERN, [corpus, tmp_path / "absent.txt"])
    assert next(matches).text == "ne dépend pas du vent"
    with pytest.raises(troncon.TronconError, match=r"absent\.txt"):
        list(matches)


def test_two_processes_write_what_one_does(run, corpus, monkeypatch):
    monkeypatch.setattr(batch, "BATCH_CHARACTERS", 40)
    call = "search", PATTERN, corpus, corpus, "--mode", "all", "--format", "jsonl"
    assert run(*call, "--jobs", 2).stdout == run(*call).stdout != ""


def test_no_match_is_said_and_is_no_failure(run):
    result = run("search", "<PV>", "--text", "Il dort.")
    assert (result.exit_code, result.stdout) == (0, "")
    assert "No match on the best path: --mode all" in result.stderr


def test_an_empty_input_has_no_match(run):
    for mode in "best", "all":
        result = run("search", '<GP prep="de"> <N lemma="a">', "-m", mode, "-f", "jsonl", input="")
        assert (result.exit_code, result.stdout) == (0, "")


def test_a_wrong_pattern_writes_nothing(run, corpus, tmp_path):
    result = run("search", "<GN> <GPP>", corpus, "-o", tmp_path / "out.csv")
    assert result.exit_code == 1
    assert result.stderr.endswith("did you mean GP?\n  <GN> <GPP>\n        ^\n")
    assert not (tmp_path / "out.csv").exists()
