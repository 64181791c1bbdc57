"""Whether a file of chunks can be written over with its own contents, and lose nothing."""

import json
import re
import warnings
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from troncon import formats
from troncon.documents.batch import batched
from troncon.documents.document import Sentence
from troncon.errors import TronconError
from troncon.files import conllu
from troncon.files.reading import read_lines

_WORD = re.compile(r"[^\W_]+")


def survives(path: str, format: str, encoding: str | None = None) -> bool:
    """Whether we read all that a file holds, and `format` can hold all that we read."""
    try:
        with warnings.catch_warnings(action="ignore"):  # the run itself will give them
            own = formats.detect(formats.open_text(path, encoding).head)
            if own is None or not _is_read_whole(path, own, encoding, own == format):
                return False
            groups = batched(formats.read(path, own, encoding))
            return own == format or all(_is_held(group, format, path) for group in groups)
    except TronconError:
        return False


def is_annotated_in_place(path: str, encoding: str | None = None) -> bool:
    """Whether a file is CoNLL-U that holds no chunk yet, and that would be written back whole."""
    try:
        with warnings.catch_warnings(action="ignore"):
            lines: Iterable[str] = read_lines(path, encoding)
            trees = _words(map(str, conllu.read(path, encoding)))
            return "Chunk" not in trees and _words(lines) <= trees
    except TronconError:
        return False


def _is_read_whole(path: str, format: str, encoding: str | None, keeps_trees: bool) -> bool:
    """What is not read, such as a column of tags, has words that would not be written."""
    lines: Iterable[str] = read_lines(path, encoding)
    sentences = formats.read(path, format, encoding)
    held = sentences if keeps_trees else (replace(one, origin=None) for one in sentences)
    rewritten = _words(formats.render(batched(held), format))
    if format == "jsonl":  # however it escapes its accents
        lines = (json.dumps(json.loads(one), ensure_ascii=False) for one in lines if one.strip())
    return _words(lines) <= rewritten


def _words(pieces: Iterable[str]) -> Counter[str]:
    return Counter(word for piece in pieces for word in _WORD.findall(piece))


def _is_held(sentences: list[Sentence], format: str, source: str) -> bool:
    opened = formats.Opened.of(formats.render([sentences], format), source)
    return list(map(_held, formats.parse(opened, format))) == list(map(_held, sentences))


def _held(sentence: Sentence) -> object:
    words = sentence.origin.words if sentence.origin else None
    return sentence.text, sentence.chunks, dict(sentence.notes), sentence.source, words
