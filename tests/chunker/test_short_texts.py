"""A few tokens take a way of their own through the modes and the ranker, to the same results."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest

from tests.chunker.test_decisions import TERMS, TRAITS, VOCABULARY, WORDS
from troncon.chunker.pipeline import Pipeline, Resources
from troncon.chunker.ranker.clauses import Clauses
from troncon.chunker.ranker.decisions import DECISIONS, View
from troncon.chunker.ranker.decoder import Decoder
from troncon.chunker.ranker.ranker import Describer, Ranker
from troncon.chunker.ranker.templates import Templates
from troncon.chunker.ranker.traits import ListedTraits
from troncon.chunker.ranker.weights import Weights, arc_scores, look_up
from troncon.documents.document import Sentence
from troncon.grammars.syntax import Source

MORE_WORDS = [*WORDS, "pomme de terre", "Paul", "comme", "même", "à", "bien que", "les", "?"]
ODD_TEMPLATES = Templates(
    ["", "word:-5 negation:5", "verb_after:2"], ["", "tags:last"], ["word:first rule"], que=["owed"]
)


def random_texts(rng, count):
    texts = (" ".join(rng.choices(MORE_WORDS, k=rng.randint(0, 12))) for _ in range(count))
    return [text.replace(" -", "-") for text in texts]


def results(pipeline, ranker, texts):
    analysis = pipeline.analyse([Sentence(text, ()) for text in texts])
    ranking = ranker.rank(analysis.chunks, analysis.kept("optimal"))
    found = *analysis.optimal, ranking.scores, ranking.is_best, ranking.probability
    return [one.tolist() for one in found]


@pytest.fixture(scope="module", params=["easy", "np", "ftb"])
def pipeline(request):
    return Pipeline.load(scheme=request.param)


@pytest.fixture(params=["shipped", "full of ties", "odd templates", "no templates"])
def ranker(request, pipeline):
    model = pipeline.model
    if request.param == "full of ties":
        coarse = Weights(*(table[:4096] // 64 for table in model.weights))
        model = replace(model, weights=coarse, scale=0.5)
    elif request.param != "shipped":
        is_odd = request.param == "odd templates"
        model = replace(model, templates=ODD_TEMPLATES if is_odd else Templates([], [], []))
    return Ranker(model, pipeline.grammar)


def test_both_ways_give_the_same_paths_scores_and_probabilities(pipeline, ranker, monkeypatch):
    rng = Random(0)
    groups = [random_texts(rng, rng.randint(1, 4)) for _ in range(40)]
    short = [results(pipeline, ranker, texts) for texts in groups]
    monkeypatch.setattr("troncon.chunker.lattice.SHORT", 0)
    for texts, found in zip(groups, short, strict=True):
        assert results(pipeline, ranker, texts) == found, texts


def test_a_model_is_applied_as_it_was_trained(pipeline, ranker):
    analysis = pipeline.analyse([Sentence(text, ()) for text in random_texts(Random(1), 400)])
    chunks, is_optimal, model = analysis.chunks, analysis.kept("optimal"), ranker.model
    describer = Describer(pipeline.grammar, model.labels, model.templates)
    trellis, features = describer.describe(chunks, is_optimal)
    scores = arc_scores(look_up(model.weights, features), trellis, describer.label_count)
    marginals = trellis.by_origin(trellis.marginals(scores.astype(float) * model.scale)[0].sum(0))
    ranking = ranker.rank(chunks, is_optimal)
    assert np.array_equal(ranking.scores, scores)
    assert ranking.probability == pytest.approx(marginals[: len(chunks)], abs=1e-6)


@pytest.mark.parametrize(("repeats", "can_count"), [(60, True), (700, False)])
def test_probabilities_hold_with_more_paths_than_a_float_can_count(repeats, can_count):
    rules = "[GN] a = <ADJ>{1,4}\n[GA] b = <ADJ>{1,4}\n[GR] c = <ADJ>{1,4}"
    pipeline = Pipeline(Resources("easy", Source("many", rules)))
    analysis = pipeline.analyse([Sentence("grand " * repeats)] * 3)
    indifferent = Ranker(replace(pipeline.model, scale=1e-9), pipeline.grammar)
    ranking = indifferent.rank(analysis.chunks, analysis.kept("optimal"))
    assert (Decoder(ranking.chunks, ranking.arcs).marginals(1e-9) is not None) == can_count
    trellis = ranking.trellis
    marginals = trellis.by_origin(trellis.marginals(ranking.scores.astype(float) * 1e-9)[0].sum(0))
    assert ranking.probability == pytest.approx(marginals[: len(ranking.chunks)], abs=1e-6)


@pytest.mark.parametrize("seed", range(4))
def test_a_decision_sees_the_same_in_lists_and_in_arrays(seed):
    traits = TRAITS.of(VOCABULARY.tokenize(random_texts(Random(seed), 30)))
    arrays, lists = Clauses(traits), Clauses(ListedTraits(traits))
    for decision in DECISIONS.values():
        assert decision.find(arrays).tolist() == decision.find(lists)
    words = np.flatnonzero(traits.tokens.type)
    together, apart = View(arrays, words), [View(lists, word) for word in words.tolist()]
    for term in TERMS:
        assert together.term(term).tolist() == [view.term(term) for view in apart], term
