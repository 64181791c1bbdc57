import random

import pytest

import troncon
from tests.cases import found
from troncon.grammars.grammar import SCHEMES


@pytest.fixture
def chunker(tmp_path):
    def make(text):
        path = tmp_path / "my.grammar"
        path.write_text(text, "utf-8")
        return troncon.Chunker(grammar=path)

    return make


@pytest.mark.parametrize(
    ("pattern", "text", "expected"),
    [
        ("<DET> <N>", "le pain chaud", ["le pain"]),
        ("<PREP|CONJ>", "avec et pain", ["avec", "et"]),
        ("<N+plur-fem>", "pains pain tables", ["pains"]),
        ('"de" <*>', "De quoi", ["De quoi"]),
        ('"l\'" "cœur"', "l’coeur", ["l’coeur"]),
        ('<V lemma="être"|"aller">', "fut irons dort", ["fut", "irons"]),
        ('<PREP form!="à"|"de">', "à de sur", ["sur"]),
        ('"ah"{2}', "ah ah ah", ["ah ah", "ah ah"]),
        ('"oh" "ah"{2,}', "oh ah ah ah", ["oh ah ah", "oh ah ah ah"]),
        ('"oh" "ah"{0,1} "eh"', "oh eh oh ah eh oh ah ah eh", ["oh eh", "oh ah eh"]),
        ('"oh" ("ah"* "eh"?)+ "hé"', "oh ah eh eh ah hé", ["oh ah eh eh ah hé"]),
        ("agree(<DET> <N>)", "le table ; la table ; les pain", ["la table"]),
        ("agree(<DET> <ADV> <ADJ>)", "la très belle", ["la très belle"]),
        ("<N+multi>", "une pomme de terre", ["pomme de terre"]),
        ("<det> <n+SING>", "le pain", ["le pain"]),
    ],
)
def test_a_pattern_matches(chunker, pattern, text, expected):
    assert [chunk for _, chunk in found(text, "all", chunker(f"[X] x = {pattern}"))] == expected


def test_the_head_is_the_marked_word_or_else_the_last(chunker):
    grammar = chunker('[A] a = <DET> @<N> <ADJ>\n[B] b = "très" <ADJ>')
    chunks = grammar.chunk("le pain chaud très doré", "longest").chunks
    assert [(chunk.label, chunk.head) for chunk in chunks] == [("A", "pain"), ("B", "doré")]


def test_a_grammar_says_what_may_stay_outside(chunker):
    rules = '[A] a = "oh" | "oh" "ah"\n'
    assert found("oh ah", "optimal", chunker(rules)) == [("A", "oh"), ("A", "oh ah")]
    assert found("oh ah", "optimal", chunker(rules + "[-] rest = <PUNCT>")) == [("A", "oh ah")]


ERRORS = [
    ("[GN] a = <DET> <N", 1, 18, "not closed"),
    ("[GN] a = (<DET> <N>", 1, 20, "expected )"),
    ("[GN] a = <DET> | ", 1, 17, "expected a <test>"),
    ("[GN] a = <>", 1, 11, "expected a category"),
    ("[GN a = <N>", 1, 5, "expected ]"),
    ("<N>", 1, 1, "expected a rule"),
    ("[GN] a = «de»", 1, 10, '"form"'),
    ("# one\n[GN] a = <ADJE>", 2, 11, "did you mean ADJ?"),
    ("[GN] a = <N+plural>", 1, 12, "did you mean plur?"),
    ("[GN] a = <DET+UNAMB> <N>", 1, 14, "goes after the test"),
    ("noun = <N>\n[GN] a = nuon", 2, 10, "did you mean noun?"),
    ("b = <N> a\n[GN] a = <DET> b", 2, 16, "b > a > b"),
    ("[GN] a = <N>\n[GP] a = <N>", 2, 6, "already defined on line 1"),
    ("[GN] a = <N>*", 1, 6, "can match nothing"),
    ("[GN] a = <N>{3,2}", 1, 13, "{least,most}"),
    ("[GN] a = <N>{999999999999}", 1, 13, "above 100"),
    ("a = <N>", 1, 1, "no rule has a label"),
    ("", 1, 1, "no rule has a label"),
    ("[GN] a = " + "(<N> " * 5000 + ")" * 5000, 1, 6, "levels deep"),
    ("[GN] a = (((<N>{100}){100}){100}){100}", 1, 6, "grows past"),
]


@pytest.mark.parametrize(("text", "line", "column", "advice"), ERRORS, ids=[e[3] for e in ERRORS])
def test_an_error_has_its_place_and_a_caret(chunker, text, line, column, advice):
    with pytest.raises(troncon.TronconError) as raised:
        chunker(text)
    message, _, caret = str(raised.value).split("\n")
    assert f"my.grammar:{line}:{column}: " in message
    assert advice in message
    assert caret == " " * (column + 1) + "^"


def test_a_match_without_end_is_refused(chunker):
    with pytest.raises(troncon.TronconError, match=r"over 100 tokens, from «pain pain.*count"):
        chunker("[GN] a = <N>+").chunk("pain " * 200, "all")


def test_an_exploding_automaton_is_refused(chunker, monkeypatch):
    monkeypatch.setattr("troncon.grammars.automaton.MAX_STATES", 50)
    text = " ".join(random.Random(0).choices(["oh", "ah"], k=90))
    with pytest.raises(troncon.TronconError, match="past 50 states"):
        chunker('[X] a = <*>* "oh" <*>{12}').chunk(text, "all")


def test_a_damaged_grammar_is_read_or_refused(chunker):
    lines = [line for line in SCHEMES["easy"].read_text("utf-8").splitlines() if line[:1] != "#"]
    seed = "\n".join(lines[:30]) + '\n[GN] a = agree(determiner? @<N form="x">{1,2})'
    rng, refused = random.Random(0), 0
    for _ in range(100):
        place = rng.randrange(len(seed))
        text = seed[:place] + rng.choice([*'<>()[]{}|@+-"=\\é\n', ""]) + seed[place + 1 :]
        try:
            chunker(text).chunk("les deux x", "optimal")
        except troncon.TronconError:
            refused += 1
    assert 30 < refused < 100
