"""What training learns from: chunks in our formats, or other parsers' analyses projected."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import filterfalse
from pathlib import Path

from troncon.crf.tagged import parse_tagged
from troncon.crf.traits import TaggedSentence
from troncon.documents.document import Sentence
from troncon.documents.unparsed import Unparsed, is_gap
from troncon.errors import error_at
from troncon.evaluation.gold import gold_files, on_raw_text
from troncon.files.reading import Paths, one_or_many, source_name
from troncon.formats import Opened
from troncon.formats.bio_columns import Layout
from troncon.formats.remarks import Remarks
from troncon.projection import notation
from troncon.projection.sources import Reader

#: The rules that derive each of the paper's schemes from Universal Dependencies trees. Those for
#: the French Treebank's constituents are named alike: `ftb_to_np`.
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
        layout: Layout | None = None,
    ) -> None:
        rules = list(one_or_many(projection))
        self._own_labels = (own_labels or bool(labels)) and not rules
        self._format = format
        self._is_plain = not (labels or encoding)
        self.reader = Reader(
            format=format,
            projection=rules,
            labels=labels,
            encoding=encoding,
            layout=layout,
            scheme=scheme if scheme in SCHEME_RULES else None,
        )

    def read(self, paths: Paths) -> list[Sentence]:
        sentences = (one for file in gold_files(paths) for one in self._sentences(file))
        return [one for one in sentences if not isinstance(one, Unparsed)]

    def read_tagged(self, paths: Paths) -> list[TaggedSentence]:
        """The same, with the tokens and parts of speech of the files."""
        tagged: list[TaggedSentence] = []
        for file in gold_files(paths):
            sentences = list(filterfalse(is_gap, self._sentences(file)))
            if not Path(file).is_file():
                raise error_at(source_name(file), None, "a pipe cannot give tags: name a file")
            opened, format = self._open(file)
            silent = replace(opened, remarks=Remarks(opened.source, held=True))
            for one, chunked in zip(parse_tagged(silent, format), sentences, strict=True):
                if not isinstance(chunked, Unparsed):
                    tagged.append(replace(one, chunks=chunked.chunks))
        return tagged

    def _open(self, file: str) -> tuple[Opened, str | None]:
        opened, format = self.reader.open(file)
        is_own = format == "sem" and self._own_labels and not self._format
        return opened, "bio" if is_own else format

    def _sentences(self, file: str) -> Iterator[Sentence]:
        opened, format = self._open(file)
        sentences: Iterable[Sentence] = self.reader.parse(opened, format)
        if format == "easy" and self._is_plain:
            sentences = on_raw_text(sentences, file)
        for one in sentences:
            if one.is_ambiguous:
                problem = f"chunks overlap in «{one.text[:60]}»"
                raise error_at(opened.source, None, f"{problem}: gold must hold one path")
            yield replace(one, source=opened.source)
