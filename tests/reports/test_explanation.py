import re

import pytest
from hypothesis import given, settings

import troncon
from tests.reports.support import FOREIGN, MARKUP, chunker_of, texts
from troncon.api.chunking import pipeline_of
from troncon.chunker.analysis import MODES
from troncon.reports.explanation import explanations


def row(explanation, match):
    (line,) = (
        line
        for line in explanation.splitlines()
        if re.match(r"  \w", line) and f"  {match}  " in line
    )
    return re.split(r"\s{2,}", line.strip())


@pytest.mark.parametrize(
    ("text", "match", "start", "reason"),
    [
        ("il la porte", "[NV il la porte]", ["kept", "verb:5", "3/3", "2"], "on the winning path"),
        (
            "il la porte",
            "[GN la porte]",
            ["dropped", "noun_phrase:2", "2/3", "1"],
            "leaves out «il»",
        ),
        (
            "donne le bras",
            "[NV donne le]",
            ["dropped", "imperative:6", "3/3", "0"],
            "fewer initial function words",
        ),
    ],
)
def test_optimal_weighs_coverage_then_function_words(small, text, match, start, reason):
    verdict, _, *cells = row(troncon.explain(text, chunker=small), match)
    assert [verdict, *cells[:3]] == start
    assert cells[-1] == reason


def test_the_winning_path_and_the_readings_are_shown(small):
    explanation = troncon.explain("il la porte en fait", chunker=small)
    assert (
        "[NV il la porte]\nIt covers 3 of 3 tokens and has 2 initial function words" in explanation
    )
    assert re.search(r"la +le +DET\+def\+fem\+sing\n +le +CL\+acc\n", explanation)
    assert re.search(r"Multiword units\n +en fait +en fait +ADV", explanation)


@pytest.mark.parametrize(
    ("mode", "match", "reason"),
    [
        ("longest", "[GN la petite]", "[GN la petite brise] is longer"),
        ("longest", "[NV brise]", "the scan goes on after [GN la petite brise]"),
        ("shortest", "[GN la petite brise]", "[GN la petite] is shorter"),
        ("unamb", "[GA petite]", "the scan goes on after [GN la petite]"),
    ],
)
def test_a_scan_names_the_rival(small, mode, match, reason):
    cells = row(troncon.explain("la petite brise", mode, chunker=small), match)
    assert (cells[0], cells[-1]) == ("dropped", reason)


@settings(max_examples=40)
@given(texts)
def test_verdicts_are_the_modes_and_follow_from_the_figures_shown(text):
    analysis = pipeline_of(None).analyse([troncon.Sentence(text)])
    for mode in MODES:
        (explanation,) = explanations(analysis, mode)
        verdicts = [(zone, verdict) for zone in explanation.zones for verdict in zone.verdicts]
        kept = [(v.match.label, v.match.text) for _, v in verdicts if v.match.is_kept]
        chunks = troncon.chunk(text, mode, lines=True).chunks
        assert [one for one in kept if one[0] != "-"] == [(c.label, c.text) for c in chunks]
        for zone, (match, route, reason) in verdicts:
            assert match in route.steps
            if mode == "optimal":
                assert match.is_kept == (route.score == zone.winner.score)
            if mode == "best":
                assert match.is_kept != reason.startswith("the model prefers")


def test_other_labels_are_explained_without_probabilities(tmp_path):
    with pytest.warns(troncon.TronconWarning):
        explanation = troncon.explain("il la porte, sous", chunker=chunker_of(tmp_path, FOREIGN))
    assert row(explanation, "[Verbe il la porte]")[2:] == [
        "verb:5",
        "3/3",
        "2",
        "on the winning path",
    ]
    assert row(explanation, "(,)")[2] == "outside:built in"
    assert "No rule matches «sous»." in explanation
    assert "Prob." not in explanation


def test_control_characters_do_not_reach_the_terminal():
    explanation = troncon.explain(MARKUP, lines=True)
    assert "</script><img src=x" in explanation
    assert not re.search("[\x00\x1b]", explanation)
