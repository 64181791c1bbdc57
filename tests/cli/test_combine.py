import json

import pytest

from tests.combiner.support import FIXTURES

GOLD, TEXT = FIXTURES / "miller.brackets", FIXTURES / "miller.txt"
VOTERS = ["--voter", f"ud={FIXTURES}/miller.conllu", "--voter", f"sem=sem:{FIXTURES}/miller.sem"]


@pytest.mark.parametrize("source", [[], [TEXT], ["--text", TEXT.read_text("utf-8")]])
def test_the_text_is_the_users_or_the_first_voters(run, source):
    assert run("combine", *source, *VOTERS).stdout == GOLD.read_text("utf-8")


def test_live_voters_read_standard_input(run):
    result = run("combine", "--voter", "lattice", "--format", "jsonl", input="Il dort.")
    (chunk,) = json.loads(result.stdout)["chunks"]
    assert (chunk["text"], chunk["confidence"], chunk["voters"]) == ("Il dort", 1, ["lattice"])


def test_trust_map_and_min_probability(run, tmp_path):
    (tmp_path / "a.bio").write_text("un B-NP\nmur I-NP\nblanc I-NP\ntombe B-VN\n")
    (tmp_path / "b.txt").write_text("<GN>un mur</GN> blanc <NV>tombe</NV>\n")
    voters = ["--voter", tmp_path / "a.bio", "--voter", tmp_path / "b.txt", "--map", "NP=GN,VN=NV"]
    assert run("combine", *voters).stdout == "<GN>un mur blanc</GN> <NV>tombe</NV>\n"
    assert run("combine", *voters, "--trust", "gn=b").stdout.startswith("<GN>un mur</GN> blanc")
    assert run("combine", *voters, "--min-probability", 0.5).stdout.startswith("un mur blanc <NV>")


def test_a_projection_brings_its_own_labels(run, tmp_path):
    (tmp_path / "np.rules").write_text("for ud\n[tag=DET] [tag=NOUN] -> NP\n")
    result = run("combine", *VOTERS[:2], "--projection", tmp_path / "np.rules")
    assert result.stdout.startswith("<NP>Le chat</NP> du meunier dort.")


def test_calibrate_then_combine(run, tmp_path):
    rates = tmp_path / "rates.json"
    result = run("calibrate", GOLD, *VOTERS, "--beta", 0.5, "--correction", 0.2, "-o", rates)
    assert "1.000*" in result.stderr
    stored = json.loads(rates.read_text("utf-8"))
    assert [stored[key] for key in ("version", "kind", "beta", "correction")] == [
        1,
        "chunks",
        0.5,
        0.2,
    ]
    result = run("combine", *VOTERS, "--method", "corrected", "--rates", rates)
    assert result.stdout == GOLD.read_text("utf-8")


@pytest.mark.parametrize("command", [["combine"], ["calibrate", GOLD]])
def test_a_failure_is_one_message_and_leaves_the_output_alone(run, tmp_path, command):
    short, output = tmp_path / "short", tmp_path / "output"
    short.write_text("<GN>Le chat</GN> du meunier dort.\n")
    output.write_text("earlier")
    result = run(*command, *VOTERS, "--voter", short, "--output", output)
    assert result.exit_code == 1
    assert result.stderr.startswith("Error: voter short: its text ends before")
    assert output.read_text() == "earlier"
    assert sorted(tmp_path.iterdir()) == [output, short]


def test_rates_with_nowhere_to_go_are_refused_before_any_voter_is_read(run, tmp_path):
    result = run("calibrate", GOLD, "--voter", "absent.bio", "-o", tmp_path / "absent" / "rates")
    assert "rates: cannot write" in result.stderr
