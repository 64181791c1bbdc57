"""CoNLL-U trees, checked and reduced to the decisions that are voted on and scored."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from troncon import formats
from troncon.combiner.trees.label_maps import LabelMap
from troncon.errors import error_at, warn
from troncon.files import conllu
from troncon.files.reading import StrPath

ROOT = 0
#: What CoNLL-U writes for a decision that was not made.
BLANK = "_"

_FEATURES = re.compile(r"_|[^=|]+=[^=|]+(?:\|[^=|]+=[^=|]+)*")
#: A row with a UPOS or a HEAD.
_ANALYSED = re.compile(r"(?:^|\r) *\d+\s+\S+\s+\S+\s+(?:[^\s_]|(?:\S+\s+){3}\d)", re.MULTILINE)


class TreeWord(NamedTuple):
    #: In lower case.
    form: str
    #: The span of its token, which the words of a range share.
    start: int
    end: int
    in_range: bool
    category: str
    features: Mapping[str, str]
    #: A word's number, from 1; `ROOT`; or None if no head is given.
    head: int | None
    #: With its subtype, as in `obl:mod`.
    deprel: str

    @property
    def relation(self) -> str:
        return self.deprel.partition(":")[0]


@dataclass(frozen=True)
class Parse:
    tree: conllu.Tree
    words: Sequence[TreeWord]

    @property
    def text(self) -> str:
        return self.tree.text

    @property
    def source(self) -> str | None:
        return self.tree.source


def read(
    paths: Iterable[StrPath], encoding: str | None = None, labels: LabelMap | None = None
) -> Iterator[Parse]:
    return chain.from_iterable(of_trees(conllu.read(path, encoding), labels) for path in paths)


def of_trees(
    trees: Iterable[conllu.Tree],
    labels: LabelMap | None = None,
    warn: Callable[[str], object] = warn,
) -> Iterator[Parse]:
    warned = False
    for tree in map(labels, trees) if labels else trees:
        words = [_word(row, token, tree) for token, rows in tree.tokens for row in rows]
        if not warned and has_cycle([word.head for word in words]):
            warn(str(error_at(tree.source, tree.line, "heads make a cycle; each is kept as it is")))
            warned = True
        yield Parse(tree, words)


def hold_trees(files: Sequence[StrPath]) -> bool:
    """Whether some gold files are for scoring trees rather than chunks."""
    return bool(files) and all(map(_holds_trees, files))


def _holds_trees(path: StrPath) -> bool:
    """Whether a file is CoNLL-U with analyses and no chunks. A pipe cannot be looked at twice."""
    if not Path(path).is_file():
        return False
    head = formats.open_text(path).head
    is_conllu = formats.detect(head) == "conllu"
    return is_conllu and "Chunk=" not in head and bool(_ANALYSED.search(head))


def has_cycle(heads: Sequence[int | None]) -> bool:
    reached_from = [0] * (len(heads) + 1)
    for start in range(1, len(heads) + 1):
        word: int | None = start
        while word and not reached_from[word]:
            reached_from[word], word = start, heads[word - 1]
        if word and reached_from[word] == start:
            return True
    return False


def _word(row: conllu.Row, token: conllu.Row, tree: conllu.Tree) -> TreeWord:
    if row.parent == int(row.id):
        problem = f"word {row.id} is its own head"
        raise error_at(tree.source, row.line, f"{problem}: write 0 for the root")
    features = _features(row.feats)
    if features is None:
        problem = f"{row.feats[:40]!r} is not a list of features"
        raise error_at(tree.source, row.line, f"{problem}: write Gender=Fem|Number=Sing, or _")
    place = row.form.lower(), token.start, token.end, token.is_range
    return TreeWord(*place, row.upos.upper(), features, row.parent, row.deprel.lower())


@lru_cache(maxsize=4096)
def _features(column: str) -> Mapping[str, str] | None:
    column = column.removesuffix("|")  # as Talismane writes it
    if not _FEATURES.fullmatch(column):
        return None
    return {name: value for name, value in conllu.parse_pairs(column).items() if value != BLANK}
