"""A grammar as parsed: rules, and the patterns that they are made of."""

from dataclasses import dataclass
from typing import NamedTuple

from troncon.errors import TronconError

#: The label of rules for what may stay outside every chunk and still count as covered.
OUTSIDE = "-"
#: The name of the rule that gathers what mode `optimal` does without, if it can.
AVOID = "%avoid"


class Place(NamedTuple):
    line: int
    column: int
    #: The name of its file, if that is an included one.
    file: str = ""


@dataclass(frozen=True)
class Source:
    name: str
    text: str
    #: All the files that it includes, directly or not, each before those that include it.
    included: tuple["Source", ...] = ()

    def error(self, place: Place, message: str) -> TronconError:
        """An error that shows its line, with a caret under the place."""
        source = next((one for one in self.included if one.name == place.file), self)
        line = source.text.split("\n")[place.line - 1].replace("\t", " ")
        skipped = max(0, place.column - 80)
        caret = " " * (place.column - 1 - skipped) + "^"
        shown = line[skipped : skipped + 120]
        return TronconError(
            f"{source.name}:{place.line}:{place.column}: {message}\n  {shown}\n  {caret}"
        )


class Among(NamedTuple):
    """A condition on a form or a lemma. By default it always holds."""

    values: frozenset[str] = frozenset()
    negated: bool = True


class Test(NamedTuple):
    """What one reading of a token must be. With no category, any will do."""

    categories: frozenset[str] = frozenset()
    required: frozenset[str] = frozenset()
    forbidden: frozenset[str] = frozenset()
    form: Among = Among()
    lemma: Among = Among()


# Patterns compare by identity, so that the compiler can remember each cheaply.
@dataclass(frozen=True, eq=False)
class WordPattern:
    test: Test


@dataclass(frozen=True, eq=False)
class Reference:
    name: str
    place: Place


@dataclass(frozen=True, eq=False)
class Sequence:
    parts: tuple["Pattern", ...]


@dataclass(frozen=True, eq=False)
class Choice:
    parts: tuple["Pattern", ...]


@dataclass(frozen=True, eq=False)
class Repeat:
    part: "Pattern"
    least: int
    most: int | None


@dataclass(frozen=True, eq=False)
class Head:
    part: "Pattern"


@dataclass(frozen=True, eq=False)
class Marked:
    part: "Pattern"


@dataclass(frozen=True, eq=False)
class Agreement:
    part: "Pattern"


Pattern = WordPattern | Reference | Sequence | Choice | Repeat | Head | Marked | Agreement


@dataclass(frozen=True)
class Rule:
    name: str
    #: None for a part, which only other rules use.
    label: str | None
    pattern: Pattern
    place: Place
    #: Whether it is one more choice for an earlier rule of that name.
    adds: bool = False
