import pickle
import random
from dataclasses import replace
from itertools import combinations
from math import exp

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import troncon
from tests.combiner.support import chunked, shown
from troncon.api.chunking import pipeline_of
from troncon.combiner import independence
from troncon.combiner.ballot import Ballot
from troncon.combiner.methods.auto import method, priors
from troncon.combiner.methods.auto.estimation import estimate
from troncon.combiner.methods.auto.evidence import Evidence
from troncon.combiner.methods.auto.intervals import Intervals
from troncon.combiner.methods.auto.weights import Weights
from troncon.documents.batch import Batch
from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence

LABELS = ("GN", "GA", "NV")
PRIORS = priors.shipped(is_ranked=True)
LINES = (
    "<NV>Elle cueille</NV> <GN>des prunes</GN> <GP>dans le verger</GP>.",
    "<GN>Le chat</GN> <GP>du meunier</GP> <NV>dort</NV>.",
)
scored_spans = st.lists(
    st.tuples(st.integers(0, 9), st.integers(1, 3), st.integers(-3, 3)), max_size=7
)


def paths(spans):
    """The slow and obvious way: every set of spans that do not overlap."""
    for size in range(len(spans) + 1):
        for rows in combinations(range(len(spans)), size):
            pairs = combinations(sorted(spans[row] for row in rows), 2)
            if all(start + length <= after[0] for (start, length, _), after in pairs):
                yield rows, sum(spans[row][2] for row in rows)


@given(scored_spans)
def test_marginals_and_the_best_path_are_those_of_an_enumeration(spans):
    start, length, scores = np.array(spans, np.int64).reshape(-1, 3).T
    intervals, totals = Intervals(start, start + length), dict(paths(spans))
    mass = sum(map(exp, totals.values()))
    through = [sum(exp(t) for p, t in totals.items() if row in p) for row in range(len(spans))]
    assert intervals.marginals(scores * 1.0) * mass == pytest.approx(through)
    best = tuple(np.flatnonzero(intervals.best_path(scores * 1.0)).tolist())
    assert totals[best] == max(totals.values())


def test_the_scores_give_back_the_rankers_probabilities():
    text = [Sentence("La petite brise la glace et le pilote ferme la porte.")]
    lattice = pipeline_of(None).run(text, "all", min_probability=0.001)
    evidence = Evidence.of([Ballot.of(text[0].text, {})], [], lattice)
    found = evidence.spans.marginals(evidence.ranker_scores)
    assert found == pytest.approx(evidence.probability, abs=0.06)


class Simulation:
    """Words that are each one chunk, and a ranker with honest doubts about a fifth of them."""

    def __init__(self, size=1500):
        self.chance, self.truth, sentences = random.Random(0), [], []
        for _ in range(size):
            first, second = self.chance.sample(LABELS, 2)
            p = self.chance.choice([0.6, *[0.995] * 4])
            self.truth.append(first if self.chance.random() < p else second)
            chunks = (Chunk(0, 3, k, "mot", confidence=c) for k, c in [(first, p), (second, 1 - p)])
            sentences.append(Sentence("mot", tuple(chunks)))
        self.best = [one.chunks[0].label for one in sentences]
        self.lattice = Batch.of(sentences)

    def voter(self, errors, of=None):
        def other(label):
            return self.chance.choice([one for one in LABELS if one != label])

        return [other(one) if self.chance.random() < errors else one for one in of or self.truth]

    def weigh(self, **voters):
        ballots = [
            Ballot.of("mot", {n: [Chunk(0, 3, own[i], "mot")] for n, own in voters.items()})
            for i in range(len(self.truth))
        ]
        evidence = Evidence.of(ballots, sorted(voters), self.lattice)
        self.weights = weights = Weights(estimate(evidence, PRIORS), PRIORS)
        rows, _ = weights.elect(evidence)
        labels = [evidence.labels[label] for label in evidence.label[rows]]
        right = sum(
            self.truth[i] == k for i, k in zip(evidence.sentence[rows], labels, strict=True)
        )
        table = (weights.vote + weights.silence).T
        by_label = (dict(zip([*evidence.labels, "all"], row, strict=True)) for row in table)
        return dict(zip(sorted(voters), by_label, strict=True)), right / len(self.truth)


def test_a_better_voter_weighs_more_and_the_ranker_gains():
    world = Simulation()
    weights, accuracy = world.weigh(good=world.voter(0.03), poor=world.voter(0.15))
    assert weights["good"]["all"] > 2 * weights["poor"]["all"] > 0
    assert accuracy > world.weigh(best=world.best)[1] + 0.04


def test_copies_share_one_weight_and_neither_noise_nor_the_ranker_has_any():
    world = Simulation()
    voter = world.voter(0.08)
    alone, accuracy = world.weigh(a=voter)
    crowd, crowded = world.weigh(a=voter, b=voter, noise=world.voter(2 / 3), best=world.best)
    assert crowd["a"]["all"] == pytest.approx(alone["a"]["all"] / 2, rel=0.15)
    assert crowd["a"] == pytest.approx(crowd["b"])
    assert crowd["noise"]["all"] < 0.02 and crowd["best"]["all"] == 0
    assert crowded == pytest.approx(accuracy, abs=0.005)


def test_voters_that_err_together_count_for_less_than_independent_ones():
    world = Simulation()
    voter = world.voter(0.08)
    totals = [
        sum(own["all"] for own in world.weigh(a=voter, b=other)[0].values())
        for other in (world.voter(0.01, of=voter), world.voter(0.09))
    ]
    assert totals[0] < 0.7 * totals[1]


def test_a_voter_loses_its_weight_only_on_the_label_that_it_abuses():
    world = Simulation()
    voter = ["NV" if world.chance.random() < 0.2 else one for one in world.truth]
    weights = world.weigh(a=voter)[0]["a"]
    assert weights["NV"] < weights["GN"] / 3


def test_a_voter_that_departs_only_where_the_ranker_doubts_has_its_full_weight():
    world = Simulation()
    pairs = zip(world.truth, world.best, strict=True)
    careful = [right if world.chance.random() < 0.7 else best for right, best in pairs]
    assert world.weigh(a=careful)[0]["a"]["all"] > 0.8 * world.weigh(a=world.truth)[0]["a"]["all"]


def test_with_no_ranker_noise_takes_nothing_from_two_voters_that_agree():
    world, believed = Simulation(), priors.shipped(is_ranked=False)
    given = {"a": world.voter(0.05), "b": world.voter(0.05), "noise": world.voter(2 / 3)}
    ballots = [
        Ballot.of("mot", {name: [Chunk(0, 3, own[i], "mot")] for name, own in given.items()})
        for i in range(len(world.truth))
    ]
    a, b, noise = Weights(
        estimate(Evidence.of(ballots, list(given), None), believed), believed
    ).silence[-1]
    assert min(a, b) > 0.5 > noise == 0


def test_a_copy_changes_no_other_share():
    redundant, strengths = np.array([[1, 0.3], [0.3, 1]]), np.array([2.0, 1.0])
    one, other = independence.shares(redundant, strengths)
    rows = [0, 1, 1]
    with_copy = independence.shares(redundant[np.ix_(rows, rows)], strengths[rows])
    assert with_copy == pytest.approx([one, other / 2, other / 2])


def elected(lattice, weights=None, **voters):
    """Without weights, by the priors alone. Chunks are (start, end, label, confidence)."""

    def chunks(rows):
        return tuple(Chunk(a, b, label, "", confidence=p) for a, b, label, p in rows)

    ballot = Ballot.of("un mot", {name: chunks(own) for name, own in voters.items()})
    evidence = Evidence.of(
        [ballot], sorted(voters), Batch.of([Sentence("un mot", chunks(lattice))])
    )
    rows, _ = (weights or Weights(estimate(evidence, PRIORS), PRIORS)).elect(evidence)
    return [(evidence.start[i], evidence.end[i], evidence.labels[evidence.label[i]]) for i in rows]


def test_a_vote_settles_a_doubt_unless_its_voter_doubts_too():
    lattice = [(3, 6, "GN", 0.6), (3, 6, "GA", 0.4)]
    assert elected(lattice, a=[(3, 6, "GA", None)]) == [(3, 6, "GA")]
    assert elected(lattice, a=[(3, 6, "GA", 0.99)]) == [(3, 6, "GA")]
    assert elected(lattice, a=[(3, 6, "GA", 0.4)]) == [(3, 6, "GN")]


def test_a_chunk_that_only_the_voters_have_wins_if_they_have_proved_good():
    lattice, whole = [(0, 2, "GN", 0.9), (3, 6, "GN", 0.9)], [(0, 6, "GN", None)]
    assert elected(lattice, a=whole) == [(0, 2, "GN"), (3, 6, "GN")]
    world = Simulation()
    world.weigh(**{name: world.voter(0.03) for name in "abc"})
    assert elected(lattice, world.weights, a=whole, b=whole, c=whole) == [(0, 6, "GN")]


def test_a_voter_that_cuts_up_sure_chunks_is_not_believed_where_it_cuts_a_doubtful_one():
    def weights(splits):
        whole, parts = [Chunk(0, 6, "GN", "")], [Chunk(0, 2, "GN", ""), Chunk(3, 6, "GN", "")]
        odds = [replace(c, confidence=0.9 if c in whole else 0.1) for c in whole + parts]
        ballots = [Ballot.of("un mot", {"a": parts if i < splits else whole}) for i in range(200)]
        evidence = Evidence.of(ballots, ["a"], Batch.of([Sentence("un mot", tuple(odds))] * 200))
        # Only the habit differs: both are otherwise as reliable.
        found, errors = estimate(evidence, PRIORS), np.full((2, 1), 0.05)
        return Weights(replace(found, wrong=errors, missed=errors, novelty=np.ones(1)), PRIORS)

    lattice = [(0, 2, "GN", 0.4), (0, 6, "GN", 0.6), (3, 6, "GN", 0.4)]
    cut = [(0, 2, "GN", None), (3, 6, "GN", None)]
    assert len(elected(lattice, weights(20), a=cut)) == 2
    assert len(elected(lattice, weights(100), a=cut)) == 1


def test_a_chunk_that_no_voter_has_comes_from_the_lattice_with_its_head():
    (sentence,) = troncon.combine({"a": chunked("Le chat <NV>dort</NV>.")}, method="auto")
    assert [(c.text, c.head, c.voters) for c in sentence.chunks] == [
        ("Le chat", "chat", ()),
        ("dort", "dort", ("a",)),
    ]
    assert all(0.5 < chunk.confidence <= 1 for chunk in sentence.chunks)


def test_our_own_modes_are_not_counted_twice():
    seen = []
    voters = {"best": "best", "all": "lattice", "a": chunked(*LINES)}
    list(troncon.combine(voters, method="auto", on_weights=seen.append))
    assert [{name for name, own in one.items() if own["GN"]} for one in seen] == [{"a"}]


def test_a_sentence_has_the_same_result_in_any_batch_and_process():
    ballots = [Ballot.of(one.text, {"a": one.chunks}) for one in chunked(*LINES)]
    ballots.insert(1, Ballot.of("Le voteur se tait.", {}))
    auto = method.Auto.estimated(ballots, ["a"], pipeline_of(None))
    copy = replace(pickle.loads(pickle.dumps(replace(auto, pipeline=None))), pipeline=auto.pipeline)

    polled = [(Sentence(one.text), one) for one in ballots]
    assert list(auto(polled)) == [result for one in polled for result in copy([one])]
    assert all(one.chunks for one in auto(polled))


def test_only_a_bounded_sample_is_read_before_the_first_result(monkeypatch):
    monkeypatch.setattr(method, "SAMPLE_CHARACTERS", 500)
    (sentence,) = chunked(LINES[1])
    endless = iter(lambda: sentence, None)
    assert shown([next(troncon.combine({"a": endless}, method="auto"))]) == shown([sentence])


def test_labels_that_the_ranker_lacks_are_left_to_the_voters():
    right, wrong = chunked("<NP>Le chat</NP> dort."), chunked("Le <NP>chat dort</NP>.")
    voters = {"a": right, "b": wrong, "c": right}
    with pytest.warns(troncon.TronconWarning) as warned:
        assert shown(troncon.combine(voters, method="auto", labels={"NP": "NP"})) == ["NP Le chat"]
    assert "voters alone, as the ranker has no NP" in str(warned[0].message)


@pytest.mark.parametrize("text", ["", "…"])
def test_a_text_with_no_chunk(text):
    assert shown(troncon.combine(["best"], text=text, method="auto")) == []


def test_the_command_prints_weights_and_says_what_it_ignores(run, tmp_path):
    (voter := tmp_path / "mine.brackets").write_text("\n".join(LINES), "utf-8")
    result = run("combine", "--voter", voter, "--method", "auto", "--trust", "GN=mine")
    assert result.stdout.splitlines() == list(LINES)
    assert "--trust has no effect" in result.stderr
    assert any(line.startswith("mine ") for line in result.stderr.splitlines())
