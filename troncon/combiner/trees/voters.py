"""Who votes on trees: CoNLL-U files, folders of them, and trees in memory."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, count
from pathlib import Path
from typing import Any

from troncon.combiner import voters as voting
from troncon.combiner.trees import parses
from troncon.combiner.trees.label_maps import LabelMap
from troncon.combiner.trees.parses import Parse
from troncon.errors import TronconError
from troncon.files import conllu
from troncon.files.conllu import Tree
from troncon.files.reading import STDIN, Paths, StrPath, one_or_many

TreeSource = StrPath | Iterable[Tree]
TreeVoters = Paths | Mapping[str, TreeSource]


class Rereadable:
    """A voter's parses, as often as they are asked for. Only a regular file is not kept."""

    def __init__(
        self,
        source: TreeSource,
        documents: Sequence[str],
        encoding: str | None,
        labels: LabelMap | None = None,
    ) -> None:
        self._encoding, self.labels = encoding, labels
        self._files: list[str] = []
        self._kept: list[Parse] | None = None
        if not isinstance(source, str | os.PathLike):
            self._kept = list(parses.of_trees(source, labels))
            return
        self._files = voting.files_for(_path(source), documents)
        if not all(Path(file).is_file() for file in self._files):
            self._kept = list(self)

    def __iter__(self) -> Iterator[Parse]:
        if self._kept is None:
            return parses.read(self._files, self._encoding, self.labels)
        return iter(self._kept)

    def unchecked(self) -> Iterator[Any]:
        """The trees of its files, for `of_trees` in another process; or the parses it keeps."""
        if self._kept is None:
            return chain.from_iterable(conllu.read(file, self._encoding) for file in self._files)
        return iter(self._kept)


def by_name(voters: TreeVoters) -> dict[str, TreeSource]:
    """The voters, sorted by name."""
    named = dict(voters) if isinstance(voters, Mapping) else _named(voters)
    if not named:
        raise TronconError("there is no voter: give each parser's CoNLL-U file")
    if sum(source == STDIN for source in named.values()) > 1:
        raise TronconError("only one voter can be standard input: put the others in files")
    return {name: named[name] for name in sorted(named)}


def _named(specs: Paths) -> dict[str, TreeSource]:
    """Files that would have the same name, as in `a/out.conllu b/out.conllu`, are numbered."""
    named: dict[str, TreeSource] = {}
    for spec in one_or_many(specs):
        (name,) = voting.by_name(spec)
        is_explicit = isinstance(spec, str) and spec.startswith(f"{name}=")
        if is_explicit and name in named:
            raise TronconError(f"two voters are named {name}: give each its own name")
        path = str(spec).removeprefix(f"{name}=") if is_explicit else spec
        names = chain([name], (f"{name}#{number}" for number in count(2)))
        named[next(one for one in names if one not in named)] = path
    return named


def _path(source: StrPath) -> StrPath:
    if not isinstance(source, str) or Path(source).exists():
        return source
    if voting.is_live(source):
        raise TronconError(f"{source} cannot vote on trees: give each parser's CoNLL-U file")
    return source.removeprefix("ud:").removeprefix("conllu:")
