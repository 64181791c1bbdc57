import pytest

from troncon.errors import TronconError, TronconWarning
from troncon.files import conllu


def row(id, form, head="_", misc="_"):
    return f"{id}\t{form}\t_\t_\t_\t_\t{head}\t_\t_\t{misc}"


def parse(*lines):
    return list(conllu.parse(lines, "f"))


def spans(tree):
    return [tree.text[word.start : word.end] for word in tree.words]


ROWS = [
    row("0.1", "vient"),
    row("1-2", "Du"),
    row(1, "De", 3),
    row(2, "le", 3),
    row(3, "10 000", 0, "SpaceAfter=No"),
    row(4, ".", 3),
]


@pytest.mark.parametrize("comments", [[], ["# newdoc", "# text = Du 10 000."]])
def test_ranges_empty_nodes_and_spaces_are_read_and_rewritten(comments):
    [tree] = parse(*comments, *ROWS)
    assert tree.text == "Du 10 000."
    assert spans(tree) == ["Du", "Du", "10 000", "."]
    assert [len(words) for _, words in tree.tokens] == [2, 1, 1]
    assert [word.parent for word in tree.words] == [3, 3, 0, 3]
    assert str(tree) == "\n".join([*comments, *ROWS, "\n"])


def test_words_that_spell_their_range_have_their_own_spans():
    [tree] = parse(row("1-2", "dis-le"), row(1, "dis"), row(2, "-le"))
    assert spans(tree) == ["dis", "-le"]


def test_spaces_after():
    [tree] = parse(row(1, "Il", misc=r"SpacesAfter=\s\n"), row(2, "dort"))
    assert tree.text == "Il \ndort"


def test_forms_win_over_a_text_that_they_do_not_spell():
    with pytest.warns(TronconWarning, match="f:1: the forms do not spell"):
        [tree] = parse("# text = du", row(1, "de"), row(2, "le"))
    assert spans(tree) == ["de", "le"]


@pytest.mark.parametrize("gap", ["    ", " \t"])
def test_padding_and_spaces_for_tabs(gap):
    [tree] = parse("", *(line.replace("\t", gap) + " " for line in ROWS), " ", "")
    assert list(map(str, tree.rows)) == ROWS


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("2\tdort\t_", "3 columns"),
        (row("b", "dort"), "not an ID"),
        (row(1, "dort"), "word 1 where 2 is due"),
        (row(2, "dort", "x"), "not a HEAD"),
        (row(2, "dort", 7), "HEAD 7"),
        (row("2-3", "du"), "the range 2-3"),
    ],
)
def test_a_malformed_line_is_named(line, message):
    with pytest.raises(TronconError, match=f"^f:2: .*{message}"):
        parse(row(1, "Il"), line)


def test_pairs():
    assert conllu.parse_pairs("A=b=c|D") == {"A": "b=c", "D": ""}
    for column in "A=b=c|D", "_":
        assert conllu.format_pairs(conllu.parse_pairs(column)) == column


def test_a_treebank_is_rewritten_without_loss(shared):
    path = shared / "corpora/ud/sequoia/fr_sequoia-ud-dev.conllu"
    assert "".join(map(str, conllu.read(path))) == path.read_text("utf-8")
