"""CoNLL-U with chunks in MISC: `Chunk=B-GN`, then the chunk's details on its first token."""

from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import unquote

from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence
from troncon.documents.origin import Origin
from troncon.errors import error_at
from troncon.files import conllu
from troncon.formats.building import Malformed, Sentences, read_chunk
from troncon.formats.conllu_keys import OWN_COMMENTS, read_value
from troncon.formats.conllu_writing import render as render
from troncon.formats.opening import Opened
from troncon.formats.tags import OUTSIDE, Tag, TagReader, read_tag

IS_NUMBERED = True
frame = conllu.checking_nfc


class _Tagged(NamedTuple):
    row: conllu.Row
    misc: dict[str, str]
    tag: Tag


def parse(opened: Opened) -> Iterator[Sentence]:
    sentences, tags = Sentences(opened.source), TagReader(opened.remarks, opened.tagging.is_strict)
    has_words, has_tags = False, "Chunk=" in opened.head
    for tree in opened.trees():
        words = _tagged_words(tree)
        has_words, has_tags = True, has_tags or any("Chunk" in word.misc for word in words)
        runs = tags.runs((word.tag, word.row.line) for word in words)
        chunks = [_chunk(tree, words[first : last + 1], label) for first, last, label in runs]
        comments = (item for item in tree.metadata.items() if item[0] not in OWN_COMMENTS)
        facts = {unquote(key): read_value(value) for key, value in comments}
        yield sentences.add(tree.text, chunks, facts, origin=Origin(tree=str(tree).rstrip("\n")))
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
        "confidence": read_value(misc["ChunkConfidence"]) if "ChunkConfidence" in misc else None,
        "voters": [unquote(name) for name in misc.get("ChunkVoters", "").split(",") if name],
    }
    try:
        return read_chunk(tree.text, first.start, words[-1].row.end, label, details)
    except Malformed as fault:
        raise error_at(tree.source, first.line, str(fault)) from None
