"""Reading a grammar with those that it includes, and putting their rules together."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from troncon.files.reading import STDIN, StrPath, read_lines, source_name
from troncon.grammars.syntax import AVOID, Choice, Place, Rule, Source
from troncon.lexicon.spelling import INVISIBLE

#: The grammars that we ship, by the name of their annotation scheme.
SCHEMES = {name: Path(__file__).with_name(f"{name}.grammar") for name in ("easy", "np", "ftb")}
MAX_DEPTH = 20

_VISIBLE = str.maketrans("", "", INVISIBLE)
# Found without the parser, which our own grammars never need to import.
_INCLUDE = re.compile(r"^[^\S\n]*%include\b[^\S\n]*(?P<what>.*)", re.MULTILINE)
_WHAT = re.compile(r'(?:(?P<scheme>\w+)|"(?P<path>[^"\0]+)")\s*(?:#.*)?')
_HOW = f'write %include and one of {", ".join(SCHEMES)}, or a path in quotes, as in "mine.grammar"'


def read_source(path: StrPath) -> Source:
    """A grammar with the text of all that it includes, so that it can go to another machine."""
    included: dict[Path, Source] = {}
    return replace(_read(path, (), included), included=tuple(included.values()))


def _read(path: StrPath, callers: tuple[Path, ...], included: dict[Path, Source]) -> Source:
    """Each file goes into `included` once, after those that it includes."""
    text = "\n".join(read_lines(path)).translate(_VISIBLE)
    source = Source(source_name(path), unicodedata.normalize("NFC", text))
    callers = (*callers, Path(path).resolve())
    for line in _INCLUDE.finditer(source.text):
        column = line.start("what") - line.start() + 1
        place = Place(source.text.count("\n", 0, line.start()) + 1, column)
        other = _named(line["what"], Path() if path == STDIN else Path(path).parent)
        if other is None:
            raise source.error(place, _HOW)
        if not other.is_file():
            raise source.error(place, f"there is no file {other}: give its path from this file")
        if other.resolve() in callers:
            raise source.error(place, f"{other} would include itself: remove this line")
        if len(callers) > MAX_DEPTH:
            raise source.error(place, f"includes nest more than {MAX_DEPTH} deep: flatten them")
        if other.resolve() not in included:
            included[other.resolve()] = _read(
                other.absolute() if other == Path(STDIN) else other, callers, included
            )
    return source


def _named(what: str, folder: Path) -> Path | None:
    if not (match := _WHAT.fullmatch(what)):
        return None
    return folder / match["path"] if match["path"] else SCHEMES.get(match["scheme"])


def merged(files: Iterable[Sequence[Rule]], source: Source) -> list[Rule]:
    """The rules of some files. One that has an earlier file's name takes that rule's place."""
    rules: dict[str, Rule] = {}
    for own in files:
        defined: dict[str, Rule] = {}
        for rule in own:
            if rule.adds and (rule.name in rules or rule.name != AVOID):
                rules[rule.name] = _extended(rules.get(rule.name), rule, source)
            elif (first := defined.setdefault(rule.name, rule)) is rule:
                rules[rule.name] = rule
            else:
                message = f"{rule.name} is already defined on line {first.place.line}: rename one"
                raise source.error(rule.place, message)
    return list(rules.values())


def _extended(rule: Rule | None, more: Rule, source: Source) -> Rule:
    if rule is None:
        message = f"no earlier rule is named {more.name}: check the name, or write = for a new rule"
        raise source.error(more.place, message)
    if more.label not in (None, rule.label):
        message = f"{rule.name} does not have this label: leave the label out before |="
        raise source.error(more.place, message)
    return replace(rule, pattern=Choice((rule.pattern, more.pattern)))
