"""The slow, obvious chunker: it tries every way through every rule, and lists every path."""

from itertools import product

from hypothesis import strategies as st

from troncon.grammars import syntax
from troncon.grammars.parser import parse
from troncon.lexicon.readings import FEATURES, entry

WORDS = {
    "ba": ["DET+masc", "CL"],
    "bi": ["DET+fem", "N+masc"],
    "bo": ["N+fem", "V"],
    "bu": ["N+masc", "ADJ+fem"],
    "by": ["CONJ", "V"],
    "ba bi": ["ADJ"],
    "bi bo": ["DET+masc", "CONJ"],
    "bo ba bu": ["N+fem"],
}
# A prefix keeps the words clear of French.
WORDS = {" ".join(f"zq{word}" for word in form.split()): codes for form, codes in WORDS.items()}
ENTRIES = [entry(form, code) for form, codes in WORDS.items() for code in codes]

_atoms = st.sampled_from(
    ["<DET>", "<N>", "<V>", "<ADJ|CL>", "<N-fem>", '"zqbo"', "<*-multi-repeated>"]
)
_shapes = ["({} {})", "({} {})", "({} | {})", "({}? {})", "({} {}*)", "({}{{1,2}} {})"]
_shapes += ["({}+UNAMB {})", "({}+UNAMB {})", "(@{} {})", "agree({} {})"]
_patterns = st.recursive(
    _atoms,
    lambda inner: st.builds(str.format, st.sampled_from(_shapes), inner, inner),
    max_leaves=5,
)
grammars = st.lists(st.tuples(st.sampled_from("AAB"), _patterns), min_size=1, max_size=4).map(
    lambda rules: (
        "[-] outside = <CONJ>"
        + "".join(f"\n[{label}] r{i} = {body}" for i, (label, body) in enumerate(rules))
    )
)
sentences = st.lists(st.sampled_from([w for w in WORDS if " " not in w]), min_size=1, max_size=6)


def passes(test, form, banned=frozenset()):
    if (form in test.form.values) == test.form.negated:
        return False
    for code in WORDS.get(form, []):
        category, *features = code.split("+") + ["multi"] * (" " in form)
        is_clear = not (test.forbidden | banned) & {*features}
        if is_clear and test.required <= {*features} and category in (test.categories or category):
            return True
    return False


def ways(pattern, words, at, marked=False, head=False, banned=frozenset()):
    """Each way to match from `at`, as its steps: (start, end, is marked, is head)."""

    def inner(part, at=at, **changes):
        return ways(part, words, at, **{"marked": marked, "head": head, "banned": banned} | changes)

    def then(so_far, part):
        return {way + more for way in so_far for more in inner(part, way[-1][1] if way else at)}

    match pattern:
        case syntax.WordPattern(test):
            ends = range(at + 1, len(words) + 1)
            ends = [end for end in ends if passes(test, " ".join(words[at:end]), banned)]
            return {((at, end, marked and not head, head),) for end in ends}
        case syntax.Choice(parts):
            return {way for part in parts for way in inner(part)}
        case syntax.Sequence(parts):
            result = {()}
            for part in parts:
                result = then(result, part)
            return result
        case syntax.Repeat(part, least, most):
            result, current = set(), {()}
            for count in range((most or len(words)) + 1):
                result |= current if count >= least else set()
                current = then(current, part)
            return result
        case syntax.Marked(part):
            return inner(part, marked=True)
        case syntax.Head(part):
            return inner(part, head=True)
        case syntax.Agreement(part):
            options = [banned] if banned else [frozenset({"masc"}), frozenset({"fem"})]
            return {way for option in options for way in inner(part, banned=option)}


def matches(grammar, words):
    """The marks of each (start, end, label), and the heads that go with those marks."""
    nodes, tests = grammar.nfa.nodes, list(grammar.nfa.tests)
    marked_tests = [tests[node.test] for node in nodes if node.is_marked]
    is_function = [any(passes(test, word) for test in marked_tests) for word in words]
    analyses = {}
    for rule, start in product(parse(grammar.source, FEATURES), range(len(words))):
        for way in ways(rule.pattern, words, start):
            head = [step for step in way if step[3]][-1:] or way[-1:]
            marks = 0
            for step in way:
                first, end, marked, _ = step
                if marked and step not in head:
                    marks += max(1, sum(is_function[first:end]))
                else:
                    marks += sum(is_function[first : end - 1])
            key = start, way[-1][1], rule.label
            analyses.setdefault(key, {}).setdefault(marks, set()).add(head[0][:2])
    return {key: max(options.items(), key=lambda o: o[0]) for key, options in analyses.items()}


def all_paths(edges, size, at=0):
    """Every set of edges that do not overlap."""
    if at == size:
        return [()]
    paths = all_paths(edges, size, at + 1)
    for edge in edges:
        if edge[0] == at:
            paths += [(edge, *rest) for rest in all_paths(edges, size, edge[1])]
    return paths


def optimal_paths(found, size):
    def score(path):
        return sum(end - start for start, end, _ in path), sum(found[edge][0] for edge in path)

    paths = all_paths(found, size)
    best = max(map(score, paths))
    return {tuple(e for e in path if e[2] != "-") for path in paths if score(path) == best}


def maximal_paths(chunks, size):
    def has_room(path):
        return any(all(c[1] <= e[0] or e[1] <= c[0] for e in path) for c in chunks)

    return {path for path in all_paths(chunks, size) if not has_room(path)}


def kept(found, size, mode):
    chunks = {edge for edge in found if edge[2] != "-"}
    if mode == "all":
        return chunks
    if mode == "optimal":
        return {edge for path in optimal_paths(found, size) for edge in path}
    merit = {"shortest": lambda e: -e[1], "longest": lambda e: e[1], "unamb": lambda e: found[e][0]}
    result, at = set(), 0
    while at < size:
        here = [edge for edge in chunks if edge[0] == at]
        here = [edge for edge in here if merit[mode](edge) == max(map(merit[mode], here))]
        result.update(here)
        at = min((edge[1] for edge in here), default=at + 1)
    return result
