"""An option with no effect says so, and the call still works."""

import shutil
from pathlib import Path

import pytest

from troncon.chunker.pipeline import MODELS
from troncon.grammars.grammar import SCHEMES

FIXTURES = Path(__file__).parents[1] / "fixtures"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    shutil.copytree(FIXTURES / "combiner", tmp_path, dirs_exist_ok=True)
    shutil.copy(MODELS / "easy.model", tmp_path / "my.model")
    shutil.copy(SCHEMES["easy"], tmp_path / "my.grammar")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("call", "option"),
    [
        ("train miller.brackets --epochs 1 -o new.model", "--model my.model"),
        ("train miller.brackets --epochs 1 -o new.model", "--silver-weight 0.2"),
        ("chunk --text Oui", "--encoding latin-1"),
        ("chunk --text Oui --mode optimal", "--model my.model"),
        ("chunk --text Oui --grammar my.grammar --model my.model", "--scheme np"),
        ("evaluate miller.brackets --mode all", "--model my.model"),
        ("combine --voter miller.brackets --voter lattice", "--model my.model"),
        ("combine --text Oui --voter best", "--from bio"),
        ("combine --text Oui --voter best", "--projection ud"),
        ("combine --voter miller.brackets -o votes.svg", "--format bio"),
        ("calibrate miller.brackets --voter lattice -o new.json", "--encoding latin-1"),
        ("explore --text Oui", "--sample 3"),
        ("explore --text Oui -o page.html", "--width 500"),
        ("explore --gold miller.brackets", "--lines"),
        ("explain --text Oui", "--encoding latin-1"),
    ],
)
def test_an_option_with_no_effect_says_so(run, call, option):
    without, given = run(*call.split()), run(*call.split(), *option.split())
    assert "no effect" not in without.stderr
    assert f"Warning: {option.split()[0]} has no effect" in given.stderr
    assert (given.exit_code, given.stdout) == (0, without.stdout)


@pytest.mark.parametrize(
    "call", ["chunk miller.txt", "convert miller.brackets", "combine --voter miller.brackets"]
)
def test_a_suffix_chooses_no_format_and_says_so(run, call):
    assert "add --format jsonl" in run(*call.split(), "-o", "out.jsonl").stderr
    assert Path("out.jsonl").read_text().startswith("<")
    assert not run(*call.split(), "-o", "out.jsonl", "--format", "brackets").stderr
