"""What every rates file has, whatever it rates: JSON with a format version, a kind and voters."""

import json
import os
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

from troncon.errors import TronconError, error_at
from troncon.files.reading import StrPath, read_text, source_name
from troncon.files.writing import write_text

FORMAT, VERSION = "troncon-rates", 1
REMEDY = "make it again with troncon calibrate"
#: Far above any fitted weight, and low enough for sums of them to stay finite.
_LARGEST = 1e6


class _Rates(Protocol):
    @property
    def voters(self) -> Mapping[str, object]: ...


R = TypeVar("R", bound=_Rates)


@dataclass(frozen=True)
class Section:
    """A JSON object in a rates file, whose fields are checked as they are read."""

    source: str
    fields: Mapping[str, Any]
    place: str = ""

    def section(self, key: str) -> "Section":
        if not isinstance(fields := self.fields.get(key), dict):
            raise self._damaged(key, "an object")
        return Section(self.source, fields, f"{self.place}{key}.")

    def number(self, key: str, low: float = -_LARGEST, high: float = _LARGEST) -> float:
        value = self.fields.get(key)
        if not isinstance(value, int | float) or not low <= value <= high:
            raise self._damaged(key, f"a number from {low:g} to {high:g}")
        return float(value)

    def numbers(self, low: float = -_LARGEST, high: float = _LARGEST) -> dict[str, float]:
        return {key: self.number(key, low, high) for key in self.fields}

    def one_of(self, key: str, options: Collection[str]) -> str:
        if not isinstance(value := self.fields.get(key), str) or value not in options:
            raise self._damaged(key, f"one of {', '.join(options)}")
        return value

    def _damaged(self, key: str, expected: str) -> TronconError:
        return error_at(self.source, None, f"{self.place}{key} should be {expected}: {REMEDY}")


def write(path: StrPath | None, kind: str, fields: Mapping[str, Any]) -> None:
    """Store `fields`, in which `voters` is an object with one key for each voter's name."""
    content = {"format": FORMAT, "version": VERSION, "kind": kind, **fields}
    write_text([json.dumps(content, ensure_ascii=False, indent=1), "\n"], path)


def read(path: StrPath, kind: str) -> Section:
    source = source_name(path)
    fields = _parse(read_text(path), source)
    if not isinstance(fields, dict) or fields.get("format") != FORMAT:
        raise error_at(source, None, f"this is not a rates file: {REMEDY}")
    content = Section(source, fields)
    if (version := content.number("version", 1)) > VERSION:
        cause = f"these rates have format version {version:g}, from a newer Tronçon"
        raise error_at(source, None, f"{cause}: upgrade, or {REMEDY}")
    if fields.get("kind") != kind:
        cause = f"these rates are for {fields.get('kind')}, not {kind}"
        raise error_at(source, None, f"{cause}: run troncon calibrate on gold {kind}")
    return content


def for_voters(rates: StrPath | R, load: Callable[[StrPath], R], voting: Collection[str]) -> R:
    """Rates, or those of a file, if they were made for these voters."""
    source = "rates"
    if isinstance(rates, str | os.PathLike):
        source, rates = source_name(rates), load(rates)
    _check_voters(source, rates.voters, voting)
    return rates


def _check_voters(source: str, rated: Collection[str], voting: Collection[str]) -> None:
    if set(rated) != set(voting):
        raise error_at(
            source,
            None,
            f"these rates were made for the voters {', '.join(sorted(rated))}, not for "
            f"{', '.join(sorted(voting))}: give the same names with NAME=VOTER, or calibrate again",
        )


def _parse(text: str, source: str) -> object:
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        line = getattr(error, "lineno", None)
        raise error_at(source, line, f"this is not the JSON of a rates file: {REMEDY}") from None
