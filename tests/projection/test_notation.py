import random
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import troncon
from tests.combiner.support import FIXTURES, shown
from troncon.errors import TronconError
from troncon.projection import notation
from troncon.projection.words import ForeignSentence


@pytest.fixture(scope="module")
def rules_file(tmp_path_factory):
    def write(text, name="my.rules"):
        path = folder / name
        path.write_text(text, encoding="utf-8")
        return path

    folder = tmp_path_factory.mktemp("rules")
    return write


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ("[tag=DET] [tag=NOUN] -> NP", ["NP Le chat"]),
        ("[tag=DET] { [tag=NOUN] } -> N", ["N chat"]),
        ("{ [tag=NOUN] } [tag=ADJ|VERB] -> N", ["N meunier", "N souris"]),
        ("[tag=EDGE] { [] } -> FIRST", ["FIRST Le", "FIRST Il"]),
        ('"le chat|n\'a pas|12 500" -> X', ["X Le chat", "X n'a pas", "X 12 500"]),
        ("[tag=NOUN head.tag=NOUN] -> X", ["X meunier"]),
        ("[tag=NOUN !child.[rel=case|det]] -> X", ["X souris"]),
        ("[rel=aux* feature=VerbForm=Fin] | [lemma=gris side=right] -> X", ["X a", "X grises"]),
        ('"chat" -> O\n[tag=NOUN] -> N', ["N meunier", "N souris"]),
        ('"chat" -> A\n[label=A] { [] } -> B', ["A chat", "B du"]),
        ('[tag=ADJ] -> X\n"pas" -> tag=ADJ\n[tag=ADJ] -> Y', ["Y pas", "X grises"]),
        ("n = [tag=NOUN]  # nouns\n\n[n\n # not these\n  form!=chat|souris] -> N", ["N meunier"]),
    ],
)
def test_what_a_rule_can_say(rules_file, rules, expected):
    path = rules_file(f"for ud\n{rules}\n")
    assert shown(troncon.read(FIXTURES / "miller.conllu", projection=path)) == expected


def test_own_rules_go_before_the_shipped_ones_that_they_include(rules_file):
    path = rules_file('for ud\n"souris grises" -> PREY\ninclude "ud.rules"\n', "ud.rules")
    found = shown(troncon.read(FIXTURES / "miller.conllu", projection=path))
    assert found[0] == "GN Le chat"
    assert found[-2:] == ["GN 12 500", "PREY souris grises"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "my.rules: no rule here"),
        ("[tag=ADV] -> GR", "my.rules:1: say first what the rules read"),
        ("for penn", "my.rules:1: `for penn` does not fit"),
        ('for ud\ninclude "ftb.rules"', "ftb.rules:3: `for ftb` does not fit"),
        ('for ud\ninclude "my.rules"', "my.rules:2: cannot include"),
        ("for ud\n\n[tag=ADV]\n  ) -> GR", "my.rules:4: unexpected text"),
        ("for ud\n[tag=ADV]", "my.rules:2: this statement is unfinished"),
        ("for ud\nnoun = []\n[]\n nuon -> GN", "my.rules:4: unknown name nuon: did you mean noun?"),
        ("for ftb\n[rel=obj] -> GN", "my.rules:2: unknown attribute rel: use one of compound,"),
        ("for ud\ntwo = [] []\n[two] -> GN", "my.rules:3: two can be several words"),
        ("for ud\n[aunt.tag=X] -> GN", "my.rules:2: unknown relative aunt"),
        ("for ud\n[] -> form=x", "my.rules:2: a rule cannot change a form"),
        ("for ud\n[] -> label=<b>", "my.rules:2: '<b>' is not a label"),
        ("for ud\na = []\n" + "a = a a\n" * 50, "my.rules:14: this pattern has over 5,000 parts"),
        ("for ud\n" + "(" * 2000 + "[]" + ")*" * 2000 + " -> X", "my.rules:2: this pattern has"),
    ],
    ids=lambda value: value[:30],
)
def test_a_fault_has_its_file_and_line(rules_file, text, message):
    with pytest.raises(TronconError, match=re.escape(message)):
        notation.load(rules_file(text))


def test_two_projections_for_one_scheme_are_refused(rules_file):
    path = rules_file("for ud\n[] -> X")
    with pytest.raises(TronconError, match="a second projection for ud"):
        troncon.read([], projection=[path, path])


#: Pairs of a pattern and the regular expression that means the same, a letter standing for a word.
patterns = st.recursive(
    st.sampled_from([('"a"', "a"), ('"b|c"', "[bc]"), ('[!"c"]', "[ab]"), ('"a b|c"', "(ab|c)")]),
    lambda inner: st.one_of(
        st.builds(lambda x, y: (f"{x[0]} {y[0]}", x[1] + y[1]), inner, inner),
        st.builds(lambda x, y: (f"({x[0]} | {y[0]})", f"({x[1]}|{y[1]})"), inner, inner),
        st.builds(lambda x, s: (f"({x[0]}){s}", f"({x[1]}){s}"), inner, st.sampled_from("?*+")),
    ),
    max_leaves=5,
)


@given(st.lists(patterns, min_size=1, max_size=3), st.text("abc", max_size=8))
def test_rules_take_in_turn_the_leftmost_longest_of_what_is_free(rules_file, rules, text):
    expected, free = [], text
    for number, (_, regex) in enumerate(rules):
        for start in range(len(text)):
            ends = range(len(text), start, -1)
            if end := next((end for end in ends if re.fullmatch(regex, free[start:end])), 0):
                expected.append((start, end, f"R{number}"))
                free = free[:start] + "-" * (end - start) + free[end:]
    lines = [f"{pattern} -> R{number}" for number, (pattern, _) in enumerate(rules)]
    projection = notation.load(rules_file("\n".join(["for ud", *lines])))
    analysis = ForeignSentence(text, [(i, i + 1) for i in range(len(text))], {"form": text})
    _, found, _ = projection.project([analysis] * 3)
    assert [(chunk.start, chunk.end, chunk.label) for chunk in found] == sorted(expected)


def test_damaged_rules_work_or_are_refused(rules_file):
    chance = random.Random(0)
    source = (notation.SHIPPED / "ud.rules").read_text("utf-8").replace("include", "# ")
    refused = 0
    for _ in range(120):
        text = list(source + '{ [cat=noun]+ | "a b" } [] -> GN')
        text[chance.randrange(len(text))] = chance.choice('[](){}"|*!.=\n \\#->é')
        try:
            list(troncon.read(FIXTURES / "miller.conllu", projection=rules_file("".join(text))))
        except TronconError as error:
            refused += 1
            assert re.search(r"my\.rules:\d+: ", str(error))
    assert 10 < refused < 110
