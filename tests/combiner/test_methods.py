from itertools import combinations, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.combiner.support import ballot_of, outcome
from troncon.combiner import fusion
from troncon.combiner.ballot import LABEL_ORDER, Ballot
from troncon.combiner.methods import learned, logistic, method_named, peas, weighted
from troncon.combiner.methods.features import describe
from troncon.combiner.rates import RATED_METHODS, Rates
from troncon.documents.chunk import Chunk

VERBS = "<NV>is</NV> <NV>used</NV>"
WHOLE = "<GP>in Château Petrus Bordeaux</GP> ?"
PIECES = "<GP>in Château</GP> <GN>Petrus</GN> <GN>Bordeaux</GN> ?"
PETRUS = {
    "a": f"<GN>What grape variety</GN> {VERBS} {WHOLE}",
    "b": f"<GN>What grape variety</GN> {VERBS} {PIECES}",
    "c": f"<GN>What grape</GN> <GN>variety</GN> {VERBS} {WHOLE}",
    "d": f"What <GN>grape variety</GN> {VERBS} {PIECES}",
}


def test_chateau_petrus_gets_the_confidences_of_the_paper():
    ballot = ballot_of(**PETRUS)
    assert outcome(ballot, peas.elect(ballot, {"NV": "a", "GP": "a", "GN": "a"})) == [
        ("GN What grape variety", 0.5),
        ("NV is", 1),
        ("NV used", 1),
        ("GP in Château Petrus Bordeaux", 0.25),
    ]


def test_trusting_another_voter_frees_the_chunks_that_its_rival_covered():
    ballot = ballot_of(**PETRUS)
    assert outcome(ballot, peas.elect(ballot, {"GP": "b"}))[3:] == [
        ("GP in Château", 0.25),
        ("GN Petrus", 0.5),
        ("GN Bordeaux", 0.5),
    ]


@pytest.mark.parametrize(
    ("voters", "expected"),
    [
        (["<GN>a b</GN> c", "a <NV>b c</NV>"], [("NV b c", 0.5)]),  # label order
        (["<GN>a</GN> b c", "<GN>a b</GN> c"], [("GN a b", 0.25)]),  # the longer
        (["a <GN>b c</GN>", "<GN>a b</GN> c"], [("GN a b", 0.25)]),  # the leftmost
        (["<GN>a</GN>", "<NV>a</NV>", "<GA>a</GA>"], []),  # under half
        (["<XP>a</XP>", "<GR>a</GR>"], [("GR a", 0.5)]),  # other labels last
        (["<GN|NV>a</GN|NV>", "<GN|NV>a</GN|NV>", "<GN>a</GN>"], [("GN a", 1)]),  # votes first
        (["<GN|NV>a</GN|NV>", "<GN>a</GN>", "<NV>a</NV>"], [("NV a", 2 / 3)]),
        # A rival that a majority has removed is no longer a conflict.
        (["<GN>a</GN> <NV>b</NV>", "{<GN>a b</GN> | a <NV>b</NV>}"], [("GN a", 0.5), ("NV b", 1)]),
    ],
)
def test_peas_settles_ties(voters, expected):
    ballot = ballot_of(**dict(zip("xyz", voters, strict=False)))
    assert outcome(ballot, peas.elect(ballot, {})) == expected


def test_depan_worked_rates():
    """The papers cut their figures short: 0.2666 is 0.26, and 0.1066 is 0.1."""
    ballot = ballot_of(a1="<OBJ>x y</OBJ>", a2="<OBJ>x y</OBJ>", a3="<SUBJ>x y</SUBJ>")
    rates = {f"a{i}": {"OBJ": rate, "SUBJ": rate} for i, rate in enumerate([0.5, 0.7, 0.8], 1)}
    scores = [weighted.score(c, ballot, rates, a) for a in (None, 0.4) for c in ballot.candidates]
    assert [int(round(score, 6) * 100) / 100 for score in scores] == [0.4, 0.26, 0.29, 0.1]
    assert outcome(ballot, weighted.elect(ballot, rates, None, {}, 0.3)) == [("OBJ x y", scores[0])]
    assert weighted.elect(ballot, rates, 0.4, {}, 0.3) == {}


def test_a_voter_counts_only_for_the_labels_that_it_gives():
    ballot = ballot_of(full="<GN>a</GN> <NV>b</NV>", nouns="a b")
    rates = {"full": {"GN": 0.8, "NV": 0.8}, "nouns": {"GN": 0.9}}
    assert outcome(ballot, weighted.elect(ballot, rates, None, {})) == [
        ("GN a", 0.4),
        ("NV b", 0.8),
    ]


def test_a_voter_contradicts_once():
    ballot = ballot_of(one="<GN>a b</GN>", two="<GN>a</GN> <GA>b</GA>")
    rates = {"one": {"GN": 1.0}, "two": {"GN": 0.5, "GA": 0.25}}
    assert weighted.score(ballot.candidates[1], ballot, rates, 1) == (1 - 0.5) / 2


def test_beta_moves_the_rate_towards_precision():
    precision, recall = 6 / 8, 6 / 12
    assert fusion.f_measure(6, 8, 12) == pytest.approx(0.6)
    assert fusion.f_measure(6, 8, 12, 0) == precision
    paper = 1.25 * precision * recall / (0.25 * precision + recall)
    assert fusion.f_measure(6, 8, 12, 0.5) == pytest.approx(paper)
    assert fusion.f_measure(0, 0, 0) == 0


TEXT = "abcdefghijklmn"
spans = st.tuples(st.integers(0, 9), st.integers(1, 4), st.sampled_from(LABEL_ORDER[2:5]))
lattices = st.lists(spans, max_size=7, unique=True).map(
    lambda found: [Chunk(s, s + n, label, TEXT[s : s + n]) for s, n, label in sorted(found)]
)


def first_path(chunks):
    path = []
    for chunk in chunks:
        if not path or path[-1].end <= chunk.start:
            path.append(chunk)
    return path


def keys(chunks):
    return {(chunk.start, chunk.end, chunk.label) for chunk in chunks}


@st.composite
def elections(draw):
    """Voters that share many chunks, and random rates for them."""
    pool = draw(lattices)
    subsets = st.lists(st.sampled_from(pool), unique=True) if pool else st.just([])
    voters = dict(zip("vwxyz", draw(st.lists(subsets, min_size=1, max_size=5)), strict=False))
    rate, names = st.sampled_from([0.1, 0.2, 0.3, 0.7]), st.sampled_from(sorted(voters))
    features = sorted({name for one in describe(Ballot.of(TEXT, voters)) for name in one})
    chance = draw(st.randoms(use_true_random=True))
    return voters, Rates(
        1,
        0.4,
        {name: {label: draw(rate) for label in LABEL_ORDER[2:5]} for name in voters},
        draw(st.dictionaries(st.sampled_from(LABEL_ORDER), names)),
        dict.fromkeys(RATED_METHODS, 0.05),
        {name: chance.choice([-0.5, 0, 0.5]) for name in features},
    )


@pytest.mark.parametrize("method", ["peas", *RATED_METHODS])
@given(elections(), st.data())
def test_results_never_overlap_nor_depend_on_the_order_of_voters(method, election, data):
    voters, rates = election
    elect, ballot = method_named(method, rates, {}), Ballot.of(TEXT, voters)
    elected = elect(ballot)
    assert all(one[1] <= other[0] for one, other in pairwise(sorted(keys(elected))))
    shuffled = Ballot.of(TEXT, dict(data.draw(st.permutations(list(voters.items())))))
    assert outcome(shuffled, elect(shuffled)) == outcome(ballot, elected)


@given(elections(), lattices)
def test_peas_keeps_what_all_agree_on_when_one_voter_has_no_overlaps(election, extra):
    voters, rates = election
    voters["v"] = first_path(sorted(voters["v"] + extra, key=lambda chunk: chunk.start))
    elected = peas.elect(Ballot.of(TEXT, voters), rates.trusted)
    agreed = set.intersection(*map(keys, voters.values()))
    assert agreed == keys(candidate for candidate, share in elected.items() if share == 1)


@given(lattices.map(first_path))
def test_under_peas_a_lone_voter_gets_its_own_chunks(path):
    assert keys(peas.elect(Ballot.of(TEXT, {"alone": path}), {})) == keys(path)


@given(lattices, st.data())
def test_learned_finds_the_best_of_all_sets(chunks, data):
    candidates = Ballot.of(TEXT, {"one": chunks}).candidates
    probability = {candidate: data.draw(st.floats(0, 1)) for candidate in candidates}
    best = max(
        sum(probability[candidate] - 0.4 for candidate in subset)
        for size in range(len(candidates) + 1)
        for subset in combinations(candidates, size)
        if all(one.end <= other.start for one, other in pairwise(subset))
    )
    elected = learned.best_set(candidates, list(probability.values()), 0.4)
    assert sum(value - 0.4 for value in elected.values()) == pytest.approx(best)


def test_the_regression_reaches_a_zero_gradient():
    examples = [{"bias": 1.0, "x": x % 7 - 3.0, f"kind {x % 3}": 1.0} for x in range(300)]
    answers = [(x % 7 > 3) != (x % 11 == 0) for x in range(300)]
    weights = logistic.fit(examples, answers)
    assert weights["x"] > 0.5
    for name, weight in weights.items():
        pairs = zip(examples, answers, strict=True)
        slope = sum((logistic.predict(weights, x) - y) * x.get(name, 0) for x, y in pairs)
        assert slope + logistic.PENALTY * weight == pytest.approx(0, abs=0.05)
