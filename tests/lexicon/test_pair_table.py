"""The table of pairs behaves as a dictionary."""

import numpy as np
import pytest

from troncon.files.bundle import packed, unpacked
from troncon.lexicon.pair_table import PairTable


@pytest.mark.parametrize("spread", [3, 300])
def test_each_whole_pair_is_asked_for_once_through_growth_and_saving(spread):
    rng, table, asked = np.random.default_rng(spread), PairTable(), []
    for size in 0, 1, 50, 20_000, 7, 20_000:
        head, tail = rng.integers(1, spread, (2, size), np.uint64)
        is_whole = rng.random(size) < 0.9
        expected = np.where(is_whole, head * 1000 + tail, np.arange(size)).astype(np.int64)

        def look_up(places, expected=expected, is_whole=is_whole):
            asked.extend(expected[places[is_whole[places]]].tolist())
            return expected[places]

        assert table.numbers(head, tail, is_whole, look_up).tolist() == expected.tolist()
        for place in is_whole.nonzero()[0][:50]:
            assert table.get(head.item(place), tail.item(place)) == expected[place]
            assert table.get(head.item(place), spread) is None
        table = PairTable(unpacked(memoryview(packed(table.saved()))))
    assert len(asked) == len(set(asked)) == len(table)
