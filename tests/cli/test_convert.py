import json

import pytest


def test_standard_input_is_detected(run):
    result = run("convert", input="Il\tI-NV\ndort\tI-NV\n")
    assert result.stdout == "<NV>Il dort</NV>\n"
    assert "repaired 1 chunk" in result.stderr


def test_plain_text_needs_its_format_stated(run):
    assert "--from" in run("convert", input="Oh !").stderr
    assert (
        run("convert", "--from", "brackets", "-f", "bio", input="Oh !").stdout == "Oh\tO\n!\tO\n\n"
    )


def test_empty_input(run):
    result = run("convert", "--format", "easy", input="")
    assert (result.exit_code, result.output) == (0, "")


@pytest.mark.parametrize("format", ["jsonl", "conllu", "easy", "passage"])
def test_several_files_keep_their_source(run, tmp_path, format):
    for name in "ab":
        (tmp_path / name).write_text("<NV>Il dort</NV>")
    merged = run("convert", tmp_path, "--format", format).stdout
    lines = run("convert", "--format", "jsonl", input=merged).stdout.splitlines()
    assert [json.loads(line)["source"] for line in lines] == [str(tmp_path / n) for n in "ab"]


def test_a_failure_leaves_the_output_as_it_was(run, tmp_path):
    (tmp_path / "out").write_text("before")
    result = run("convert", "-f", "bio", "-o", tmp_path / "out", input="<GN|NV>la glace</GN|NV>")
    assert (result.exit_code, (tmp_path / "out").read_text()) == (1, "before")
