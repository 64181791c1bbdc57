"""A tree's own lines, with nothing changed but our keys in MISC and, if asked, empty columns."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any
from urllib.parse import unquote

from troncon.formats.conllu_keys import KEYS, OWN_COMMENTS, comment, read_value
from troncon.formats.conllu_words import Values, filled


class StoredTree:
    """The lines of an `Origin.tree`, and the forms that its text shows."""

    def __init__(self, tree: str) -> None:
        self._lines = _without_our_keys(tree) if "Chunk" in tree else tree.split("\n")
        self._comments = sum(line[0] == "#" for line in self._lines)
        self.forms: list[str] = []
        #: For each word, its line and the number of its form. Those of *du* share one.
        self._word_lines: list[int] = []
        self.word_forms: list[int] = []
        self._find_words()

    def _find_words(self) -> None:
        rows = [line.split("\t", 2) for line in self._lines[self._comments :]]
        last_shared = 0
        for number, (id_, form, _) in enumerate(rows):
            if id_.isdigit():
                if len(self._word_lines) >= last_shared:
                    self.forms.append(form)
                self._word_lines.append(self._comments + number)
                self.word_forms.append(len(self.forms) - 1)
            elif "-" in id_:
                first, last = map(int, id_.split("-"))
                words = rows[number + 1 : number + 2 + last - first]
                if "".join(word[1] for word in words) != form:  # else each has its own place
                    self.forms.append(form)
                    last_shared = last

    def fill(self, values: Sequence[Values]) -> None:
        """Give the words what they lack of our values, of which each form has one set."""
        lines = [self._lines[number] for number in self._word_lines]
        forms, own = [self.forms[n] for n in self.word_forms], [values[n] for n in self.word_forms]
        for number, line in zip(self._word_lines, filled(lines, forms, own), strict=True):
            self._lines[number] = line

    def annotated(self, keys: Iterable[str], notes: Mapping[str, Any]) -> str:
        """The whole tree, given our keys for each word."""
        lines = list(self._lines)
        for number, own in zip(self._word_lines, keys, strict=True):
            line = lines[number]
            lines[number] = line[:-1] + own if line.endswith("\t_") else f"{line}|{own}"
        if notes:
            lines[: self._comments] = _with_notes(lines[: self._comments], notes)
        return "\n".join([*lines, "\n"])


def _without_our_keys(tree: str) -> list[str]:
    lines = tree.split("\n")
    for number, line in enumerate(lines):
        columns, _, misc = line.rpartition("\t")
        if "Chunk" in misc and line[0] != "#":
            kept = [item for item in misc.split("|") if item.partition("=")[0] not in KEYS]
            lines[number] = f"{columns}\t{'|'.join(kept) or '_'}"
    return lines


def _with_notes(comments: list[str], notes: Mapping[str, Any]) -> Iterator[str]:
    """The notes came from the comments. Only what was since added or changed is written."""
    stated: dict[str, tuple[int, str | None]] = {}
    for number, line in enumerate(comments):
        key, equals, value = line[1:].partition("=")
        if equals:
            stated[key.strip()] = stated[unquote(key.strip())] = number, value.strip()
    lines = dict(enumerate(comments))
    for key, note in notes.items():
        number, text = stated.get(key) or stated.get(
            key.removeprefix("column_"), (len(lines), None)
        )
        if key not in OWN_COMMENTS and (
            text is None or (note != text and note != read_value(text))
        ):
            lines[number] = comment(key, note)
    return iter(lines.values())
