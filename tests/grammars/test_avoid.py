"""What mode `optimal` does without when it can."""

import pytest

import troncon
from tests.cases import found

RULES = "[N] noun = <N-rare>\n[V] verb = <V+ind>\n"


def labels(tmp_path, grammar, text, mode="optimal", **options):
    (tmp_path / "mine.grammar").write_text(grammar)
    chunker = troncon.Chunker(grammar=tmp_path / "mine.grammar", **options)
    return "".join(label for label, _ in found(text, mode, chunker))


@pytest.mark.parametrize(
    ("grammar", "mode", "expected"),
    [
        (RULES, "optimal", "NV"),
        (RULES + "%avoid <*+unlikely>", "optimal", "N"),
        (RULES + "%avoid <*+unlikely>", "all", "NV"),
        (RULES + "%avoid noun", "optimal", "V"),
        (RULES + "%avoid noun <*+unlikely>", "longest", "V"),
        ("[V] verb = <V+ind>\n%avoid verb <*+unlikely>", "optimal", "V"),
    ],
)
def test_only_a_grammar_that_asks_loses_a_reading_and_only_to_a_rival(
    tmp_path, grammar, mode, expected
):
    assert labels(tmp_path, grammar, "table", mode) == expected


def test_a_word_of_a_users_lexicon_is_believed(tmp_path):
    (tmp_path / "mine.txt").write_text("V+ind: table")
    grammar = RULES + "%avoid <*+unlikely>"
    assert labels(tmp_path, grammar, "table", lexicon=tmp_path / "mine.txt") == "NV"


def test_marks_come_before_doubts():
    assert ("NV", "la table") in set(found("la table", "all")) - set(found("la table"))
    assert ("NV", "Elle table") in set(found("Elle table sur lui")) & set(
        found("Elle table sur lui", "best")
    )


def test_que_is_an_adverb_only_near_a_negation():
    assert ("GR", "que") in found("Il ne boit que du lait.")
    assert ("GR", "que") not in found("Il sait que tu dors.")


@pytest.mark.parametrize("mode", ["all", "optimal", "best"])
def test_a_participle_that_looks_like_a_pronoun_has_its_chunk(mode):
    assert ("NV", "tu") in found("Le vent s'est tu.", mode)


def test_an_explanation_says_why(run):
    assert (
        "needs an unlikely reading"
        in run("explain", "--text", "la table", "--mode", "optimal").output
    )
