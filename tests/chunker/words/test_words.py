import random
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import troncon
from troncon.api.chunking import pipeline_of
from troncon.chunker import primer
from troncon.chunker.analysis import MODES
from troncon.chunker.pipeline import Pipeline
from troncon.chunker.words import finder, tags
from troncon.documents.document import Sentence
from troncon.files.reading import read_lines
from troncon.lexicon import vocabulary
from troncon.lexicon.readings import CATEGORIES, Reading
from troncon.lexicon.types import Types

FIXTURES = Path(__file__).parents[2] / "fixtures"
TEXTS = [
    "La petite brise la glace.",
    "Les boulangères pétrissaient des fougassettes, au lieu de dormir !",
    "Viendra-t-il tout à fait seul à Genève, le 12 mai ?",
    "…",
    "Tournent-elles ? Portent-elles des Chapeaux ?",
]


def tagged(words):
    return " ".join(f"{word.lemma}/{word.pos}" for word in words)


def word(text, form, chunker=troncon):
    return next(one for one in chunker.chunk(text)[0].words if one.text == form)


@pytest.mark.parametrize(
    ("text", "form", "lemma", "pos"),
    [
        ("Je suis malade.", "suis", "être", "AUX"),
        ("Je suis vos conseils.", "suis", "suivre", "VERB"),
        ("Il vit à Paris depuis dix ans.", "vit", "vivre", "VERB"),
        ("Elle vit que la porte était ouverte.", "vit", "voir", "VERB"),
        ("Son fils dort.", "fils", "fils", "NOUN"),
        ("Les fils de fer rouillent.", "fils", "fil", "NOUN"),
        ("Le chat du meunier dort.", "du", "de", "ADP"),
        ("Il mange du pain.", "du", "du", "DET"),
        ("Il dort et elle lit.", "et", "et", "CCONJ"),
        ("Je sais qu’il dort.", "qu’", "que", "SCONJ"),
        ("Les actrices jouent.", "actrices", "actrice", "NOUN"),
        ("Elle a de belles mains.", "belles", "beau", "ADJ"),
        ("Viendra-t-elle ?", "-t-elle", "il", "PRON"),
        ("Il aime ses sœurs.", "sœurs", "sœur", "NOUN"),
        ("Il habite à Genève.", "Genève", "Genève", "PROPN"),
        ("M. Dupont dort.", "M.", "monsieur", "NOUN"),
        ("LES CHEVAUX DORMENT.", "CHEVAUX", "cheval", "NOUN"),
        ("Il dort 😀 !", "😀", "😀", "SYM"),
        ("Vive la France 🇫🇷", "🇫🇷", "🇫🇷", "SYM"),
        ("Il dort ‼", "‼", "‼", "PUNCT"),
        ("Les zorglubs dorment.", "zorglubs", "zorglub", "NOUN"),
        ("Ils zorglubaient la nuit.", "zorglubaient", "zorgluber", "VERB"),
        ("Ce sont des idées très zorglubiennes.", "zorglubiennes", "zorglubien", "ADJ"),
    ],
)
def test_lemma_and_part_of_speech(text, form, lemma, pos):
    found = word(text, form)
    assert (found.lemma, found.pos) == (lemma, pos)


@pytest.mark.parametrize(
    ("text", "form", "features"),
    [
        ("Je chante.", "chante", "Mood=Ind Number=Sing Person=1 Tense=Pres VerbForm=Fin"),
        ("Il chanterait.", "chanterait", "Mood=Cnd Number=Sing Person=3 Tense=Pres VerbForm=Fin"),
        ("Elles sont venues.", "venues", "Gender=Fem Number=Plur Tense=Past VerbForm=Part"),
        ("Il a fait un pain.", "fait", "Gender=Masc Number=Sing Tense=Past VerbForm=Part"),
        ("Les torts subis par lui.", "subis", "Gender=Masc Number=Plur Tense=Past VerbForm=Part"),
        ("Une élève dort.", "élève", "Gender=Fem Number=Sing"),
        ("La robe rouge brille.", "rouge", "Gender=Fem Number=Sing"),
        ("Les prix montent.", "prix", "Gender=Masc Number=Plur"),
        ("Il vient pour dormir.", "pour", ""),
    ],
)
def test_features(text, form, features):
    assert word(text, form).features == dict(pair.split("=") for pair in features.split())


def test_in_a_lattice_each_chunk_has_its_own_words():
    (sentence,) = troncon.chunk(TEXTS[0], "all")
    own = {(c.label, c.text): (c.lemma, tagged(c.words)) for c in sentence.chunks}
    assert own["GN", "la glace"] == ("glace", "le/DET glace/NOUN")
    assert own["NV", "la glace"] == ("glacer", "le/PRON glacer/VERB")
    assert own["NV", "brise"] == ("briser", "briser/VERB")
    assert sentence.words == troncon.chunk(TEXTS[0])[0].words


def test_each_path_has_the_words_of_its_chunks():
    paths = list(troncon.chunk(TEXTS[0], "optimal")[0].paths())
    assert {path.words[2].pos for path in paths} == {"NOUN", "VERB"}
    for path in paths:
        assert [word for chunk in path.chunks for word in chunk.words] == list(path.words[:-1])


def test_a_head_that_is_a_unit_has_the_lemma_of_the_unit():
    assert "tout à fait" in [chunk.lemma for chunk in troncon.chunk("Tout à fait.").chunks]


@pytest.mark.parametrize("mode", MODES)
def test_words_cover_the_text_and_do_not_depend_on_the_batch(mode):
    together = troncon.Chunker().pipe(reversed(TEXTS), mode, lines=True)
    for text, (sentence,) in zip(reversed(TEXTS), together, strict=True):
        (alone,) = troncon.chunk(text, mode, lines=True)
        assert "".join(word.text for word in sentence.words) == text.replace(" ", "")
        assert sentence.words == alone.words
        for chunk, twin in zip(sentence.chunks, alone.chunks, strict=True):
            assert (chunk.words[0].start, chunk.words[-1].end) == (chunk.start, chunk.end)
            assert (chunk.words, chunk.lemma) == (twin.words, twin.lemma)


def test_any_rows_of_a_lattice_have_the_words_that_they_have_among_all():
    analysis = pipeline_of(None).analyse([Sentence(text) for text in TEXTS])
    every, rows = analysis.batch("all").words, np.arange(0, len(analysis.chunks), 3)
    some = analysis.words(rows)
    wanted = [every.tokens.lemmas[lemma] for lemma in every.lemma[rows]]
    assert [some.tokens.lemmas[lemma] for lemma in some.lemma] == wanted


@pytest.mark.parametrize("scheme", ["np", "ftb"])
def test_other_schemes(scheme):
    (sentence,) = troncon.Chunker(scheme=scheme).chunk("Les actrices la regardent.")
    assert tagged(sentence.words) == "le/DET actrice/NOUN le/PRON regarder/VERB ./PUNCT"
    assert sentence.chunks[0].lemma == "actrice"


def test_a_users_grammar_and_lexicon_decide(tmp_path):
    (tmp_path / "g").write_text('[X] odd = <CL> @<V lemma="glacer">\n[Y] own = <DET> <N+maison>')
    (tmp_path / "l").write_text("N+fem+plur+maison: fougassettes = fougasse")
    chunker = troncon.Chunker(grammar=tmp_path / "g", lexicon=tmp_path / "l")
    document = chunker.chunk("Il mange la glace et des fougassettes.", "longest")
    assert [tagged(c.words) for c in document.chunks] == [
        "le/PRON glacer/VERB",
        "un/DET fougasse/NOUN",
    ]


def test_chunks_of_a_crf_have_a_lemma_though_they_have_no_head():
    pytest.importorskip("pycrfsuite")
    (sentence,) = troncon.Chunker(model=FIXTURES / "crf" / "yard.crf").chunk("Les chats dorment.")
    assert tagged(sentence.words) == "le/DET chat/NOUN dormir/VERB ./PUNCT"
    assert (sentence.chunks[0].head, sentence.chunks[0].lemma) == (None, "chat")


def test_words_are_found_after_the_vocabulary_started_afresh_and_by_any_thread(monkeypatch):
    wanted = [troncon.chunk(text, lines=True)[0].words for text in TEXTS]
    monkeypatch.setattr(vocabulary, "MAX_SIZE", 40)
    chunker = troncon.Chunker()
    batches = [pipeline_of(chunker).run([Sentence(text)]) for text in TEXTS]
    documents = [chunker.chunk(text, lines=True) for text in TEXTS]
    with ThreadPoolExecutor(4) as pool:
        arrays = pool.map(lambda b: tuple(b.words.tokens.objects(b.sentences[0].text)), batches)
        objects = pool.map(lambda document: document[0].words, documents)
    assert list(arrays) == list(objects) == wanted


def test_nothing_is_done_for_words_until_they_are_asked_for(monkeypatch):
    chunker = troncon.Chunker()
    monkeypatch.setattr(pipeline_of(chunker), "words_of", lambda *_, **__: 1 / 0)
    (sentence,) = chunker.chunk(TEXTS[0])
    assert len(list(sentence.paths(2))) == 2
    with pytest.raises(ZeroDivisionError):
        _ = sentence.words


def test_every_category_has_a_tag():
    assert all(list(tags.tags_of(Reading(category, frozenset()))) for category in CATEGORIES)


def test_no_function_word_has_a_family():
    """It would give its own tags to the others, or take theirs, whichever came first."""
    types = Types(pipeline_of(None).lexicon, ())
    forms = [form for form in tags._function_words() if form.isalpha()]
    numbers = np.array([*types.add_tokens(forms), *types.add_tokens(forms)])
    assert len(types.examples(numbers)[0]) == len(numbers)


def test_the_cached_tables_of_common_words_change_no_word(monkeypatch):
    rng = random.Random(0)
    common = " ".join(read_lines(primer.LISTS / "words.txt.gz")).split()
    pool = [*common[:200] * 20, *rng.sample(common, 3000), *" ".join(TEXTS).split() * 20, "Cœurs"]
    text = "\n".join(" ".join(rng.choices(pool, k=12)).capitalize() for _ in range(500))
    found, slots = [], []
    for least in 0, 10**9:
        monkeypatch.setattr(finder, "WORTH_LOADING", least)
        pipeline = Pipeline.load()
        pipeline.stages(primer.WORTH_COMPILING)
        analysis = pipeline.analyse([Sentence(line) for line in text.split("\n")])
        found.append([[chunk.words for chunk in one.chunks] for one in analysis.batch("all")])
        slots.append(analysis.guide.reader.candidates.slot_count)
    assert found[0] == found[1]
    assert slots[0] > 3 * slots[1]
