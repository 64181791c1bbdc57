import warnings
import zipfile
from pathlib import Path

from troncon.readers.inputs import InputOptions

FIXTURES = Path(__file__).parents[1] / "fixtures" / "readers"


def read(source, kind=None, **options):
    """The sentences of a path, or of a string of some kind. Any warning fails the test."""
    with warnings.catch_warnings(action="error"):
        return read_loudly(source, kind, **options)


def read_loudly(source, kind=None, **options):
    reading = InputOptions(document_format=kind, **options)
    sentences = reading.sentences_of_text if isinstance(source, str) else reading.sentences
    return list(sentences(source))


def texts(source, kind=None, **options):
    return [sentence.text for sentence in read(source, kind, **options)]


def archive(path, parts):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as file:
        for name, content in parts.items():
            file.writestr(name, content)
    return path
