"""Which raw sentences to learn from: those that the second ranker doubts, and those to disguise."""

import random
import re
from collections.abc import Iterable, Iterator
from heapq import merge

import numpy as np

from training import raw_text
from training.drafts import second_pipeline
from troncon.documents.batch import batched
from troncon.documents.document import Sentence

#: For each source, its share of the words that the teacher labels.
SHARES = {"treebanks": 0.35, "forums-and-news": 0.25, "novels": 0.35, "software-help": 0.05}
#: How many sentences of a source are looked at, for each whole share.
CANDIDATES = 60_000
#: Prose, without the lists, code and figures whose doubts teach nothing.
PROSE = re.compile(r"(?:[^\W\d_]|[ '’,.;:!?«»\"—–…()-])+")
#: What a disguise needs, so that other sentences need not be chunked.
PROMISING = re.compile(
    r" de (?:ce|cet|cette|ces|[mts](?:on|a|es)) |\b[cC]e qu[e'’]|^\w+ez |\bdi[tsr]\w* qu"
)


def shuffled(source: str) -> list[str]:
    texts = raw_text.sentences(source)
    return random.Random(0).sample(texts, len(texts))


def by_doubt(texts: list[str]) -> list[str]:
    """First those with most expected errors for the time that labelling them takes."""
    doubts = []
    for group in batched(map(Sentence, texts)):
        batch = second_pipeline().run(group, "best")
        doubts += np.bincount(batch.sentence, 1 - batch.confidence, len(group)).tolist()
    costs = [len(text) + 60 + 40 * len(PROSE.sub("", text)) ** 0.5 for text in texts]
    return [texts[i] for i in np.argsort(-np.array(doubts) / costs, kind="stable")]


def doubtful() -> Iterator[str]:
    """Sentences for the teacher, the most useful first, and each source at its share throughout."""

    def paced(source: str, share: float) -> Iterator[tuple[float, str]]:
        candidates = [text for text in shuffled(source) if 10 < len(text) < 400]
        words = 0
        for text in by_doubt(candidates[: int(CANDIDATES * share)]):
            words += len(text.split())
            yield words / share, text

    return (text for _, text in merge(*(paced(*pair) for pair in SHARES.items())))


def easy_sentences() -> Iterable[Sentence]:
    """Short sentences, chunked: all that promise a disguise, and a fifth of the others."""
    texts = [
        text
        for source in ("forums-and-news", "novels", "software-help")
        for number, line in enumerate(shuffled(source))
        if 12 < len(text := line.lstrip("—–- ")) < 110
        and (number % 5 == 0 or PROMISING.search(text))
        and PROSE.fullmatch(text)
    ]
    random.Random(0).shuffle(texts)
    for group in batched(map(Sentence, texts)):
        yield from second_pipeline().run(group, "best")
