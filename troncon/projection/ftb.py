"""French Treebank analyses as rules see them, and SEM's files, which hold some."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from troncon.errors import error_at
from troncon.formats import Opened, bio
from troncon.projection.words import ForeignSentence, spelling_columns

TAGS = frozenset(
    "A ADJ ADJWH ADV ADVWH C CC CL CLO CLR CLS CS D DET DETWH ET I N NC NPP P P+D P+PRO PONCT "  # noqa: SIM905
    "PREF PRO PROREL PROWH V VIMP VINF VPP VPR VS".split()
)
_NO_CHUNK = ("", "__UNKNOWN__")
_SEM_LABELS = ("NP", "VN", "PP", "AP", "ADP", "CONJ", "COORD")


class FtbWord(NamedTuple):
    """Each field is an attribute that rules can test."""

    tag: str
    #: The label of the smallest phrase that holds it, that phrase's function, and the next one up.
    phrase: str
    function: str
    parent: str
    #: Whether it is the first word of its phrase.
    opens: bool
    #: Whether it continues a compound, whose tag it then has.
    compound: bool


def analysis(
    text: str, spans: Sequence[tuple[int, int]], words: Sequence[FtbWord]
) -> ForeignSentence:
    columns = spelling_columns([text[start:end] for start, end in spans])
    for name, cells in zip(FtbWord._fields, zip(*words, strict=True), strict=False):
        columns[name] = [
            "yes" if cell is True else "no" if cell is False else cell for cell in cells
        ]
    return ForeignSentence(text, spans, columns)


def is_sem(head: str) -> bool:
    """Whether the start of a BIO file has the treebank's tags and, mostly, its phrases."""
    rows = [cells for cells in map(str.split, head.upper().splitlines()) if cells]
    tagged = sum(len(cells) > 2 and cells[-2].lstrip("_") in TAGS for cells in rows)
    labels = [cells[-1][2:] for cells in rows if cells[-1][2:] not in _NO_CHUNK]
    return 2 * tagged > len(rows) and 2 * sum(map(_SEM_LABELS.__contains__, labels)) >= len(labels)


def parse_sem(opened: Opened) -> Iterator[ForeignSentence]:
    for sentence, rows in bio.parse_rows(opened):
        words = [_word(row, opened.source) for row in rows]
        yield analysis(sentence.text, [(row.start, row.end) for row in rows], words)


def _word(row: bio.BioLine, source: str) -> FtbWord:
    if not row.columns:
        raise error_at(source, row.line, "no tag here: give the token, its tag, then its chunk")
    tag, label = row.columns[-1].upper(), row.tag.label.upper()
    if label not in _SEM_LABELS + _NO_CHUNK:
        remedy = "correct it, or read the file as bio and rename its labels with --map"
        raise error_at(source, row.line, f"unknown label {row.tag.label} for SEM: {remedy}")
    phrase = "O" if label in _NO_CHUNK else label
    opens = phrase == "O" or row.tag.prefix in "BS"
    return FtbWord(tag.lstrip("_"), phrase, "O", "O", opens, tag.startswith("_"))
