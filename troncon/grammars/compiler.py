"""From rules to a nondeterministic automaton."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from troncon.grammars import syntax
from troncon.grammars.nfa import END, CompiledRule, Nfa, NfaNode, Nodes
from troncon.grammars.parser import suggestion
from troncon.grammars.syntax import AVOID, OUTSIDE, Pattern, Place, Rule, Source, Test

MAX_DEPTH = 100
MAX_NODES = 50_000

# To agree in one gender and number is to have neither of the others.
_AGREEMENTS = [frozenset({g, n}) for g in ("masc", "fem") for n in ("sing", "plur")]
_DEFAULT_OUTSIDE = syntax.WordPattern(Test(frozenset({"CONJ", "INTJ", "PUNCT"})))


class _Context(NamedTuple):
    is_marked: bool = False
    is_head: bool = False
    is_avoided: bool = False
    forbidden: frozenset[str] = frozenset()


def compile_rules(rules: Sequence[Rule], source: Source) -> Nfa:
    labelled = [rule for rule in rules if rule.label]
    if all(rule.label == OUTSIDE for rule in labelled):
        raise source.error(Place(1, 1), "no rule has a label: add one, as in `[GN] name = @<N>`")
    if all(rule.label != OUTSIDE for rule in labelled):
        labelled.append(Rule("outside", OUTSIDE, _DEFAULT_OUTSIDE, Place(0, 0)))
    by_name = {rule.name: rule for rule in rules}
    checker = _Checker(by_name, source)
    for rule in rules:
        checker.depth_of_rule(rule, ())
    nfa = Nfa()
    avoided = list(_avoided(by_name[AVOID].pattern)) if AVOID in by_name else []
    builder = _Builder(nfa, by_name, source, avoided)
    for rule in labelled:
        first = builder.build_rule(rule)
        nfa.rules.append(CompiledRule(rule.name, rule.label or OUTSIDE, rule.place, first))
    tests = (test for test in avoided if isinstance(test, Test))
    nfa.avoided = [nfa.tests.setdefault(test, len(nfa.tests)) for test in tests]
    return nfa


def _avoided(pattern: Pattern) -> Iterator[Test | str]:
    """The tests and the names that `%avoid` lists."""
    match pattern:
        case syntax.WordPattern(test):
            yield test
        case syntax.Reference(name):
            yield name
        case syntax.Choice(parts):
            for part in parts:
                yield from _avoided(part)


class _Checker:
    """Refuses unknown names, recursion and deep nesting, in unused rules too."""

    def __init__(self, rules: dict[str, Rule], source: Source) -> None:
        self._rules, self._source = rules, source
        self._depths: dict[str, int] = {}

    def depth_of_rule(self, rule: Rule, callers: tuple[Rule, ...], above: int = 0) -> int:
        if rule.name not in self._depths:
            self._depths[rule.name] = self._depth(rule.pattern, (*callers, rule), above)
        return self._depths[rule.name]

    def _depth(self, pattern: Pattern, callers: tuple[Rule, ...], above: int) -> int:
        if above > MAX_DEPTH or isinstance(pattern, syntax.WordPattern):
            depth = 0
        elif isinstance(pattern, syntax.Reference):
            depth = 1 + self.depth_of_rule(self._resolve(pattern, callers), callers, above + 1)
        elif isinstance(pattern, syntax.Sequence | syntax.Choice):
            depth = 1 + max(self._depth(part, callers, above + 1) for part in pattern.parts)
        else:
            depth = 1 + self._depth(pattern.part, callers, above + 1)
        if above + depth > MAX_DEPTH:
            message = f"this rule nests more than {MAX_DEPTH} levels deep: flatten it"
            raise self._source.error(callers[0].place, message)
        return depth

    def _resolve(self, reference: syntax.Reference, callers: tuple[Rule, ...]) -> Rule:
        name, names = reference.name, [rule.name for rule in callers]
        if name not in self._rules:
            advice = suggestion(name, self._rules)
            raise self._source.error(reference.place, f"no rule is named {name}: {advice}")
        if name in names:
            cycle = " > ".join([*names[names.index(name) :], name])
            message = f"a rule may not use itself ({cycle}): use * or + to repeat"
            raise self._source.error(reference.place, message)
        return self._rules[name]


class _Builder:
    """Builds patterns from right to left, so that rules which end alike share their nodes."""

    def __init__(
        self, nfa: Nfa, rules: dict[str, Rule], source: Source, avoided: Sequence[Test | str]
    ) -> None:
        self._nfa, self._rules, self._source, self._avoided = nfa, rules, source, avoided
        self._built: dict[tuple[Pattern, Nodes, _Context], Nodes] = {}
        self._size = 0
        self._place = Place(1, 1)

    def build_rule(self, rule: Rule) -> Nodes:
        self._place = rule.place
        first = self._build(
            rule.pattern, frozenset({END}), _Context(is_avoided=rule.name in self._avoided)
        )
        if END in first:
            message = f"{rule.name} can match nothing at all: make one of its words compulsory"
            raise self._source.error(rule.place, message)
        return first

    def _build(self, pattern: Pattern, then: Nodes, context: _Context) -> Nodes:
        """The nodes that start a match of `pattern` followed by one of `then`."""
        key = pattern, then, context
        if key not in self._built:
            first = self._built[key] = self._build_anew(pattern, then, context)
            self._size += 1 + len(first)
            if len(self._nfa.nodes) > MAX_NODES or self._size > 40 * MAX_NODES:
                message = f"the automaton grows past {MAX_NODES:,} nodes: use smaller counts"
                raise self._source.error(self._place, message)
        return self._built[key]

    def _build_anew(self, pattern: Pattern, then: Nodes, context: _Context) -> Nodes:
        match pattern:
            case syntax.WordPattern(test):
                return self._word(test, then, context)
            case syntax.Reference(name):
                context = context._replace(is_avoided=context.is_avoided or name in self._avoided)
                return self._build(self._rules[name].pattern, then, context)
            case syntax.Sequence(parts):
                for part in reversed(parts):
                    then = self._build(part, then, context)
                return then
            case syntax.Choice(parts):
                return frozenset().union(*(self._build(part, then, context) for part in parts))
            case syntax.Repeat():
                return self._repeat(pattern, then, context)
            case syntax.Head(part):
                return self._build(part, then, context._replace(is_head=True))
            case syntax.Marked(part):
                return self._build(part, then, context._replace(is_marked=True))
            case syntax.Agreement(part):
                choices = [context.forbidden] if context.forbidden else _AGREEMENTS
                contexts = (context._replace(forbidden=others) for others in choices)
                return frozenset().union(*(self._build(part, then, c) for c in contexts))

    def _word(self, test: Test, then: Nodes, context: _Context) -> Nodes:
        test = test._replace(forbidden=test.forbidden | context.forbidden)
        number = self._nfa.tests.setdefault(test, len(self._nfa.tests))
        is_marked = context.is_marked and not context.is_head
        self._nfa.nodes.append(
            NfaNode(number, is_marked, context.is_head, context.is_avoided, then)
        )
        return frozenset({len(self._nfa.nodes) - 1})

    def _repeat(self, repeat: syntax.Repeat, then: Nodes, context: _Context) -> Nodes:
        first = then
        if repeat.most is None:
            first = self._loop(repeat.part, then, context)
        else:
            for _ in range(repeat.most - repeat.least):
                first = then | self._build(repeat.part, first, context)
        for _ in range(repeat.least):
            first = self._build(repeat.part, first, context)
        return first

    def _loop(self, part: Pattern, then: Nodes, context: _Context) -> Nodes:
        """Build `part` towards a stand-in, then put in its place the way round and the way out."""
        created = len(self._nfa.nodes)
        stand_in = frozenset({END - 1 - self._size})  # never the same twice
        self._size += 1
        first = then | self._build(part, stand_in, context) - stand_in
        for node in self._nfa.nodes[created:]:
            if stand_in <= node.following:
                node.following = node.following - stand_in | first
                self._size += len(first)
        return first
