"""CoNLL-U as text to chunk: its own sentences and tokens. Its comments become notes."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from troncon.documents.origin import Origin
from troncon.errors import warn
from troncon.files import conllu
from troncon.readers.blocks import Block, note_names
from troncon.readers.source import Source

#: A sentence's text, its comments by key, its tokens and its lines.
_Sentence = tuple[str, dict[str, str], list[str], str]

_NUMBERS = [str(number) for number in range(1000)]
_HEADS = {"_": 0} | {id_: number for number, id_ in enumerate(_NUMBERS)}
_UNTIDY = ("\t\t", " \t", "\t ")


def read(source: Source) -> Iterator[Block]:
    offset = 0
    for text, comments, tokens, lines in _sentences(source):
        comments.pop("text", None)
        notes = dict(zip(note_names(comments), comments.values(), strict=True))
        yield Block(text, notes, offset, origin=Origin(tokens, lines))
        offset += len(text) + 1


def _sentences(source: Source) -> Iterator[_Sentence]:
    doubts: list[str] = []

    def warn_once(message: str) -> None:
        if not doubts:
            doubts.append(message)
            warn(message)

    for first_line, lines in _paragraphs(source.text_lines()):
        if tidy := _tidy_sentence(lines):
            yield tidy
            continue
        for tree in conllu.parse(lines, source.name, first_line, warn_once):
            tokens = [token.form for token, _ in tree.tokens]
            yield tree.text, tree.metadata, tokens, str(tree).rstrip("\n")


def _paragraphs(lines: Iterable[str]) -> Iterator[tuple[int, list[str]]]:
    """The lines up to each blank one that follows a row, and the number of the first."""
    number, held = 1, list[str]()
    for is_filled, run in groupby(lines, bool):
        held += run
        if is_filled and not held[-1].startswith("#"):
            yield number, held
            number, held = number + len(held), []
        elif not any(held):
            number, held = number + len(held), []
    yield number, held


def _tidy_sentence(lines: list[str]) -> _Sentence | None:
    """What the parser would give, without an object for each row, which costs more than chunking.

    None for a sentence with anything unusual, which the parser then reads or refuses.
    """
    count = next((i for i, line in enumerate(lines) if not line.startswith("#")), len(lines))
    rows = "\t".join(lines[count:])
    cells = rows.split("\t")
    if len(cells) != conllu.COLUMNS * (len(lines) - count) or not rows[-1:].strip():
        return None
    if any(gap in rows for gap in _UNTIDY) or not (tokens := _tokens(cells)):
        return None
    comments = conllu.Tree(lines[:count], []).metadata
    text = comments.get("text", "")
    is_spelled = "".join("".join(tokens).split()) == "".join(text.split())
    return (text, comments, tokens, "\n".join(lines)) if text and is_spelled else None


def _tokens(cells: list[str]) -> list[str] | None:
    """The forms that the text shows, if words, ranges and heads are all numbered as is due."""
    ids, forms, heads = (cells[column :: conllu.COLUMNS] for column in (0, 1, 6))
    ranges = [(i, id_) for i, id_ in enumerate(ids) if "-" in id_] if "-" in "".join(ids) else []
    for place, id_ in reversed(ranges):
        if "-".join(ids[place + 1 : place + 3]) != id_ or len(ids) < place + 3:
            return None
        del ids[place], forms[place + 1 : place + 3]
    has_heads = _HEADS.keys() >= set(heads) and max(map(_HEADS.__getitem__, heads)) <= len(ids)
    return forms if has_heads and ids == _NUMBERS[1 : len(ids) + 1] else None
