from hypothesis import given
from hypothesis import strategies as st

from troncon.cells import strings
from troncon.lexicon.cell_hashes import distinct_texts, stable_hashes_of
from troncon.lexicon.units import key_of, keys_of, stable_hashes

FORMS = [
    "chat",
    "Été",
    "avant d'",
    "jusque là",
    "jusque",
    "va-t-en",
    "aujourd'hui",
    "C.A.P.",
    "a  b",
]


@given(st.lists(st.text(max_size=400)))
def test_hashes_are_those_of_a_run(texts):
    assert stable_hashes_of(strings(texts)).tolist() == stable_hashes(texts).tolist()


@given(st.lists(st.lists(st.sampled_from(["é", "abcdefgh", "a", "\0"]), max_size=4).map("".join)))
def test_distinct_texts_come_in_their_order(texts):
    found, which = distinct_texts(strings(texts))
    assert found == list(dict.fromkeys(texts))
    assert [found[number] for number in which] == texts


def test_keys_are_those_of_a_look_up():
    assert keys_of(FORMS) == list(map(key_of, FORMS))
