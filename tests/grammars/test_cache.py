import pytest

from troncon.grammars.compiler import compile_rules
from troncon.grammars.grammar import SCHEMES, Grammar, read_source
from troncon.grammars.parser import parse
from troncon.grammars.syntax import Source
from troncon.lexicon.lexicon import Lexicon

FEATURES = Lexicon().features


@pytest.fixture(autouse=True)
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("TRONCON_CACHE", str(tmp_path))


def contents(nfa):
    return nfa.rules, nfa.tests, [vars(node) for node in nfa.nodes]


@pytest.mark.parametrize("scheme", SCHEMES)
def test_our_grammars_come_whole_from_the_cache(scheme, monkeypatch):
    source = read_source(SCHEMES[scheme])
    expected = contents(compile_rules(parse(source, FEATURES), source))
    assert contents(Grammar(source, FEATURES).nfa) == expected
    monkeypatch.delattr("troncon.grammars.parser.parse")
    assert contents(Grammar(source, FEATURES).nfa) == expected


def test_a_damaged_grammar_is_compiled_again(tmp_path):
    source = read_source(SCHEMES["easy"])
    labels = Grammar(source, FEATURES).labels
    (cached,) = tmp_path.iterdir()
    cached.write_bytes(cached.read_bytes().replace(b'"GN"', b'"GX"'))
    assert Grammar(source, FEATURES).labels == labels


def test_a_change_to_one_of_our_grammars_is_seen():
    source = read_source(SCHEMES["easy"])
    assert "X" not in Grammar(source, FEATURES).labels
    assert "X" in Grammar(Source(source.name, f"{source.text}\n[X] x = <N>"), FEATURES).labels


def test_a_users_grammar_leaves_nothing_behind(tmp_path):
    assert Grammar(Source("mine", "[X] x = <N>"), FEATURES).labels == ["X"]
    assert not list(tmp_path.iterdir())
