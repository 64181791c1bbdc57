"""One chunker, shared by threads, gives what it gives to one."""

import random
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import troncon
from troncon.lexicon import vocabulary

CRF = Path(__file__).parents[1] / "fixtures" / "crf" / "yard.crf"
WORDS = "le la des petite brise glace il ne pas dort sous très Paul de porte et que ferme".split()  # noqa: SIM905


@pytest.fixture
def texts(monkeypatch):
    """Each has new words, so the caches keep growing, and start afresh on the way."""
    monkeypatch.setattr(vocabulary, "MAX_SIZE", 500)
    interval, rng = sys.getswitchinterval(), random.Random(0)
    sys.setswitchinterval(1e-5)
    made_up = ["".join(rng.choices("bdlmaiou", k=5)) + end for end in ("ait", "s", "ment") * 300]
    yield [" ".join(rng.choices(WORDS * 100 + made_up, k=25)) + "." for _ in range(80)]
    sys.setswitchinterval(interval)


@pytest.mark.parametrize("model", [None, CRF], ids=["ranker", "crf"])
def test_four_threads_get_the_results_of_one(texts, model):
    if model:
        pytest.importorskip("pycrfsuite")
    alone, shared = troncon.Chunker(model=model), troncon.Chunker(model=model)
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(shared.chunk, texts)) == list(map(alone.chunk, texts))


def test_what_is_computed_late_is_safe_too(texts):
    def study(chunker, text):
        (sentence,) = chunker.chunk(text, "optimal")
        kinds = troncon.explore(text=text, chunker=chunker).to_dict()
        late = list(sentence.paths(2)), sentence.words, [one.lemma for one in sentence.chunks]
        return late, troncon.explain(text, chunker=chunker), kinds

    alone, shared = troncon.Chunker(), troncon.Chunker()
    with ThreadPoolExecutor(4) as threads:
        found = list(threads.map(study, [shared] * 24, texts))
    assert found == [study(alone, text) for text in texts[:24]]
