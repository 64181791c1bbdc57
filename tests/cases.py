"""Shorthand for tests that state chunks as `[GN le pain] [NV cuit]`."""

import re

import troncon


def stated(text):
    """The labels and texts of the chunks that are written in square brackets."""
    return re.findall(r"\[(\w+) ([^\]]+)\]", text)


def unbracketed(text):
    return re.sub(r"\[\w+ ([^\]]+)\]", r"\1", text)


def found(text, mode="optimal", chunker=troncon):
    return [(chunk.label, chunk.text) for chunk in chunker.chunk(text, mode).chunks]


def has_path(bracketed, mode="optimal", chunker=troncon):
    """Whether the chunks stated are together one path through the lattice."""
    (sentence,) = chunker.chunk(unbracketed(bracketed), mode)
    paths = ([(c.label, c.text) for c in path.chunks] for path in sentence.paths(5000))
    return stated(bracketed) in paths
