"""How chunks and notes are spelled in CoNLL-U: as keys in MISC, and as comments."""

import json
import re
from collections.abc import Sequence
from itertools import chain
from typing import Any, NamedTuple
from urllib.parse import quote

import numpy as np

from troncon.arrays import Ints, bounds_of, lengths_of, owners
from troncon.documents.batch import Batch
from troncon.documents.origin import spell
from troncon.formats.building import Malformed, read_json
from troncon.formats.columns import picked

OWN_COMMENTS = ("sent_id", "text")
KEYS = frozenset({"Chunk", "ChunkConfidence", "ChunkHead", "ChunkRule", "ChunkVoters"})

_UNSAFE_IN_MISC = re.compile(r"[\s\x00|,=%]")
_UNSAFE_IN_KEY = re.compile(r"[^\S ]|^ | $|[\x00=%]")


class Forms(NamedTuple):
    """The forms of a batch's sentences. Places count in `text`, which is theirs end to end."""

    text: str
    #: Where each sentence starts in `text`, and which form is its first.
    text_bounds: Ints
    bounds: Ints
    forms: list[str]
    sentence: Ints
    start: Ints
    end: Ints

    @classmethod
    def of(cls, texts: Sequence[str], forms: Sequence[Sequence[str]]) -> "Forms":
        text, flat, counts = "\n".join([*texts, ""]), list(chain(*forms)), lengths_of(forms)
        text_bounds = bounds_of(lengths_of(texts) + 1)
        return cls(text, text_bounds, bounds_of(counts), flat, owners(counts), *spell(text, flat))

    def misfits(self, batch: Batch) -> list[int]:
        """The sentences in which chunks overlap, or one starts or ends elsewhere than a form."""
        base = self.text_bounds[batch.sentence]
        opens, closes = np.zeros((2, len(self.text) + 1), bool)
        opens[self.start] = closes[self.end] = True
        start, end = base + batch.start, base + batch.end
        is_misfit = ~(opens[start] & closes[end])
        is_misfit[1:] |= start[1:] < end[:-1]
        return sorted(set(batch.sentence[is_misfit].tolist()))


def chunk_keys(batch: Batch, forms: Forms, rows: Ints) -> list[list[str]]:
    """Our keys for some rows, each on one of the forms, as columns of strings to join.

    Two rows may be on one form, as *de* and *le* are on *du*.
    """
    start, end, base = forms.start[rows], forms.end[rows], forms.text_bounds[batch.sentence]
    chunk = np.searchsorted(base + batch.start, start, "right") - 1

    def of_chunk(column: Ints) -> Ints:
        values: Ints = np.append(column, 0)[chunk]
        return values

    is_inside = (start < of_chunk(base + batch.end)) & (start < end)
    opens = is_inside & (np.diff(np.where(is_inside, chunk, -1), prepend=-1) != 0)
    is_head = is_inside & (of_chunk(batch.head_start) >= 0)
    is_head &= (of_chunk(base + batch.head_start) < end) & (start < of_chunk(base + batch.head_end))
    tags = ["Chunk=O", *(f"Chunk={prefix}-{label}" for label in batch.labels for prefix in "IB")]
    return [
        picked(tags, (1 + 2 * of_chunk(batch.label) + opens) * is_inside),
        picked([*_details(batch), ""], np.where(opens, chunk, -1)),
        picked(["", "|ChunkHead=Yes"], is_head.astype(np.int64)),
    ]


def _details(batch: Batch) -> list[str]:
    """What goes on the first row of each chunk."""
    rules = [f"|ChunkRule={_in_misc(rule)}" if rule else "" for rule in batch.rules]
    pairs = zip(batch.confidence.tolist(), picked(rules, batch.rule), strict=True)
    details = [f"|ChunkConfidence={odds}{rule}" if odds == odds else rule for odds, rule in pairs]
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
