"""CoNLL-U, as universaldependencies.org/format.html specifies it: one parser and one writer."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, fields
from functools import lru_cache
from itertools import accumulate, chain, pairwise
from operator import attrgetter
from typing import TypeVar
from unicodedata import is_normalized

import numpy as np

from troncon.errors import error_at, warn
from troncon.files.reading import StrPath, read_lines, source_name

COLUMNS = 10
#: Where files were joined, each may have left its mark at the start of a line.
BOM = "\ufeff"

_Piece = TypeVar("_Piece", str, bytes)

_PUNCTUATION = {mark.encode() for mark in "‘’“”„…–—‐‑•€\u2009\u202f"}
_ID = re.compile(r"[0-9]{1,9}(?:[-.][0-9]{1,9})?")
_HEAD = re.compile(r"_|[0-9]{1,9}")
#: The numbers of most sentences, which need no further check.
_IN_ORDER = [str(number) for number in range(1, 1000)]
_NUMBERS = {id_: number for number, id_ in enumerate(_IN_ORDER, 1)}
_HEADS = _NUMBERS | {"0": 0, "_": 0}
_ESCAPED_SPACE = re.compile(r"\\([stnr]|u00A0|u202F)", re.IGNORECASE)
_SPACE_OF = {"s": " ", "t": "\t", "n": "\n", "r": "\r", "u00a0": "\u00a0", "u202f": "\u202f"}


@dataclass(slots=True)
class Row:
    """A word (`3`), a range of words written as one token (`3-4`) or an empty node (`3.1`).

    The ten columns are kept as written, with `_` for none.
    """

    id: str
    form: str
    lemma: str = "_"
    upos: str = "_"
    xpos: str = "_"
    feats: str = "_"
    head: str = "_"
    deprel: str = "_"
    deps: str = "_"
    misc: str = "_"
    #: Where it stands in the text of its tree. The words of a range share its span (*de* and *le*
    #: in *du*) unless they spell it out. An empty node has none.
    start: int = 0
    end: int = 0
    line: int | None = None

    @property
    def is_word(self) -> bool:
        return self.id.isdigit()

    @property
    def is_range(self) -> bool:
        return "-" in self.id

    @property
    def parent(self) -> int | None:
        """HEAD as a number: 0 for the root, None if not given."""
        return None if self.head == "_" else int(self.head)

    def __reduce__(self) -> tuple[type["Row"], tuple[object, ...]]:
        """Workers are sent rows by the million, and this takes a third of the time."""
        return type(self), _values_of(self)

    def __str__(self) -> str:
        return (
            f"{self.id}\t{self.form}\t{self.lemma}\t{self.upos}\t{self.xpos}\t{self.feats}\t"
            f"{self.head}\t{self.deprel}\t{self.deps}\t{self.misc}"
        )


_values_of = attrgetter(*(one.name for one in fields(Row)))


@dataclass(slots=True)
class Tree:
    """One sentence of a CoNLL-U file. `str` gives its lines, and the blank one that ends it."""

    #: Whole lines, `#` included.
    comments: list[str]
    rows: list[Row]
    #: That of `# text` if the forms spell it, otherwise the forms and the spaces after them.
    text: str = ""
    source: str | None = None
    line: int | None = None

    @property
    def is_plain(self) -> bool:
        """Whether it has neither a range nor an empty node."""
        return "".join([row.id for row in self.rows]).isdigit()

    @property
    def words(self) -> list[Row]:
        """The nodes of the tree: word `n` is at index `n - 1`."""
        return [row for row in self.rows if row.id.isdigit()]

    @property
    def tokens(self) -> list[tuple[Row, list[Row]]]:
        """What the text shows, each with its words: a range, or a word outside any range."""
        if self.is_plain:
            return [(row, [row]) for row in self.rows]
        tokens: list[tuple[Row, list[Row]]] = []
        last_in_range = 0
        for row in self.rows:
            if row.is_word and int(row.id) > last_in_range:
                tokens.append((row, [row]))
            elif row.is_word:
                tokens[-1][1].append(row)
            elif row.is_range:
                tokens.append((row, []))
                last_in_range = int(row.id.partition("-")[2])
        return tokens

    @property
    def metadata(self) -> dict[str, str]:
        """The comments of the shape `# key = value`."""
        parts = (comment[1:].partition("=") for comment in self.comments)
        return {key.strip(): value.strip() for key, equals, value in parts if equals}

    def __str__(self) -> str:
        return "\n".join([*self.comments, *map(str, self.rows), "\n"])


def parse_pairs(column: str) -> dict[str, str]:
    """FEATS or MISC as a mapping. An item without `=` has an empty value."""
    if column == "_":
        return {}
    return {key: value for key, _, value in (item.partition("=") for item in column.split("|"))}


def format_pairs(pairs: Mapping[str, str]) -> str:
    return "|".join(f"{key}={value}" if value else key for key, value in pairs.items()) or "_"


def checking_nfc(pieces: Iterable[_Piece]) -> Iterator[_Piece]:
    """The pieces of a file that is being written, with one warning if they are not in NFC."""
    is_composed = True
    for piece in pieces:
        text = _doubtful(piece) if is_composed else ""
        if not is_normalized("NFC", text):
            is_composed = False
            word = next((one for one in text.split() if not is_normalized("NFC", one)), "")
            problem = f"CoNLL-U must be in Unicode's form NFC, and {word[:40]!r} is not"
            warn(f"{problem}: it was kept as it is, so normalise the input for UD's validator")
        yield piece


def _doubtful(piece: str | bytes) -> str:
    """The text of a piece; or none of it, if it holds only Latin letters and usual punctuation."""
    if isinstance(piece, str):
        return piece
    beyond_latin = np.flatnonzero(np.frombuffer(piece, np.uint8) >= 0xCC).tolist()
    if {piece[at : at + 3] for at in beyond_latin} <= _PUNCTUATION:
        return ""
    return piece.decode("utf-8", "surrogateescape")


def read(path: StrPath, encoding: str | None = None) -> Iterator[Tree]:
    return parse(read_lines(path, encoding), source_name(path))


def parse(
    lines: Iterable[str], source: str, first_line: int = 1, warn: Callable[[str], None] = warn
) -> Iterator[Tree]:
    """The trees of some lines, each word placed in the text of its tree."""
    warned = False
    for tree in _trees(lines, source, first_line):
        _check_numbering(tree)
        if not locate(tree) and not warned:
            warn(f"{source}:{tree.line}: the forms do not spell '# text'; read the forms instead")
            warned = True
        yield tree


def locate(tree: Tree) -> bool:
    """Set the text of a tree and the spans of its rows. False if its `# text` had to be ignored."""
    is_plain, stated = tree.is_plain, tree.metadata.get("text")
    ranges = [] if is_plain else tree.tokens
    tokens = tree.rows if is_plain else [token for token, _ in ranges]
    agrees = stated is not None and _place(tokens, stated)
    if stated is not None and agrees:
        tree.text = stated
    else:
        tree.text = "".join([token.form + _space_after(token.misc) for token in tokens]).strip()
        _place(tokens, tree.text)
    for token, words in ranges:
        if "-" in token.id:
            _place_words(token, words, tree.text)
    return agrees or stated is None


def _trees(lines: Iterable[str], source: str, first_line: int) -> Iterator[Tree]:
    tree = Tree([], [], source=source)
    for number, padded in enumerate(chain(lines, [""]), first_line):
        cells = padded.split("\t")
        # Nearly every line is tidy, and taking it as it is halves the time to read a file.
        is_tidy = len(cells) == COLUMNS and cells[0] in _NUMBERS and cells[6] in _HEADS
        if is_tidy and " " not in padded and "" not in cells and not padded[-1].isspace():
            id_, form, lemma, upos, xpos, feats, head, deprel, deps, misc = cells
            row = Row(id_, form, lemma, upos, xpos, feats, head, deprel, deps, misc, 0, 0, number)
            tree.rows.append(row)
            tree.line = tree.line or number
            continue
        line = padded.lstrip(BOM).strip()
        if tree.rows and (not line or padded[0] == BOM):
            yield tree
            tree = Tree([], [], source=source)
        if line:
            tree.line = tree.line or number
            if line[0] == "#":
                tree.comments.append(padded.lstrip(BOM).lstrip())
            else:
                tree.rows.append(_row(line, source, number))


def _row(line: str, source: str, number: int) -> Row:
    cells = line.split("\t")
    if len(cells) != COLUMNS or " " in line:
        cells = _untidy_cells(line)
    if len(cells) != COLUMNS:
        problem = f"{len(cells)} columns, where CoNLL-U has {COLUMNS}"
        raise error_at(source, number, f"{problem}: separate them with tabs, with _ for none")
    if not _ID.fullmatch(cells[0]):
        raise error_at(source, number, f"{cells[0][:40]!r} is not an ID: write 3, 3-4 or 3.1")
    if "" in cells:  # a FORM may be blank: some parsers make a word of extra whitespace
        cells[2:] = [cell or "_" for cell in cells[2:]]
    if not _HEAD.fullmatch(cells[6]):
        raise error_at(source, number, f"{cells[6][:40]!r} is not a HEAD: write a word's ID or 0")
    id_, form, lemma, upos, xpos, feats, head, deprel, deps, misc = cells
    return Row(id_, form, lemma, upos, xpos, feats, head, deprel, deps, misc, 0, 0, number)


def _untidy_cells(line: str) -> list[str]:
    """The columns of a line that may be padded, or have spaces for tabs."""
    by_tabs = [cell.strip(" ") for cell in line.split("\t")]
    if len(by_tabs) == COLUMNS:
        return by_tabs
    by_wide_gaps = re.split(r"[ \t]{2,}|\t", line)
    if len(by_wide_gaps) == COLUMNS:
        return by_wide_gaps
    return by_tabs if "\t" in line else re.split(" +", line)


def _check_numbering(tree: Tree) -> None:
    count, due, last_in_range = len(tree.words), 1, 0
    if [row.id for row in tree.rows] == _IN_ORDER[:count] and count >= max(
        [_HEADS.get(row.head, count + 1) for row in tree.rows]
    ):
        return
    for row in tree.rows:
        if row.is_word:
            if int(row.id) != due:
                remedy = "number words from 1, and end each sentence with a blank line"
                raise error_at(tree.source, row.line, f"word {row.id} where {due} is due: {remedy}")
            if (row.parent or 0) > count:
                problem = f"HEAD {row.head} in a sentence of {count} words"
                raise error_at(tree.source, row.line, f"{problem}: write a word's ID or 0")
            due += 1
        elif row.is_range:
            first, last = map(int, row.id.split("-"))
            if not last_in_range < first == due <= last <= count:
                problem = f"the range {row.id} does not match the words after it"
                raise error_at(tree.source, row.line, f"{problem}: put it just before them")
            last_in_range = last


@lru_cache(maxsize=1024)
def _space_after(column: str) -> str:
    misc = parse_pairs(column)
    if "SpacesAfter" in misc:
        spaces = _ESCAPED_SPACE.sub(lambda match: _SPACE_OF[match[1].lower()], misc["SpacesAfter"])
        return spaces if spaces.isspace() else " "
    return "" if misc.get("SpaceAfter", "").lower() == "no" else " "


def _place(tokens: list[Row], text: str) -> bool:
    """Give each token its span, if the forms spell the text, whitespace aside."""
    end = 0
    for token in tokens:
        form = token.form
        start = end + 1 if text[end : end + 1] == " " else end
        end = start + len(form)
        if text[start:end] != form or not form or form.strip() != form:
            start = _after_spaces(text, start)
            if (end := _end_of(form, text, start)) < 0:
                return False
        token.start, token.end = start, end
    return not text[end:].strip()


def _end_of(form: str, text: str, end: int) -> int:
    """Where a form ends if the text spells it from there on, with any spaces; otherwise -1."""
    for character in "".join(form.split()):
        end = _after_spaces(text, end) + 1
        if text[end - 1 : end] != character:
            return -1
    return end


def _after_spaces(text: str, position: int) -> int:
    while text[position : position + 1].isspace():
        position += 1
    return position


def _place_words(token: Row, words: list[Row], text: str) -> None:
    spans = [(token.start, token.end)] * len(words)
    if "".join(word.form for word in words) == text[token.start : token.end]:
        spans = list(pairwise(accumulate((len(w.form) for w in words), initial=token.start)))
    for word, span in zip(words, spans, strict=True):
        word.start, word.end = span
