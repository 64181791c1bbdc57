"""Lexicon files, ours and users': lines such as `N+fem+sing: visio, pomme de pin`."""

import re
from collections.abc import Iterable, Iterator
from difflib import get_close_matches

from troncon.errors import error_at
from troncon.lexicon.readings import CATEGORIES, FEATURES, Entry, entry
from troncon.lexicon.spelling import plain

_NAME = re.compile(r"[A-Za-z]\w*", re.ASCII)
_HEADING = re.compile(rf"({_NAME.pattern}(?:\s*\+\s*{_NAME.pattern})*)\s*:(.*)", re.ASCII)
_FAULTY_HEADING = re.compile(r"(\w+(?:\s*\+[^+:,]*)+):.*")
_COMMENT = re.compile(r"^\s*#.*|\s#(?:\s.*|$)")
_ITEM = re.compile(r"(?:\\.|[^,\\])+")
_FORM_AND_LEMMA = re.compile(r"((?:\\.|[^=\\])*)(?:=(.*))?")
_EXAMPLE = "write a category, a colon and forms, as in `N+fem+sing: visio, pomme de pin`"
_OPPOSITES = [{"masc", "fem"}, {"sing", "plur"}]


def parse_table(lines: Iterable[str], source: str) -> Iterator[Entry]:
    """The entries of a file. A line that ends with a comma goes on to the next."""
    code = None
    for number, line in enumerate(lines, 1):
        line = _COMMENT.sub("", line).strip()
        if not line:
            continue
        if heading := _HEADING.fullmatch(line):
            code, line = _code(heading[1], source, number), heading[2]
        elif faulty := _FAULTY_HEADING.fullmatch(line):
            _refuse_features(faulty[1], source, number)
        if code is None:
            raise error_at(source, number, f"no category before {line[:40]!r}: {_EXAMPLE}")
        items = [item for item in _ITEM.findall(line) if item.strip()]
        if not items:
            raise error_at(source, number, f"no form after the category: {_EXAMPLE}")
        for item in items:
            yield _entry(item, code, source, number)
        if not line.endswith(",") or line.endswith("\\,"):
            code = None


def _code(heading: str, source: str, number: int) -> str:
    category, *features = "".join(heading.lower().split()).split("+")
    if category.upper() not in CATEGORIES:
        known = ", ".join(sorted(CATEGORIES))
        raise error_at(source, number, f"unknown category {category.upper()}: use one of {known}")
    for pair in _OPPOSITES:
        if pair <= set(features):
            problem = " and ".join(sorted(pair))
            raise error_at(source, number, f"{problem} together: to allow both, give neither")
    return "+".join([category.upper(), *features])


def _refuse_features(heading: str, source: str, number: int) -> None:
    """Name the feature that keeps a heading from being one, such as `fém`."""
    category, *features = map(str.strip, heading.split("+"))
    for feature in features if category.upper() in CATEGORIES else ():
        if not _NAME.fullmatch(feature):
            close = get_close_matches(feature.lower(), FEATURES, 1)
            remedy = "use letters without accents, digits and _" + "".join(
                f", as in {name}" for name in close
            )
            raise error_at(source, number, f"{feature[:40]!r} cannot name a feature: {remedy}")


def _entry(item: str, code: str, source: str, number: int) -> Entry:
    parts = _FORM_AND_LEMMA.fullmatch(item)
    form, lemma = map(_unescaped, parts.groups("")) if parts else ("", "")
    if not form or "=" in lemma:
        raise error_at(source, number, f"cannot read {item.strip()!r}: write `form = lemma`")
    return entry(form, code, lemma)


def _unescaped(text: str) -> str:
    return " ".join(plain(re.sub(r"\\(.)", r"\1", text) if "\\" in text else text).split())
