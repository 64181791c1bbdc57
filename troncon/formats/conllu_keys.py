"""How chunks and notes are spelled in CoNLL-U: as keys in MISC, and as comments."""

import json
import re
from operator import add
from typing import Any
from urllib.parse import quote

import numpy as np

from troncon.arrays import Ints
from troncon.documents.batch import Batch
from troncon.formats.building import Malformed, read_json
from troncon.formats.columns import decimals, picked
from troncon.formats.forms import Forms, Tagging

OWN_COMMENTS = ("sent_id", "text")
KEYS = frozenset({"Chunk", "ChunkConfidence", "ChunkHead", "ChunkRule", "ChunkVoters"})

_UNSAFE_IN_MISC = re.compile(r"[\s\x00|,=%]")
_UNSAFE_IN_KEY = re.compile(r"[^\S ]|^ | $|[\x00=%]")


def chunk_keys(batch: Batch, forms: Forms, rows: Ints) -> list[list[str]]:
    """Our keys for some rows, each on one of the forms, as columns of strings to join."""
    start, end, base = forms.start[rows], forms.end[rows], forms.text_bounds[batch.sentence]
    tagging = Tagging.of(batch, forms, rows)
    (chunk, is_inside, opens), of_chunk = tagging, tagging.of_chunk
    is_head = is_inside & (of_chunk(batch.head_start) >= 0)
    is_head &= (of_chunk(base + batch.head_start) < end) & (start < of_chunk(base + batch.head_end))
    return [
        tagging.tags(batch, "Chunk=%s"),
        picked([*_details(batch), ""], np.where(opens, chunk, -1)),
        picked(["", "|ChunkHead=Yes"], is_head.astype(np.int64)),
    ]


def _details(batch: Batch) -> list[str]:
    """What goes on the first row of each chunk."""
    rules = [f"|ChunkRule={_in_misc(rule)}" if rule else "" for rule in batch.rules]
    confidences = decimals("|ChunkConfidence={}".format, batch.confidence)
    details = list(map(add, confidences, picked(rules, batch.rule)))
    for number, voters in enumerate(batch.voters or ()):
        if voters:
            details[number] += f"|ChunkVoters={','.join(map(_in_misc, voters))}"
    return details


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
