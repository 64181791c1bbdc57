"""From the text of a grammar to its rules."""

import re
from collections.abc import Collection
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import Any

from lark import Lark, Token, UnexpectedCharacters, UnexpectedToken, v_args
from lark.exceptions import VisitError
from lark.visitors import Transformer_NonRecursive

from troncon.errors import TronconError
from troncon.grammars import syntax
from troncon.grammars.includes import merged
from troncon.grammars.syntax import AVOID, Among, Pattern, Place, Rule, Source, Test
from troncon.lexicon.readings import CATEGORIES
from troncon.lexicon.spelling import plain

MAX_COUNT = 100
NOTATION = Path(__file__).with_name("notation.lark")

_QUANTIFIERS = {"?": (0, 1), "*": (0, None), "+": (1, None)}
_EASY_LABELS = frozenset({"GN", "GP", "NV", "PV", "GA", "GR"})
#: What to say when the parser could have gone on with some terminal. The first that fits counts.
_ADVICE = {
    "MORETHAN": "this test is not closed: expected +feature, -feature, form=, lemma= or >",
    "CATEGORY": "expected a category, as in <N> or <N|ADJ>, or * for any",
    "LABEL": "expected a label, as in [GN], or [-]",
    "RSQB": "expected ] after the label",
    "EQUAL": "expected = after the name of the rule",
    "RPAR": "a bracket is not closed: expected )",
    "LESSTHAN": 'expected a <test>, a "form", the name of a rule, or a bracket',
    "STRING": 'expected a form in straight double quotes, as in "de"',
}
_DIRECTIVES = "expected %include on a line of its own, or %avoid after a whole rule"
_EXPECTED_RULE = "expected a rule, as in `[GN] name = <DET> @<N>` or `name = <ADJ>`"


def parse(source: Source, features: Collection[str]) -> list[Rule]:
    """The rules of a grammar, whose tests may use the given features."""
    builders = [Builder(one, features, one.name) for one in source.included]
    return merged((one.build(_parser()) for one in [*builders, Builder(source, features)]), source)


@cache
def _parser() -> Lark:
    return Lark(NOTATION.read_text("utf-8"), parser="lalr")


def suggestion(name: str, known: Collection[str]) -> str:
    close = get_close_matches(name, known, 1)
    return f"did you mean {close[0]}?" if close else f"use one of {', '.join(sorted(known))}"


def _place(token: Token, file: str = "") -> Place:
    return Place(token.line or 1, token.column or 1, file)


def unquoted(token: Token) -> str:
    return plain(re.sub(r"\\(.)", r"\1", token[1:-1])).lower()


@v_args(inline=True)
class Builder(Transformer_NonRecursive[Token, list[Rule]]):
    """One method per alias of `notation.lark`. The patterns of a search extend both."""

    def __init__(self, source: Source, features: Collection[str], file: str = "") -> None:
        """`file` is the name of the source, if another includes it."""
        super().__init__()
        self._source, self._features, self._file = source, features, file

    def build(self, parser: Lark) -> Any:
        try:
            return self.transform(parser.parse(self._source.text))
        except (UnexpectedCharacters, UnexpectedToken) as error:
            raise self._syntax_error(error) from None
        except VisitError as error:
            raise error.orig_exc from None

    def start(self, *rules: Rule) -> list[Rule]:
        return list(rules)

    def part_rule(self, name: Token, sign: Token, pattern: Pattern) -> Rule:
        return Rule(str(name), None, pattern, _place(name, self._file), adds=sign == "|=")

    def chunk_rule(self, label: Token, name: Token, sign: Token, pattern: Pattern) -> Rule:
        spelling = label.upper() if label.upper() in _EASY_LABELS else str(label)
        return Rule(str(name), spelling, pattern, _place(name, self._file), adds=sign == "|=")

    def avoid(self, keyword: Token, *parts: Pattern) -> Rule:
        if not all(isinstance(part, syntax.WordPattern | syntax.Reference) for part in parts):
            raise self._error(keyword, "list tests and names of rules, as in %avoid <*+unlikely>")
        return Rule(AVOID, None, syntax.Choice(parts), _place(keyword, self._file), adds=True)

    def choice(self, *parts: Pattern) -> Pattern:
        return syntax.Choice(parts)

    def sequence(self, *parts: Pattern) -> Pattern:
        return syntax.Sequence(parts)

    def repeat(self, part: Pattern, quantifier: Token) -> Pattern:
        if quantifier in _QUANTIFIERS:
            return syntax.Repeat(part, *_QUANTIFIERS[quantifier])
        counts = [count.strip()[:9] for count in quantifier[1:-1].split(",")]
        least, most = int(counts[0]), int(counts[-1]) if counts[-1] else None
        if most is not None and (most < least or most == 0):
            raise self._error(quantifier, "write {least,most}, with most above 0 and least")
        if (most or least) > MAX_COUNT:
            raise self._error(quantifier, f"a count above {MAX_COUNT}: use * or + instead")
        return syntax.Repeat(part, least, most)

    def unamb(self, part: Pattern) -> Pattern:
        return syntax.Marked(part)

    def head(self, part: Pattern) -> Pattern:
        return syntax.Head(part)

    def agreement(self, part: Pattern) -> Pattern:
        return syntax.Agreement(part)

    def reference(self, name: Token) -> Pattern:
        return syntax.Reference(str(name), _place(name, self._file))

    def form(self, string: Token) -> Pattern:
        return syntax.WordPattern(Test(form=Among(frozenset({unquoted(string)}), negated=False)))

    def categories(self, *names: Token) -> frozenset[str]:
        for name in names:
            if name != "*" and name.upper() not in CATEGORIES:
                advice = suggestion(name.upper(), CATEGORIES)
                raise self._error(name, f"unknown category {name}: {advice}")
        return frozenset() if "*" in names else frozenset(name.upper() for name in names)

    def feature(self, signed: Token) -> str:
        name = signed[1:].lower()
        if name == "unamb":
            raise self._error(signed, "+UNAMB goes after the test, as in <DET>+UNAMB")
        if name not in self._features:
            raise self._error(signed, f"unknown feature {name}: {suggestion(name, self._features)}")
        return signed[0] + name

    def constraint(self, key: Token, comparison: Token, *strings: Token) -> tuple[Token, Among]:
        return key, Among(frozenset(map(unquoted, strings)), negated=comparison == "!=")

    def test(self, categories: frozenset[str], *conditions: str | tuple[Token, Among]) -> Pattern:
        signed = [condition for condition in conditions if isinstance(condition, str)]
        among: dict[str, Among] = {}
        for key, values in (c for c in conditions if not isinstance(c, str)):
            if key in among:
                raise self._error(key, f'{key} is tested twice: write {key}="a"|"b"')
            among[str(key)] = values
        required = frozenset(name[1:] for name in signed if name[0] == "+")
        forbidden = frozenset(name[1:] for name in signed if name[0] == "-")
        return syntax.WordPattern(Test(categories, required, forbidden, **among))

    def _error(self, token: Token, message: str) -> TronconError:
        return self._source.error(_place(token), message)

    def _syntax_error(self, error: UnexpectedCharacters | UnexpectedToken) -> TronconError:
        place = Place(error.line, error.column)
        if isinstance(error, UnexpectedToken) and error.token.type == "$END":
            place = Place(error.token.end_line or 1, error.token.end_column or 1)
        expected = error.accepts if isinstance(error, UnexpectedToken) else error.allowed
        return self._source.error(place, self._advice(expected, place))

    def _advice(self, expected: Collection[str], place: Place) -> str:
        if self._source.text.split("\n")[place.line - 1][place.column - 1 :].startswith("%"):
            return _DIRECTIVES
        return next((text for name, text in _ADVICE.items() if name in expected), _EXPECTED_RULE)
