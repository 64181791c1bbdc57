"""What training learns from: chunks in our formats, or other parsers' analyses projected."""

import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from troncon.chunker import formats
from troncon.chunker.crf.traits import TaggedSentence
from troncon.chunker.document import Sentence
from troncon.chunker.formats import bio
from troncon.chunker.gold import gold_files, read_gold
from troncon.combiner.projection import constituents, notation, ud
from troncon.combiner.sources import Reader, detect
from troncon.errors import error_at
from troncon.files.reading import StrPath, source_name
from troncon.lexicon.tokenizer import Span

Paths = StrPath | Iterable[StrPath]

#: The rules that derive each of the paper's schemes from Universal Dependencies trees.
SCHEME_RULES = {name: notation.SHIPPED / f"ud_to_{name}.rules" for name in ("np", "ftb")}

_TAGGED_FORMATS = "CoNLL-U, trees, or BIO with the tag between the token and its chunk"


class GoldReader:
    """Reads gold for a scheme. The other arguments are those of the combiner's `Reader`.

    Unless told otherwise, that one projects BIO in the French Treebank's labels to the six groups.
    With `own_labels`, such a file is taken as it is.
    """

    def __init__(
        self,
        scheme: str,
        *,
        own_labels: bool = False,
        format: str | None = None,
        projection: Paths | None = None,
        labels: Mapping[str, str] | None = None,
        encoding: str | None = None,
    ) -> None:
        rules = [projection] if isinstance(projection, str | os.PathLike) else [*(projection or ())]
        self._own_labels = (own_labels or bool(labels)) and not rules
        self._format, self._encoding = format, encoding
        self._is_plain = not (labels or encoding)
        self._reader = Reader(
            projection=rules or SCHEME_RULES.get(scheme), labels=labels, encoding=encoding
        )

    def read(self, paths: Paths) -> list[Sentence]:
        return [one for file in gold_files(paths) for one in self._sentences(file)]

    def read_tagged(self, paths: Paths) -> list[TaggedSentence]:
        """The same, with the tokens and parts of speech of the files."""
        tagged = []
        for file in gold_files(paths):
            sentences = list(self._sentences(file))
            if not Path(file).is_file():
                raise error_at(
                    source_name(file), None, "tags are not read from a pipe: give a file"
                )
            for one, (spans, tags) in zip(sentences, self._tags(file), strict=True):
                fields = one.text, one.chunks, one.offset, one.source, one.notes
                tagged.append(TaggedSentence(*fields, spans, tags))
        return tagged

    def _format_of(self, file: str) -> str | None:
        if self._format or not Path(file).is_file():  # a pipe cannot be looked at twice
            return self._format
        format = detect(formats.open_text(file, self._encoding))
        return "bio" if format == "sem" and self._own_labels else format

    def _sentences(self, file: str) -> Iterator[Sentence]:
        format, source = self._format_of(file), source_name(file)
        may_have_text = format == "easy" and self._is_plain
        for one in read_gold(file) if may_have_text else self._reader.read(file, format):
            if one.is_ambiguous:
                problem = f"chunks overlap in «{one.text[:60]}»"
                raise error_at(source, None, f"{problem}: gold must hold one path")
            yield replace(one, source=source)

    def _tags(self, file: str) -> Iterator[tuple[list[Span], list[str]]]:
        for number, (spans, tags) in enumerate(self._columns(file), 1):
            if not all(tag.strip("_") for tag in tags):
                remedy = f"give {_TAGGED_FORMATS}, or use --tags lexicon"
                raise error_at(file, None, f"sentence {number} lacks parts of speech: {remedy}")
            yield spans, tags

    def _columns(self, file: str) -> Iterator[tuple[list[Span], list[str]]]:
        format, opened = self._format_of(file), formats.open_text(file, self._encoding)
        if format in ("bio", "sem"):
            for _, rows in bio.parse_rows(opened):
                tags = [row.columns[-1].upper() if row.columns else "" for row in rows]
                yield [(row.start, row.end) for row in rows], tags
        elif format in ("conllu", "ud", "tree"):
            for analysis in (constituents if format == "tree" else ud).parse(opened):
                yield list(analysis.spans), list(analysis.columns["tag"])
        elif format is not None:
            remedy = f"give {_TAGGED_FORMATS}, or use --tags lexicon"
            raise error_at(file, None, f"{format} holds no parts of speech: {remedy}")
