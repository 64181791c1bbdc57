from troncon.documents import paths


def test_the_work_is_linear_where_every_word_may_be_a_chunk_or_stay_outside(monkeypatch):
    arcs, real = [], paths._Arc
    monkeypatch.setattr(paths, "_Arc", lambda *fields: arcs.append(1) or real(*fields))
    size = 300
    spans, steps = [(n, n + 1) for n in range(size)], {n: [n + 1, n + 2] for n in range(size - 1)}
    graph = paths.stepped_graph(spans, 0, size, steps | {size - 1: [size]})
    assert graph.count() == 2**size
    assert next(graph.paths()).chunks == list(range(size))
    assert len(arcs) < 10 * size
