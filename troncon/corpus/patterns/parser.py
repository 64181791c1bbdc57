"""From the text of a search, or of a file of patterns, to a query."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from functools import cache
from itertools import chain, product
from pathlib import Path

from lark import Lark, Token, v_args

from troncon.corpus.patterns.query import (
    INSIDE,
    PLACES,
    PREPOSITION,
    Query,
    chunk_category,
    forms_in,
)
from troncon.documents.words import POS
from troncon.errors import TronconError, warn
from troncon.grammars import syntax
from troncon.grammars.compiler import compile_rules
from troncon.grammars.parser import NOTATION, Builder, suggestion, unquoted
from troncon.grammars.syntax import OUTSIDE, Among, Pattern, Place, Rule, Source, Test
from troncon.lexicon import readings
from troncon.lexicon.lexicon import Lexicon
from troncon.lexicon.spelling import plain
from troncon.lexicon.units import key_of

ANY_CHUNK = "CHUNK"
#: Those of grammars, and the parts of speech that `--words` shows.
CATEGORIES = readings.CATEGORIES.union(POS)

_KEYS = ("form", "lemma", "prep", "in")
_EXAMPLE = """'<NV lemma="dépendre"> <GP>'"""
_ADVICE = {
    "MORETHAN": 'this test is not closed: expected +feature, lemma="…", form="…", prep="…" or >',
    "CATEGORY": "expected a label or a category, as in <GN>, <GN|GP> or <ADJ>, or * for any word",
    "STRING": 'expected a value in straight double quotes, as in lemma="vent"',
}
#: What to say of a character that stands where a test or a word should.
_MISPLACED = {
    '"': "this quotation mark is not closed, or holds nothing: put a word between two",
    ")": "this bracket closes nothing, or holds nothing: remove it",
    "[": "a chunk goes in angle brackets, as in <GN>",
    "=": 'a test goes in angle brackets, as in <* lemma="vent">',
    "{": "a count follows a test or a word, as in <GA>{1,3}",
    **dict.fromkeys("*+?", "a repetition follows a test or a word, as in <GR>*; any word is <*>"),
}


def parse_search(text: str, labels: Sequence[str], lexicon: Lexicon) -> Query:
    """One pattern, for the chunks of a grammar that has these labels."""
    if not isinstance(text, str):
        raise TypeError(f"a pattern is a str, not {type(text).__name__}")
    if not text.strip():
        raise TronconError(f"the pattern is empty: give one, such as {_EXAMPLE}")
    source = Source("pattern", unicodedata.normalize("NFC", text))
    pattern = _SearchBuilder(source, labels, lexicon).build(_parser("search"))
    return _compiled([Rule("this pattern", "match", pattern, Place(1, 1))], source)


def parse_rules(source: Source, labels: Sequence[str], lexicon: Lexicon) -> Query:
    """A file of patterns, each with its name and, unless it is only a part, its kind."""
    rules = _PatternBuilder(source, labels, lexicon).build(_parser("start"))
    for rule in rules:
        if rule.label == OUTSIDE:
            raise source.error(rule.place, "[-] is for grammars: give a kind, as in [noun]")
    if not any(rule.label for rule in rules):
        raise source.error(Place(1, 1), "no rule has a kind: add one, as in `[noun] name = <N>`")
    return _compiled(rules, source)


def _compiled(rules: Sequence[Rule], source: Source) -> Query:
    nfa = compile_rules(rules, source)
    nfa.rules.pop()  # what a grammar leaves outside its chunks
    nfa.nodes.pop()
    used = {node.test for node in nfa.nodes}
    nfa.tests = {test: number for test, number in nfa.tests.items() if number in used}
    return Query(source, nfa)


@cache
def _parser(start: str) -> Lark:
    parts = (
        path.read_text("utf-8") for path in (NOTATION, Path(__file__).with_name(NOTATION.name))
    )
    return Lark("\n".join(parts), parser="lalr", start=start)


def _word(form: str) -> Pattern:
    return syntax.WordPattern(Test(form=Among(frozenset({form}), negated=False)))


@v_args(inline=True)
class _PatternBuilder(Builder):
    def __init__(self, source: Source, labels: Sequence[str], lexicon: Lexicon) -> None:
        super().__init__(source, lexicon.features.union(PLACES))
        self._lexicon = lexicon
        self._labels = {label.upper(): label for label in labels}

    def mark(self, *parts: Token | Pattern) -> Pattern:
        token = next(part for part in parts if isinstance(part, Token))
        raise self._error(token, f"{token} has a meaning only in a grammar: leave it out")

    def form(self, string: Token) -> Pattern:
        return self._words(string, unquoted(string))

    def categories(self, *names: Token) -> frozenset[str]:
        """Case tells a label from a category, as with `AdP` and `ADP`; if not, the label wins."""
        found: set[str] = set()
        for name in names:
            label = self._labels.get(name.upper())
            if label and (name == label or name not in CATEGORIES):
                found.add(chunk_category(label))
            elif name.upper() == ANY_CHUNK:
                found.update(map(chunk_category, self._labels.values()))
            elif name == "*" or name.upper() in CATEGORIES:
                found.add(name.upper())
            else:
                labels = ", ".join(self._labels.values())
                advice = suggestion(name.upper(), [*self._labels, ANY_CHUNK, *CATEGORIES])
                problem = f"{name} is neither a label ({labels}) nor a category of word"
                raise self._error(name, f"{problem}: {advice}")
        return frozenset(found)

    def constraint(self, key: Token, comparison: Token, *strings: Token) -> tuple[Token, Among]:
        if key not in _KEYS:
            raise self._error(key, f"unknown test {key}=: {suggestion(key, _KEYS)}")
        for string in strings:
            value = unquoted(string)
            if not forms_in(value):
                raise self._error(string, "there is no word between these quotes: write one")
            if key == "in" and value.upper() not in self._labels:
                advice = suggestion(value.upper(), self._labels)
                raise self._error(string, f"unknown label {string}: {advice}")
            if key == "lemma":
                self._check_lemma(value)
        return super().constraint(key, comparison, *strings)

    def test(self, categories: frozenset[str], *conditions: str | tuple[Token, Among]) -> Pattern:
        of_chunks = frozenset(name for name in categories if name.startswith("["))
        of_words = categories - of_chunks
        keyed = [condition for condition in conditions if not isinstance(condition, str)]
        for number, (key, among) in enumerate(keyed):
            if any(key == other for other, _ in keyed[:number]):
                raise self._error(key, f'{key} is tested twice: write {key}="a"|"b"')
            self._check_fits(key, among, of_chunks=bool(of_chunks), of_words=bool(of_words))
        common = [c for c in conditions if isinstance(c, str) or c[0] in ("form", "lemma")]
        variants = [self._as_features(*one) for one in keyed if one not in common]
        tests = [
            Builder.test(self, frozenset() if "*" in kind else kind, *common, *chain(*signed))
            for kind in filter(None, (of_chunks, of_words))
            for signed in product(*variants)
        ]
        return syntax.Choice(tuple(tests))

    def _check_fits(self, key: Token, among: Among, *, of_chunks: bool, of_words: bool) -> None:
        if key == "prep" and of_words:
            raise self._error(key, 'only a chunk has a preposition: write <CHUNK prep="…">')
        if key == "in" and of_chunks:
            raise self._error(key, 'only a word is in a chunk: write <ADJ in="…"> or the like')
        if key in ("form", "lemma") and not of_chunks:
            for value in among.values:
                if len(forms_in(value)) > 1:
                    remedy = f'write "{value}" alone, or test a chunk'
                    raise self._error(key, f'"{value}" is more than one word: {remedy}')

    def _as_features(self, key: Token, among: Among) -> list[list[str]]:
        """The signed features of each way to meet a condition."""
        names = [
            INSIDE + self._labels[value.upper()] if key == "in" else PREPOSITION + value
            for value in sorted(among.values)
        ]
        return [[f"-{name}" for name in names]] if among.negated else [[f"+{n}"] for n in names]

    def _check_lemma(self, value: str) -> None:
        if len(forms_in(value)) > 1:
            if key_of(value) not in self._lexicon.listed:
                warn(f'a head is seldom several words: "{value}" may be better as plain words')
            return
        entries = self._lexicon.entries(value)
        lemmas = sorted({plain(entry.lemma).lower() for entry in entries})
        # A feminine noun is its own lemma, whatever the dictionary files it under.
        is_noun = any(entry.category == "N" and entry.has("sing") for entry in entries)
        is_inflected = all(entry.category in ("N", "ADJ", "V", "AUX") for entry in entries)
        if entries and is_inflected and value not in lemmas and not is_noun:
            warn(f'"{value}" is a form of {" or ".join(lemmas)}: lemma= takes the lemma')

    def _words(self, token: Token, text: str) -> Pattern:
        if not (forms := forms_in(text)):
            raise self._error(token, "there is no word between these quotes: write one")
        return syntax.Sequence(tuple(map(_word, forms)))

    def _advice(self, expected: Collection[str], place: Place) -> str:
        if "LESSTHAN" not in expected:
            for name, text in _ADVICE.items():
                if name in expected:
                    return text
        return super()._advice(expected, place)


@v_args(inline=True)
class _SearchBuilder(_PatternBuilder):
    def search(self, pattern: Pattern) -> Pattern:
        return pattern

    def reference(self, name: Token) -> Pattern:
        """There are no rules to refer to, so a name is a word."""
        if name in self._labels.values() or name in CATEGORIES:
            raise self._error(name, f'write <{name}> for any {name}, or "{name}" for that word')
        return self._words(name, plain(name).lower())

    def _advice(self, expected: Collection[str], place: Place) -> str:
        if "MORETHAN" in expected or not {"LESSTHAN", "RPAR", "$END"} & {*expected}:
            return super()._advice(expected, place)
        rest = self._source.text.split("\n")[place.line - 1][place.column - 1 :]
        if not rest.strip() and "RPAR" in expected:
            return "a bracket is not closed: expected )"
        met = "=" if re.match(r"\w+\s*!?=", rest) else rest[:1]
        return _MISPLACED.get(met, 'expected a <test>, a "word" in straight quotes, or a bracket')
