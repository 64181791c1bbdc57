"""What stands for a sentence on which another parser gave up."""

from dataclasses import dataclass

from troncon.documents.document import Sentence


@dataclass(frozen=True, slots=True)
class Unparsed(Sentence):
    """It has no chunk and casts no vote. Its text is empty if the parser did not even give that."""


def is_gap(sentence: object) -> bool:
    return isinstance(sentence, Unparsed) and not sentence.text
