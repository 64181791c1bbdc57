"""CoNLL-U as text to chunk: its own sentences and tokens. Its comments become notes."""

from collections.abc import Iterator

from troncon.documents.origin import Origin
from troncon.files import conllu
from troncon.readers.blocks import Block, note_names
from troncon.readers.source import Source


def read(source: Source) -> Iterator[Block]:
    offset = 0
    for tree in conllu.parse(source.text_lines(), source.name):
        comments = {key: value for key, value in tree.metadata.items() if key != "text"}
        notes = dict(zip(note_names(comments), comments.values(), strict=True))
        origin = Origin([token.form for token, _ in tree.tokens], str(tree).rstrip("\n"))
        yield Block(tree.text, notes, offset, origin=origin)
        offset += len(tree.text) + 1
