"""A wrong pattern gets a caret and a remedy."""

import pytest

import troncon

#: The caret belongs where the ^ is.
WRONG = [
    ("<^GNN>", "did you mean GN?"),
    ("<GN> <^NP>", "neither a label (GA, GN, GP, GR, NV, PV)"),
    ("<GN^", "this test is not closed"),
    ("<GN ^<GP>", "this test is not closed"),
    ("<^>", "expected a label or a category"),
    ('<^lemma="vent">', "expected a label or a category"),
    ('<NV ^lema="être">', "did you mean lemma?"),
    ("<NV lemma=^être>", "straight double quotes"),
    ("<NV lemma=^“être”>", "straight double quotes"),
    ('<NV lemma="a" ^lemma="b">', "tested twice"),
    ("<GN^+plurr>", "did you mean plur?"),
    ('<N ^prep="de">', "only a chunk has a preposition"),
    ('<GN ^in="GP">', "only a word is in a chunk"),
    ('<N in=^"GPP">', "did you mean GP?"),
    ('<N ^form="pomme de terre">', "more than one word"),
    ("(<GN> <GP>^", "a bracket is not closed"),
    ("<GN>^)", "closes nothing"),
    ("<GN> |^", "expected a <test>"),
    ('<GN> ^"de', "quotation mark is not closed"),
    ('<GN> ^" "', "no word between these quotes"),
    ("^[GN]", "angle brackets"),
    ("^GN GP", "write <GN>"),
    ('lemma^="vent"', "angle brackets"),
    ("^* <GN>", "any word is <*>"),
    ("<GN>^{3,1}", "{least,most}"),
    ("^<GN>*", "can match nothing at all"),
    ("<DET> ^@<N>", "only in a grammar"),
    ("<DET>^+UNAMB <N>", "only in a grammar"),
]


@pytest.mark.parametrize(("marked", "remedy"), WRONG)
def test_the_caret_and_the_remedy(marked, remedy):
    pattern, place = marked.replace("^", ""), marked.index("^")
    with pytest.raises(troncon.TronconError) as raised:
        troncon.search(pattern, text="")
    message, shown, caret = str(raised.value).split("\n")
    assert message.startswith(f"pattern:1:{place + 1}: ")
    assert remedy in message
    assert (shown, caret) == (f"  {pattern}", f"  {' ' * place}^")


def test_an_empty_pattern_gets_an_example():
    with pytest.raises(troncon.TronconError, match="empty: give one, such as"):
        troncon.search(" ", text="")


def test_a_phrase_in_the_place_of_a_lemma_is_pointed_out():
    with pytest.warns(troncon.TronconWarning, match="better as plain words"):
        troncon.search('<GN lemma="pomme de terre">', text="")


def test_an_inflected_form_in_the_place_of_a_lemma_is_pointed_out():
    with pytest.warns(troncon.TronconWarning, match='"dépend" is a form of dépendre'):
        troncon.search('<NV lemma="dépend">', text="")


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ("# Mine\n[noun] a = <N> adjectif", r"my.patterns:2:16: no rule is named adjectif"),
        ("[noun] a = <NP>", r"my.patterns:1:13: NP is neither a label"),
        ("a = <N>", "no rule has a kind"),
        ("[-] a = <N>", "is for grammars"),
    ],
)
def test_a_wrong_file_of_patterns(tmp_path, rules, message):
    (tmp_path / "my.patterns").write_text(rules)
    with pytest.raises(troncon.TronconError, match=message):
        troncon.terms(text="", patterns=tmp_path / "my.patterns")
