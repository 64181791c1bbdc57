"""French Treebank analyses as rules see them, and SEM's files, which hold some."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from troncon.errors import error_at
from troncon.formats import Opened, bio, tagsets
from troncon.formats.tags import Tag
from troncon.projection.words import ForeignSentence

TAGS = tagsets.FTB
#: The compounds that act as one word. The words of the others (pomme de terre) keep their tags.
FIXED = ("ADV", "P", "P+D", "C", "CC", "CS", "D", "DET")
YES, NO, AGAIN = "yes", "no", "again"

_NO_CHUNK = ("", "__UNKNOWN__")


class FtbWord(NamedTuple):
    """Each field is an attribute that rules can test."""

    tag: str
    #: The label of the smallest phrase that holds it, that phrase's function, and the next one up.
    phrase: str
    function: str
    parent: str
    #: Whether it is the first word of its phrase.
    opens: str
    #: Whether it continues a compound, whose tag it then has.
    compound: str
    #: Its smallest phrase, once adjectives and adverbs are merged into the phrase that they modify.
    host: str
    #: `no` if it is the first word of its host, `yes` if it follows another, and otherwise `again`.
    continues: str


def analysis(
    text: str, spans: Sequence[tuple[int, int]], words: Sequence[FtbWord]
) -> ForeignSentence:
    columns = {"form": [text[start:end] for start, end in spans]}
    cells = zip(*words, strict=True) if words else [()] * len(FtbWord._fields)
    return ForeignSentence(text, spans, columns | dict(zip(FtbWord._fields, cells, strict=True)))


def flat_word(tag: str, phrase: str, *, opens: bool, compound: bool) -> FtbWord:
    """A word in a chunk, which has no phrase around it."""
    first, later = (YES, NO) if opens else (NO, YES)
    return FtbWord(tag, phrase, "O", "O", first, YES if compound else NO, phrase, later)


def is_sem(opened: Opened) -> bool:
    """Whether the start of a BIO file has the treebank's tags and, mostly, its phrases."""
    columns = bio.columns_of(opened)
    labels = [label.upper() for label in columns.labels if label.upper() not in _NO_CHUNK]
    known = sum(map(tagsets.SEM_CHUNKS.__contains__, labels))
    return columns.has_ftb_tags and 2 * known >= len(labels)


def parse_sem(opened: Opened) -> Iterator[ForeignSentence]:
    for block in bio.parse_blocks(opened):
        if block.parts_of_speech is None:
            remedy = "give the token, its tag, then its chunk"
            raise error_at(opened.source, block.lines[0], f"no tag here: {remedy}")
        words = list(map(_word, block.parts_of_speech, block.tags))
        if not all(words):
            at = words.index(None)
            problem = f"unknown label {block.tags[at].label} for SEM"
            remedy = "correct it, or read the file as bio and rename its labels with --map"
            raise error_at(opened.source, block.lines[at], f"{problem}: {remedy}")
        yield analysis(block.text, block.spans, list(filter(None, words)))


@lru_cache(maxsize=4096)
def _word(tag: str, chunk: Tag) -> FtbWord | None:
    """None if the label is not SEM's."""
    phrase = "O" if chunk.label.upper() in _NO_CHUNK else chunk.label.upper()
    if phrase not in tagsets.SEM_CHUNKS and chunk.label.upper() not in _NO_CHUNK:
        return None
    opens = phrase == "O" or chunk.prefix in "BS"
    return flat_word(tag.upper().lstrip("_"), phrase, opens=opens, compound=tag.startswith("_"))
