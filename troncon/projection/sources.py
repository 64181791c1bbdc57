"""Any file of chunks or of another parser's analyses, read as chunks."""

from collections.abc import Generator, Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from troncon import formats
from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence
from troncon.documents.origin import Origin
from troncon.documents.unparsed import Unparsed
from troncon.errors import TronconError, error_at, warn
from troncon.files.reading import Paths, StrPath, one_or_many
from troncon.formats import Opened, bio_columns, open_text, tagsets
from troncon.formats.building import Malformed, Sentences, read_label
from troncon.formats.opening import Tagging
from troncon.projection import conllx, constituents, ftb, notation, treetagger, ud
from troncon.projection.engine import OUTSIDE, Projection, in_batches
from troncon.projection.words import ForeignSentence

#: For each format that needs projecting: its parser, and the kind of analysis that it holds.
FOREIGN = {
    "ud": (ud.parse, "ud"),
    "sem": (ftb.parse_sem, "ftb"),
    "tree": (constituents.parse, "ftb"),
    "conllx": (conllx.parse, "ftb"),
    "treetagger": (treetagger.parse, "ftb"),
}
_TAGS = {"ud": ud.TAGS, "ftb": tagsets.PARTS_OF_SPEECH}

FORMATS = (*formats.FORMATS, *FOREIGN)

_Result = TypeVar("_Result")


class Unrecognised(TronconError):
    """A file in none of the formats."""


class Reader:
    """Reads files with a user's projection files, and a mapping that renames or drops labels.

    Where the user gives no rules, analyses are projected to the six groups, or else to a `scheme`.
    With `only_votes`, sentences come without their words and their CoNLL-U.
    """

    def __init__(
        self,
        *,
        format: str | None = None,
        projection: Paths | None = None,
        labels: Mapping[str, str] | None = None,
        encoding: str | None = None,
        layout: bio_columns.Layout | None = None,
        layout_option: str = "--layout",
        strict: bool = False,
        scheme: str | None = None,
        only_votes: bool = False,
    ) -> None:
        self._format, self._encoding, self._scheme = format, encoding, scheme
        self._only_votes = only_votes
        self._tagging = Tagging(bio_columns.checked(layout), layout_option, strict)
        self._mapping = {old.upper(): _target(old, new) for old, new in (labels or {}).items()}
        self._projections: dict[str, Projection] = {}
        for path in one_or_many(projection):
            rules = notation.load(path)
            if self._projections.setdefault(rules.kind, rules) is not rules:
                cause = f"a second projection for {rules.kind}: give one, which may include others"
                raise error_at(path, None, cause)
        #: What it has met so far, as pairs such as `("format", "bio")` and `("label", "NP")`.
        self.met: set[tuple[str, str]] = set()

    @property
    def labels(self) -> set[str]:
        """The labels that the user's rules and mapping bring in."""
        projected = (rules.labels for rules in self._projections.values())
        return set(self._mapping.values()).union(*projected) - {OUTSIDE}

    def read(self, path: StrPath, format: str | None = None) -> Iterator[Sentence]:
        yield from without_failures(self.parse(*self.open(path, format)))

    def open(self, path: StrPath, format: str | None = None) -> tuple[Opened, str | None]:
        """A file, and its format unless it is blank."""
        format = format or self._format
        if format is not None and format not in FORMATS:
            raise TronconError(f"unknown format {format!r}: choose among {', '.join(FORMATS)}")
        opened = replace(open_text(path, self._encoding), tagging=self._tagging)
        found = format or detect(opened)
        # Rules of the user's for CoNLL-U may well be meant for its other tags.
        has_rules = "ud" in self._projections and "ftb" not in self._projections
        if found == "conllx" and not format and has_rules and conllx.has_ten_columns(opened.head):
            return opened, "ud"
        if format == "ud" and not has_rules and conllx.is_conllx(opened.head):
            return opened, "conllx"
        return opened, found

    def may_fail(self, paths: Iterable[str], format: str | None = None) -> bool:
        """Whether some files may hold failed parses, going by one file for each suffix."""
        if format := format or self._format:
            return format == "tree"
        return any(
            not path.is_file() or constituents.is_tree(open_text(path, self._encoding).head)
            for path in {Path(path).suffix: Path(path) for path in paths}.values()
        )

    def parse(self, opened: Opened, format: str | None) -> Iterator[Sentence]:
        """The sentences of a file, with an `Unparsed` for each parse that failed."""
        self.met.add(("format", format or ""))
        opened = replace(opened, only_votes=self._only_votes)
        if format not in FOREIGN:
            yield from map(self.relabelled, formats.parse(opened, format))
            return
        parse, kind = FOREIGN[format]
        sentences = Sentences(opened.source, opened.only_votes)
        for batch in in_batches(parse(opened)):
            if kind not in self._projections:
                _check_tags(batch, kind, opened)
            for analysis, chunks in zip(batch, self._chunks(batch, kind), strict=True):
                if not analysis.is_failure:
                    origin = None if opened.only_votes else _origin(analysis)
                    yield sentences.add(analysis.text, chunks, origin=origin)
                else:
                    offset = sentences.offset
                    if analysis.text:
                        sentences.add(analysis.text, ())
                    yield Unparsed(analysis.text, (), offset, opened.source)

    def project(self, analyses: Iterable[ForeignSentence], kind: str) -> Iterator[Sentence]:
        for batch in in_batches(analyses):
            yield from map(Sentence, (one.text for one in batch), self._chunks(batch, kind))

    def relabelled(self, sentence: Sentence) -> Sentence:
        if not self._mapping:
            return sentence
        return replace(sentence, chunks=self._renamed(sentence.chunks))

    def reporting(self, results: Iterable[_Result]) -> Generator[_Result, None, None]:
        """What is made of the files that it reads, then `report_unused`."""
        yield from results
        self.report_unused()

    def report_unused(self) -> None:
        """Once all is read, warn of the options that nothing called for."""
        for kind in self._projections:
            if ("rules", kind) not in self.met:
                warn(f"--projection has no effect: it is for {kind}, and no such analysis was read")
        if unused := [old for old in self._mapping if ("label", old) not in self.met]:
            warn(f"--map has no effect on {', '.join(unused)}: no chunk was read with such a label")
        if self._tagging.layout and not self.has_read("bio", "sem"):
            warn(f"{self._tagging.option} has no effect: no file in BIO columns was read")

    def has_read(self, *formats: str) -> bool:
        return any(("format", format) in self.met for format in formats)

    def _chunks(self, batch: list[ForeignSentence], kind: str) -> Iterable[tuple[Chunk, ...]]:
        self.met.add(("rules", kind))
        shipped = f"{kind}_to_{self._scheme}" if self._scheme else kind
        projected = (self._projections.get(kind) or notation.shipped(shipped)).project(batch)
        return map(self._renamed, projected) if self._mapping else projected

    def _renamed(self, chunks: Iterable[Chunk]) -> tuple[Chunk, ...]:
        kept = {}
        for chunk in chunks:
            if (old := chunk.label.upper()) in self._mapping:
                self.met.add(("label", old))
            if (label := self._mapping.get(old, chunk.label)) != OUTSIDE:
                kept[chunk.start, chunk.end, label] = replace(chunk, label=label)
        return tuple(kept[key] for key in sorted(kept))


def without_failures(sentences: Iterable[Sentence]) -> Iterator[Sentence]:
    """A parse that failed is a sentence with no chunk, or nothing if even its words are missing."""
    for one in sentences:
        if not isinstance(one, Unparsed):
            yield one
        elif one.text:
            yield Sentence(one.text, (), one.offset, one.source)


def detect(opened: Opened) -> str | None:
    """The format of a file, or None if it is blank."""
    head = opened.head
    if constituents.is_tree(head):
        return "tree"
    if treetagger.is_treetagger(head):
        return "treetagger"
    format = formats.detect(head)
    if format in ("conllu", None) and "Chunk=" not in head and conllx.is_conllx(head):
        return "conllx"
    if format is None and head.strip():
        remedy = f"give one of {', '.join(FORMATS)}, or name its format with --from"
        raise Unrecognised(f"{opened.source}: this does not look like a file of chunks: {remedy}")
    if format == "conllu" and "Chunk=" not in head:
        return "ud"
    return "sem" if format == "bio" and ftb.is_sem(opened) else format


def _origin(analysis: ForeignSentence) -> Origin | None:
    return Origin(tree=str(analysis.tree).rstrip("\n")) if analysis.tree else None


def _target(old: str, new: str) -> str:
    try:
        return OUTSIDE if new.upper() in ("", OUTSIDE) else read_label(new)
    except Malformed as fault:
        raise TronconError(f"cannot map {old}, as {fault}") from None


def _check_tags(analyses: Iterable[ForeignSentence], kind: str, opened: Opened) -> None:
    """Warn, once, if the words are not tagged as the shipped rules expect."""
    for analysis in analyses:
        tags = analysis.columns["tag"]
        if not analysis.is_failure and (unknown := set(tags) - _TAGS[kind]):
            start, end = analysis.spans[tags.index(min(unknown))]
            opened.remarks.once(
                "tags",
                f"{opened.source}: the rules for {kind} do not know the tag {min(unknown)[:40]!r} "
                f"(on {analysis.text[start:end][:40]!r}), so chunks will be missed: "
                "give your own with --projection",
            )
