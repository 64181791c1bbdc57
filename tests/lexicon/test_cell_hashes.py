from hypothesis import given
from hypothesis import strategies as st

from troncon.cells import strings
from troncon.lexicon.cell_hashes import distinct_texts, stable_hashes_of
from troncon.lexicon.index import Index, compile_index
from troncon.lexicon.spelling import plain
from troncon.lexicon.units import UnitHashes, key_of, stable_hashes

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


def test_each_form_is_filed_under_the_key_of_a_look_up(tmp_path):
    forms = [*FORMS, "a\xa0b c", "lʼeau vive"]
    lines = (form.replace(".", "\\.") + ",.N:ms\n" for form in forms)
    (source := tmp_path / "dela").write_text("".join(lines), "utf-8")
    index = Index(memoryview(compile_index(source)))
    keys = [key_of(plain(form)) for form in forms]
    assert [form for form, key in zip(forms, keys, strict=True) if not index.find(key)] == []
    assert index.units.wholes.tolist() == UnitHashes.of(k for k in keys if " " in k).wholes.tolist()
