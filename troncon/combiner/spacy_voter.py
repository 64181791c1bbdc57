"""A spaCy pipeline as a voter."""

import unicodedata
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from troncon.documents.document import Sentence
from troncon.errors import TronconError, import_extra
from troncon.lexicon.spelling import INVISIBLE
from troncon.projection import ud
from troncon.projection.sources import Reader

if TYPE_CHECKING:
    from spacy.tokens import Doc

_EXAMPLE = "fr_core_news_md"
#: Sentences parsed at once, which bounds memory.
_BATCH = 64
_PLAINER = str.maketrans("’ʼ", "''", INVISIBLE)


class SpacyVoter:
    def __init__(self, model: str, reader: Reader) -> None:
        if not model:
            raise TronconError(f"spacy: needs the name of a model, as in spacy:{_EXAMPLE}")
        self._model, self._reader = model, reader
        try:
            self._nlp = import_extra("spacy", "spacy").load(model, exclude=["ner"])
        except (OSError, AttributeError, TypeError):  # the last two: a package that is no model
            remedy = f"check its name, and install it with python -m spacy download {model}"
            raise TronconError(f"spaCy cannot load the model {model}: {remedy}") from None

    def __call__(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        return self._reader.project(map(ud.from_spacy, self.parse(sentences)), "ud")

    def parse(self, sentences: Iterable[Sentence]) -> Iterator["Doc"]:
        for doc in self._nlp.pipe((_tidy(one.text) for one in sentences), batch_size=_BATCH):
            if not doc.has_annotation("POS"):
                raise TronconError(f"spacy:{self._model} gives no tags: use one like {_EXAMPLE}")
            yield doc


def _tidy(text: str) -> str:
    """The text as the models saw theirs in training. Alignment finds the user's offsets again."""
    return " ".join(unicodedata.normalize("NFC", text.translate(_PLAINER)).split())
