"""What every HTML page is made of: files from `page_parts`, and text made safe."""

import base64
import hashlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from html import escape
from pathlib import Path
from string import Template
from typing import Any

from troncon.formats.markup_writing import safe_json
from troncon.pictures.drawing import showable

_PARTS = Path(__file__).with_name("page_parts")


def part(name: str) -> str:
    return (_PARTS / name).read_text(encoding="utf-8")


def as_html(text: str) -> str:
    return escape(showable(text))


def style_and_script(styles: Sequence[str], scripts: Sequence[str]) -> dict[str, str]:
    """Fields of a page. Its policy names the hash, so that no other script can run."""
    script = "\n".join(map(part, scripts))
    return {
        "style": "\n".join(map(part, ["base.css", *styles])),
        "script": script,
        "script_hash": base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    }


def listing_rows(rows: Iterable[Mapping[str, Any]]) -> str:
    return ",\n".join(map(safe_json, rows))


def listing(name: str, title: str, subtitle: str, bodies: Iterable[str]) -> Iterator[str]:
    """A page that lists rows, as a stream. `subtitle` is HTML, and bodies are `listing_rows`."""
    fields = style_and_script(["listing.css"], ["listing.js", f"{name}.js"])
    head, tail = part("listing.html").split("$rows")
    yield Template(head).substitute(
        fields, title=title, subtitle=subtitle, main=part(f"{name}.html")
    )
    for number, body in enumerate(filter(None, bodies)):
        yield ",\n" * (number > 0) + body
    yield tail
