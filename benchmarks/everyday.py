"""How many ordinary sentences `best` gets right, each with one hard decision marked in it.

python -m benchmarks.everyday [--model FILE] [--by-kind]

The cases are a measure, so their sentences are never printed: nothing may be fitted to them.
"""

import argparse
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from benchmarks.common import SHARED, print_table
from troncon.chunker.pipeline import Pipeline
from troncon.documents.document import Sentence

_MARKED = re.compile(r"(.*)\[(\w+) ([^\]]*)\](.*)")


class Case(NamedTuple):
    kind: str
    text: str
    start: int
    end: int
    #: `O` means outside every chunk.
    label: str

    def is_met(self, found: Sentence) -> bool:
        over = [c for c in found.chunks if c.start < self.end and self.start < c.end]
        wanted = [] if self.label == "O" else [(self.start, self.end, self.label)]
        return [(c.start, c.end, c.label) for c in over] == wanted


def read_cases(path: Path) -> Iterator[Case]:
    """A line is a sentence with one `[LABEL chunk]`, or a `#` and the kind of those that follow."""
    kind = ""
    for line in path.read_text("utf-8").splitlines():
        if line.startswith("#"):
            kind = line.lstrip("# ")
        elif marked := _MARKED.fullmatch(line):
            before, label, inside, after = marked.groups()
            yield Case(kind, before + inside + after, len(before), len(before + inside), label)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--model")
    parser.add_argument("--by-kind", action="store_true")
    arguments = parser.parse_args()
    cases = list(read_cases(SHARED / "cases" / "everyday.txt"))
    found = Pipeline.load(model=arguments.model).run([Sentence(c.text) for c in cases], "best")
    right = [c.kind for c, sentence in zip(cases, found, strict=True) if c.is_met(sentence)]
    if arguments.by_kind:
        kinds = [case.kind for case in cases]
        rows = ([kind, right.count(kind), kinds.count(kind)] for kind in dict.fromkeys(kinds))
        print_table(["Kind", "Right", "Cases"], rows)
    print(f"{len(right)} of {len(cases)}")


if __name__ == "__main__":
    main()
