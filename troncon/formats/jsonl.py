"""JSON Lines: a sentence on each line, with its exact text and all that is known of its chunks."""

import json
from collections.abc import Iterable, Iterator
from json.encoder import encode_basestring
from operator import itemgetter
from typing import Any

import numpy as np

from troncon.documents.batch import Batch
from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence
from troncon.documents.origin import Origin
from troncon.documents.quick import new_chunk
from troncon.errors import error_at
from troncon.formats import json_words
from troncon.formats.building import GROUPS, Malformed, Sentences, facts_of, read_chunk, read_json
from troncon.formats.cells import (
    Cells,
    decimals,
    either,
    joined,
    large_numbers,
    numbers,
    repeated,
    spelled_once,
    strings,
    written,
)
from troncon.formats.escaping import Escaper, Page
from troncon.formats.opening import Opened

_OWN_KEYS = ("text", "offset", "chunks")
_TIDY_KEYS = ("start", "end", "label", "text", "head", "head_span", "rule")
_TIDY_FIELDS = itemgetter(*_TIDY_KEYS)
_SHAPE = '{"text": "Il dort.", "chunks": [{"start": 0, "end": 7, "label": "NV"}]}'
# JSON allows the last three as they are, but many readers of lines would break there.
_ESCAPER = Escaper({c: json.dumps(c)[1:-1] for c in [*map(chr, range(32)), *'"\\\x85\u2028\u2029']})
_dumps = json.JSONEncoder(ensure_ascii=False).encode


def render(sentences: Iterable[Sentence], before: int = 0, *, words: bool = False) -> bytes:
    """The lines of a batch: a table of its chunks, then one of its sentences."""
    batch = Batch.of(sentences)
    page = _ESCAPER.page(batch.sentences)
    offsets, sample, samples = batch.facts
    columns = [*_span_columns(batch, page), *_head_columns(batch, page), *_detail_columns(batch)]
    # Words that were read from JSON Lines stay, as any other key would.
    are_wanted = [words or _has_json_words(one) for one in samples]
    has_words = np.array(are_wanted, bool)[sample]
    if is_worded := has_words.any():
        columns[-1:-1] = json_words.chunk_columns(batch, page, has_words)
    facts = [f'{_facts(*pair)}, "chunks": [' for pair in zip(samples, are_wanted, strict=True)]
    records = [
        repeated('{"text": "', len(batch)),
        page.lines(),
        *large_numbers('", "offset": ', offsets),
        strings(facts)[sample],
        joined(columns).runs(batch.bounds, less=len(", ")),
        repeated("]" if is_worded else "]}\n", len(batch)),
    ]
    if is_worded:
        records += *json_words.sentence_columns(batch, page, has_words), repeated("}\n", len(batch))
    return written(records)


def _has_json_words(sentence: Sentence) -> bool:
    return sentence.origin is not None and sentence.origin.words is not None


def _span_columns(batch: Batch, page: Page) -> Iterator[Cells]:
    yield numbers('{"start": %d, "end": ', batch.start)
    yield numbers('%d, "label": ', batch.end)
    yield strings([f'{_dumps(label)}, "text": "' for label in batch.labels])[batch.label]
    yield page.cells(batch.sentence, batch.start, batch.end)


def _head_columns(batch: Batch, page: Page) -> Iterator[Cells]:
    """These close the string that the chunk's text left open."""
    is_known = batch.head_start >= 0
    start, end = np.where(is_known, batch.head_start, -1), np.where(is_known, batch.head_end, -1)
    yield either('"', '", "head": "', is_known)
    if is_known.any():
        yield page.cells(batch.sentence, np.maximum(start, 0), np.maximum(end, 0))
        yield numbers('", "head_span": [%d, ', start)
        yield numbers("%d]", end)


def _detail_columns(batch: Batch) -> Iterator[Cells]:
    if batch.source_spans is not None:
        start, end = batch.source_spans.T
        span = *large_numbers(', "source_span": [', start), *large_numbers(", ", end, "]")
        yield from (column.where(start >= 0) for column in span)
    if not np.isnan(batch.confidence).all():
        yield from decimals(', "confidence": ', batch.confidence)
    if batch.voters and any(batch.voters):
        yield spelled_once(lambda some: f', "voters": {_dumps(some)}' * bool(some), batch.voters)
    endings = ["}, " if rule is None else f', "rule": {_dumps(rule)}}}, ' for rule in batch.rules]
    yield strings(endings)[batch.rule]


def _facts(sentence: Sentence, has_words: bool) -> str:
    if not sentence.notes:
        return f', "source": {encode_basestring(sentence.source)}' if sentence.source else ""
    facts = {key: value for key, value in facts_of(sentence).items() if key not in _OWN_KEYS}
    if has_words and "words" in facts:  # the user's own, such as a column of word counts
        name = "column_words"
        while name in facts:
            name = f"column_{name}"
        facts[name] = facts.pop("words")
    return f", {_dumps(facts)[1:-1]}" if facts else ""


def parse(opened: Opened) -> Iterator[Sentence]:
    sentences = Sentences(opened.source, opened.only_votes)
    if opened.first_line > 1:  # a later piece of a file, whose offsets stay negative until stated
        sentences.offset = -(1 << 62)
    for number, line in opened.numbered_lines():
        if not line.strip():
            continue
        try:
            sentence, agrees = _sentence(_record(line), sentences)
        except Malformed as fault:
            raise error_at(opened.source, number, str(fault)) from None
        if not agrees:
            problem = "the text of a chunk is not at its offsets, and the offsets were followed"
            remedy = "count code points in the sentence's text"
            opened.remarks.once("offsets", f"{opened.source}:{number}: {problem}: {remedy}")
        yield sentence


def _record(line: str) -> dict[str, Any]:
    try:
        record = read_json(line.strip())
    except Malformed as fault:
        raise Malformed(f"{fault}: write each sentence on one line, like {_SHAPE}") from None
    if not isinstance(record, dict) or not isinstance(record.get("text"), str):
        raise Malformed(f'this line has no "text": write each sentence like {_SHAPE}')
    return record


def _sentence(record: dict[str, Any], sentences: Sentences) -> tuple[Sentence, bool]:
    """A sentence, and whether the texts given for its chunks agree with their offsets."""
    text, offset, chunks = (_whole(record.pop(key, None)) for key in _OWN_KEYS)
    if offset is not None and not (type(offset) is int and offset >= 0):
        raise Malformed(f"the offset {offset!r:.40} is not a whole number: correct or remove it")
    if chunks is not None and not isinstance(chunks, list):
        raise Malformed(f'"chunks" is not a list: write each sentence like {_SHAPE}')
    chunks, agrees, origin = chunks or [], True, None
    if (read := _tidy_chunks(text, chunks)) is None:
        read = [_chunk(text, given) for given in chunks]
        agrees = all(
            given.get("text") in (None, one.text) for one, given in zip(read, chunks, strict=True)
        )
    if "words" in record:
        pairs = list(zip(read, chunks, strict=True))
        if words := json_words.read_words(text, record["words"], pairs):
            origin = Origin(words=words)
            del record["words"]
    return sentences.add(text, read, record, offset, origin), agrees


def _tidy_chunks(text: str, chunks: list[Any]) -> list[Chunk] | None:
    """Chunks as our chunker writes them, in half the time. None if any is otherwise, or wrong."""
    read = []
    try:
        for chunk in chunks:
            start, end, label, own, _, (first, last), rule = _TIDY_FIELDS(chunk)
            confidence = chunk.get("confidence")
            if not (
                len(chunk) == len(_TIDY_KEYS) + (type(confidence) is float and 0 <= confidence <= 1)
                and type(start) is type(end) is type(first) is type(last) is int
                and 0 <= start <= first < last <= end <= len(text)
                and own == text[start:end]
                and not own.isspace()
                and label in GROUPS
                and type(rule) is str
            ):
                return None
            read.append(new_chunk(start, end, label, own, (first, last), rule, confidence))
    except (KeyError, TypeError, ValueError):
        return None
    return read


def _chunk(text: str, chunk: Any) -> Chunk:
    try:
        start, end, label = chunk["start"], chunk["end"], chunk["label"]
    except (KeyError, TypeError):
        raise Malformed(f'a chunk needs "start", "end" and "label", as in {_SHAPE}') from None
    if not type(start) is type(end) is int:
        start, end = _whole(start), _whole(end)
    return read_chunk(text, start, end, label, chunk)


def _whole(value: Any) -> Any:
    """Data frames write 7 as 7.0."""
    return int(value) if type(value) is float and value.is_integer() else value
