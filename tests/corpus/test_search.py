"""What a pattern matches, and with what probability."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import troncon
from tests.corpus import oracle
from troncon.chunker.ranker import trellis
from troncon.corpus.patterns import automaton, walk
from troncon.documents import batch

AMBIGUOUS = [
    "La petite brise la glace.",
    "Il la porte, et part.",
    "La porte du bas ferme.",
    "Pars parce que tout change.",
]


def found(pattern, text, **options):
    return [match.text for match in troncon.search(pattern, text=text, **options)]


def spans(pattern, text, **options):
    matches = troncon.search(pattern, text=text, **options)
    return [((one.offset, one.offset + len(one.text)), one.probability) for one in matches]


@settings(max_examples=80)
@given(oracle.patterns, st.sampled_from(AMBIGUOUS))
def test_search_agrees_with_listing_the_paths(pattern, text):
    for mode in "best", "optimal", "all":
        ours, listed = spans(pattern.text, text, mode=mode), oracle.search(pattern, text, mode)
        assert [span for span, _ in ours] == list(listed)
        assert dict(ours) == pytest.approx(listed, abs=2e-5)


def test_the_paths_of_the_oracle_are_many_and_all_there():
    for text in AMBIGUOUS:
        every = oracle.paths(text, "all")
        assert len(every) > 10
        assert sum(path.probability for path in every) == pytest.approx(1, abs=1e-4)


def test_probabilities_hold_where_the_ranker_cuts_a_long_stretch(monkeypatch):
    monkeypatch.setattr(trellis, "MAX_SEGMENT", 1)
    text = "Il brise souvent cette glace"
    pattern = oracle.sequence(*[oracle.chunk("<CHUNK>", lambda _: True)] * 2)
    listed = oracle.search(pattern, text, "all")
    assert dict(spans(pattern.text, text, mode="all")) == pytest.approx(listed, abs=2e-5)


def test_a_chunk_has_its_own_confidence_in_a_lattice_too_large_to_list():
    text = " ".join(["la petite brise la glace des bas gris"] * 20)
    (sentence,) = troncon.chunk(text, "all", probabilities=True)
    assert sentence.count_paths() > 10**20
    wanted = {(c.start, c.end): c.confidence for c in sentence.chunks if c.label == "NV"}
    assert dict(spans("<NV>", text, mode="all")) == pytest.approx(wanted, abs=2e-6)


def test_the_lattice_shows_what_the_best_path_hides():
    verbs = '<NV lemma="briser"|"glacer">'
    best, optimal = (set(found(verbs, AMBIGUOUS[0], mode=mode)) for mode in ("best", "optimal"))
    assert not best >= {"brise", "la glace"}
    assert optimal >= {"brise", "la glace"}


def test_a_threshold_takes_the_place_of_the_best_path():
    every = spans("<CHUNK> <CHUNK>", AMBIGUOUS[0], mode="all")
    least = sorted(probability for _, probability in every)[-5]
    kept = spans("<CHUNK> <CHUNK>", AMBIGUOUS[0], min_probability=least)
    assert kept == [one for one in every if one[1] >= least]
    assert len(kept) > len(spans("<CHUNK> <CHUNK>", AMBIGUOUS[0]))


@pytest.mark.parametrize(
    ("pattern", "text", "wanted"),
    [
        (
            '<NV lemma="dépendre"> <GR>* <GP>',
            "Tout ne dépend pas du vent.",
            ["ne dépend pas du vent"],
        ),
        ('<GP prep="de">', "Il parle du vent, d'eau et à Marie.", ["du vent", "d'eau"]),
        ('<GP prep="à">', "Il parle aux gens à partir du soir.", ["aux gens"]),
        ('<GP prep="à partir de">', "Il parle aux gens à partir du soir.", ["à partir du soir"]),
        (
            '<GP prep="près de"|"avec">',
            "Il dort près du feu avec soin.",
            ["près du feu", "avec soin"],
        ),
        ('<GP prep="pour">', "Il part pour des raisons graves.", ["pour des raisons"]),
        ('<GP prep!="de">', "Il parle du vent à Marie.", ["à Marie"]),
        ('<CHUNK prep="de">', "Il achète des pommes et tente de partir.", ["de partir"]),
        ('<GN form="l\'œuf">', "L’OEUF casse un œuf.", ["L’OEUF"]),
        ('<GN lemma="oeuf"+plur>', "Un œuf vaut deux œufs.", ["deux œufs"]),
        ('<GN lemma="cheval">', "Les chevaux voient un cheval.", ["Les chevaux", "un cheval"]),
        ("<NV+inf>", "Il veut dormir.", ["dormir"]),
        ('"parce que" <NV>', "Il dort parce que tu veilles.", ["parce que tu veilles"]),
        ("l'eau <GA>", "Il boit de l’eau fraîche.", ["l’eau fraîche"]),
        ('"très" <ADJ> <N>', "Un très grand chien dort.", ["très grand chien"]),
        ('<ADJ in="GN">', "Un grand chien noir dort.", ["grand"]),
        ("<V>", "Il a dormi.", ["a", "dormi"]),
        ("<gr|CONJ>", "Il dort et mange peu.", ["et", "peu"]),
        ("agree(<N> <ADJ>)", "Les chats noirs ont la peau douces.", ["chats noirs"]),
        ('"." <*>', "Il dort. Elle veille.", []),
    ],
)
def test_what_each_test_matches(pattern, text, wanted):
    assert found(pattern, text) == wanted


def test_every_span_matches_unless_only_the_longest_are_wanted():
    text = "Il mesure la vitesse de rotation des pales."
    every = ["la vitesse de rotation", "la vitesse de rotation des pales", "de rotation des pales"]
    assert found("<GN|GP> <GP>+", text) == every
    assert found("<GN|GP> <GP>+", text, longest=True) == [every[1]]


def test_a_match_has_a_bounded_length_and_bounded_contexts():
    matches = list(troncon.search('"début" <*>*', text="mot " * 200 + "début" + " mot" * 200))
    assert len(matches) == walk.MAX_MATCH
    assert (len(matches[0].left), len(matches[0].right)) == (300, 300)


def test_matches_do_not_depend_on_the_batch(monkeypatch):
    text = " Oh ! Ah ! Eh ! Hé ! Non !".join([f" {one}" for one in AMBIGUOUS * 2]).strip()
    together = spans("<GN> <CHUNK>", text, mode="optimal")
    monkeypatch.setattr(batch, "BATCH_CHARACTERS", 32)
    assert spans("<GN> <CHUNK>", text, mode="optimal") == together


def test_the_labels_are_those_of_the_scheme():
    assert found("<NP>", "Le chat noir dort.", chunker=troncon.Chunker(scheme="np")) == [
        "Le chat noir"
    ]


def test_a_grammar_that_the_model_cannot_rank_is_searched_without_probabilities(tmp_path):
    (tmp_path / "my.grammar").write_text("[SUJET] group = <DET>+UNAMB @<N>")
    chunker = troncon.Chunker(grammar=tmp_path / "my.grammar")
    with pytest.warns(troncon.TronconWarning, match="the mode is optimal"):
        assert spans('<SUJET lemma="chat">', "Les chats dorment.", chunker=chunker) == [
            ((0, 9), None)
        ]


def test_an_automaton_that_grows_without_end_is_refused(monkeypatch):
    monkeypatch.setattr(automaton, "MAX_STATES", 8)
    with pytest.raises(troncon.TronconError, match="past 8 states: simplify"):
        found("<*>* <DET> <*>{4}", " ".join(AMBIGUOUS))
