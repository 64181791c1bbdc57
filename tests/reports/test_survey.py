from statistics import median_low

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import troncon
from tests.reports.support import FOREIGN, GOLD, chunker_of, texts, written
from troncon.chunker.analysis import MODES
from troncon.documents import batch
from troncon.reports import kinds, wording


@settings(max_examples=40)
@given(st.lists(texts, min_size=1, max_size=4))
def test_the_ladder_counts_what_each_mode_gives(lines):
    text = "\n".join(lines)
    findings = troncon.explore(text=text, lines=True)
    assert (findings.sentences, findings.words) == (len(lines), len(text.split()))
    for mode in MODES:
        document, ambiguity = troncon.chunk(text, mode, lines=True), findings.ladder[mode]
        paths = [sentence.count_paths() for sentence in document]
        assert ambiguity.chunks == len(document.chunks)
        assert ambiguity.chunks_per_word == ambiguity.chunks / findings.words
        assert (ambiguity.median_paths, ambiguity.most_paths) == (median_low(paths), max(paths))
        assert ambiguity.one_path == paths.count(1) / len(paths)
    assert bool(findings.kinds) == (findings.ladder["optimal"].most_paths > 1)


def assert_scores_are_those_of_evaluate(gold):
    for mode, ambiguity in troncon.explore(gold=gold).ladder.items():
        assert vars(ambiguity.score).items() <= vars(troncon.evaluate(gold, mode=mode)).items()
        assert ambiguity.score.right


def test_scores_are_those_of_evaluate(tmp_path):
    assert_scores_are_those_of_evaluate(written(tmp_path, "gold.brackets", GOLD))


def test_scores_are_those_of_evaluate_on_a_reference_file(shared):
    assert_scores_are_those_of_evaluate(shared / "corpora/easy/dev/general_senat.xml")


def test_figures_depend_on_neither_batches_nor_the_sample(tmp_path, monkeypatch):
    gold = written(tmp_path, "gold.brackets", GOLD * 5)
    whole = troncon.explore(gold=gold)
    monkeypatch.setattr(batch, "BATCH_CHARACTERS", 50)
    assert troncon.explore(gold=gold, output=tmp_path / "page.html", sample=2) == whole


@pytest.mark.parametrize(
    ("text", "kind", "word"),
    [
        ("il revient des champs", kinds.DE, "des"),
        ("des bas gris", kinds.ADJECTIVE_OR_NOUN, "bas"),
        ("la petite brise", kinds.VERB_OR_NOUN, "brise"),
        ("il est mangé", kinds.PARTICIPLE, "mangé"),
        ("la mer calme", kinds.VERB_OR_ADJECTIVE, "calme"),
        ("En  fait", kinds.UNIT, "en fait"),
        ("tout change", kinds.FUNCTION_WORD, "tout"),
        ("il est fort", kinds.ADVERB, "fort"),
        ("il sait que", kinds.IN_OR_OUT, "que"),
        ("il mange de la soupe", kinds.DE, "de la"),
    ],
)
def test_an_ambiguity_is_traced_to_its_word(text, kind, word):
    assert troncon.explore(text=text).kinds[kind].words[word] == 1


def test_kinds_count_occurrences_and_give_examples(small):
    text = "Il revient des champs. Il revient du lac. Il sort des maisons. Il la porte."
    found = troncon.explore(text=text, chunker=small).kinds
    assert list(found) == [kinds.DE]
    assert (found[kinds.DE].count, found[kinds.DE].words) == (3, {"des": 2, "du": 1})
    assert [vars(example) for example in found[kinds.DE].examples["du"]] == [
        {
            "before": "Il revient ",
            "word": "du",
            "after": " lac.",
            "rivals": (("GN", "du lac"), ("GP", "du lac")),
        }
    ]


def test_other_labels_name_their_kinds_and_need_no_model(tmp_path):
    with pytest.warns(troncon.TronconWarning, match="no probability"):
        findings = troncon.explore(text="la glace", chunker=chunker_of(tmp_path, FOREIGN))
    assert list(findings.ladder) == [mode for mode in MODES if mode != "best"]
    assert findings.kinds["Nom or Verbe"].words == {"glace": 1}


def test_more_paths_than_a_float_holds(small, tmp_path):
    page = tmp_path / "page.html"
    findings = troncon.explore(text="des champs, " * 1100, chunker=small, output=page)
    assert wording.paths(findings.ladder["optimal"].most_paths) == "over 1.8e308"
    assert page.stat().st_size < 100_000
