"""What the formats made of tokens share: cutting a sentence into forms, and joining forms again."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from troncon.documents.chunk import Chunk, ChunkedText
from troncon.documents.origin import spell
from troncon.errors import TronconError
from troncon.lexicon.tokenizer import Span, token_spans

#: Whitespace that would end a line or a column.
BREAKS = re.compile(r"[\t-\r\x1c-\x1f\x85\u2028\u2029]")

_JOINER = re.compile(r"(?<=[^\s_])_(?=[^\s_])")
_AFTER_ELISION = re.compile(r"(?<=[^\W\d]['’]) (?=\w)")
_LEANS_LEFT = re.compile(r"[,)\]}]$|[.…]+$|-[^\W\d]")
_LEANS_RIGHT = re.compile(r"(?:[(\[{]|[^\W\d]['’])$")


class Token(NamedTuple):
    form: str
    start: int
    end: int
    chunk: Chunk | None

    @property
    def is_head(self) -> bool:
        head = self.chunk.head_span if self.chunk else None
        return head is not None and head[0] < self.end and self.start < head[1]


def tokens_of(sentence: ChunkedText, format: str) -> list[Token]:
    """The tokens of a sentence, cut further where a chunk starts or ends inside one."""
    chunks = sorted(sentence.chunks, key=lambda chunk: chunk.start)
    if any(after.start < before.end for before, after in pairwise(chunks)):
        raise overlap_refusal(sentence, format)
    cuts = [cut for chunk in chunks for cut in (chunk.start, chunk.end)]
    tokens = []
    for start, end in _cut(sentence.text, _token_spans(sentence), cuts):
        form = sentence.text[start:end]
        if not form.isalpha():
            start, end = end - len(form.lstrip()), start + len(form.rstrip())
            form = BREAKS.sub("", form.strip())
        passed = bisect_right(cuts, start)
        if form:
            tokens.append(Token(form, start, end, chunks[passed // 2] if passed % 2 else None))
    return tokens


def _token_spans(sentence: ChunkedText) -> Iterable[Span]:
    """Those of the user's own tokens, unless the text has since been changed."""
    given = sentence.origin and sentence.origin.tokens
    if not given or "".join("".join(given).split()) != "".join(sentence.text.split()):
        return token_spans(sentence.text)
    start, end = spell(sentence.text, given)
    return zip(start.tolist(), end.tolist(), strict=True)


def _cut(text: str, tokens: Iterable[Span], cuts: list[int]) -> Iterator[Span]:
    for start, end in tokens:
        inside = cuts[bisect_right(cuts, start) : bisect_left(cuts, end)]
        if inside:
            # In a mere piece of an address, a `_` would be read back as a space.
            inside += [cut for i in range(start, end) if text[i] == "_" for cut in (i, i + 1)]
            yield from pairwise(sorted({start, *inside, end}))
        else:
            yield start, end


def refusal(sentence: ChunkedText, problem: str) -> TronconError:
    """An error about a sentence that a format cannot hold."""
    start = " ".join(sentence.text[:40].split()) + "…" * (len(sentence.text) > 40)
    place = f"{sentence.source}: " if sentence.source else ""
    return TronconError(f"{place}the sentence {start!r} {problem}")


def overlap_refusal(sentence: ChunkedText, format: str) -> TronconError:
    return refusal(
        sentence,
        f"has overlapping chunks, which {format} cannot hold: write a lattice as brackets or "
        "jsonl, or take one path through it with --mode best or --paths 1",
    )


def join_forms(forms: Iterable[str]) -> tuple[str, list[Span]]:
    """The text that some forms make with French spacing, and the span of each in it."""
    pieces: list[str] = []
    spans: list[Span] = []
    end, is_glued = 0, True
    for form, leans_left, leans_right in map(_spacing, forms):
        start = end if is_glued or leans_left else end + 1
        pieces.append(form if start == end else " " + form)
        spans.append((start, end := start + len(form)))
        if form:
            is_glued = leans_right
    return "".join(pieces), spans


@lru_cache(maxsize=1 << 14)
def _spacing(written: str) -> tuple[str, bool, bool]:
    """A form, and whether it takes no space before it, and none after it."""
    form = natural_form(written)
    return form, not form or bool(_LEANS_LEFT.match(form)), bool(_LEANS_RIGHT.search(form[-2:]))


def natural_form(form: str) -> str:
    """A form as a text would have it: `parce_qu'` is two words, but an address keeps its `_`."""
    form = form.strip()
    if "_" in form and len(token_spans(form)) > 1:
        form = _JOINER.sub(" ", form)
    return _AFTER_ELISION.sub("", BREAKS.sub(" ", form)) if not form.isalpha() else form
