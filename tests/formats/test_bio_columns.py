"""Finding the word and the chunk among the columns that other tools write."""

import pytest

import troncon
from tests.combiner.support import shown
from troncon.errors import TronconError, TronconWarning

pytestmark = pytest.mark.filterwarnings("error")

TOKENS = [
    [("Jean", "NPP", "B-GN", "B-PER"), ("lit", "V", "B-NV", "O"), (".", "PONCT", "O", "O")],
    [("Le", "DET", "B-GN", "O"), ("chat", "NC", "I-GN", "O"), ("dort", "V", "B-NV", "O")],
]
CHUNKS = [["GN Jean", "NV lit"], ["GN Le chat", "NV dort"]]


def table(row, header="", between="\n"):
    """`row` is a template, with spaces for tabs."""
    sentences = (
        "".join(
            row.format(s=s, i=i, zero=i - 1, at=9 * s + i, word=word, tag=tag, chunk=chunk, ner=ner)
            + "\n"
            for i, (word, tag, chunk, ner) in enumerate(tokens, 1)
        )
        for s, tokens in enumerate(TOKENS, 1)
    )
    return (header + "\n" * bool(header) + between.join(sentences)).replace(" ", "\t")


@pytest.fixture
def read(tmp_path):
    def read_text(text, **options):
        (tmp_path / "f").write_text(text, "utf-8")
        return [shown([one]) for one in troncon.read(tmp_path / "f", **options)]

    return read_text


@pytest.mark.parametrize(
    ("row", "header", "between"),
    [
        ("{i} {word} {chunk}", "", "\n"),
        ("{zero} {word} {tag} {chunk}", "", "\n"),
        ("{s} {i} {word} {chunk}", "", "\n"),
        ("{s}-{i} {at}-{at} {word} {chunk}", "", "\n"),
        ("doc.txt {word} {chunk}", "", "\n"),
        ("{i} {word} _ {tag} _ _ _ {chunk}", "", "\n"),
        ("{i} {word} {chunk}", "", ""),
        ("s{s} {word} {chunk}", "sentence word label", ""),
        ("{word} {chunk}", "token tag", "\n"),
        ("{word} {chunk}", "Mot Étiquette", "\ufeffMot Étiquette\n"),
        ("{word} {chunk}", "", "\ufeff"),
        ("{at} {word} {chunk}", " token tag", "\n"),
        ("{tag} {word} {chunk}", "pos form chunk", "\n"),
        ("{word} {chunk} {tag}", "", "\n"),
        ("{word} {chunk} 0.98", "", "\n"),
        ("{chunk} {word}", "", "\n"),
        ("{word} {tag} {chunk} {ner}", "", "\n"),
        ("{word} {tag} {ner} {chunk}", "", "\n"),
        ("{word} {tag} {chunk} O", "", "\n"),
        ("{word} {chunk} B-GA", "word chunk other", "\n"),
        ("{word};{chunk}", "token;tag", ";\n"),
        ('"{i}","{word}","{chunk}"', "", "\n"),
    ],
)
def test_columns_are_known_by_what_they_hold(read, row, header, between):
    assert read(table(row, header, between)) == CHUNKS


def test_a_zero_is_outside(read):
    assert read(table("{word} {chunk}").replace("\tO", "\t0")) == CHUNKS


@pytest.mark.parametrize(
    ("text", "chunks"),
    [
        ("1\tNUM\tB-GN\n2\tNUM\tI-GN\n3\tNUM\tI-GN\n", ["GN 1 2 3"]),
        ("1\tB-GN\n2\tI-GN\n", ["GN 1 2"]),
        ("mot\tB-GN\nO\tB-GN\n", ["GN mot", "GN O"]),
        ("1\t12\tB-GN\n2\t500\tI-GN\n", ["GN 12 500"]),
        ('le-LRB-s-RRB-\tB-GN\n""""\tI-GN\n', ['GN le(s) "']),
    ],
)
def test_words_that_look_like_something_else(read, text, chunks):
    assert read(text) == [chunks]


def test_a_first_token_with_a_bad_tag_is_no_header(read):
    with pytest.raises(TronconError, match="f:1: 'GN' is not a chunk tag"):
        read("Texte\tGN\nlong\tB-GA\n.\tO\n")


def test_two_columns_of_chunks_are_settled_by_the_layout(read):
    text = table("{word} {chunk} B-GA", "token gold predicted")
    with pytest.warns(TronconWarning, match="columns 2 and 3 .* 3 was read: .* --layout chunk=N"):
        assert read(text)[0] == ["GA Jean", "GA lit", "GA ."]
    assert read(text, layout={"chunk": 2}) == read(text, layout={"chunk": "Gold"}) == CHUNKS


def test_the_layout_can_ask_for_entities_and_for_other_words(read):
    assert read(table("{word} {tag} {chunk} {ner}"), layout={"word": 2, "chunk": 4}) == [
        ["PER NPP"],
        [],
    ]


@pytest.mark.parametrize(
    ("layout", "message"),
    [
        ({"chunk": 3}, "f: there is no column 3 for the chunk: give a number from 1 to 2"),
        ({"lemma": 1}, "a layout has no 'lemma'"),
        ({"word": 2, "chunk": 2}, "one column two roles"),
    ],
)
def test_a_wrong_layout_is_refused(read, layout, message):
    with pytest.raises(TronconError, match=message):
        read(table("{word} {chunk}"), layout=layout)
