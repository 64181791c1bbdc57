"""JSON Lines: one field of each record is the text. `review.body` names a field inside another."""

import json
import math
import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

from troncon.errors import warn
from troncon.readers import tables
from troncon.readers.blocks import Block, note_names
from troncon.readers.source import Source

#: How deep a record may nest. Python's own writer and pickler give up at about a thousand.
MAX_NESTING = 100

_Record = dict[str, Any]
_SHAPE = 'write one record on each line, like {"text": "Il dort."}'
_ESCAPED_SURROGATE = re.compile(r"\\u[dD][89a-fA-F]")
_SURROGATE = re.compile("[\ud800-\udfff]")


def _number(written: str) -> float | str:
    """Data frames write NaN, which JSON has no number for."""
    return value if math.isfinite(value := float(written)) else written


_decode = json.JSONDecoder(parse_float=_number, parse_constant=str, strict=False).decode


def read(source: Source) -> Iterator[Block]:
    records = _records(source)
    sample = list(islice(records, tables.SAMPLE))
    if not sample:
        return
    path = _path([record for _, record in sample], source)
    names: dict[tuple[str, ...], list[str]] = {}
    lacking = []
    for number, record in chain(sample, records):
        text, others = _taken(record, path)
        if isinstance(text, dict | list):
            problem = f"the field {'.'.join(path)!r} is not a string"
            raise source.error(f"{problem}: name one that is with --column", number)
        if text is None and others is record:
            lacking.append(number)
        elif text is not None and str(text).strip():
            if (keys := tuple(others)) not in names:
                names = {keys: note_names(keys, ["row"])}
            yield Block(
                str(text), {"row": number, **dict(zip(names[keys], others.values(), strict=True))}
            )
    if lacking:
        problem = f"left out the records that have no field {'.'.join(path)!r} ({len(lacking):,})"
        warn(f"{source.name}:{lacking[0]}: {problem}")


def _records(source: Source) -> Iterator[tuple[int, _Record]]:
    for number, line in enumerate(source.text_lines(), 1):
        if line := line.lstrip("\ufeff").strip():
            record = _record(line, source, number)
            if not isinstance(record, dict | str):
                raise source.error(f"this line is not a record: {_SHAPE}", number)
            yield number, {"text": record} if isinstance(record, str) else record


def _record(line: str, source: Source, number: int) -> Any:
    try:
        record = _decode(line)
        if line.count("[") + line.count("{") > MAX_NESTING and _depth(record) > MAX_NESTING:
            raise RecursionError
        if _ESCAPED_SURROGATE.search(line):  # half an emoji, where a message was cut short
            record = _decode(_SURROGATE.sub("\ufffd", json.dumps(record, ensure_ascii=False)))
    except json.JSONDecodeError as error:
        problem = f"not JSON at column {error.colno} ({error.msg})"
        raise source.error(f"{problem}: {_SHAPE}", number) from None
    except RecursionError:
        raise source.error(f"this nests over {MAX_NESTING} deep: flatten it", number) from None
    except ValueError:
        raise source.error("a number is too long: put it in quotes", number) from None
    return record


def _depth(value: Any) -> int:
    inner = (
        value.values() if isinstance(value, dict) else value if isinstance(value, list) else None
    )
    return 0 if inner is None else 1 + max(map(_depth, inner), default=0)


def _path(sample: list[_Record], source: Source) -> tuple[str, ...]:
    """The keys that lead to the text."""
    paths: dict[str, tuple[str, ...]] = {}
    columns: dict[str, list[Any]] = {}
    for path, value in chain.from_iterable(map(_leaves, sample)):
        paths.setdefault(name := ".".join(path), path)
        columns.setdefault(name, []).append(value)
    return paths[tables.choose(columns, source.column, source.name)]


def _leaves(record: _Record) -> Iterator[tuple[tuple[str, ...], Any]]:
    for key, value in record.items():
        if isinstance(value, dict):
            yield from (((key, *path), leaf) for path, leaf in _leaves(value))
        else:
            yield (key,), value


def _taken(record: _Record, path: tuple[str, ...]) -> tuple[Any, _Record]:
    """The value at a path, and the record without it: the very same one, if it has none."""
    key, *inner = path
    if key not in record or (inner and not isinstance(record[key], dict)):
        return None, record
    others = dict(record)
    if not inner:
        return others.pop(key), others
    text, others[key] = _taken(record[key], tuple(inner))
    return text, record if others[key] is record[key] else others
