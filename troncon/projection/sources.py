"""Any file of chunks or of another parser's analyses, read as chunks."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from troncon import formats
from troncon.documents.document import Sentence
from troncon.errors import TronconError, error_at, warn
from troncon.files.reading import Paths, StrPath, one_or_many
from troncon.formats.building import Malformed, Sentences, read_label
from troncon.projection import constituents, ftb, notation, ud
from troncon.projection.engine import OUTSIDE, Projection
from troncon.projection.words import ForeignSentence

#: For each format that needs projecting: its parser, and the kind of analysis that it holds.
_FOREIGN = {
    "ud": (ud.parse, "ud"),
    "sem": (ftb.parse_sem, "ftb"),
    "tree": (constituents.parse, "ftb"),
}
_TAGS = {"ud": ud.TAGS, "ftb": ftb.TAGS}

FORMATS = (*formats.FORMATS, *_FOREIGN)


class Reader:
    """Reads files with a user's projection files, and a mapping that renames or drops labels."""

    def __init__(
        self,
        *,
        format: str | None = None,
        projection: Paths | None = None,
        labels: Mapping[str, str] | None = None,
        encoding: str | None = None,
    ) -> None:
        self._format, self._encoding = format, encoding
        self._mapping = {old.upper(): _target(old, new) for old, new in (labels or {}).items()}
        self._projections: dict[str, Projection] = {}
        for path in one_or_many(projection):
            rules = notation.load(path)
            if self._projections.setdefault(rules.kind, rules) is not rules:
                cause = f"a second projection for {rules.kind}: give one, which may include others"
                raise error_at(path, None, cause)

    @property
    def labels(self) -> set[str]:
        """The labels that the user's rules and mapping bring in."""
        projected = (rules.labels for rules in self._projections.values())
        return set(self._mapping.values()).union(*projected) - {OUTSIDE}

    def read(self, path: StrPath, format: str | None = None) -> Iterator[Sentence]:
        format = format or self._format
        if format is not None and format not in FORMATS:
            raise TronconError(f"unknown format {format!r}: choose among {', '.join(FORMATS)}")
        opened = formats.open_text(path, self._encoding)
        format = format or detect(opened)
        if format not in _FOREIGN:
            yield from map(self.relabelled, formats.parse(opened, format))
            return
        parse, kind = _FOREIGN[format]
        analyses = parse(opened)
        if kind not in self._projections:
            analyses = _checking_tags(analyses, kind, opened.source)
        sentences = Sentences(opened.source)
        for analysis in analyses:
            yield sentences.add(analysis.text, self.project(analysis, kind).chunks)

    def project(self, analysis: ForeignSentence, kind: str) -> Sentence:
        rules = self._projections.get(kind) or notation.shipped(kind)
        return self.relabelled(rules.project(analysis))

    def relabelled(self, sentence: Sentence) -> Sentence:
        if not self._mapping:
            return sentence
        renamed = (
            replace(chunk, label=self._mapping.get(chunk.label.upper(), chunk.label))
            for chunk in sentence.chunks
        )
        kept = {(c.start, c.end, c.label): c for c in renamed if c.label != OUTSIDE}
        return replace(sentence, chunks=tuple(kept[key] for key in sorted(kept)))


def detect(opened: formats.Opened) -> str | None:
    """The format of a file, or None if it is blank."""
    head = opened.head
    if constituents.is_tree(head):
        return "tree"
    format = formats.detect(head)
    if format is None and head.strip():
        remedy = f"give one of {', '.join(FORMATS)}, or name its format with --from"
        raise error_at(opened.source, None, f"this does not look like a file of chunks: {remedy}")
    if format == "conllu" and "Chunk=" not in head:
        return "ud"
    return "sem" if format == "bio" and ftb.is_sem(head) else format


def _target(old: str, new: str) -> str:
    try:
        return OUTSIDE if new.upper() in ("", OUTSIDE) else read_label(new)
    except Malformed as fault:
        raise TronconError(f"cannot map {old}, as {fault}") from None


def _checking_tags(
    analyses: Iterator[ForeignSentence], kind: str, source: str
) -> Iterator[ForeignSentence]:
    """Warn, once, if the words are not tagged as the shipped rules expect."""
    for number, analysis in enumerate(analyses, 1):
        yield analysis
        if unknown := set(analysis.columns["tag"]) - _TAGS[kind]:
            warn(
                f"{source}: the rules for {kind} do not know the tag {min(unknown)[:40]!r} "
                f"(sentence {number}), so chunks will be missed: give your own with --projection"
            )
            yield from analyses
