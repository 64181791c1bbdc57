"""Tree voters on several cores: this process cuts the files into sections, and workers vote."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import Any, NamedTuple, TypeVar

from troncon.combiner.trees import parses
from troncon.combiner.trees.label_maps import LabelMap
from troncon.combiner.trees.network import Network, networks_on
from troncon.combiner.trees.parses import Parse
from troncon.combiner.trees.voters import Rereadable
from troncon.errors import warn
from troncon.evaluation.alignment import link
from troncon.evaluation.links import Link, R, T
from troncon.evaluation.sections import sections
from troncon.files.conllu import Tree
from troncon.jobs import processes

_Result = TypeVar("_Result")
_Section = Mapping[str, list[Tree | Parse]]


class _Work(NamedTuple):
    base: str
    maps: Mapping[str, LabelMap | None]
    use: Callable[[Iterator[Network]], Any]

    def run(self, section: _Section) -> tuple[Any, dict[object, str]]:
        """What `use` makes of a section, and the first warning about each file."""
        warnings: dict[object, str] = {}
        voters = {
            name: [self._parse(name, one, warnings) for one in own] for name, own in section.items()
        }
        return self.use(networks_on(self.base, voters)), warnings

    def _parse(self, name: str, one: Tree | Parse, warnings: dict[object, str]) -> Parse:
        if isinstance(one, Parse):
            return one
        remember = partial(warnings.setdefault, (name, one.source))
        return next(parses.of_trees([one], self.maps[name], remember))


def by_sections(
    use: Callable[[Iterator[Network]], _Result],
    base: str,
    voters: Mapping[str, Rereadable],
    jobs: int,
) -> Iterator[_Result]:
    """What a function makes of the networks of each section of the text, in order."""
    others = {name: voter.unchecked() for name, voter in voters.items() if name != base}
    cut = sections(voters[base].unchecked(), others, partial(_link, base))
    tasks = ({base: section.reference, **section.others} for section in cut)
    work = _Work(base, {name: voter.labels for name, voter in voters.items()}, use)
    warned: set[object] = set()
    for result, warnings in processes.run(work, tasks, jobs):
        for file, message in warnings.items():
            if file not in warned:
                warned.add(file)
                warn(message)
        yield result


def _link(
    base: str, own: Iterable[R], other: Iterable[T], name: str
) -> Iterator[tuple[R, list[Link[T]]]]:
    return link(own, other, fallbacks=(base, name))
