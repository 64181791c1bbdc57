"""Common French, chunked once into the cache, so that no run works it out again.

The primer is three lists that we ship: common words; those that open sentences, and multiword
units; and phrases that lead an automaton through its common moves. They go through an ordinary
vocabulary and matcher, whose tables are then saved. Starting from those tables changes no result.
No user's text is ever saved.
"""

import os
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import NamedTuple

from troncon.chunker.matcher import Matcher
from troncon.errors import on_delay
from troncon.files.bundle import NOTHING_SAVED, Arrays, as_part, packed, part_of, unpacked
from troncon.files.cache import cache_folder, cached, fingerprint, is_cached
from troncon.files.reading import read_lines
from troncon.grammars.grammar import Grammar
from troncon.lexicon.index import shared_index
from troncon.lexicon.lexicon import Lexicon
from troncon.lexicon.vocabulary import Vocabulary

LISTS = Path(__file__).with_name("primers")
#: In characters. A run that has read less does not stop to compile the primer.
WORTH_COMPILING = 100_000

_LINES_AT_ONCE = 8000
#: The folders and files whose contents decide what the tables hold.
_FOLDERS = "lexicon", "lexicon/typed", "lexicon/tables", "grammars", "chunker/primers"
_FILES = (
    *("arrays.py", "files/bundle.py", "chunker/matcher.py", "chunker/primer.py"),
    *(f"chunker/ranker/{name}.py" for name in ("traits", "cues", "habits")),
)


class Stages(NamedTuple):
    """What turns texts into a lattice. The two learn from each text, and go together."""

    vocabulary: Vocabulary
    matcher: Matcher


class Primer:
    def __init__(self, lexicon: Lexicon, grammar: Grammar, special: Collection[str]) -> None:
        self._lexicon, self._grammar, self._special = lexicon, grammar, special

    def stages(self, saved: Arrays = NOTHING_SAVED) -> Stages:
        vocabulary = Vocabulary(self._lexicon, self._special, part_of(saved, "vocabulary"))
        return Stages(vocabulary, Matcher(self._grammar, part_of(saved, "automaton")))

    def primed(self, *, may_compile: bool) -> Stages | None:
        """None if the tables are not in the cache, and may not or cannot be put there."""
        path = self.path()
        if not (is_cached(path) or (may_compile and os.access(path.parent, os.W_OK))):
            return None
        return self.stages(unpacked(cached(path, self._compile)))

    def path(self) -> Path:
        package, source = Path(__file__).parents[1], self._grammar.source
        files = [
            f"{folder}/{entry.name}"
            for folder in _FOLDERS
            for entry in os.scandir(package / folder)
            if entry.is_file()
        ]
        texts = [one.text for one in (source, *source.included)] + sorted(self._special)
        dictionary = shared_index().families.hashes[::1024].tobytes()
        name = fingerprint("\0".join(texts).encode() + dictionary, [*sorted(files), *_FILES])
        return cache_folder() / f"primer-{name}.tables"

    def _compile(self) -> bytes:
        from troncon.chunker.ranker.traits import Traits  # `optimal` needs no ranker

        if tell := on_delay.get():
            tell("Compiling the common words. This takes a few seconds, the first time only.")
        vocabulary, matcher = self.stages()
        for lines in _batches("words.txt.gz"):
            vocabulary.cutter.cut(lines)
        for lines in _batches("openers_and_units.txt.gz"):
            vocabulary.tokenize(lines)
        for lines in _batches("phrases.txt.gz"):
            matcher.match(vocabulary.tokenize(lines))
        columns = {**matcher.symbols.saved(vocabulary.types), **Traits().saved(vocabulary.types)}
        tables = as_part("vocabulary", vocabulary.saved(columns))
        return packed({**tables, **as_part("automaton", matcher.automaton.saved())})


def _batches(name: str) -> Iterator[list[str]]:
    lines = list(read_lines(LISTS / name))
    return (lines[at : at + _LINES_AT_ONCE] for at in range(0, len(lines), _LINES_AT_ONCE))
