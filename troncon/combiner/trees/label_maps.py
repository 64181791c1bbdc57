"""Maps that bring a voter's categories, features and relations to the set of the others."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fnmatch import translate
from pathlib import Path
from typing import NamedTuple

from troncon.errors import TronconError, error_at
from troncon.files.conllu import Row, Tree, format_pairs, parse_pairs
from troncon.files.reading import StrPath, read_lines, source_name

SHIPPED = Path(__file__).with_name("maps")

#: In place of a voter's name: every voter that has no map of its own; and the gold.
ALL, GOLD = "*", "gold"
#: A map for every voter, or one for each of some names.
TreeMaps = StrPath | Mapping[str, StrPath]

_BLANK = "_"
_FEATURE = r"[^\s=|]+=[^\s=|]+"
#: For each kind of rule, what may follow its arrow, and an example.
_KINDS = {
    "lift": (r"\S+", "lift obj head=P -> case"),
    "category": (rf"[^\s=]+( {_FEATURE})*", "category VINF -> VERB VerbForm=Inf"),
    "feature": (rf"_|{_FEATURE}( {_FEATURE})*", "feature n=s -> Number=Sing"),
    "relation": (r"\S+", "relation mod category=ADJ -> amod"),
}
_TESTS = ("category", "relation", "lemma", "head", "head-lemma")
_CACHED = 1 << 15


class _Facts(NamedTuple):
    """What rules can test of a word. A category is read in both UPOS and XPOS."""

    category: tuple[str, ...]
    relation: tuple[str, ...]
    lemma: tuple[str, ...]
    head: tuple[str, ...]
    head_lemma: tuple[str, ...]
    feature: tuple[str, ...] = ()


@dataclass(frozen=True)
class _Rule:
    kind: str
    #: For each fact that it tests, what that must be.
    tests: Sequence[tuple[str, re.Pattern[str]]]
    results: Sequence[str]

    def fits(self, facts: _Facts) -> bool:
        return all(any(map(test.match, getattr(facts, fact))) for fact, test in self.tests)


class LabelMap:
    def __init__(self, path: StrPath) -> None:
        """`path` is a file, or the name of a shipped map."""
        path = _located(path)
        self._rules = list(_rules(path))
        if not self._rules:
            example = _KINDS["relation"][1]
            raise error_at(source_name(path), None, f"this map has no rule: write `{example}`")
        lemmas = {test.pattern for r in self._rules for fact, test in r.tests if "lemma" in fact}
        self._tested_lemma = re.compile("|".join(sorted(lemmas)))
        self._found: dict[tuple[str, _Facts], Sequence[str]] = {}

    def __call__(self, tree: Tree) -> Tree:
        """A copy of the tree with the new labels."""
        mapped = replace(tree, rows=[replace(row) for row in tree.rows])
        words = mapped.words
        self._lift(words)
        for word, facts in zip(words, [self._facts(word, words) for word in words], strict=True):
            self._rename(word, facts)
        return mapped

    def _lift(self, words: Sequence[Row]) -> None:
        """A word that is lifted takes the place of its head, with that head's other dependants."""
        # For each head that goes down: the word that takes its place, and its new relation.
        lifts: dict[str, tuple[Row, str]] = {}
        for word in words:
            if word.parent and (results := self._result("lift", self._facts(word, words))):
                lifts.setdefault(word.head, (word, results[0]))
        heirs = {former: word.id for former, (word, _) in lifts.items()}
        places = {word.id: (word.head, word.deprel) for word in words}
        for word in words:
            if word.id in lifts:
                word.head, word.deprel = _heir(word.id, heirs), lifts[word.id][1]
            else:
                head, word.deprel = places[_highest(word.id, places, heirs)]
                word.head = _heir(head, heirs)

    def _rename(self, word: Row, facts: _Facts) -> None:
        category, *features = self._result("category", facts) or [word.upos]
        given = [one for one in word.feats.split("|") if one not in ("", _BLANK)]
        for one in given:
            features += self._result("feature", facts._replace(feature=(one,))) or [one]
        pairs = parse_pairs("|".join(one for one in features if one != _BLANK) or _BLANK)
        if word.xpos == _BLANK and category != word.upos:
            word.xpos = word.upos
        word.upos = category
        word.feats = format_pairs(dict(sorted(pairs.items(), key=lambda pair: pair[0].lower())))
        word.deprel = (self._result("relation", facts) or [word.deprel])[0]
        if word.deps.isdigit():  # CoNLL-X, whose last two columns repeat the head and the relation
            word.misc = _BLANK
        word.deps = _BLANK

    def _result(self, kind: str, facts: _Facts) -> Sequence[str]:
        """What the first rule that fits gives, or nothing."""
        if (results := self._found.get((kind, facts))) is None:
            if len(self._found) > _CACHED:
                self._found.clear()
            fitting = (rule for rule in self._rules if rule.kind == kind and rule.fits(facts))
            results = self._found[kind, facts] = next((rule.results for rule in fitting), ())
        return results

    def _facts(self, word: Row, words: Sequence[Row]) -> _Facts:
        head = words[word.parent - 1] if word.parent else Row("0", _BLANK)
        return _Facts(
            (word.upos.upper(), word.xpos.upper()),
            (word.deprel.lower(),),
            self._lemma(word),
            (head.upos.upper(), head.xpos.upper()),
            self._lemma(head),
        )

    def _lemma(self, word: Row) -> tuple[str, ...]:
        """Nothing if no rule asks for it, so that most words have the facts of others."""
        lemma = (word.form if word.lemma == _BLANK else word.lemma).lower()
        found = self._tested_lemma.match(lemma)
        return (lemma,) if found and found[0] else ()


def by_name(maps: TreeMaps | None, voters: Collection[str], has_gold: bool) -> dict[str, LabelMap]:
    """The map of each voter that has one, and that of the gold."""
    named, names = _named(maps), [*voters, *[GOLD] * has_gold]
    for name in named.keys() - {ALL, *names}:
        raise TronconError(f"a map is given for {name}, which is not one of {', '.join(names)}")
    if has_gold and GOLD in voters and GOLD in named:
        raise TronconError(f"a map for {GOLD} is the gold's: give the voter {GOLD} another name")
    loaded = {name: LabelMap(path) for name, path in named.items()}
    for_all = dict.fromkeys(voters, loaded.pop(ALL)) if ALL in loaded else {}
    return for_all | loaded


def files_of(maps: TreeMaps | None) -> list[StrPath]:
    return [_located(path) for path in _named(maps).values()]


def _named(maps: TreeMaps | None) -> Mapping[str, StrPath]:
    return maps if isinstance(maps, Mapping) else {ALL: maps} if maps else {}


def _located(path: StrPath) -> StrPath:
    """A map's file: that which is named, or else the shipped map of that name."""
    shipped = {one.stem: one for one in SHIPPED.glob("*.map")}
    if isinstance(path, str) and path in shipped and not Path(path).is_file():
        return shipped[path]
    if not Path(path).exists():
        raise error_at(path, None, f"no such map: give a file, or one of {', '.join(shipped)}")
    return path


def _heir(word: str, heirs: Mapping[str, str]) -> str:
    """The word that ends in another's place: in *et de Paris*, *Paris* gets that of *et*."""
    for _ in heirs:  # bounded, since a voter's heads may loop
        if word not in heirs:
            break
        word = heirs[word]
    return word


def _highest(word: str, places: Mapping[str, tuple[str, str]], heirs: Mapping[str, str]) -> str:
    """The word whose place another ends in: the reverse of `_heir`."""
    for _ in heirs:
        if heirs.get(places[word][0]) != word:
            break
        word = places[word][0]
    return word


def _rules(path: StrPath) -> Iterator[_Rule]:
    for number, line in enumerate(read_lines(path, None), 1):
        if text := line.partition("#")[0].strip():
            try:
                yield _rule(text)
            except ValueError as fault:
                raise error_at(source_name(path), number, str(fault)) from None


def _rule(text: str) -> _Rule:
    left, _, right = text.partition("->")
    kind, *conditions = left.split() or [""]
    if kind not in _KINDS:
        raise ValueError(f"{kind[:40]!r} starts no rule: use one of {', '.join(_KINDS)}")
    results, (shape, example) = right.split(), _KINDS[kind]
    if not conditions or "->" in right or not re.fullmatch(shape, " ".join(results)):
        raise ValueError(f"this is not a {kind} rule: write it like `{example}`")
    tests = [_test("relation" if kind == "lift" else kind, conditions[0])]
    for condition in conditions[1:]:
        fact, _, values = condition.partition("=")
        if fact not in _TESTS or not values:
            raise ValueError(f"{condition[:40]!r} is not a test: use {'=, '.join(_TESTS)}=")
        tests.append(_test(fact, values))
    return _Rule(kind, tests, results)


def _test(fact: str, values: str) -> tuple[str, re.Pattern[str]]:
    """Case counts only in features, where `t=P` is a tense and `t=p` is none."""
    if fact != "feature":
        values = values.upper() if fact in ("category", "head") else values.lower()
    return fact.replace("-", "_"), re.compile("|".join(map(translate, values.split("|"))))
