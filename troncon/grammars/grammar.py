"""A grammar, read and compiled."""

from collections.abc import Collection
from pathlib import Path

from troncon.files.cache import cache_folder, cached, fingerprint
from troncon.grammars.includes import SCHEMES, read_source
from troncon.grammars.nfa import Nfa
from troncon.grammars.syntax import OUTSIDE, Source

__all__ = ["SCHEMES", "Grammar", "read_source"]

_COMPILER = [
    *(f"grammars/{name}.py" for name in ("compiler", "includes", "nfa", "parser", "syntax")),
    *("grammars/notation.lark", "lexicon/spelling.py"),
]


class Grammar:
    def __init__(self, source: Source, features: Collection[str]) -> None:
        """Compile a grammar whose tests may use the given features, those of a lexicon."""
        self.source = source
        self.nfa = _compiled(source, features)
        #: The rules that have a label, or stay outside. A rule's number is its place here.
        self.rules = self.nfa.rules
        #: Sorted. What stays outside takes the number after the last.
        self.labels = sorted({rule.label for rule in self.rules} - {OUTSIDE})
        numbers = {label: number for number, label in enumerate(self.labels)}
        self.rule_labels = [numbers.get(rule.label, len(numbers)) for rule in self.rules]
        conditions = [among for test in self.nfa.tests for among in (test.form, test.lemma)]
        #: The forms and lemmas that some test names.
        self.words = {word for among in conditions for word in among.values}


def _compiled(source: Source, features: Collection[str]) -> Nfa:
    """Ours come from the cache. Users' change too often for that."""

    def compile() -> Nfa:
        from troncon.grammars.compiler import compile_rules  # Lark is slow to import
        from troncon.grammars.parser import parse

        return compile_rules(parse(source, features), source)

    if Path(source.name) not in SCHEMES.values():
        return compile()
    texts = "\0".join(one.text for one in (source, *source.included))
    path = cache_folder() / f"grammar-{fingerprint(texts.encode(), _COMPILER)}.nfa"
    return Nfa.from_json(bytes(cached(path, lambda: compile().to_json())))
