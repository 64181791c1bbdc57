"""What the writers of XML share: a batch as rows of tokens, some of them in groups."""

import json
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from troncon.arrays import Bools, Ints
from troncon.documents.batch import Batch
from troncon.documents.document import Sentence
from troncon.documents.passages import texts_of
from troncon.documents.tokens import refusal, tokens_of
from troncon.formats.building import GROUPS, facts_of
from troncon.formats.cells import Cells, joined, large_numbers, strings
from troncon.formats.escaping import Escaper
from troncon.formats.forms import Forms, Tagging
from troncon.formats.markup import TARGET

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'

_NOT_XML = re.compile("[\x00-\x08\x0e-\x1b\ud800-\udfff\ufffe\uffff]")
_UNSAFE_JSON = re.compile("[<>&\ud800-\udfff\ufffe\uffff]")
_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}
_ESCAPER, _IN_FORM = Escaper(_ESCAPES), str.maketrans(_ESCAPES)


class Groups(NamedTuple):
    """The chunks that hold a token."""

    chunk: Ints
    sentence: Ints
    #: Of each in its sentence, from 1.
    number: Ints
    #: The first of each sentence.
    bounds: Ints


class Rows(NamedTuple):
    """The tokens of a batch."""

    forms: Forms
    escaped: Cells
    tagging: Tagging
    groups: Groups
    #: Of each sentence: its identifier, and a line with its source and notes if it has any.
    names: Cells
    instructions: Cells

    @classmethod
    def of(cls, batch: Batch, before: int, format: str) -> "Rows":
        _check(batch, format)
        forms, page = Forms.fitting(batch, format), _ESCAPER.page(batch.sentences)
        escaped = page.cut(page.moved(forms.start), page.moved(forms.end))
        given = strings([form.translate(_IN_FORM) for form in forms.given])
        tagging = Tagging.of(batch, forms, np.arange(len(forms.start)))
        return cls(
            forms,
            escaped.patched(forms.given_rows, given),
            tagging,
            _groups(forms, tagging),
            joined(large_numbers("E", before + 1 + np.arange(len(batch)))),
            strings(list(map(_instruction, batch.facts.samples)))[batch.facts.sample],
        )

    @property
    def closes(self) -> Bools:
        """Which are the last of their group."""
        _, is_inside, opens = self.tagging
        closes: Bools = is_inside & np.append((opens | ~is_inside)[1:], True)
        return closes


def _groups(forms: Forms, tagging: Tagging) -> Groups:
    sentence = forms.sentence[tagging.opens]
    bounds = np.flatnonzero(tagging.opens).searchsorted(forms.bounds)
    number = np.arange(1, len(sentence) + 1) - bounds[sentence]
    return Groups(tagging.chunk[tagging.opens], sentence, number, bounds)


def safe_json(value: Mapping[str, Any]) -> str:
    """JSON that can stand as it is in XML."""
    text = json.dumps(value, ensure_ascii=False)
    return _UNSAFE_JSON.sub(lambda match: f"\\u{ord(match[0]):04x}", text)


def _instruction(sentence: Sentence) -> str:
    facts = facts_of(sentence)
    return f"  <?{TARGET} {safe_json(facts)}?>\n" if facts else ""


def _check(batch: Batch, format: str) -> None:
    """Refuse the first sentence that XML or the DTD does not allow."""
    is_foreign = np.array([label not in GROUPS for label in batch.labels], bool)[batch.label]
    if is_foreign.any() or _NOT_XML.search("".join(texts_of(batch.sentences))):
        for sentence in batch:
            _check_sentence(sentence, format)


def _check_sentence(sentence: Sentence, format: str) -> None:
    if fault := _NOT_XML.search(sentence.text):
        problem = f"holds U+{ord(fault[0]):04X} at offset {fault.start()}, which XML cannot hold"
        raise refusal(sentence, f"{problem}: remove it, or write brackets or jsonl")
    for chunk in sentence.chunks:
        if chunk.label not in GROUPS:
            problem = f"has the label {chunk.label}, and {format} allows only {', '.join(GROUPS)}"
            raise refusal(sentence, f"{problem}: write brackets, jsonl, bio or conllu")
    tokens_of(sentence, format)  # which refuses a lattice
