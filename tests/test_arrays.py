import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from troncon.arrays import BulkNumbering, in_steps, ranges, renumbered, spread


@given(st.lists(st.tuples(st.integers(0, 50), st.integers(0, 4))))
def test_runs_are_laid_end_to_end(runs):
    starts, lengths = np.array(runs, np.int64).reshape(-1, 2).T
    expected = [(run, start + i) for run, (start, size) in enumerate(runs) for i in range(size)]
    assert list(zip(*spread(starts, lengths), strict=True)) == expected
    assert ranges(starts, lengths).tolist() == [value for _, value in expected]


@given(st.lists(st.integers(0, 300), max_size=20))
def test_each_step_holds_one_depth_in_its_first_order(depths):
    order, steps = in_steps(np.array(depths, np.int64))
    assert sum(step.stop - step.start for step in steps) == len(depths)
    for depth, step in enumerate(steps):
        assert order[step].tolist() == [i for i, own in enumerate(depths) if own == depth]


def test_new_keys_are_worked_out_once_and_together():
    calls = []
    numbering = BulkNumbering(lambda keys: calls.append(keys) or map(len, keys))
    assert numbering.of(["a", "bb", "a"]).tolist() == [1, 2, 1]
    assert numbering.of(["bb", "ccc"]).tolist() == [2, 3]
    assert calls == [["a", "bb"], ["ccc"]]


def test_renumbered_gives_each_distinct_value_one_example():
    values = np.array([7, 0, 7, 3, 0])
    examples, which = renumbered(values)
    assert sorted(values[examples]) == [0, 3, 7]
    assert values[examples][which].tolist() == values.tolist()
