import pytest

from troncon.documents.document import Sentence
from troncon.documents.unparsed import Unparsed
from troncon.evaluation.gaps import filled

TEXT = "Il pleut.|Oui.|Le chat du meunier dort.|Oui.|La souris danse."


def stream(text):
    return [Unparsed("") if one == "?" else Sentence(one) for one in text.split("|")]


@pytest.mark.parametrize(
    ("own", "donor", "missing"),
    [
        ("?|Oui .|Le chat de le meunier dort .|Oui .|?", TEXT, "Il pleut.|La souris danse."),
        ("Il pleut.|?|?|Oui.|La souris danse.", TEXT, "Oui.|Le chat du meunier dort."),
        ("Il pleut.|?|Le chat de le meunier dort.|?|La souris danse.", TEXT, "Oui.|Oui."),
        ("?|La souris danse.", TEXT, "Il pleut.|Oui.|Le chat du meunier dort.|Oui."),
        ("Il pleut.|?|La souris danse.", "Il pleut. Oui. La souris danse.", "Oui."),
        ("?|De le pain.", "Oui, du vin. Du pain.", "Oui, du vin."),
        ("Il pleut.|?|Oui.", "Il pleut.|Oui.", ""),  # the parser was given a blank line
        ("Il pleut.|?|Non.", "?|Oui.|Non.", "Oui."),
        ("Il neige.|?|Non.", "Il pleut.|Oui.|Non.", ""),
    ],
)
def test_a_gap_gets_the_text_that_it_stands_for(own, donor, missing):
    found = list(filled(stream(own), stream(donor)))
    assert "|".join(one.text for one in found if isinstance(one, Unparsed)) == missing
    assert [one.text for one in found if type(one) is Sentence] == own.replace("?|", "").replace(
        "|?", ""
    ).split("|")
