"""The component is never imported here: spaCy must find it through its entry point."""

import pickle
import warnings

import pytest

import troncon
from tests.reports.support import FOREIGN, written
from troncon.chunker.pipeline import Pipeline

spacy = pytest.importorskip("spacy")

TEXTS = [
    "Le chat dort.\n\n  Il revient des champs 😀 avec l’élève.",
    "",
    " ",
    "Elle range les bocaux.",
]


@pytest.fixture(scope="module")
def blank():
    return spacy.blank("fr")


@pytest.fixture
def pipeline(blank):
    def with_component(**config):
        blank.add_pipe("troncon", config=config)
        return blank

    yield with_component
    for name in blank.pipe_names:
        blank.remove_pipe(name)


def spans(doc, key="troncon"):
    return [(span.label_, span.text) for span in doc.spans[key]]


@pytest.mark.parametrize("mode", [None, "optimal"])
def test_spans_are_the_chunks(pipeline, mode):
    nlp = pipeline(mode=mode)
    for doc, text in zip(nlp.pipe(TEXTS, batch_size=3), TEXTS, strict=True):
        chunks, attrs = troncon.chunk(text, mode).chunks, doc.spans["troncon"].attrs
        assert spans(doc) == spans(nlp(text)) == [(c.label, c.text) for c in chunks]
        assert [text[slice(*head)] for head in attrs["heads"]] == [c.head for c in chunks]
        assert attrs["scores"] == [c.confidence for c in chunks]


def test_pipe_chunks_a_batch_at_once(pipeline, monkeypatch):
    nlp, sizes, run = pipeline(), [], Pipeline.select

    def counting(self, sentences, *others, **options):
        sizes.append(len(sentences))
        return run(self, sentences, *others, **options)

    monkeypatch.setattr(Pipeline, "select", counting)
    assert len(list(nlp.pipe(["Il dort."] * 25, batch_size=10))) == 25
    assert sizes == [10, 10, 5]


@pytest.mark.parametrize(
    ("alignment_mode", "expected"),
    [("expand", ["Le chat dort", "chat dort"]), ("contract", ["Le"]), ("strict", [])],
)
def test_a_chunk_that_ends_inside_a_token(pipeline, alignment_mode, expected):
    nlp = pipeline(alignment_mode=alignment_mode)
    doc = nlp(spacy.tokens.Doc(nlp.vocab, ["Le", "chat dort"], [True, False]))
    assert [text for _, text in spans(doc)] == expected
    assert doc.spans["troncon"].attrs["offsets"] == [[0, 7], [8, 12]][: len(expected)]


def test_docs_and_the_pipeline_can_be_stored(pipeline, tmp_path):
    grammar = str(written(tmp_path, "own.grammar", FOREIGN))
    nlp = pipeline(spans_key="sc", grammar=grammar, mode="optimal")
    doc = nlp("la glace")
    stored = spacy.tokens.DocBin().from_bytes(spacy.tokens.DocBin(docs=[doc]).to_bytes())
    (again,) = stored.get_docs(nlp.vocab)
    assert spans(again, "sc") == [("Nom", "la glace"), ("Verbe", "la glace")]
    assert again.spans["sc"].attrs == doc.spans["sc"].attrs
    nlp.to_disk(tmp_path / "nlp", exclude=["tokenizer"])
    loaded = spacy.load(tmp_path / "nlp", exclude=["tokenizer"])
    assert spans(loaded("la glace"), "sc") == spans(doc, "sc")
    copy = pickle.loads(pickle.dumps(nlp.get_pipe("troncon")))  # as for n_process
    assert spans(copy(nlp.make_doc("la glace")), "sc") == spans(doc, "sc")


@pytest.mark.parametrize("config", [{"mode": "fastest"}, {"alignment_mode": "fastest"}])
def test_a_wrong_setting_is_refused_at_once(pipeline, config):
    with pytest.raises(ValueError, match=r"expand|fastest"):
        pipeline(**config)


def test_a_later_component_that_merges_tokens_gets_a_warning_with_the_right_order():
    nlp = spacy.blank("fr")
    nlp.add_pipe("troncon")
    nlp.add_pipe("merge_entities")
    with pytest.warns(troncon.TronconWarning, match='after="merge_entities"'):
        nlp("Jean Valjean dort.")
    nlp.remove_pipe("troncon")
    nlp.add_pipe("troncon", after="merge_entities")
    with warnings.catch_warnings(action="error", category=troncon.TronconWarning):
        doc = nlp("Jean Valjean dort.")
    assert doc.spans["troncon"][0].text == "Jean Valjean"


def test_the_error_handler_gets_the_bad_doc_alone(monkeypatch):
    monkeypatch.setattr("troncon.readers.plain.MAX_SENTENCE", 50)
    texts, failed = ["Il dort.", "la " * 100, "Elle lit."], []
    nlp = spacy.blank("fr")
    nlp.add_pipe("troncon")
    with pytest.raises(troncon.TronconError):
        list(nlp.pipe(texts))
    nlp.set_error_handler(lambda name, _, docs, __: failed.append((name, [d.text for d in docs])))
    assert [doc.spans["troncon"][0].text for doc in nlp.pipe(texts)] == ["Il dort", "Elle lit"]
    assert failed == [("troncon", [texts[1]])]


def test_each_span_has_the_lemma_of_its_head():
    nlp = spacy.blank("fr")
    nlp.add_pipe("troncon")
    doc = nlp("Les chevaux dormaient.")
    assert doc.spans["troncon"].attrs["lemmas"] == ["cheval", "dormir"]
