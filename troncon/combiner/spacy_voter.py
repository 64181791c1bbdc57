"""A spaCy pipeline as a voter."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from troncon.chunker.document import Sentence
from troncon.combiner.projection import ud
from troncon.combiner.sources import Reader
from troncon.errors import TronconError, import_extra

if TYPE_CHECKING:
    from spacy.language import Language

#: Sentences parsed at once. spaCy's default takes several times the memory, for no more speed.
_BATCH = 64
_EXAMPLE = "fr_core_news_md"
#: Characters that mislead the models, each replaced by one other so that offsets hold.
_AS_IN_TRAINING = str.maketrans("’ʼ\n\r\t\u00a0\u202f", "''     ")


def load(model: str, reader: Reader) -> Callable[[Iterable[Sentence]], Iterator[Sentence]]:
    nlp = load_pipeline(model)

    def chunk(sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        texts = ((sentence.text.translate(_AS_IN_TRAINING), sentence) for sentence in sentences)
        for doc, sentence in nlp.pipe(texts, as_tuples=True, batch_size=_BATCH):
            if not (doc.has_annotation("POS") or sentence.text.isspace()):
                raise TronconError(f"spacy:{model} gives no tags: use a model such as {_EXAMPLE}")
            analysis = ud.from_spacy(doc)._replace(text=sentence.text)
            yield replace(sentence, chunks=reader.project(analysis, "ud").chunks)

    return chunk


def load_pipeline(model: str) -> "Language":
    if not model:
        raise TronconError(f"spacy: needs the name of a model, as in spacy:{_EXAMPLE}")
    try:
        nlp: Language = import_extra("spacy", "spacy").load(model, exclude=["ner"])
    except (OSError, AttributeError, TypeError):  # the last two: a package that is not a model
        remedy = f"check its name, and install it with python -m spacy download {model}"
        raise TronconError(f"spaCy cannot load the model {model}: {remedy}") from None
    return nlp
