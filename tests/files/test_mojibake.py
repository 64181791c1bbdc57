import warnings

import pytest

from troncon.errors import TronconWarning
from troncon.files.mojibake import MojibakeWatch


@pytest.mark.parametrize("code_page", ["cp1252", "latin-1"])
@pytest.mark.parametrize(("word", "letter"), [("été", "é"), ("l’eau", "’"), ("cœur", "œ")])
def test_one_warning_names_the_cause_wherever_the_text_is_cut(word, letter, code_page):
    watch = MojibakeWatch("a.txt")
    with pytest.warns(TronconWarning, match=f"a.txt: .*«{letter}».*UTF-8.*Windows-1252") as caught:
        list(map(watch.see, f"{word} {word}".encode().decode(code_page)))
    assert len(caught) == 1


def test_sound_text_gets_none():
    with warnings.catch_warnings(action="error"):
        MojibakeWatch(None).see("Âgé de 3 ans, il vit à SÃO PAULO, près d'Åre, avec «IRMÃ».")
