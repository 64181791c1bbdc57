"""No command writes over a file that it reads, whichever option names that file."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import click
import pytest

import troncon
from troncon.chunker.pipeline import MODELS
from troncon.cli import main
from troncon.combiner.trees import label_maps
from troncon.grammars.grammar import SCHEMES
from troncon.projection.notation import SHIPPED

FIXTURES = Path(__file__).parents[1] / "fixtures"
FILES = {
    "text.txt": FIXTURES / "combiner" / "miller.txt",
    "gold.brackets": FIXTURES / "combiner" / "miller.brackets",
    "other.brackets": FIXTURES / "combiner" / "miller.brackets",
    "parsed.conllu": FIXTURES / "combiner" / "miller.conllu",
    "trees.conllu": FIXTURES / "trees" / "gold.conllu",
    "fine.conllu": FIXTURES / "trees" / "fine.conllu",
    "rates.json": FIXTURES / "combiner" / "rates.json",
    "my.grammar": SCHEMES["easy"],
    "my.lexicon": FIXTURES / "chunker" / "small.lexicon",
    "my.model": MODELS / "easy.model",
    "my.crf": FIXTURES / "crf" / "yard.crf",
    "my.rules": SHIPPED / "ud.rules",
    "my.map": label_maps.SHIPPED / "ftb.map",
}
#: For each command, a call that works. Its first file stands for the command's arguments.
CALLS = {
    "chunk": "text.txt",
    "terms": "text.txt",
    "search": "<GN> text.txt",
    "evaluate": "gold.brackets",
    "convert": "parsed.conllu",
    "combine": "text.txt --voter gold.brackets --voter best",
    "calibrate": "gold.brackets --voter parsed.conllu --voter best",
    "combine-trees": "trees.conllu --base trees",
    "train": "gold.brackets",
    "explore": "text.txt",
    "explain": "text.txt",
}
#: For each option that names an input, a file for it.
OPTIONS = {
    "--patterns": "my.grammar",
    "--reference": "other.brackets",
    "--grammar": "my.grammar",
    "--lexicon": "my.lexicon",
    "--model": "my.model",
    "--projection": "my.rules",
    "--rates": "rates.json",
    "--system": "other.brackets",
    "--silver": "other.brackets",
    "--gold": "other.brackets",
    "--voter": "other.brackets",
    "--tree-map": "my.map",
}


def file_options():
    context = click.Context(main)
    for name in main.list_commands(context):
        yield name, None
        for option in main.get_command(context, name).params:
            names_file = any(kind in (option.metavar or "") for kind in ("FILE", "VOTER"))
            if isinstance(option, click.Option) and names_file and option.name != "output":
                yield name, option.opts[0]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    for name, source in FILES.items():
        shutil.copy(source, tmp_path / name)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def first_file(call):
    return next(word for word in call if word in FILES)


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def refuses(run, folder):
    def check(*arguments):
        before = contents(folder)
        result = run(*arguments)
        assert result.exit_code == 1
        assert "this is also an input" in result.stderr
        assert contents(folder) == before

    return check


@pytest.mark.parametrize(("command", "option"), list(file_options()))
def test_no_file_that_a_command_reads_can_be_its_output(refuses, command, option):
    call = CALLS[command].split()
    file = OPTIONS[option] if option else first_file(call)
    refuses(command, *call, *([option, file] if option else []), "--output", file)


@pytest.mark.parametrize("command", [name for name in CALLS if name != "calibrate"])
def test_standard_output_cannot_be_added_to_an_input(folder, command, monkeypatch):
    call = CALLS[command].split() + ["--output", "new.model"] * (command == "train")
    before = contents(folder)
    with Path(first_file(call)).open("a") as appended:
        monkeypatch.setattr(sys, "stdout", appended)
        with pytest.raises(click.ClickException, match="standard output goes to this input"):
            main([command, *call], standalone_mode=False)
    assert contents(folder) == before


def test_standard_input_is_an_input_too(folder):
    with Path("text.txt").open() as text:
        command = [sys.executable, "-m", "troncon", "chunk", "-o", "text.txt"]
        done = subprocess.run(command, stdin=text, capture_output=True, text=True)
    assert (done.returncode, "also an input (standard input)" in done.stderr) == (1, True)


@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_a_link_is_the_same_file(refuses, link):
    link("gold.brackets", "alias")
    refuses("evaluate", "gold.brackets", "-o", "alias")
    refuses("evaluate", "alias", "-o", "./gold.brackets")


@pytest.mark.parametrize(
    "call",
    [
        "combine --voter a=brackets:gold.brackets --voter best -o gold.brackets",
        "combine text.txt --voter crf:my.crf -o my.crf",
        "calibrate trees.conllu --voter a=fine.conllu -o fine.conllu",
        "evaluate trees.conllu --system fine.conllu -o fine.conllu",
        "combine-trees trees.conllu b=ud:fine.conllu -o fine.conllu",
        "chunk . -o text.txt",
    ],
)
def test_a_file_is_found_however_it_is_named(refuses, call):
    refuses(*call.split())


def test_files_that_nobody_named_are_guarded(refuses, run):
    Path("outer.rules").write_text('for ud\ninclude "my.rules"\n')
    refuses("convert", "parsed.conllu", "--projection", "outer.rules", "-o", "my.rules")
    run("convert", "gold.brackets", "--format", "easy", "-o", "text.xml")
    refuses("evaluate", "text.xml", "-o", "text.txt")


def test_a_chunk_file_is_rewritten_in_place_only_if_it_keeps_everything(refuses, run):
    chunks = [one.chunks for one in troncon.read("gold.brackets")]
    assert run("convert", "gold.brackets", "-f", "jsonl", "-o", "gold.brackets").exit_code == 0
    assert [one.chunks for one in troncon.read("gold.brackets", format="jsonl")] == chunks
    run("chunk", "text.txt", "-f", "jsonl", "-o", "rich.jsonl")
    assert run("convert", "rich.jsonl", "--map", "GN=NP", "-fjsonl", "-orich.jsonl").exit_code == 0
    refuses("convert", "rich.jsonl", "-f", "brackets", "-o", "rich.jsonl")  # heads, confidences
    refuses("convert", "rich.jsonl", "--map", "NP=O", "-f", "jsonl", "-o", "rich.jsonl")
    Path("tagged.bio").write_text("Le\tDET\tB-GN\nchat\tNC\tI-GN\n")
    refuses("convert", "tagged.bio", "-f", "bio", "-o", "tagged.bio")


@pytest.mark.parametrize(
    "call",
    [
        lambda: troncon.write(troncon.Chunker().stream("text.txt"), "text.txt"),
        lambda: troncon.write(troncon.read("parsed.conllu"), "parsed.conllu"),
        lambda: troncon.draw(troncon.read("gold.brackets"), "gold.brackets"),
        lambda: troncon.draw_votes(["gold.brackets", "best"], "gold.brackets"),
        lambda: troncon.train(Path().glob("gold.*"), "gold.brackets"),
        lambda: troncon.chunk_files(
            "text.txt", "my.lexicon", chunker=troncon.Chunker(lexicon="my.lexicon")
        ),
    ],
)
def test_functions_have_the_same_guard(folder, call):
    before = contents(folder)
    with pytest.raises(troncon.TronconError, match="also an input"):
        call()
    assert contents(folder) == before


def test_a_program_may_still_edit_a_chunk_file_in_place(folder):
    before = Path("gold.brackets").read_text().split()
    troncon.write(troncon.read("gold.brackets"), "gold.brackets")
    assert Path("gold.brackets").read_text().split() == before
