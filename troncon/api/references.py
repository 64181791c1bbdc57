"""The gold of `evaluate` and `calibrate`, in any format that we read."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from troncon import formats
from troncon.documents.document import Sentence
from troncon.errors import error_at, warn
from troncon.evaluation.gold import on_raw_text
from troncon.files.reading import source_name
from troncon.formats import bio, tagsets
from troncon.formats.bio_columns import Layout
from troncon.projection.sources import Reader, Unrecognised


class References:
    """Chunks are taken as they are, and trees are projected: to the six groups, or to a scheme."""

    def __init__(
        self, layout: Layout | None, *, strict: bool = False, scheme: str | None = None
    ) -> None:
        self._scheme = scheme
        self.reader = Reader(
            layout=layout, layout_option="--gold-layout", strict=strict, scheme=scheme
        )
        #: Whether the file being read has BIO tags with the French Treebank's labels.
        self.has_phrases = False

    def read(
        self, files: Iterable[str], needs_groups: Callable[[], bool] = lambda: False
    ) -> Iterator[Sentence]:
        """SEM's chunks are projected too if what is scored `needs_groups`."""
        for file in files:
            opened, format = self._open(file)
            labels = bio.columns_of(opened).labels if format in ("bio", "sem") else ()
            self.has_phrases = tagsets.mostly(labels, tagsets.SEM_CHUNKS)
            if format == "sem" and labels and needs_groups():
                problem = "this gold shares no label with the system, as it has SEM's"
                warn(f"{opened.source}: {problem}: it was projected to the six groups")
            elif format == "sem":
                format = "bio"
            elif format == "ud" and not self._scheme:
                format = "conllu"
            sentences: Iterable[Sentence] = self.reader.parse(opened, format)
            if format == "easy":
                sentences = on_raw_text(sentences, file)
            yield from (replace(sentence, source=opened.source) for sentence in sentences)

    def _open(self, file: str) -> tuple[formats.Opened, str | None]:
        try:
            return self.reader.open(file)
        except Unrecognised:
            remedy = f"give one of {', '.join(formats.FORMATS)}, as troncon convert writes them"
            problem = "this does not look like gold chunks"
            raise error_at(source_name(file), None, f"{problem}: {remedy}") from None
