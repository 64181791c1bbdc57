"""Who votes: files of other tools' output, and chunkers that run on the spot."""

import os
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from troncon.chunker.pipeline import Pipeline
from troncon.combiner.spacy_voter import SpacyVoter
from troncon.crf.chunker import CrfChunker
from troncon.crf.model import CrfModel
from troncon.documents.batch import batched
from troncon.documents.document import Sentence
from troncon.errors import TronconError, error_at
from troncon.evaluation.gold import stem, stored_files
from troncon.files.reading import STDIN, Paths, StrPath, one_or_many
from troncon.projection import sources
from troncon.projection.pieces import Spread, read_spread

#: How a voter is given: in the notation of --voter, or as sentences that are already chunked.
VoterSpec = StrPath | Iterable[Sentence]
Chunking = Callable[[Iterable[Sentence]], Iterable[Sentence]]

_NAMED = re.compile(r"([^=/\\\s]*)=(.*)", re.DOTALL)


class VoterResources(NamedTuple):
    """What voters may need."""

    reader: sources.Reader
    #: Our chunker, loaded only if it votes.
    pipeline: Callable[[], Pipeline]


@dataclass(frozen=True)
class LiveVoter:
    chunk: Chunking


@dataclass(frozen=True)
class StoredVoter:
    #: Its sentences for the documents of some files, or all that it has if none is named.
    #: They may come sealed, if there is a way to spread the reading over processes.
    read: Callable[[Sequence[str], Spread | None], Iterable[Any]]
    #: Whether its files for those documents may leave out the sentences that could not be parsed.
    may_fail: Callable[[Sequence[str]], bool] = lambda _: False


Voter = LiveVoter | StoredVoter


def _in_mode(mode: str, resources: VoterResources, *, probabilities: bool = False) -> Chunking:
    run = partial(resources.pipeline().run, mode=mode, probabilities=probabilities)
    return lambda text: chain.from_iterable(map(run, batched(text)))


def _crf(path: str, resources: VoterResources) -> Chunking:
    if not path:
        raise TronconError("crf: needs a model from troncon train --kind crf, as in crf:my.crf")
    crf = CrfChunker(CrfModel.load(path), resources.pipeline().lexicon)
    return lambda text: map(resources.reader.relabelled, crf.chunk(text))


#: The voters that chunk the text themselves. A key that ends in `:` takes what follows it.
LIVE: dict[str, Callable[[str, VoterResources], Chunking]] = {
    "lattice": lambda _, resources: _in_mode("optimal", resources),
    "best": lambda _, resources: _in_mode("best", resources, probabilities=True),
    "spacy:": lambda model, resources: SpacyVoter(model, resources.reader),
    "crf:": _crf,
}


def by_name(specs: Paths | Mapping[str, VoterSpec]) -> dict[str, VoterSpec]:
    """The voters in the order given, their names checked."""
    named: list[tuple[str, VoterSpec]]
    if isinstance(specs, Mapping):
        named = list(specs.items())
    else:
        named = [*map(_named, one_or_many(specs))]
    if not named:
        raise TronconError("there is no voter: give at least one with --voter")
    for name, count in Counter(name for name, _ in named).items():
        if name.split() != [name]:
            raise TronconError(f"{name!r} cannot name a voter: write NAME=VOTER, with no space")
        if count > 1:
            raise TronconError(f"{count} voters are named {name}: tell them apart with NAME=VOTER")
    return dict(named)


def load(specs: Mapping[str, VoterSpec], resources: VoterResources) -> dict[str, Voter]:
    return {name: _voter(spec, resources) for name, spec in specs.items()}


def is_live(spec: VoterSpec) -> bool:
    return isinstance(spec, str) and _kind(spec)[0] in LIVE


def kind_of(spec: VoterSpec) -> str:
    """A key of `LIVE`, or else `file`."""
    return _kind(str(spec))[0] if is_live(spec) else "file"


def paths_of(specs: Iterable[object]) -> list[StrPath]:
    """The files and folders that some voters are read from, models included."""
    paths = (spec for spec in specs if isinstance(spec, str | os.PathLike))
    located = (_kind(str(one))[1] if is_live(one) else _located(one)[0] for one in paths)
    return [path for path in located if path]


def _named(spec: StrPath) -> tuple[str, StrPath]:
    """A live voter is named as it is written, and a file after its stem."""
    if isinstance(spec, str):
        if (parts := _NAMED.fullmatch(spec)) and not os.path.exists(spec):  # noqa: PTH110
            return parts[1], parts[2]
        if is_live(spec):
            return "_".join(spec.split()), spec
    return "_".join(stem(str(Path(_located(spec)[0]).absolute())).split()), spec


def _kind(spec: str) -> tuple[str, str]:
    prefix, colon, rest = spec.partition(":")
    return prefix.lower() + colon, rest


def _located(spec: StrPath) -> tuple[StrPath, str | None]:
    """A file, and its format if that is stated as in `ud:FILE`."""
    if isinstance(spec, str):
        kind, path = _kind(spec)
        if kind.endswith(":") and kind[:-1] in sources.FORMATS:
            return path, kind[:-1]
    return spec, None


def _voter(spec: VoterSpec, resources: VoterResources) -> Voter:
    if not isinstance(spec, str | os.PathLike):
        return StoredVoter(lambda *_: spec)
    if is_live(spec):
        kind, argument = _kind(str(spec))
        return LiveVoter(LIVE[kind](argument, resources))
    path, format = _located(spec)
    if path != STDIN and not os.path.exists(path):  # noqa: PTH110
        kinds = ", ".join(kind + "…" * kind.endswith(":") for kind in LIVE)
        raise error_at(repr(os.fspath(path)), None, f"no such voter: give a file or one of {kinds}")

    reader = resources.reader

    def read(documents: Sequence[str], spread: Spread | None) -> Iterator[Any]:
        files = files_for(path, documents)
        if spread:
            yield from read_spread(reader, files, format, spread)
        else:
            yield from chain.from_iterable(reader.parse(*reader.open(one, format)) for one in files)

    return StoredVoter(read, lambda documents: reader.may_fail(files_for(path, documents), format))


def files_for(voter: StrPath, documents: Sequence[str]) -> list[str]:
    """A voter's file; or, in its folder, the file that has the stem of each document."""
    files = stored_files(voter)
    if not Path(voter).is_dir():
        return files
    by_stem: dict[str, list[str]] = {}
    for file in files:
        by_stem.setdefault(stem(file), []).append(file)
    wanted = by_stem if not documents or STDIN in documents else map(stem, documents)
    return [_only(by_stem.get(name, []), name, voter) for name in wanted]


def _only(files: list[str], name: str, folder: StrPath) -> str:
    # A parser's output often lies beside the text that it read.
    files = [file for file in files if not file.endswith((".txt", ".txt.gz"))] or files
    if len(files) != 1:
        found = f"{' and '.join(files)} are both" if files else "no file is"
        cause = f"{found} this voter's output for {name}"
        raise error_at(folder, None, f"{cause}: keep one file named {name}.* in this folder")
    return files[0]
