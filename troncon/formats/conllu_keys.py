"""How chunks and notes are spelled in CoNLL-U: as keys in MISC, and as comments."""

import json
import re
from typing import Any
from urllib.parse import quote

from troncon.arrays import Ints
from troncon.documents.batch import Batch
from troncon.formats.building import Malformed, read_json
from troncon.formats.cells import Cells, decimals, either, joined, spelled_once, strings
from troncon.formats.forms import Forms, Tagging

OWN_COMMENTS = ("sent_id", "text")
KEYS = frozenset({"Chunk", "ChunkConfidence", "ChunkHead", "ChunkRule", "ChunkVoters"})

_UNSAFE_IN_MISC = re.compile(r"[\s\x00|,=%]")
_UNSAFE_IN_KEY = re.compile(r"[^\S ]|^ | $|[\x00=%]")


def chunk_keys(batch: Batch, forms: Forms, rows: Ints, before: str = "") -> list[Cells]:
    """Our keys for some rows, each on one of the forms, as columns to join."""
    tagging = Tagging.of(batch, forms, rows)
    details = [_details(batch)[tagging.chunk].where(tagging.opens)] if len(batch.start) else []
    return [
        tagging.tags(batch, f"{before}Chunk=%s"),
        *details,
        either("", "|ChunkHead=Yes", tagging.on_head(batch, forms, rows)),
    ]


def _details(batch: Batch) -> Cells:
    """What goes on the first row of each chunk."""
    rules = [f"|ChunkRule={_in_misc(rule)}" if rule else "" for rule in batch.rules]
    columns = [*decimals("|ChunkConfidence=", batch.confidence), strings(rules)[batch.rule]]
    if batch.voters and any(batch.voters):
        columns.append(spelled_once(_voters, batch.voters))
    return joined(columns)


def _voters(voters: tuple[str, ...]) -> str:
    return f"|ChunkVoters={','.join(map(_in_misc, voters))}" if voters else ""


def _in_misc(value: str) -> str:
    return _UNSAFE_IN_MISC.sub(lambda match: quote(match[0]), value)


def comment(key: str, value: Any) -> str:
    """JSON, but a string goes without quotes if it reads back the same."""
    is_plain = isinstance(value, str) and value.isprintable() and value == value.strip()
    written = value if is_plain and read_value(value) == value else json.dumps(value)
    return f"# {_UNSAFE_IN_KEY.sub(lambda match: quote(match[0]), key)} = {written}"


def read_value(value: str) -> Any:
    if value[:1] not in '"[{-0123456789tfn ':  # no JSON, and failing costs more than looking
        return value
    try:
        return read_json(value)
    except Malformed:
        return value
