"""A word, as callers see it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

_HEADS = (("NOUN", "PROPN"), ("VERB",), ("AUX",), ("ADJ",), ("PRON", "NUM"), ("ADV",))


@dataclass(frozen=True, slots=True)
class Word:
    """A token with its lemma, and its part of speech and features in Universal Dependencies.

    A contraction is one word: *du* is `ADP` or `DET`.

    Args:
        start: Where it starts in the text of its sentence, in code points.
        end: Where it ends there.
        text: The word as it is written.
        lemma: Its dictionary form.
        pos: Its part of speech, such as `NOUN`.
        features: Such as `{"Gender": "Fem", "Number": "Sing"}`.
    """

    start: int
    end: int
    text: str
    lemma: str
    pos: str
    features: Mapping[str, str] = field(default_factory=dict, hash=False)


class ChunkWords(NamedTuple):
    words: tuple[Word, ...]
    #: That of the head.
    lemma: str


class SentenceWords(NamedTuple):
    words: tuple[Word, ...]
    #: Each chunk's own, by its start, end and label. A file need not give them.
    chunks: Mapping[tuple[int, int, str], ChunkWords]

    def within(self, start: int, end: int, head: tuple[int, int] | None) -> ChunkWords:
        """For a chunk that has none of its own, the sentence's."""
        words = tuple(word for word in self.words if word.start < end and start < word.end)
        if head:
            heads = [word for word in words if word.start < head[1] and head[0] < word.end]
        else:
            heads = sorted(words, key=lambda word: head_merit(word.pos, word.start))[-1:]
        if len(heads) == 1 or not head:
            return ChunkWords(words, heads[0].lemma if heads else "")
        spaced = (" " * (a.end < b.start) + b.text for a, b in pairwise(heads[:1] + heads))
        return ChunkWords(words, "".join(spaced).lower())


def head_merit(pos: str, place: int) -> tuple[int, int]:
    """For a chunk that comes with no head: its first noun, or else its last verb, and so on."""
    rank = next((rank for rank, kinds in enumerate(_HEADS) if pos in kinds), len(_HEADS))
    return -rank, place if rank else -place
