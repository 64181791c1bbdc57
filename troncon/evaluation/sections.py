"""Cutting several copies of a text where all end a sentence, so that each part stands alone."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import tee
from typing import Generic, NamedTuple

from troncon.evaluation.links import Link, R, T
from troncon.evaluation.skeleton import skeleton

SECTION_CHARACTERS = 1 << 15


class Section(NamedTuple, Generic[R, T]):
    reference: list[R]
    others: dict[str, list[T]]


def sections(
    reference: Iterable[R],
    others: Mapping[str, Iterable[T]],
    link: Callable[[Iterable[R], Iterable[T], str], Iterator[tuple[R, list[Link[T]]]]],
) -> Iterator[Section[R, T]]:
    """`link` is that of the alignment, with the caller's way of naming a stream in errors."""
    reference, *copies = tee(reference, 1 + len(others))
    pairs = zip(copies, others.items(), strict=True)
    streams = [link(copy, sentences, name) for copy, (name, sentences) in pairs]
    section, size = Section[R, T]([], {name: [] for name in others}), 0
    is_closed = False
    for sentence, *rows in zip(reference, *streams, strict=True):
        if is_closed and skeleton(sentence.text):
            yield section
            section, size = Section([], {name: [] for name in others}), 0
        section.reference.append(sentence)
        for own, (_, links) in zip(section.others.values(), rows, strict=True):
            own += [each.other for each in links if each.is_last]
        size += len(sentence.text) + 1
        is_closed = size >= SECTION_CHARACTERS and all(
            links and links[-1].is_last for _, links in rows
        )
    if section.reference:
        yield section
