"""Files with a token on each line: which column holds the word, its tag and its chunk."""

import csv
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from troncon.errors import TronconError
from troncon.files.conllu import BOM
from troncon.files.reading import LINE_BREAK
from troncon.formats import tagsets
from troncon.formats.building import Malformed
from troncon.formats.tags import label_of

#: What a user says of the columns: for some of `ROLES`, a number from 1 or a name in the header.
Layout = Mapping[str, int | str]
ROLES = ("word", "tag", "chunk")
#: Like `# id = 3`, and no looser: both `#` and `#potager` can be tokens.
COMMENT = re.compile(r"# ++[^\t=:]++[=:][^\t]*+$")

_SAMPLE_LINES = 600
_DELIMITED = re.compile(r'([;,])"?(?:O|[BIESLU][-_][^\W\d][\w-]*)"?(?:\1|$)')
_NUMBER = re.compile(r"\d+(?:(?:[-.,:_/]|[eE]\+)\d+)*")
_BROKEN_TAG = re.compile(r"[A-Z0](?:[-_].*)?")
_NAMES = {
    "word": re.compile(r"(?:token|word|forme?|mot|texte?|surface)s?"),
    "tag": re.compile(r"[ux]?pos(?:[-_ ]?tags?)?|cat(?:[ée]gor(?:y|ie))?"),
    "chunk": re.compile(r"(?:chunk|syntagme|groupe).*"),
    "entity": re.compile(r"(?:ner?|en|entit\w+)(?:[-_ ].*)?"),
    "other": re.compile(r"(?:tag|label|[ée]tiquette|lemm[ae]|id)s?|(?:bio|iob|gold|pred).*"),
}
#: What a column of BIO tags may hold, the likeliest to be wanted first.
_CHUNKS, _UNKNOWN, _NOTHING, _ENTITIES = range(4)


class Columns(NamedTuple):
    """Columns are counted from 0."""

    #: `,` or `;`. Empty for tabs, or else spaces.
    delimiter: str
    width: int
    header: Sequence[str]
    word: int
    tag: int | None
    chunk: int
    #: The other columns that may as well be those of the chunks.
    rivals: Sequence[int]
    #: Where no blank line parts sentences: a column that changes with them, or that starts again.
    sentence: int | None
    counter: int | None
    #: The labels in the first rows; whether those have the treebank's tags, just before the chunk.
    labels: Sequence[str]
    has_ftb_tags: bool


def checked(layout: Layout | None) -> Layout:
    if not isinstance(layout or {}, Mapping):
        raise TronconError(f"the layout {layout!r:.40} is no mapping: give one like {{'chunk': 3}}")
    for role in layout or ():
        if role not in ROLES:
            raise TronconError(f"a layout has no {role!r}: give the column of {', '.join(ROLES)}")
    return dict(layout or {})


def cells_of(line: str, delimiter: str) -> list[str]:
    """The cells that are not empty. Spreadsheets quote a `"`, and some programs every cell."""
    separator = delimiter or ("\t" if "\t" in line else " ")
    cells = line.split(separator)
    if '"' in line and (delimiter or '""""' in cells or (line[-1] == '"' and len(cells[-1]) > 2)):
        with suppress(csv.Error):  # or else its quotes are text
            cells = next(csv.reader([line], delimiter=separator, strict=True))
    return [cell for cell in map(str.strip, cells) if cell]


def guess(head: str, layout: Layout | None = None) -> Columns:
    """The columns of a file that starts with this text, but for those that a layout states."""
    lines = [line.lstrip(BOM).strip() for line in LINE_BREAK.split(head.lstrip(), _SAMPLE_LINES)]
    delimiter = _delimiter(lines[:_SAMPLE_LINES])
    sample = list(_rows(lines[:_SAMPLE_LINES], delimiter))
    header = sample[0] if sample and _is_header(sample[0]) else []
    sample = [row for row in sample if not header or row != header]
    width = max(len(next(filter(None, sample), header)), 2)
    table = list(zip(*(row for row in sample if len(row) == width), strict=True)) or [()] * width
    names = _names(header, width)
    stated = {role: _stated(role, given, names) for role, given in (layout or {}).items()}

    kinds = _kinds(table, names, stated)
    best = min(kinds.values(), default=_CHUNKS)
    likely = [column for column, kind in kinds.items() if kind == best] or [width - 1]
    chunk = stated.get("chunk", likely[-1])
    plain = [column for column in range(width) if column != chunk and column not in kinds] or [0]
    word = stated.get("word", _named("word", names, plain))
    word = _word(table, plain) if word is None else word
    tag = stated.get("tag", _named("tag", names, plain))
    tag = _tag(table, [column for column in plain if column > word], chunk) if tag is None else tag
    if len({word, tag, chunk}) < 3:
        raise Malformed("the layout gives one column two roles: state word, tag and chunk")
    is_settled = "chunk" in stated or len(_named_all("chunk", names, list(kinds))) == 1
    rivals = [one for one, kind in kinds.items() if one != chunk and kind <= _UNKNOWN]
    is_one_block = not any(after and not row for row, after in pairwise(_trimmed(sample)))
    leading = table[:word] if is_one_block else []
    is_beside = tag is not None and not any(tag < column < chunk for column in plain)
    return Columns(
        *(delimiter, width, header, word, tag, chunk, () if is_settled else rivals),
        max((n for n, cells in enumerate(leading) if _names_sentences(cells)), default=None),
        max((n for n, cells in enumerate(leading) if _counts(cells)), default=None),
        [label for cell in table[chunk] if (label := label_of(cell))],
        is_beside and tagsets.mostly(table[tag or 0], tagsets.FTB),
    )


def _delimiter(lines: Sequence[str]) -> str:
    rows = [line for line in lines if line.strip(";,")]
    found = [match[1] for row in rows if "\t" not in row and (match := _DELIMITED.search(row))]
    return found[0] if 2 * len(found) >= len(rows) > 0 else ""


def _rows(lines: Sequence[str], delimiter: str) -> Iterator[list[str]]:
    """An empty row stands for the end of a sentence."""
    row: list[str] = []
    for line in lines:
        if row or not COMMENT.match(line):
            row = [] if line.startswith("-DOCSTART-") else cells_of(line, delimiter)
            yield row


def _trimmed(rows: list[list[str]]) -> list[list[str]]:
    return rows[next((number for number, row in enumerate(rows) if row), 0) :]


def _is_header(cells: Sequence[str]) -> bool:
    """A first token whose tag is mistyped must be refused, not skipped."""
    if len(cells) < 2 or cells[-1].upper() in tagsets.CHUNKS or _BROKEN_TAG.fullmatch(cells[-1]):
        return False
    names = [cell.lstrip("# ").lower() for cell in cells]
    if "_" in cells[1:] or not tagsets.PARTS_OF_SPEECH.isdisjoint(cells[1:-1]):
        return False
    names = names[names[0] in ("en", "ne") :]  # words, since no file opens with its entities
    is_named = any(pattern.fullmatch(name) for name in names for pattern in _NAMES.values())
    return is_named and all(label_of(cell) is None for cell in cells[1:])


def _names(header: Sequence[str], width: int) -> list[str]:
    """A data frame leaves its first column unnamed. With an empty column, names tell nothing."""
    names = [name.lstrip("# ").lower() for name in header] if len(header) <= width else []
    return [""] * (width - len(names)) + names


def _stated(role: str, given: int | str, names: Sequence[str]) -> int:
    key = str(given).lower()
    if key.isdecimal() and len(key) < 9 and 1 <= int(key) <= len(names):
        return int(key) - 1
    if key and key in names:
        return names.index(key)
    choices = f"a number from 1 to {len(names)}" + "".join(f", {name}" for name in names if name)
    raise Malformed(f"there is no column {given} for the {role}: give {choices}")


def _named_all(role: str, names: Sequence[str], among: Sequence[int]) -> list[int]:
    return [column for column in among if _NAMES[role].fullmatch(names[column])]


def _named(role: str, names: Sequence[str], among: Sequence[int]) -> int | None:
    """The last, since a sentence's `text` comes before its `token`."""
    return max(_named_all(role, names, among), default=None)


def _kinds(
    table: Sequence[Sequence[str]], names: Sequence[str], stated: Mapping[str, int]
) -> dict[int, int]:
    """What each column of BIO tags holds. The first is one only if no other is: `O` is a word."""
    others = stated.get("word"), stated.get("tag")
    found = {
        column: kind
        for column, cells in enumerate(table)
        if column not in others and (kind := _kind(cells, column == len(table) - 1)) is not None
    }
    if len(found) > 1 or found.get(0) != _CHUNKS:
        found.pop(0, None)
    found |= dict.fromkeys(_named_all("entity", names, list(found)), _ENTITIES)
    if named := _named_all("chunk", names, list(found)):
        return dict.fromkeys(found, _ENTITIES) | dict.fromkeys(named, _CHUNKS)
    return found


def _kind(cells: Sequence[str], is_last: bool) -> int | None:
    """A few faults are allowed, so that the reader names their lines."""
    tags = [label for label in map(label_of, cells) if label is not None]
    if not tags or len(tags) < len(cells) * (0.5 if is_last else 0.9):
        return None
    if not (labels := list(filter(None, tags))):
        return _NOTHING if "O" in cells or (set(cells) == {"0"} and is_last) else None
    if tagsets.mostly(labels, tagsets.CHUNKS):
        return _CHUNKS
    return _ENTITIES if tagsets.mostly(labels, tagsets.ENTITIES) else _UNKNOWN


def _word(table: Sequence[Sequence[str]], plain: Sequence[int]) -> int:
    """The first column that is no numbering. Numbers before parts of speech are words."""
    for column, following in pairwise(plain):
        cells = table[column]
        # A spreadsheet may have spoilt a few numbers.
        is_numeric = sum(bool(_NUMBER.fullmatch(cell)) for cell in cells) > 0.7 * len(cells)
        is_place = is_numeric and (len(cells) > 2 or cells[0] in ("0", "1"))
        is_tagged = tagsets.mostly(table[following], tagsets.PARTS_OF_SPEECH)
        if is_tagged or not (is_place or _names_sentences(cells)):
            return column
    return plain[-1]


def _tag(table: Sequence[Sequence[str]], plain: Sequence[int], chunk: int) -> int | None:
    before = [column for column in plain if column < chunk]
    known = [one for one in plain if tagsets.mostly(table[one], tagsets.PARTS_OF_SPEECH)]
    return max([one for one in known if one < chunk] or known or before, default=None)


def _names_sentences(cells: Sequence[str]) -> bool:
    """Like `s12`, which stays the same from one token to the next."""
    changes = sum(one != other for one, other in pairwise(cells))
    return 2 * changes < len(cells) - 1 and all(re.search(r"\d|\w\.\w", cell) for cell in cells)


def _counts(cells: Sequence[str]) -> bool:
    return list(cells[:2]) in (["0", "1"], ["1", "2"])
