"""spaCy's parses of the corpora as CoNLL-U files, made once and kept in the cache folder."""

from collections.abc import Iterator
from functools import cache
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path

from benchmarks.common import EASY, scratch
from troncon.combiner.spacy_voter import SpacyVoter
from troncon.files.conllu import Row, Tree
from troncon.files.writing import write_text
from troncon.projection.sources import Reader
from troncon.readers.inputs import sentences_of_files


def spacy_folder(size: str, split: str) -> Path:
    """A folder with the parse of each text of a split, by the model `sm` or `md`."""
    model, texts = f"fr_core_news_{size}", sorted((EASY / split).glob("*.txt"))
    key = sha256(f"{version('spacy')} {version(model)}".encode())
    for text in texts:
        key.update(text.read_bytes())
    folder = scratch(f"{size}-{split}-{key.hexdigest()[:12]}")
    folder.mkdir(exist_ok=True)
    for text in texts:
        if not (parse := folder / f"{text.stem}.conllu").exists():
            write_text(_trees(model, text), parse)
    return folder


@cache
def _voter(model: str) -> SpacyVoter:
    return SpacyVoter(model, Reader())


def _trees(model: str, text: Path) -> Iterator[str]:
    for doc in _voter(model).parse(sentences_of_files(text, lines=True)):
        rows = [
            Row(
                str(token.i + 1),
                token.text,
                token.lemma_,
                token.pos_,
                token.tag_,
                str(token.morph) or "_",
                "0" if token.head == token else str(token.head.i + 1),
                token.dep_,
            )
            for token in doc
        ]
        yield str(Tree([f"# text = {doc.text}"], rows))
