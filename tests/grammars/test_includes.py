"""Grammars that build on others."""

import pickle
import re

import pytest

import troncon
from tests.cases import found
from troncon.chunker.pipeline import Pipeline

BASE = "[N] noun = <DET> word\nword = <N-rare>\n[V] verb = <V+inf>\n"


@pytest.fixture
def write(tmp_path):
    def write(text, name="mine.grammar"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
        return tmp_path / name

    write(BASE, "base.grammar")
    return write


def chunks(path, text="le chat et le beau pour dormir", mode="all"):
    return found(text, mode, troncon.Chunker(grammar=path))


def test_ours_with_one_more_rule_ranks_as_ours_does(write):
    path = write('# Mine\n  %include easy  # ours\n[GR] slang = "à" "donf"')
    text = "La petite brise la glace."
    assert chunks(path, text, "best") == found(text, "best")
    assert set(chunks(path, "Il roule à donf.")) - set(found("Il roule à donf.", "all")) == {
        ("GR", "à donf")
    }


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ("", ["le chat", "le beau", "dormir"]),
        ('word = "chat"', ["le chat", "dormir"]),
        ('verb |= "et"', ["le chat", "et", "le beau", "dormir"]),
        ('verb = <V+inf>\n[P] goal = "pour" verb', ["le chat", "le beau", "pour dormir"]),
    ],
)
def test_a_rule_is_replaced_or_extended_wherever_it_is_used(write, rules, expected):
    assert [text for _, text in chunks(write(f'%include "base.grammar"\n{rules}'))] == expected


def test_a_file_that_is_included_twice_undoes_no_replacement(write):
    write('%include "../base.grammar"\nword = "chat"', "parts/a.grammar")
    write('%include "../base.grammar"\n[C] link = "et"', "parts/b.grammar")
    path = write('%include "parts/a.grammar"\n%include "parts/b.grammar"')
    assert [text for _, text in chunks(path)] == ["le chat", "et", "dormir"]


def test_a_worker_needs_none_of_the_files(write, tmp_path):
    sent = pickle.dumps(Pipeline.load(grammar=write('%include "base.grammar"')))
    (tmp_path / "base.grammar").unlink()
    assert pickle.loads(sent).labels == ["N", "V"]


def test_an_included_file_is_no_output(write, run, tmp_path):
    path, base = write('%include "base.grammar"'), tmp_path / "base.grammar"
    result = run("chunk", "--text", "le chat", "--grammar", path, "--mode", "all", "--output", base)
    assert result.exit_code
    assert base.read_text() == BASE


def test_an_explanation_names_the_file_of_a_rule(write, run):
    result = run(
        "explain",
        "--text",
        "le chat",
        "--grammar",
        write('%include "base.grammar"'),
        "--mode",
        "all",
    )
    assert "noun:base.grammar:1" in result.output


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("%include french", "mine.grammar:1:10: write %include and one of easy, np, ftb"),
        ('\n%include "absent"', "mine.grammar:2:10: there is no file"),
        ('%include "mine.grammar"', "would include itself"),
        ("[N] a = <N> %include easy", "mine.grammar:1:13: expected %include on a line of its own"),
        ("%import easy", "mine.grammar:1:1: expected %include"),
        ('%include "base.grammar"\nverbs |= <V>', "mine.grammar:2:1: no earlier rule is named"),
        ('%include "base.grammar"\n[N] verb |= <V>', "does not have this label"),
        ('%include "base.grammar"\nword = noun', "may not use itself"),
        ('%include "broken.grammar"', "broken.grammar:2:7: no rule is named wrd"),
        ("[N] a = <N>\n%avoid b", "mine.grammar:2:8: no rule is named b"),
        ("[N] a = <N>\n%avoid (a a)", "mine.grammar:2:1: list tests and names of rules"),
    ],
)
def test_a_fault_is_shown_in_its_own_file(write, text, message):
    write("[N] a = <N>\nb = a wrd", "broken.grammar")
    with pytest.raises(troncon.TronconError, match=re.escape(message)):
        troncon.Chunker(grammar=write(text))
