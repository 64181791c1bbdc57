import json

import pytest


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "gold").mkdir()
    (tmp_path / "gold/a.brackets").write_text("<GN>Le chat</GN> <NV>dort</NV>")
    (tmp_path / "gold/b.brackets").write_text("<NV>Il pleut</NV>")
    (tmp_path / "a.bio").write_text("Le B-GN\nchat I-GN\ndort B-GA\n")
    (tmp_path / "b.bio").write_text("Il B-NV\npleut I-NV\n")
    (tmp_path / "all").write_text("<GN>Le chat</GN> <GA>dort</GA> <NV>Il pleut</NV>")


@pytest.mark.parametrize(
    "arguments",
    [
        "gold --system b.bio a.bio --json",
        "gold --json --system a.bio --system b.bio",
        "--json --system all gold/a.brackets gold/b.brackets",
    ],
)
def test_systems_are_paired_with_the_gold(run, arguments):
    score = json.loads(run("evaluate", *arguments.split()).stdout)
    assert (score["gold"], score["found"], score["right"]) == (3, 3, 2)
    assert [file["f"] for file in score["files"].values()] == [0.5, 1]


def test_the_report(run):
    output = run("evaluate", "gold", "--system", "all", "--confusions", "--mistakes").stdout
    rows = [line.split() for line in output.splitlines()]
    assert ["NV", "100.00", "50.00", "66.67", "2", "1", "1"] in rows
    assert ["micro", "66.67", "66.67", "66.67", "3", "3", "2"] in rows
    assert ["NV", "GA", "1"] in rows
    assert "missed  gold/a.brackets, sentence 1: Le chat [NV dort]\n" in output


def test_labels_are_mapped(run):
    result = run("evaluate", "gold", "--system", "all", "--map", "GA=NV", "--json")
    assert json.loads(result.stdout)["f"] == 1


def test_a_system_that_ends_early_gives_no_score(run):
    result = run("evaluate", "gold", "--system", "a.bio")
    assert (result.exit_code, result.stdout) == (1, "")
    assert "a.bio: its text ends before that of gold/b.brackets" in result.stderr
