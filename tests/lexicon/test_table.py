import pytest

from troncon.errors import TronconError
from troncon.lexicon.table import parse_table


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["N+fém+sing: visio"], "f:1: 'fém' cannot name a feature: .* as in fem"),
        (["N+fem: visio,", "N+non-comptable: eau"], "f:2: 'non-comptable' cannot name a feature"),
    ],
)
def test_a_feature_that_cannot_be_one_is_named(lines, message):
    with pytest.raises(TronconError, match=message):
        list(parse_table(lines, "f"))
