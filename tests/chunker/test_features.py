import troncon

TEXT = "La petite brise la glace, que les enfants ont vue fondre. Il parle de ses fils."


def test_few_features_and_many_are_hashed_and_summed_alike(monkeypatch):
    few = troncon.chunk(TEXT, "all", probabilities=True)
    monkeypatch.setattr("troncon.chunker.ranker.features._FEW", 0)
    monkeypatch.setattr("troncon.chunker.ranker.weights._AT_ONCE", 7)
    assert troncon.chunk(TEXT, "all", probabilities=True) == few
