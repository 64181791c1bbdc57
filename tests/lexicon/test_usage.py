import numpy as np
import pytest

from troncon.lexicon.families import name_codes
from troncon.lexicon.usage import ACTIVE, PRONOMINAL, form_counts, load_usage, shared_usage


@pytest.mark.parametrize(
    ("form", "use"),
    [("table", "noun"), ("Semble", "finite"), ("rouge", "adjective"), ("donné", "past_participle")],
)
def test_a_form_is_mostly_what_one_would_expect(form, use):
    counts = form_counts([form])
    assert getattr(counts, use)[0] > counts.total[0] / 2


def test_a_form_that_was_never_met_has_no_counts():
    assert not np.any(form_counts(["glups"]))
    assert form_counts([]).total.shape == (0,)


@pytest.mark.parametrize(
    ("verb", "voice", "takes_de"),
    [
        ("dépendre", ACTIVE, True),
        ("acheter", ACTIVE, False),
        ("servir", ACTIVE, False),
        ("servir", PRONOMINAL, True),
    ],
)
def test_what_a_verb_takes_is_counted_by_voice(verb, voice, takes_de):
    counts = shared_usage().of_verbs(name_codes([verb]))
    with_de, bare = counts.de_definite + counts.de_indefinite, counts.definite + counts.indefinite
    assert (with_de[0, voice] > bare[0, voice]) == takes_de


def test_counts_come_back_from_their_file(tmp_path):
    shared_usage().save(tmp_path / "my.counts", "Mine.")
    for loaded, saved in zip(load_usage(tmp_path / "my.counts"), shared_usage(), strict=True):
        assert all(map(np.array_equal, loaded, saved))
