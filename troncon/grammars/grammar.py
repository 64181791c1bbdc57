"""A grammar, read and compiled."""

import unicodedata
from collections.abc import Collection
from pathlib import Path

from troncon.files.reading import StrPath, read_lines, source_name
from troncon.grammars.compiler import compile_rules
from troncon.grammars.parser import parse
from troncon.grammars.syntax import OUTSIDE, Source
from troncon.lexicon.spelling import INVISIBLE

#: The grammars that we ship, by the name of their annotation scheme.
SCHEMES = {name: Path(__file__).with_name(f"{name}.grammar") for name in ("easy", "np", "ftb")}

_VISIBLE = str.maketrans("", "", INVISIBLE)


class Grammar:
    def __init__(self, source: Source, features: Collection[str]) -> None:
        """Compile a grammar whose tests may use the given features, those of a lexicon."""
        self.source = source
        self.nfa = compile_rules(parse(source, features), source)
        #: The rules that have a label, or stay outside. A rule's number is its place here.
        self.rules = self.nfa.rules
        #: Sorted. What stays outside takes the number after the last.
        self.labels = sorted({rule.label for rule in self.rules if rule.label} - {OUTSIDE})
        numbers = {label: number for number, label in enumerate(self.labels)}
        self.rule_labels = [numbers.get(rule.label or "", len(numbers)) for rule in self.rules]


def read_source(path: StrPath) -> Source:
    text = "\n".join(read_lines(path)).translate(_VISIBLE)
    return Source(source_name(path), unicodedata.normalize("NFC", text))
