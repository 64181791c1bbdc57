"""CoNLL-U with chunks in MISC: `Chunk=B-GN`, then the chunk's details on its first token."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple
from urllib.parse import quote, unquote

from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence
from troncon.documents.tokens import BREAKS, Token, tokens_of
from troncon.errors import error_at
from troncon.files import conllu
from troncon.formats.building import Malformed, Sentences, facts_of, read_chunk, read_json
from troncon.formats.opening import Opened
from troncon.formats.tags import OUTSIDE, Tag, TagReader, read_tag, write_tags

IS_NUMBERED = True
frame = conllu.checking_nfc

_OWN_COMMENTS = ("sent_id", "text")
_UNSAFE_IN_MISC = re.compile(r"[\s\x00|,=%]")
_UNSAFE_IN_KEY = re.compile(r"[^\S ]|^ | $|[\x00=%]")


class _Tagged(NamedTuple):
    row: conllu.Row
    misc: dict[str, str]
    tag: Tag


def render(sentences: Iterable[Sentence], before: int = 0) -> str:
    return "".join(_sentence(*numbered) for numbered in enumerate(sentences, before + 1))


def _sentence(number: int, sentence: Sentence) -> str:
    tokens = tokens_of(sentence, "conllu")
    if not tokens:
        return ""
    comments = [f"# sent_id = {number}", f"# text = {BREAKS.sub(' ', sentence.text).strip()}"]
    comments += [
        f"# {_quoted(_UNSAFE_IN_KEY, key)} = {_write_value(value)}"
        for key, value in facts_of(sentence).items()
        if key not in _OWN_COMMENTS
    ]
    rows = [
        conllu.Row(str(index), token.form, misc=_misc(token, tag, sentence.text))
        for index, (token, tag) in enumerate(zip(tokens, write_tags(tokens), strict=True), 1)
    ]
    return str(conllu.Tree(comments, rows))


def _misc(token: Token, tag: str, text: str) -> str:
    misc = {"Chunk": tag}
    if (chunk := token.chunk) and tag[0] == "B":
        if chunk.confidence is not None:
            misc["ChunkConfidence"] = str(chunk.confidence)
        if chunk.rule:
            misc["ChunkRule"] = _quoted(_UNSAFE_IN_MISC, chunk.rule)
        if chunk.voters:
            misc["ChunkVoters"] = ",".join(_quoted(_UNSAFE_IN_MISC, v) for v in chunk.voters)
    if token.is_head:
        misc["ChunkHead"] = "Yes"
    if text[token.end : token.end + 1].strip():
        misc["SpaceAfter"] = "No"
    return conllu.format_pairs(misc)


def _quoted(unsafe: re.Pattern[str], value: str) -> str:
    return unsafe.sub(lambda match: quote(match[0]), value)


def _write_value(value: Any) -> str:
    """JSON, but a string goes without quotes if it reads back the same."""
    is_plain = isinstance(value, str) and value.isprintable() and value == value.strip()
    return value if is_plain and _read_value(value) == value else json.dumps(value)


def _read_value(value: str) -> Any:
    try:
        return read_json(value)
    except Malformed:
        return value


def parse(opened: Opened) -> Iterator[Sentence]:
    sentences, tags = Sentences(opened.source), TagReader(opened.remarks, opened.tagging.is_strict)
    has_words, has_tags = False, "Chunk=" in opened.head
    for tree in opened.trees():
        words = _tagged_words(tree)
        has_words, has_tags = True, has_tags or any("Chunk" in word.misc for word in words)
        runs = tags.runs((word.tag, word.row.line) for word in words)
        chunks = [_chunk(tree, words[first : last + 1], label) for first, last, label in runs]
        comments = (item for item in tree.metadata.items() if item[0] not in _OWN_COMMENTS)
        facts = {unquote(key): _read_value(value) for key, value in comments}
        yield sentences.add(tree.text, chunks, facts)
    opened.remarks.report()
    if has_words and not has_tags:
        problem = "no word has Chunk= in MISC, so there are no chunks"
        opened.remarks.once("chunks", f"{opened.source}: {problem}")


def _tagged_words(tree: conllu.Tree) -> list[_Tagged]:
    """The words of a tree, those of a contraction as one: the last that opens a chunk wins."""
    tagged: list[_Tagged] = []
    for token, words in tree.tokens:
        for row in [token] if "Chunk=" in token.misc else words:
            word = _tagged(row, tree)
            if tagged and (tagged[-1].row.start, tagged[-1].row.end) == (row.start, row.end):
                if word.tag.prefix in "BS" or tagged[-1].tag == OUTSIDE:
                    tagged[-1] = word
            elif row.start < row.end:
                tagged.append(word)
    return tagged


def _tagged(row: conllu.Row, tree: conllu.Tree) -> _Tagged:
    misc = conllu.parse_pairs(row.misc)
    try:
        return _Tagged(row, misc, read_tag(misc.get("Chunk", "O")))
    except Malformed as fault:
        raise error_at(tree.source, row.line, str(fault)) from None


def _chunk(tree: conllu.Tree, words: list[_Tagged], label: str) -> Chunk:
    first, misc, _ = words[0]
    heads = [word.row for word in words if word.misc.get("ChunkHead", "").lower() == "yes"]
    details = {
        "head_span": (heads[0].start, heads[-1].end) if heads else None,
        "rule": unquote(misc.get("ChunkRule", "")) or None,
        "confidence": _read_value(misc["ChunkConfidence"]) if "ChunkConfidence" in misc else None,
        "voters": [unquote(name) for name in misc.get("ChunkVoters", "").split(",") if name],
    }
    try:
        return read_chunk(tree.text, first.start, words[-1].row.end, label, details)
    except Malformed as fault:
        raise error_at(tree.source, first.line, str(fault)) from None
