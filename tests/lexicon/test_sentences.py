import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import troncon
from troncon.lexicon import abbreviations
from troncon.lexicon.sentences import (
    _spans_at_once,
    _spans_mark_by_mark,
    line_spans,
    sentence_spans,
)
from troncon.readers.inputs import sentences_of_text
from troncon.readers.plain import passages_of_blocks


@pytest.mark.parametrize(
    "sentences",
    [
        ["L’atelier [fermé en hiver] vend de l’osier."],
        ["« Le four est chaud. »", "Le mitron se lève.", "« Déjà ? » souffle-t-il."],
        ["On vend des clous, des vis, etc...", "Le reste attendra."],
        ["On vend des clous, etc.", "Le reste attendra."],
        ["Comptez 20 min. à feu doux, puis servez à M. Z. Morel."],
        ["Le héron prend son vol.", "La rive se vide.", "Voir le vol. 3 du guide."],
        ["Le meunier dort\ndans son moulin."],
        ["Il prend de la vitamine C.", "Elle aussi."],
        ["M. Le Goff est né en 52 av. J.-C. à Vannes."],
        ['Il crie "Assez !"', "Elle sort."],
        ['" Il dort. "', "Elle sort."],
        ["(Il dort.)", "Elle sort !?", "Oui…", "— Non."],
        ["Hélas ! il dort... encore."],
        ["bonjour à tous.", "je viens demain."],
        ["1. Ouvrir la vanne.", "2. Attendre 3.5 s sur www.vanne.fr.", "Fini."],
        ["Il fait 20 °C.", "Demain, 12 av. Morel, chez le Prof. Morel."],
        ["Une maison.", "ﬁg. 3 la montre, et la ﬁg. 4 aussi."],
        ["Il mesure 3 m.", "Elle aussi."],
    ],
)
def test_sentences_end_where_a_reader_would_end_them(sentences):
    assert [one.text for one in sentences_of_text(" ".join(sentences))] == sentences


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_blank_line_ends_a_title_and_lines_end_sentences_on_request(newline):
    text = newline.join(["Le moulin", " ", "Il tourne", "vite. Oui.", ""])
    assert [s.text.split() for s in sentences_of_text(text)] == [
        ["Le", "moulin"],
        ["Il", "tourne", "vite."],
        ["Oui."],
    ]
    lines = [one.text for one in sentences_of_text(text, lines=True)]
    assert lines == ["Le moulin", "Il tourne", "vite. Oui."]


def test_an_item_of_a_list_starts_a_sentence():
    items = ["Ordre du jour", "1. Budget annuel", "2) Élection", "- du bureau", "— Oui"]
    assert [one.text for one in sentences_of_text("\n".join(items))] == items


PIECES = ["Il dort", ". ", ".", " »", "« ", '"', " ", "\r", "\n", "M.", "vol. 3", " ?", "x" * 70]
PIECES += [
    "longtemps.",
    " Puis",
    "1. ",
    "Morel",
    "\nMorel",
    "  ",
    " .",
    "[2]",
    "😀",
    " on",
    "y" * 55,
]
texts = st.lists(st.sampled_from(PIECES), max_size=60).map("".join)


@given(texts, st.integers(1, 40), st.booleans())
def test_where_the_blocks_of_a_stream_are_cut_changes_nothing(text, size, lines):
    blocks = [text[i : i + size] for i in range(0, len(text), size)]
    passages = passages_of_blocks(blocks, None, lines=lines)
    streamed = [(one.offset, one.text) for passage in passages for one in passage]
    spans = line_spans(text) if lines else sentence_spans(text)
    assert streamed == [(start, text[start:end]) for start, end in spans]


@pytest.mark.parametrize("word", sorted(abbreviations.ALL - {"m", "mm"}))
def test_no_abbreviation_is_taken_for_a_sure_end(word):
    assert len(list(sentence_spans(f"Voir le {word.title()}. II du guide."))) == 1


def test_a_sentence_beyond_the_limit_is_refused_before_all_of_it_is_read():
    def endless():
        yield "Titre\n\n"
        while True:
            yield "mot " * 50_000

    with pytest.raises(troncon.TronconError, match=r"a\.txt:3: a sentence of over 1,000,000"):
        list(passages_of_blocks(endless(), "a.txt", lines=False))


def test_a_long_text_is_cut_at_once_as_it_would_be_mark_by_mark():
    pieces = [
        *[" M.", " M. ", "...", "... ", ". ", " ! ", "\r\n", ":)", " :p", "[1]", "[réf. a]", "°C"],
        *["il ", "Il ", " dort", " Dort", "maison", "dit-il", " etc", " Art", " éd", "a) ", "L. 2"],
        *"….!?;:,    \n\f\u2029\u2003\xa0\u00adàaêÉ1«»\"()—–-'~_😀☀中",
    ]
    chance = random.Random(0)
    for size in [0, 1, 2, 3] * 50 + [100_000]:
        text = "".join(chance.choices(pieces, k=size))
        assert list(_spans_at_once(text)) == list(_spans_mark_by_mark(text))
