import re
import unicodedata
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from troncon.arrays import Numbering
from troncon.lexicon.lexicon import Lexicon
from troncon.lexicon.tokenizer import _split_any, split_word, token_spans
from troncon.lexicon.vocabulary import BOUNDARY, Vocabulary
from troncon.lexicon.word_cache import WordCache

LEXICON = Lexicon()


@pytest.mark.parametrize("form", ["NFC", "NFD"])
@pytest.mark.parametrize(
    "cut",
    [
        "l'|été d’|hier Lorsqu'|il qu'|est|-ce jusqu’|à",
        "aujourd'hui presqu'île quelqu'un",
        "range|-t-on donne|-le|-moi Sers|-t'|en vas|-y",
        "pousse-seringue là-haut Aix-en-Provence celui-ci arc-en-ciel cet été|-là",
        "12\u202f500 8,50|€ 4|% 13h30 1er 1/2 n°|3",
        "M. Z. Morel J.-C. C.A.P. cf. etc. etc|... vol|.",
        "«|Déjà|?|» (|oui|)|, fin|…",
        "(|https://exemple.fr/a?b=1|)|. anne.morel@exemple.fr|,",
        "@anne_m|, exemple.fr/page|. 20|°C|. y'|a",
        "l`|eau adhérent.e.s|. un•e ami-e-s|, vite|.|se dis|-le et|/|ou",
        "(|a_b.tar.gz|) ~/.bashrc|, /etc/hosts C:\\Temp\\a.txt|. 48mg/l km/h|. €/m²",
        "+7|% (|-3,5|) 3-2 5|+|2 Covid-19",
        "canali-\nsation dit|-\nil",
        "ﬁ\u00adn|. 👩‍🌾|!",
    ],
)
def test_tokens(cut, form):
    cut = unicodedata.normalize(form, cut)
    text = cut.replace("|", "")
    assert [text[start:end] for start, end in token_spans(text)] == cut.replace("|", " ").split(" ")


# With none of the letters that would let the dictionary split or mend a word.
@given(st.lists(st.text("bBaé'’-p.1 ,œ", max_size=20), max_size=4))
def test_arrays_hold_the_same_tokens(texts):
    tokens = Vocabulary(Lexicon()).tokenize(texts)
    rows = zip(tokens.sentence, tokens.start, tokens.end, tokens.type, strict=True)
    assert [row[:3] for row in rows if row[3] != BOUNDARY] == [
        (number, *span) for number, text in enumerate(texts) for span in token_spans(text)
    ]


@given(st.text(max_size=30))
def test_tokens_cover_the_text(text):
    tokens = "".join(text[start:end] for start, end in token_spans(text))
    assert "".join(tokens.split()) == "".join(text.split())


@given(st.lists(st.sampled_from(["l'", "Été", " ", ",", "\u00ad", "-\n", "1", "\u00a0", "000"])))
def test_one_short_sentence_is_cut_as_in_a_batch(pieces):
    vocabulary, text = Vocabulary(LEXICON), "".join(pieces)
    alone, among = vocabulary.tokenize([text]), vocabulary.tokenize([text, ""])
    for name in "sentence", "start", "end":
        assert getattr(alone, name).tolist() == getattr(among, name).tolist()[:-1]
    assert alone.types.forms_of(alone.type) == among.types.forms_of(among.type)[:-1]


def test_the_short_cut_for_common_words_changes_no_token():
    cores = ["a", "M", "MM", "É", "Été", "etc", "ETC", "Cf", "vol", "www", "mot", "OTAN", "12"]
    cores += ["Saint-Denis", "dit-Elles", "celui", "par", "auteur-trice", "ami-es", "ELLE-MÊMES"]
    ends = ["", "-je", "-t-il", "-ils", "-elle", "-ci", "-moi"]
    marks = ["", *"(«"], ["", "l'", "Qu’", "y'"], cores, ends, ["", *')"»%'], ["", *".,?…", "..."]
    for word in map("".join, product(*marks)):
        assert split_word(word) == _split_any(word)


ALIKE = ["anticonstitutio", "n", "nnel", "œ", "S", "’", "\x92", "α", "β", "\0", "\1", " ", "\u2009"]


@given(st.lists(st.lists(st.sampled_from(ALIKE), max_size=12).map("".join), max_size=6))
def test_the_cache_of_words_never_takes_one_for_another(texts):
    numbers = Numbering(lambda _: len(numbers))
    words = WordCache()
    for text in texts * 2:
        expected = [(word.start(), numbers[word[0]]) for word in re.finditer(r"\S+", text)]
        assert list(zip(*words.find(text, numbers.of), strict=True)) == expected
