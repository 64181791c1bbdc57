"""Gold chunks, on the raw text that a system is given."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from troncon import formats
from troncon.documents.document import Sentence
from troncon.errors import error_at, warn
from troncon.evaluation.alignment import align
from troncon.files.reading import Paths, expand, one_or_many, source_name
from troncon.readers.inputs import sentences_of_files

_ABOUT_A_CORPUS = ("readme", "license", "licence")


def read_gold(paths: Paths) -> Iterator[Sentence]:
    """The sentences of gold files and folders, each with its gold file as its source."""
    for path in gold_files(paths):
        opened = formats.open_text(path)
        format = formats.detect(opened.head)
        if format is None and opened.head.strip():
            remedy = f"give one of {', '.join(formats.FORMATS)}, as troncon convert writes them"
            raise error_at(opened.source, None, f"this does not look like gold chunks: {remedy}")
        sentences: Iterable[Sentence] = formats.parse(opened, format)
        if format == "easy":
            sentences = on_raw_text(sentences, path)
        yield from (replace(sentence, source=opened.source) for sentence in sentences)


def on_raw_text(sentences: Iterable[Sentence], path: str) -> Iterable[Sentence]:
    """The sentences of an EASY file, on the lines of its raw text if that lies beside it."""
    raw = _raw_text(path)
    return (
        _on_lines(list(sentences), raw, source_name(path)) if raw and raw.is_file() else sentences
    )


def gold_files(paths: Paths) -> list[str]:
    """The gold among some paths. A shell pattern like `dev/*` also names the raw texts."""
    return _without_raw_texts(stored_files(paths))


def gold_name(files: Sequence[str]) -> str:
    """What a message about all of the gold calls it."""
    if not files:
        return "the gold"
    return source_name(files[0]) + f" and {len(files) - 1} more" * (len(files) > 1)


def stored_files(paths: Paths) -> list[str]:
    """The files named, and those of the folders named but for raw texts, READMEs and licences."""
    files: list[str] = []
    for path in one_or_many(paths):
        inside = _without_raw_texts(expand(path))
        files += [file for file in inside if stem(file).lower() not in _ABOUT_A_CORPUS] or inside
    return files


def _without_raw_texts(files: list[str]) -> list[str]:
    raw_texts = set(map(_raw_text, files))
    return [file for file in files if Path(file) not in raw_texts]


def stem(path: str) -> str:
    """The name that a text, its gold and a system's output for it have in common."""
    return Path(path.removesuffix(".gz")).stem


def _raw_text(path: str) -> Path | None:
    """Where the text of an XML file would be."""
    file = Path(path.removesuffix(".gz"))
    return file.with_suffix(".txt") if file.suffix.lower() == ".xml" else None


def _on_lines(sentences: list[Sentence], raw: Path, source: str) -> list[Sentence]:
    """The chunks of some sentences on the lines of their raw text, unless a line cuts one."""
    lines = []
    for line, chunks, strays in align(sentences_of_files(raw, lines=True), sentences, source):
        if any(stray.text.strip("_") for stray in strays):
            warn(f"{raw}: a line ends inside a chunk, so the text is rebuilt from {source}")
            return sentences
        lines.append(replace(line, chunks=chunks))
    return lines
