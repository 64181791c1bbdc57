"""Chunked sentences, written as the papers write them: `[GN le pain]`."""

import re

from troncon import formats
from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence


def sentence(marked, **fields):
    text, chunks = "", []
    for label, inside, outside in re.findall(r"\[(\w+) ([^\]]*)\]|(.)", marked, re.DOTALL):
        if label:
            chunks.append(Chunk(len(text), len(text) + len(inside), label, inside))
        text += inside + outside
    return Sentence(text, tuple(chunks), **fields)


def with_spans(text, spans):
    return Sentence(text, tuple(Chunk(a, b, label, text[a:b]) for a, b, label in sorted(spans)))


def shown(chunks):
    return " ".join(f"[{chunk.label} {chunk.text}]" for chunk in chunks)


def written(sentences, format):
    return "".join(formats.render([sentences], format))


def parsed(text, format=None):
    return list(formats.parse(formats.Opened.of([text], "f"), format))
