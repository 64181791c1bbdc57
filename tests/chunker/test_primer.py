"""Starting from the primer's tables, or taking the path for short texts, changes no result."""

import random

import numpy as np
import pytest

from troncon.chunker import matcher, pipeline, primer
from troncon.chunker.pipeline import Pipeline
from troncon.chunker.ranker.traits import TRAITS, Traits
from troncon.files.reading import read_lines
from troncon.grammars.sights import sight_of, sights_of
from troncon.lexicon import vocabulary
from troncon.lexicon.columns import Column

COLUMNS = "start", "end", "label", "rule", "merit", "head_start", "head_end"
ODD = ["Cest tres bien, bcp plus que la la la veille.", "Voir le n° 4 de E. coli", "", "Zorglub"]


@pytest.fixture(scope="module")
def texts():
    """Words and phrases of the primer, shuffled, with others that it lacks."""
    rng = random.Random(0)
    words = " ".join(read_lines(primer.LISTS / "words.txt.gz")).split()
    phrases = [*read_lines(primer.LISTS / "phrases.txt.gz")]

    def piece():
        word = rng.choice(words[: rng.choice([300, len(words)])])
        return rng.choice([word, word.title(), f"re{word}", rng.choice(phrases), rng.choice(ODD)])

    return [" ".join(piece() for _ in range(rng.randrange(12))) for _ in range(600)]


@pytest.fixture
def primed():
    return Pipeline.load().primer.primed(may_compile=True)


def described(stages, texts):
    tokens = stages.vocabulary.tokenize(texts)
    lattice, traits = stages.matcher.match(tokens), Traits().of(tokens)
    every = np.concatenate([tokens.type, tokens.unit_type]).tolist()
    return {
        "types": [(tokens.types[n].form, tokens.types[n].entries) for n in every],
        **{name: getattr(lattice, name).tolist() for name in COLUMNS},
        **{name: traits[name].tolist() for name in TRAITS},
    }


def test_primed_stages_give_what_empty_ones_give(primed, texts):
    empty = Pipeline.load().primer.stages()
    assert len(primed.vocabulary.types) > 50_000 > len(empty.vocabulary.types)
    for batch in texts[:300], texts[300:]:
        assert described(primed, batch) == described(empty, batch)


def test_the_primer_fits_a_vocabulary_and_an_automaton(primed):
    """If not, they would start afresh on the way, and lose its commonest words."""
    types = primed.vocabulary.types
    primed.matcher.match(primed.vocabulary.tokenize(["Le chat dort.", "Il dort."]))
    assert types.added == len(primed.vocabulary.cutter) == len(primed.matcher.automaton) == 0


def test_full_tables_go_back_to_the_primer(primed, texts, monkeypatch):
    expected, first = described(primed, texts), primed.vocabulary.types
    monkeypatch.setattr(vocabulary, "MAX_SIZE", 10)
    monkeypatch.setattr(matcher, "MAX_STATES", 2)
    assert described(primed, texts) == expected
    assert primed.vocabulary.types is not first
    assert len(primed.vocabulary.types) > 50_000


def test_a_column_that_was_not_saved_is_computed_for_the_types_met_alone(primed):
    asked = []

    def lengths(types, numbers):
        asked.extend(types.forms_of(numbers))
        return list(map(len, types.forms_of(numbers)))

    column = Column(lengths, np.int64)
    for text, expected in ("le chat", [0, 2, 4, 0]), ("le zorgluber dort", [0, 2, 9, 4, 0]):
        tokens = primed.vocabulary.tokenize([text])
        assert column.of(tokens.types)[tokens.type].tolist() == expected
    assert sorted(asked) == ["", "chat", "dort", "le", "zorgluber"]


def test_the_primer_is_compiled_once_a_text_is_long_and_then_always_used(tmp_path, monkeypatch):
    monkeypatch.setattr(primer, "cache_folder", lambda: tmp_path)
    monkeypatch.setattr(primer, "_batches", lambda name: [["le chat", "Il dort à peu près"]])
    monkeypatch.setattr(pipeline, "WORTH_COMPILING", 20)
    first = Pipeline.load()
    assert "chat" not in first.stages(15).vocabulary.types.forms
    assert not list(tmp_path.iterdir())
    assert "chat" in first.stages(15).vocabulary.types.forms
    assert "chat" in Pipeline.load().stages(1).vocabulary.types.forms


def test_a_users_lexicon_is_not_overruled_by_the_primer(primed, tmp_path):
    (path := tmp_path / "mine.lexicon").write_text("ADV: chat", "utf-8")
    tokens = Pipeline.load(lexicon=[path]).stages(10**6).vocabulary.tokenize(["chat"])
    assert "ADV" in {entry.category for entry in tokens.types[int(tokens.type[1])].entries}


def test_one_sight_has_the_hashes_that_it_has_among_many(primed):
    rng, alphabet = np.random.default_rng(0), primed.matcher.automaton.alphabet
    states, symbols = rng.integers(1000, size=(2, 300))
    rows = alphabet.rows(symbols)
    tests = rng.integers(256, size=rows.tests.shape, dtype=np.uint8) * (states % 5 > 0)[:, None]
    going, *hashes = (column.tolist() for column in sights_of(states, tests, rows))
    each = map(sight_of, states.tolist(), map(bytes, tests), map(alphabet.symbol, symbols.tolist()))
    expected = dict(zip(going, zip(*hashes, strict=True), strict=True))
    assert {place: sight for place, sight in enumerate(each) if sight} == expected


@pytest.mark.parametrize("scheme", ["easy", "np", "ftb"])
def test_a_short_text_has_the_same_matches_by_either_path(scheme, texts, monkeypatch):
    stages = Pipeline.load(scheme=scheme).stages()
    for text in texts[:200]:
        tokens, found = stages.vocabulary.tokenize([text]), []
        for few in 10**6, 0:
            monkeypatch.setattr(matcher, "FEW", few)
            lattice = stages.matcher.match(tokens)
            found.append([getattr(lattice, name).tolist() for name in COLUMNS])
        assert found[0] == found[1], text
