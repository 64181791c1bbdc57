"""A compiled grammar: a nondeterministic automaton, whose nodes each read one token or unit."""

import json
from dataclasses import dataclass, field
from typing import NamedTuple

from troncon.grammars.syntax import Among, Place, Test

#: In a set of nodes: the match may end here.
END = -1

Nodes = frozenset[int]


@dataclass(eq=False)
class NfaNode:
    test: int
    is_marked: bool
    is_head: bool
    is_avoided: bool
    following: Nodes


class CompiledRule(NamedTuple):
    """A rule that has a label, or stays outside."""

    name: str
    label: str
    place: Place
    first: Nodes


@dataclass
class Nfa:
    #: In the order of the file.
    rules: list[CompiledRule] = field(default_factory=list)
    nodes: list[NfaNode] = field(default_factory=list)
    #: Each test, and its number.
    tests: dict[Test, int] = field(default_factory=dict)
    #: The numbers of the tests that an avoided reading passes.
    avoided: list[int] = field(default_factory=list)

    def to_json(self) -> bytes:
        nodes = [list(vars(node).values()) for node in self.nodes]
        return json.dumps([self.rules, nodes, [*self.tests], self.avoided], default=sorted).encode()

    @classmethod
    def from_json(cls, data: bytes) -> "Nfa":
        rules, nodes, tests, avoided_tests = json.loads(data)
        return cls(
            [CompiledRule(name, label, Place(*at), Nodes(to)) for name, label, at, to in rules],
            [
                NfaNode(test, marked, head, avoided, Nodes(following))
                for test, marked, head, avoided, following in nodes
            ],
            {_test(*test): number for number, test in enumerate(tests)},
            avoided_tests,
        )


def _test(
    categories: list[str],
    required: list[str],
    forbidden: list[str],
    *conditions: tuple[list[str], bool],
) -> Test:
    form, lemma = (Among(frozenset(values), negated) for values, negated in conditions)
    return Test(frozenset(categories), frozenset(required), frozenset(forbidden), form, lemma)
