import random
import weakref

import pytest

import troncon
from tests.cases import found
from troncon.lexicon.lexicon import Lexicon
from troncon.lexicon.readings import entry
from troncon.lexicon.table import parse_table
from troncon.lexicon.vocabulary import Vocabulary


def readings(form, opening=False):
    entries = Lexicon().entries(form, opening=opening)
    return [(e.lemma, {r.category, *r.features}) for e in entries for r in e.readings]


@pytest.mark.parametrize(
    ("form", "lemma", "code"),
    [
        ("porte", "porte", "N+fem+sing"),
        ("porte", "porter", "V+ind+pres+p3+sing"),
        ("la", "le", "DET+fem"),
        ("la", "le", "CL+acc"),
        ("la", "la", "N+rare"),
        ("est", "être", "AUX"),
        ("pas", "pas", "NEGPAS"),
        ("zonzonnons", "zonzonner", "V+p1+plur"),
        ("Ecole", "école", "N+fem+capital"),
        ("A", "à", "PREP"),
        ("ELEVE", "élever", "V+ppast+capitals"),
        ("maraicher", "maraîcher", "N"),
        ("voilà", "voilà", "V"),
        ("Zorglub", "Zorglub", "N+proper"),
        ("glupissement", "glupissement", "ADV+unknown"),
        ("glupaient", "glupaient", "V+plur+unknown"),
        ("re-dormir", "re-dormir", "V+inf"),
        ("quatre-vingt-douze", "quatre-vingt-douze", "NUM"),
        ("XIXe", "XIXe", "ADJ+ord"),
        ("XIV", "XIV", "NUM+roman"),
        ("¥", "¥", "N+unit"),
        ("a@b.fr", "a@b.fr", "N+proper"),
    ],
)
def test_a_form_has_the_reading(form, lemma, code):
    assert any(lemma == own and {*code.split("+")} <= traits for own, traits in readings(form))


def test_an_accent_that_is_typed_or_left_out_in_lower_case_is_believed():
    assert {lemma for lemma, _ in readings("ou")} == {"ou"}
    assert not any("ppast" in traits for _, traits in readings("Porte", opening=True))


def test_a_capital_makes_a_likelier_name_inside_a_sentence():
    def is_sure_name(opening):
        return any("proper" in t and "rare" not in t for _, t in readings("Brouette", opening))

    assert is_sure_name(opening=False)
    assert not is_sure_name(opening=True)


def test_a_unit_is_one_more_edge_and_stops_at_the_end_of_its_sentence():
    tokens = Vocabulary(Lexicon()).tokenize(["A partir d’ici", "tout à", "fait"])
    units = {tokens.types[unit].form for unit in tokens.unit_type}
    assert "A partir d'" in units
    assert "tout à fait" not in units
    assert len(tokens) == 7 + 4


def test_a_user_adds_words_units_and_features(tmp_path):
    (tmp_path / "mine.txt").write_text(
        "# Mine\nadv : à donf, # argot, vif\n  fissa fissa\n\n"
        "N+masc+tool: zinzolin\\, bis, glups = glup  \n"
    )
    chunker = troncon.Chunker(lexicon=tmp_path / "mine.txt")
    assert ("GR", "à donf") in found("Il roule à donf.", "optimal", chunker)
    assert ("GR", "à donf") not in found("Il roule à donf.")
    (tmp_path / "tools.grammar").write_text('[T] tool = <N+tool lemma="glup">')
    tools = troncon.Chunker(lexicon=[tmp_path / "mine.txt"], grammar=tmp_path / "tools.grammar")
    assert found("des glups et du pain", "all", tools) == [("T", "glups")]


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("visio N", "no category"),
        ("NOUN: visio", "unknown category NOUN: use one of ADJ"),
        ("N:", "no form"),
        ("N: = visio", "form = lemma"),
        ("N+masc+fem: visio", "give neither"),
    ],
)
def test_a_broken_line_is_named(line, advice):
    with pytest.raises(troncon.TronconError, match=f"mine.txt:2: .*{advice}"):
        list(parse_table(["ADV: fissa", line], "mine.txt"))


def test_any_lexicon_is_read_or_refused():
    rng, read = random.Random(0), 0
    pieces = [
        "N",
        "ADV:",
        "PREP:",
        "+",
        "fem",
        ":",
        ",",
        "=",
        "\\",
        " ",
        "\n",
        "é",
        "l'",
        "-",
        "de",
    ]
    for _ in range(400):
        lines = ("N: a" + "".join(rng.choices(pieces, k=8))).split("\n")
        try:
            entries = list(parse_table(lines, "fuzz"))
        except troncon.TronconError:
            continue
        read += 1
        assert all(e.form and e.lemma for e in entries)
        if read % 20 == 0:
            Vocabulary(Lexicon(entries)).tokenize([e.form for e in entries])
    assert 50 < read < 400


def test_units_that_begin_alike_are_told_apart_when_met_again():
    forms = ["zi zo zu za", "zi zo zu za ze", "zi zo zu za zy"]
    vocabulary = Vocabulary(Lexicon(entry(form, "ADV") for form in forms))
    for _ in range(2):
        tokens = vocabulary.tokenize(forms[1:])
        assert tokens.types.forms_of(tokens.unit_type) == [forms[i] for i in (0, 1, 0, 2)]


def test_a_full_vocabulary_is_freed_without_a_collection(monkeypatch):
    monkeypatch.setattr("troncon.lexicon.vocabulary.MAX_SIZE", 3)
    vocabulary = Vocabulary(Lexicon())
    earlier = weakref.ref(vocabulary.tokenize(["Le chat dort à partir de midi."]).types)
    vocabulary.tokenize(["Il pleut."])
    assert earlier() is None
