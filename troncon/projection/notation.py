"""Projection files: their statements read, checked and built into rules."""

import os
import re
from collections.abc import Iterator
from difflib import get_close_matches
from functools import cache
from pathlib import Path

from lark import Lark, Token, Transformer, UnexpectedInput, UnexpectedToken, v_args
from lark.exceptions import VisitError

from troncon.errors import TronconError, error_at
from troncon.files.reading import STDIN, StrPath, read_lines
from troncon.formats.building import Malformed, read_label
from troncon.projection import patterns
from troncon.projection.engine import LABEL, OUTSIDE, Projection, Rule
from troncon.projection.patterns import Choice, Pattern, Phrases, Repeat, Series, Test
from troncon.projection.words import lookup_form

SHIPPED = Path(__file__).with_name("rules")
#: The shipped files that make chunks by themselves. The others are there to be included.
SHIPPED_NAMES = ("ud", "ftb", "ud_to_np", "ud_to_ftb", "ftb_to_np", "ftb_to_ftb")
#: Limits on a pattern with every name in it written out.
MAX_SIZE, MAX_DEPTH = 5_000, 100

#: What each kind of analysis says of a word. Rules may set further attributes of their own.
ATTRIBUTES = {
    "ud": {"form", "shape", "tag", "lemma", "xpos", "rel", "feature", "side", LABEL},
    "ftb": {"form", "shape", "tag", "phrase", "function", "parent", "opens", "compound", LABEL}
    | {"host", "continues"},
}


def load(path: StrPath) -> Projection:
    builder = _Builder()
    builder.read(_located(path))
    if builder.kind is None or not builder.rules:
        raise error_at(path, None, "no rule here: write one, such as [tag=ADV] -> GR")
    return Projection(builder.kind, tuple(builder.rules))


@cache
def shipped(name: str) -> Projection:
    return load(SHIPPED / f"{name}.rules")


def _located(path: StrPath) -> Path:
    """A user's file; or else, for a bare name, the shipped file that has it."""
    name = os.fspath(path)
    is_here = os.path.exists(name) and not Path(name).is_dir()  # noqa: PTH110
    if is_here or name != Path(name).name or name == STDIN:
        return Path(name)
    if (stem := name.removesuffix(".rules")) not in SHIPPED_NAMES:
        remedy = f"give a file, or one of {', '.join(SHIPPED_NAMES)}"
        raise error_at(name or '""', None, f"no such rules: {remedy}")
    return SHIPPED / f"{stem}.rules"


@cache
def _parser() -> Lark:
    return Lark.open("notation.lark", rel_to=__file__, parser="lalr")


def _statements(path: Path) -> Iterator[tuple[int, str]]:
    """Each statement and its first line. An indented line continues the one before."""
    first, lines = 0, list[str]()
    for number, line in enumerate(read_lines(path), 1):
        is_content = bool(line.strip()) and not line.lstrip().startswith("#")
        if is_content and not (lines and line[0].isspace()):
            if lines:
                yield first, "\n".join(lines).rstrip()
            first, lines = number, [line]
        elif lines:
            lines.append(line if is_content else "")
    if lines:
        yield first, "\n".join(lines).rstrip()


def _syntax_error(path: Path, first: int, statement: str, error: UnexpectedInput) -> TronconError:
    ends_early = isinstance(error, UnexpectedToken) and error.token.type == "$END"
    lines = statement.split("\n")
    row, column = (len(lines), len(lines[-1]) + 1) if ends_early else (error.line, error.column)
    cause = "this statement is unfinished" if ends_early else "unexpected text"
    remedy = "write NAME = PATTERN or PATTERN -> LABEL, and indent only the lines that continue one"
    shown = f"  {lines[row - 1].replace(chr(9), ' ')}\n  {'^':>{column}}"
    return error_at(path, first + row - 1, f"{cause}: {remedy}\n{shown}")


@v_args(inline=True)
class _Builder(Transformer[Token, None]):
    """Builds statements in order: each method is named after a branch of `notation.lark`."""

    def __init__(self) -> None:
        super().__init__()
        self.kind: str | None = None
        self.rules: list[Rule] = []
        self._names: dict[str, Pattern] = {}
        self._attributes: set[str] = set()
        self._open: list[Path] = []
        self._line = 0

    def read(self, path: Path) -> None:
        self._open.append(path)
        for self._line, statement in _statements(path):
            try:
                tree = _parser().parse(statement)
                if self.kind is None and tree.data != "heading":
                    raise self._error("say first what the rules read: `for ud` or `for ftb`")
                self.transform(tree)
            except UnexpectedInput as error:
                raise _syntax_error(path, self._line, statement, error) from None
            except (VisitError, RecursionError) as error:
                cause = getattr(error, "orig_exc", error)
                raise self._too_large() if isinstance(cause, RecursionError) else cause from None
        self._open.pop()

    def heading(self, name: Token) -> None:
        if name.lower() not in ATTRIBUTES or self.kind not in (None, name.lower()):
            expected = " or ".join(f"`for {kind}`" for kind in ATTRIBUTES)
            raise self._error(f"`for {name}` does not fit: write one of {expected}", name)
        self.kind = name.lower()
        self._attributes |= ATTRIBUTES[self.kind]

    def include(self, quoted: Token) -> None:
        places = [folder / quoted[1:-1] for folder in (self._open[-1].parent, SHIPPED)]
        reading = {path.resolve() for path in self._open}
        for path in filter(os.path.isfile, places):
            if path.resolve() not in reading:
                return self.read(path)
        raise self._error(f"cannot include {quoted}: name another file, beside this one or shipped")

    def definition(self, name: Token, pattern: Pattern) -> None:
        self._names[name] = self._bounded(pattern)

    def plain_rule(self, body: Pattern, action: tuple[str, str]) -> None:
        self.rule(None, body, None, action)

    def rule(
        self, before: Pattern | None, body: Pattern, after: Pattern | None, action: tuple[str, str]
    ) -> None:
        left, middle, right = (self._bounded(part or Series(())) for part in (before, body, after))
        self.rules.append(Rule(left, middle, right, *action, f"{self._open[-1].name}:{self._line}"))

    def action(self, name: Token, value: Token | None) -> tuple[str, str]:
        if value is None or name == LABEL:
            try:
                label = read_label(str(value or name))
            except Malformed as fault:
                raise self._error(str(fault), name) from None
            return LABEL, OUTSIDE if label.upper() == OUTSIDE else label
        if name == "form":
            raise self._error("a rule cannot change a form: set another attribute", name)
        self._attributes.add(name)
        return str(name), str(value)

    def choice(self, *options: Pattern) -> Pattern:
        if len(options) == 1:
            return options[0]
        tests = [option for option in options if isinstance(option, Test)]
        return patterns.any_of(tests) if len(tests) == len(options) else Choice(options)

    def series(self, *parts: Pattern) -> Pattern:
        return parts[0] if len(parts) == 1 else Series(parts)

    def repeat(self, pattern: Pattern, sign: Token) -> Pattern:
        return Repeat(pattern, str(sign))

    def reference(self, name: Token) -> Pattern:
        if name not in self._names:
            raise self._unknown("name", name, set(self._names), "define it on an earlier line")
        return self._names[name]

    def literal(self, quoted: Token) -> Pattern:
        options = _options(quoted)
        return Phrases(options) if " " in "".join(options) else patterns.having("form", options)

    def word(self, *tests: Test) -> Test:
        return tests[0] if len(tests) == 1 else patterns.all_of(tests)

    def equal(self, attribute: Token, values: Token) -> Test:
        if attribute not in self._attributes:
            remedy = f"use one of {', '.join(sorted(self._attributes))}"
            raise self._unknown("attribute", attribute, self._attributes, remedy)
        spelled = lookup_form(values) if attribute in ("form", "lemma") else str(values)
        return patterns.having(str(attribute), spelled.split("|"))

    def unequal(self, attribute: Token, values: Token) -> Test:
        return patterns.negated(self.equal(attribute, values))

    def class_of_words(self, name: Token) -> Test:
        if not isinstance(pattern := self.reference(name), Test):
            raise self._error(f"{name} can be several words: use it outside the brackets", name)
        return pattern

    def forms(self, quoted: Token) -> Test:
        return patterns.having("form", [option.replace(" ", "") for option in _options(quoted)])

    def negation(self, test: Test) -> Test:
        return patterns.negated(test)

    def relative(self, name: Token, test: Test) -> Test:
        if name not in ("head", "child"):
            raise self._error(f"unknown relative {name}: write head. or child.", name)
        return patterns.with_head(test) if name == "head" else patterns.with_child(test)

    def _bounded(self, pattern: Pattern) -> Pattern:
        if pattern.size > MAX_SIZE or pattern.depth > MAX_DEPTH:
            raise self._too_large()
        return pattern

    def _too_large(self) -> TronconError:
        limits = f"over {MAX_SIZE:,} parts or {MAX_DEPTH} levels"
        return self._error(f"this pattern has {limits}: split it into several rules")

    def _unknown(self, what: str, name: Token, known: set[str], remedy: str) -> TronconError:
        close = get_close_matches(name, known, 1)
        advice = f"did you mean {close[0]}?" if close else remedy
        return self._error(f"unknown {what} {name}: {advice}", name)

    def _error(self, message: str, token: Token | None = None) -> TronconError:
        row = token.line if token is not None and token.line else 1
        return error_at(self._open[-1], self._line + row - 1, message)


def _options(quoted: str) -> list[str]:
    unescaped = re.sub(r"\\(.)", r"\1", quoted[1:-1])
    return [" ".join(map(lookup_form, option.split())) for option in unescaped.split("|")]
