import re
from itertools import count, islice, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.marked import sentence, shown
from troncon import formats
from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence
from troncon.errors import TronconError
from troncon.evaluation.alignment import align, link

SPELLINGS = [
    ("du", "de le"),
    ("Des", "de les"),
    ("AU", "À LE"),
    ("aux", "à les"),
    ("auxquelles", "à lesquelles"),
    ("duquel", "de lequel"),
    ("l’eau", "l' eau"),
    ("parce que", "parce_que"),
    ("«", '"'),
    ("”", "''"),
    ("…", "..."),
    ("Œil", "Oeil"),
    ("ﬁn", "fin"),
    ("été", "e\u0301te\u0301"),
    ("jar\u00addin", "jardin"),
    ("(", "-LRB-"),
    ("12\u202f500", "12 500"),
    ("xylo", "xylo"),
]


def aligned(reference, other):
    return list(align(map(sentence, reference), map(sentence, other), "voter"))


def cut(words, cuts):
    return [" ".join(words[a:b]) for a, b in pairwise(sorted({0, len(words), *cuts}))]


@given(st.data(), st.lists(st.sampled_from(SPELLINGS).flatmap(st.permutations), min_size=1))
def test_chunks_carry_over_whatever_the_spellings_and_the_splits(data, pairs):
    ours, theirs = zip(*pairs, strict=True)
    cuts = st.sets(st.integers(0, len(pairs)))
    result = aligned(cut(ours, data.draw(cuts)), cut([f"[X {w}]" for w in theirs], data.draw(cuts)))
    assert [chunk.text for one in result for chunk in one.chunks] == list(ours)
    assert not any(one.strays for one in result)


def test_both_spellings_of_a_contraction_give_one_chunk():
    for other in "[GP du meunier]", "[GP de le meunier]":
        [one] = aligned(["Le chat du meunier dort"], [f"Le chat {other} dort"])
        assert one.chunks == (Chunk(8, 18, "GP", "du meunier"),)


def test_chunks_that_share_a_contraction_do_not_overlap():
    [one] = aligned(["près du port"], ["[GR près de] [GN le port]"])
    assert shown(one.chunks) == "[GR près] [GN du port]"


def test_a_sentence_may_end_inside_a_contraction():
    [one] = aligned(["près des ports"], ["près de", "les [GN ports]"])
    assert shown(one.chunks) == "[GN ports]"
    assert (
        shown(aligned(["près de", "les ports"], ["près des [GN ports]"])[1].chunks) == "[GN ports]"
    )


def test_a_chunk_across_two_sentences_is_one_stray():
    first, second = aligned(["Il voit le", "port bleu"], ["Il voit [GN le port] [GA bleu]"])
    assert (shown(first.chunks), shown(first.strays)) == ("", "[GN le]")
    assert (shown(second.chunks), second.strays) == ("[GA bleu]", ())


def test_sentences_with_nothing_to_compare():
    result = aligned(["___", "Il dort", "", "_"], ["", "[NV Il dort]"])
    assert [shown(one.chunks) for one in result] == ["", "[NV Il dort]", "", ""]


def test_details_follow_their_chunk():
    other = Sentence("de le port", (Chunk(0, 10, "GP", "de le port", (6, 10), "r", 0.5, ("a",)),))
    [one] = align([Sentence("du port")], [other])
    assert one.chunks == (Chunk(0, 7, "GP", "du port", (3, 7), "r", 0.5, ("a",)),)


def test_words_are_carried_over_by_links():
    other = Sentence("Il va à le port . Bien")
    found = [
        reference.text[slice(*each.span(*word.span()))]
        for reference, links in link([Sentence("Il va au port."), Sentence("Bien")], [other])
        for each in links
        for word in re.finditer(r"\S+", other.text)
        if word.start() in each.window
    ]
    assert found == ["Il", "va", "au", "au", "port", ".", "Bien"]


@pytest.mark.parametrize(
    ("other", "message"),
    [
        (["Il pleut.", "Le chien a perdu."], r"(?s)differs.*Le chat a.*2.*Le chien a"),
        (["Il pleut. Le chat a perdele."], "differs"),
        (["il pleut. Le chat a perdu."], "differs"),
        (["Il pleut."], r"(?s)ends before.*Le chat.*Il pleut.*the end"),
        ([], "ends before"),
        (["Il pleut. Le chat a perdu.", "Fin"], r"(?s)goes on.*Fin"),
    ],
)
def test_another_text_is_refused_by_the_last_sentence(other, message):
    result = align([Sentence("Il pleut."), Sentence("Le chat a perdu.")], map(Sentence, other), "v")
    with pytest.raises(TronconError, match=message) as error:
        list(islice(result, 2))
    assert str(error.value).startswith("v: ")


def test_a_refusal_gives_the_place_in_each_file():
    gold = [Sentence(text, source=file) for text, file in zip("abcd", "xxyy", strict=True)]
    other = [Sentence(text, source=file) for text, file in zip("abce", "pppq", strict=True)]
    with pytest.raises(TronconError) as error:
        list(align(gold, other, "voter v"))
    first, expected, found = str(error.value).splitlines()
    assert first.startswith("voter v: its text differs from that of y:")
    assert expected.endswith('"d" (sentence 2)')
    assert found.endswith('"e" (sentence 1 of q)')


def test_streams_are_read_as_needed():
    numbers = count()
    other = (sentence(f"[GP de le port] {n}") for n in numbers)
    result = list(islice(align((Sentence(f"du port {n}") for n in count()), other), 100))
    assert {shown(one.chunks) for one in result} == {"[GP du port]"}
    assert next(numbers) <= 102


def test_one_long_sentence_against_many():
    assert len(aligned(["du port " * 5000], ["[GP de le port]"] * 5000)[0].chunks) == 5000
    result = aligned(["du port"] * 5000, ["[GP de le port] " * 5000])
    assert [len(one.chunks) for one in result] == [1] * 5000


@pytest.mark.filterwarnings("ignore:.*repaired")
def test_sem_aligns_on_every_text(shared):
    paths = sorted(shared.glob("voters/sem/*/*.conll"))
    assert paths
    for path in paths:
        text = shared / "corpora/easy" / path.parent.name / f"{path.stem}.txt"
        lines, other = text.read_text("utf-8").splitlines(), list(formats.read(path))
        moved = [c for one in align(map(Sentence, lines), other) for c in one.chunks]
        assert len(moved) == sum(len(one.chunks) for one in other)
