"""Which terms a text has, how they are spelled, and in what order they come."""

import gzip

import pytest

import troncon
from training.frequencies import general_rates
from troncon.corpus.terms.reference import GENERAL, Reference, general_french
from troncon.documents import batch

KILN = """
Le potier enfourne les pièces dans un four à bois. La cuisson du grès demande du temps.
Les fours à bois donnent un émail mat. Un homme surveille la cuisson du grès pendant la nuit.
Le potier enfourne une chose par jour. L'engobe couvre le grès. Cet homme aime l'émail mat.
Les potiers enfournent le grès, et l'engobe sèche en fonction de la chaleur. Un jour, l'homme part.
"""


def listed(text, **options):
    return {one.term: one for one in troncon.terms(text=text, **options)}


def test_a_noun_is_a_candidate_alone_and_with_its_adjectives_and_complements():
    text = "Nous réparons le moteur thermique à pistons opposés."
    wanted = {"moteur", "moteur thermique", "moteur thermique à pistons opposés", "piston opposé"}
    assert wanted <= set(listed(text))
    assert not [
        term for term in listed(text) if term.startswith(("le ", "à ")) or term.endswith(" à")
    ]


def test_the_noun_of_a_compound_preposition_is_no_candidate():
    assert not [term for term in listed(KILN) if "fonction" in term]


def test_an_address_is_no_term():
    assert list(listed("Le potier lit https://example.org/four et écrit à a@example.org.")) == [
        "potier"
    ]


def test_inflected_and_capitalised_forms_are_one_term():
    text = (
        "Il étudie les terres réfractaires. Terres réfractaires. On cuit la terre réfractaire. "
        "Elle vend des terres\nréfractaires.\n\nLA TERRE REFRACTAIRE"
    )
    term = listed(text)["terre réfractaire"]
    assert (term.count, term.documents, term.forms[0]) == (5, 1, "terres réfractaires")
    assert set(term.forms[1:]) == {"terre réfractaire", "Terres réfractaires", "TERRE REFRACTAIRE"}


@pytest.mark.parametrize(
    ("text", "term"),
    [
        ("Il étudie les énergies éoliennes.", "énergie éolienne"),
        ("Energies éoliennes", "énergie éolienne"),
        ("Il répare les éoliennes.", "éolienne"),
        ("Il ferre les chevaux royaux.", "cheval royal"),
        ("Il vend des moulins à prières.", "moulin à prières"),
        ("Il vend des pommes de terre.", "pomme de terre"),
        ("Il compte les voix exprimées.", "voix exprimée"),
        ("Il compte les murs bâtis.", "mur bâti"),
        ("Il garde les vases acquis.", "vase acquis"),
        ("Il voit les hauts fourneaux.", "haut fourneau"),
        ("Il soigne les cœurs artificiels.", "cœur artificiel"),
        ("Il défend les droits de l'homme.", "droits de l'homme"),
        ("Il écrit aux Nations unies.", "Nations unies"),
        ("Il écrit au Conseil de l'Europe.", "Conseil de l'Europe"),
        ("Il mesure les effets Doppler.", "effet Doppler"),
    ],
)
def test_the_dictionary_form(text, term):
    assert term in listed(text)


def test_names_acronyms_and_special_words_have_their_kind():
    text = KILN + "Il écrit à Bernard Palissy et à l'ONU. La terre est réfractaire. " * 3
    kinds = {term: one.kind for term, one in listed(text).items()}
    wanted = {"Bernard Palissy": "name", "ONU": "acronym", "enfourner": "verb"}
    assert (wanted | {"réfractaire": "adjective", "potier": "noun"}).items() <= kinds.items()
    assert not {"être", "aimer", "donner"} & set(kinds)


def test_what_is_special_comes_before_what_is_as_common_everywhere():
    terms = listed(KILN)
    assert terms["potier"].count == terms["homme"].count
    assert terms["potier"].score > terms["homme"].score
    assert terms["four à bois"].score > terms["chose par jour"].score
    scores = [one.score for one in terms.values()]
    assert scores == sorted(scores, reverse=True)


def test_a_phrase_holds_together_less_if_its_words_also_occur_apart():
    together = "Il aime l'émail mat. " * 3
    apart = listed(together + "Il pose un émail. Le ton est mat. " * 20)
    assert apart["émail mat"].score / apart["émail"].score < 0.75
    assert listed(together)["émail mat"].score > listed(together)["émail"].score


def test_a_piece_of_a_longer_term_comes_after_it():
    inside = "Il répare un moteur à pistons opposés. " * 4
    terms = listed(inside)
    assert terms["moteur à pistons opposés"].score > terms["moteur à pistons"].score
    free = listed("Il répare un moteur à pistons. " * 4)
    assert free["moteur à pistons"].score > terms["moteur à pistons"].score


def test_a_reference_says_what_is_ordinary(tmp_path):
    (tmp_path / "pottery.txt").write_text("Le potier prend du grès. " * 50)
    terms = listed(KILN, reference=tmp_path)
    assert terms["potier"].score == 0 < terms["homme"].score
    (tmp_path / "pottery.txt").write_text("…")
    with pytest.raises(troncon.TronconError, match="the reference has no word"):
        listed(KILN, reference=tmp_path)


def test_a_threshold_or_another_order_changes_no_score():
    every = troncon.terms(text=KILN)
    assert troncon.terms(text=KILN, min_count=3) == [one for one in every if one.count >= 3]
    by_count = sorted(every, key=lambda one: -one.count)
    assert troncon.terms(text=KILN, sort="count", top=5) == by_count[:5]


def test_documents_are_files_however_they_are_batched(tmp_path, monkeypatch):
    (tmp_path / "a.txt").write_text(KILN)
    (tmp_path / "b.txt").write_text("Le grès est dur.")
    together = troncon.terms(tmp_path, contexts=2)
    assert {one.term: one.documents for one in together if one.documents > 1} == {"grès": 2}
    monkeypatch.setattr(batch, "BATCH_CHARACTERS", 200)
    assert troncon.terms(tmp_path, contexts=2) == together


def test_contexts_come_from_all_over_the_corpus():
    text = " ".join(f"Il cuit le grès {number} fois." for number in range(10, 22))
    contexts = listed(text, contexts=3)["grès"].contexts
    assert [one.right for one in contexts] == [" 10 fois.", " 14 fois.", " 18 fois."]
    assert all(text.startswith("grès" + one.right, one.offset) for one in contexts)


def test_patterns_of_ones_own_may_be_made_of_chunks(tmp_path):
    (tmp_path / "my.patterns").write_text('[mine] group = <GN> <GP prep="de">\n[how] how = <ADV>')
    terms = listed("Il surveille patiemment la cuisson du grès.", patterns=tmp_path / "my.patterns")
    assert {term: one.kind for term, one in terms.items()} == {
        "cuisson du grès": "mine",
        "patiemment": "how",
    }


@pytest.mark.parametrize("scheme", ["np", "ftb"])
def test_our_patterns_serve_with_any_scheme(scheme):
    assert {"potier", "four à bois"} <= set(listed(KILN, chunker=troncon.Chunker(scheme=scheme)))


def test_the_table_of_general_french(tmp_path):
    rates = general_french().rates
    assert rates["homme"] > 10 * rates["moulin"] > 0 < rates["chemin DE fer"]
    assert GENERAL.stat().st_size < 400_000
    Reference({"a": 1234.0, "b DE c": 0.5}).save(tmp_path / "table")
    assert Reference.load(tmp_path / "table").rates == {"a": 1200, "b DE c": 0.5}
    (tmp_path / "table").write_bytes(gzip.compress(b"# troncon frequencies 2\n"))
    with pytest.raises(troncon.TronconError, match="format 1"):
        Reference.load(tmp_path / "table")


def test_a_word_of_one_kind_of_text_is_less_general_than_one_of_all():
    rates = general_rates({"old": 100}, [{"even": 100, "uneven": 900}, {"even": 100, "uneven": 10}])
    assert rates == pytest.approx({"old": 50, "even": 50, "uneven": 5})
