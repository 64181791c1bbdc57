import json

import pytest

from tests.combiner.support import FIXTURES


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


@pytest.mark.parametrize("name", ["ud_to_np", "ud_to_np.rules"])
def test_shipped_rules_go_by_name_unless_a_file_has_it(run, tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    arguments = "convert", FIXTURES / "miller.conllu", "--projection", name
    (tmp_path / name).mkdir()
    assert run(*arguments).stdout.startswith("<NP>Le chat</NP> <NP>du meunier</NP> dort.")
    (tmp_path / name).rmdir()
    assert "no such file" in run(*arguments[:-1], f"./{name}").stderr
    (tmp_path / name).write_text("for ud\n[tag=DET] -> D\n")
    assert run(*arguments).stdout.startswith("<D>Le</D> chat")


def test_unknown_rules_are_refused_with_the_shipped_names(run):
    result = run("convert", "--projection", "np", input="")
    assert "np: no such rules: give a file, or one of ud, ftb, ud_to_np" in result.stderr
