"""TreeTagger's output: a word, its tag and its lemma on each line, between `<NP>` and `</NP>`."""

import re
from collections.abc import Iterator

from troncon.errors import error_at
from troncon.formats import Opened, tagsets
from troncon.formats.tags import label_of
from troncon.projection import phrases
from troncon.projection.phrases import MAX_DEPTH, Node
from troncon.projection.words import ForeignSentence

_MARKUP = re.compile(r"<(/?)([^\s<>/]+)[^<>\t]*>")
_PHRASES = tagsets.SEM_CHUNKS | {"VPINF", "VPPART", "SINT", "SREL", "SSUB"}
#: The user's own markup goes through TreeTagger. These elements end a sentence.
_BLOCKS = ("S", "P", "TEXT", "DOC")
_OWN_TAGS = tagsets.TREETAGGER - tagsets.FTB - tagsets.UD


def is_treetagger(head: str) -> bool:
    lines = [line.strip() for line in head.splitlines()[:500]]
    rows = [_cells(line) for line in lines if line and not _MARKUP.fullmatch(line)]
    tags = [cells[1].upper() if len(cells) > 1 else "" for cells in rows]
    if not tagsets.mostly(tags, tagsets.TREETAGGER):
        return False
    if _OWN_TAGS.isdisjoint(tags) and not has_markup(head):
        return False
    with_chunk = sum(any(label_of(cell) is not None for cell in row[2:]) for row in rows)
    return 2 * with_chunk <= len(rows)


def has_markup(head: str) -> bool:
    return any(_MARKUP.fullmatch(line.strip()) for line in head.splitlines()[:500])


def parse(opened: Opened) -> Iterator[ForeignSentence]:
    trees = (tree for tree in _trees(opened) if next(tree.words(), None))
    return (phrases.analysis(tree, has_subtags=True) for tree in trees)


def _cells(line: str) -> list[str]:
    return [cell.strip() for cell in line.split("\t" if "\t" in line else None)]


def _trees(opened: Opened) -> Iterator[Node]:
    """A sentence ends with its `<s>`; failing that, after a word tagged SENT or at a blank line."""
    path, in_sentence, has_stopped = [Node(0, "SENT")], False, False
    for number, padded in opened.numbered_lines():
        line = padded.strip()
        markup = _MARKUP.fullmatch(line)
        name = markup[2].upper() if markup else ""
        if name in _BLOCKS or (len(path) == 1 and not in_sentence and (has_stopped or not line)):
            yield _whole(path, opened.source)
            path, has_stopped = [Node(number, "SENT")], False
        if markup and name == "S":
            in_sentence = not markup[1]
        elif markup and name in _PHRASES:
            _step(path, Node(number, name), bool(markup[1]), opened.source)
        elif line and not markup:
            path[-1].children.append(word := _word(line, number, opened.source))
            has_stopped = word.label == "SENT"
    yield _whole(path, opened.source)


def _word(line: str, number: int, source: str) -> Node:
    form, *others = _cells(line)
    if not (others and others[0]):
        remedy = "give a word, its tag and its lemma, with tabs between"
        raise error_at(source, number, f"the word {form[:40]!r} has no tag: {remedy}")
    return Node(number, others[0].upper(), form)


def _step(path: list[Node], phrase: Node, closes: bool, source: str) -> None:
    """Go into a phrase, or out of it."""
    if closes and path[-1].label == phrase.label:
        path.pop()
    elif closes:
        cause = f"</{phrase.label}> closes nothing: check that each phrase is opened and closed"
        raise error_at(source, phrase.line, cause)
    elif len(path) == MAX_DEPTH:
        _whole(path, source)
    else:
        path[-1].children.append(phrase)
        path.append(phrase)


def _whole(path: list[Node], source: str) -> Node:
    if len(path) > 1:
        cause = f"<{path[1].label}> is never closed: add </{path[1].label}>"
        raise error_at(source, path[1].line, cause)
    return path[0]
