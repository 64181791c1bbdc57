"""The sample as the page's script takes it, to draw it and to let a user correct it."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from troncon.documents.previews import MAX_DRAWN
from troncon.pictures.drawing import CutText, showable
from troncon.reports import wording
from troncon.reports.findings import DrawnSentence, Findings, Sample

#: Added to a sentence's tokens, or the most doubtful would all be headings of one word.
_DAMPING = 10


def page_data(
    findings: Findings, sample: Sample, mode: str, palette: Mapping[str, str]
) -> dict[str, Any]:
    rules = sorted({one.chunk.rule or "" for s in sample.sentences for one in s.candidates})
    names = {"modes": findings.ladder, "kinds": findings.kinds, "labels": palette, "rules": rules}
    numbers = {key: _numbered(values) for key, values in names.items()}
    return {
        **{key: list(values) for key, values in names.items()},
        "colours": list(palette.values()),
        "mode": mode,
        "hasGold": sample.has_gold,
        "identity": _identity(sample),
        "sentences": [_sentence(shown, numbers) for shown in sample.sentences],
    }


def _identity(sample: Sample) -> str:
    """What a browser keeps corrections under, since it gives all local files one storage.

    The model is no part of it: work goes on when the page is made again with a better one.
    """
    sentences = [
        (_source(shown), shown.number, shown.sentence.text, _gold(shown))
        for shown in sample.sentences
    ]
    facts = json.dumps([sample.grammar, sample.labels, sentences])
    return hashlib.sha256(facts.encode()).hexdigest()[:16]


def _gold(shown: DrawnSentence) -> list[tuple[int, int, str]]:
    return [(chunk.start, chunk.end, chunk.label) for chunk in shown.sentence.chunks]


def _source(shown: DrawnSentence) -> str:
    return showable(Path(shown.sentence.source or "").name)


def _doubt(shown: DrawnSentence) -> float:
    """How many chunks the model expects to get wrong or to miss, per hundred tokens.

    With no model, each doubling of the paths counts as one.
    """
    mistakes: float = (round(shown.paths["optimal"]) - 1).bit_length()
    if "best" in shown.paths:
        matches = (one for one in shown.candidates if one.modes)
        mistakes = sum(abs(("best" in one.modes) - (one.chunk.confidence or 0)) for one in matches)
    return round(100 * mistakes / (len(shown.tokens) + _DAMPING), 2)


def _numbered(names: Iterable[str]) -> dict[str, int]:
    return {name: number for number, name in enumerate(names)}


def _sentence(shown: DrawnSentence, numbers: Mapping[str, Mapping[str, int]]) -> dict[str, Any]:
    """Positions count words, since a script's strings do not count code points."""
    text = shown.sentence.text[:MAX_DRAWN]
    omitted = len(shown.sentence.text) - len(text)
    candidates = [one for one in shown.candidates if one.chunk.end <= MAX_DRAWN]
    ends = [(one.chunk.start, one.chunk.end) for one in candidates]
    words = CutText(text, [*shown.tokens, *ends])
    spaces = (" " * text[end : end + 1].isspace() for _, end in words.spans)
    return {
        "source": _source(shown),
        "number": shown.number,
        # The words are for showing. What a user downloads is this text, and these code points.
        "text": None if omitted else text,
        "starts": [start for start, _ in words.spans],
        "ends": [end for _, end in words.spans],
        "words": [form + space for form, space in zip(words.forms, spaces, strict=True)],
        "omitted": omitted,
        "doubt": _doubt(shown),
        "paths": [wording.paths(count) for count in shown.paths.values()],
        "chunks": [
            [
                *words.within(chunk.start, chunk.end),
                numbers["labels"][chunk.label],
                numbers["rules"][chunk.rule or ""],
                sum(1 << numbers["modes"][mode] for mode in modes),
                int(is_gold),
                -1 if chunk.confidence is None else round(chunk.confidence, 4),
            ]
            for chunk, modes, is_gold in candidates
        ],
        "ambiguities": [
            [numbers["kinds"][kind], *words.within(start, end)]
            for kind, start, end in shown.ambiguities
            if end <= MAX_DRAWN
        ],
    }
