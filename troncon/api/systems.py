"""Laying another system's chunks on the gold, file by file."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice, tee

from troncon.api.references import References
from troncon.documents.document import Sentence
from troncon.documents.unparsed import Unparsed
from troncon.evaluation.alignment import Aligned, align
from troncon.evaluation.gaps import filled
from troncon.formats.building import GROUPS
from troncon.projection.sources import Reader

#: The sentences that show which labels a system gives.
_SAMPLE = 50


def sentences_of(
    files: list[str], reader: Reader, references: References, is_plain: bool
) -> Iterator[Sentence]:
    """If the user's options are plain, SEM's chunks are not projected against a gold like them."""
    for file in files:
        opened, format = reader.open(file)
        is_comparable = format == "sem" and is_plain and references.has_phrases
        yield from reader.parse(opened, "bio" if is_comparable else format)


def on_gold(
    gold: list[str],
    references: References,
    system: Iterable[Sentence],
    name: str | None,
    *,
    may_fail: bool = False,
) -> Iterator[Aligned]:
    """A sentence that the system failed to parse is missed; one that the gold lacks is left out."""
    rest, sample = iter(system), list[Sentence]()

    def gives_groups() -> bool:
        sample.extend(() if sample else islice(rest, _SAMPLE))
        labels = {chunk.label for sentence in sample for chunk in sentence.chunks}
        return bool(labels) and labels <= set(GROUPS)

    truth = references.read(gold, gives_groups)
    truth = chain(list(islice(truth, 1)), truth)  # its format tells how to read the system
    found: Iterator[Sentence] = chain(list(sample), rest)
    sample = sample or [Sentence("")]  # later files of the gold take no more from the system
    if references.reader.has_read("tree"):
        donor, found = tee(found)
        truth = filled(truth, donor)
    if may_fail:
        donor, truth = tee(truth)
        found = filled(found, donor)
    return (one for one in align(truth, found, name) if not isinstance(one.reference, Unparsed))
