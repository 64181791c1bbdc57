"""What training learns from: chunks in our formats, or other parsers' analyses projected."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from troncon import formats
from troncon.crf.tagged import parse_tagged
from troncon.crf.traits import TaggedSentence
from troncon.documents.document import Sentence
from troncon.errors import error_at
from troncon.evaluation.gold import gold_files, read_gold
from troncon.files.reading import Paths, one_or_many, source_name
from troncon.projection import notation
from troncon.projection.sources import Reader, detect

#: The rules that derive each of the paper's schemes from Universal Dependencies trees.
SCHEME_RULES = {name: notation.SHIPPED / f"ud_to_{name}.rules" for name in ("np", "ftb")}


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
        rules = list(one_or_many(projection))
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
        tagged: list[TaggedSentence] = []
        for file in gold_files(paths):
            sentences = list(self._sentences(file))
            if not Path(file).is_file():
                raise error_at(source_name(file), None, "a pipe cannot give tags: name a file")
            bare = parse_tagged(formats.open_text(file, self._encoding), self._format_of(file))
            pairs = zip(bare, sentences, strict=True)
            tagged += (replace(one, chunks=chunked.chunks) for one, chunked in pairs)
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
