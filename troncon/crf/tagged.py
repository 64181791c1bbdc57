"""Text that comes with its own tokens and parts of speech, for a CRF that learned from such."""

from collections.abc import Iterator, Sequence

from troncon import formats
from troncon.chunker.pipeline import Pipeline
from troncon.crf.pipeline import CrfPipeline
from troncon.crf.traits import TaggedSentence
from troncon.errors import TronconError, error_at, warn
from troncon.files.reading import Paths, expand
from troncon.formats import Opened, bio
from troncon.lexicon.tokenizer import Span
from troncon.projection import conllx, constituents, sources, treetagger

_Tagged = tuple[str, Sequence[Span], Sequence[str]]

_REMEDY = "give CoNLL-U, trees, or a token and its tag on each line; or else use no tags"


def tagged_input(
    pipeline: Pipeline, paths: Paths, encoding: str | None
) -> Iterator[TaggedSentence]:
    """The sentences of some files, for a pipeline that must be able to use their tags."""
    if not (isinstance(pipeline, CrfPipeline) and pipeline.tags):
        raise TronconError("--tagged needs a --model from troncon train --kind crf --tags given")
    files = (formats.open_text(path, encoding) for path in expand(paths))
    return (one for opened in files for one in _checked(parse_tagged(opened), pipeline.tags))


def _checked(sentences: Iterator[TaggedSentence], known: set[str]) -> Iterator[TaggedSentence]:
    """Warn, once, of another tag set or of swapped columns, which would spoil chunks silently."""
    for number, one in enumerate(sentences, 1):
        yield one
        if unknown := set(one.tags) - known:
            warn(
                f"{one.source}: the model does not know the tag {min(unknown)[:40]!r} (sentence "
                f"{number}): use those of its gold ({' '.join(sorted(known))}), or give raw text"
            )
            yield from sentences


def parse_tagged(opened: Opened, format: str | None = None) -> Iterator[TaggedSentence]:
    """The sentences of a file, without any chunks that it holds."""
    offset = 0
    for number, (text, spans, tags) in enumerate(_parsed(opened, format), 1):
        if not all(tag.strip("_") for tag in tags):
            problem = f"sentence {number} lacks parts of speech"
            raise error_at(opened.source, None, f"{problem}: {_REMEDY}")
        yield TaggedSentence(text, (), offset, opened.source, {}, spans, tags)
        offset += len(text) + 1


def _parsed(opened: Opened, format: str | None) -> Iterator[_Tagged]:
    format = format or _format_of(opened.head)
    if format in ("conllu", *sources.FOREIGN) and format != "sem":
        parse, _ = sources.FOREIGN["ud" if format == "conllu" else format]
        return ((one.text, one.spans, one.columns["tag"]) for one in parse(opened) if one.spans)
    if format in ("bio", "sem"):
        return _columns(opened)
    if format is None:
        return _columns(Opened.of(_as_bio(opened), opened.source))
    raise error_at(opened.source, None, f"{format} holds no parts of speech: {_REMEDY}")


def _format_of(head: str) -> str | None:
    """None for lines of a token and its tag, which is also how TreeTagger writes with no markup."""
    if constituents.is_tree(head):
        return "tree"
    if treetagger.is_treetagger(head) and treetagger.has_markup(head):
        return "treetagger"
    return "conllx" if conllx.is_conllx(head) else formats.detect(head)


def _as_bio(opened: Opened) -> Iterator[str]:
    """Lines of a token and its tag, each put outside every chunk."""
    for number, line in opened.numbered_lines():
        cells = [cell for cell in map(str.strip, line.split("\t" if "\t" in line else " ")) if cell]
        if "\t" in line:  # TreeTagger, for one, adds a lemma
            cells = cells[:2]
        if len(cells) not in (0, 2):
            raise error_at(opened.source, number, f"this is not a token and a tag: {_REMEDY}")
        yield "\t".join([*cells, "O"]) + "\n" if cells else "\n"


def _columns(opened: Opened) -> Iterator[_Tagged]:
    for block in bio.parse_blocks(opened):
        tags = block.parts_of_speech or [""] * len(block.spans)
        yield block.text, block.spans, [tag.upper() for tag in tags]
