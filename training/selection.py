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

#: For each source, the most words that the teacher labels.
WORDS = {
    "treebanks": 58_000,
    "forums-and-news": 100_000,
    "histories": 70_000,
    "handbook": 100_000,
    "software-help": 70_000,
    "novels": 350_000,
}
#: A doubt counts this many times where it is about a verb, *que*, or *de* as an article.
HARD = 3
HARD_START = re.compile(r"(?:du|des|de la|que)\b|(?:de l|qu)['’]", re.I)
#: Prose, without the lists, code and figures whose doubts teach nothing.
PROSE = re.compile(r"(?:[^\W\d_]|[ '’,.;:!?«»\"—–…()-])+")
#: What a disguise needs, so that other sentences need not be chunked.
PROMISING = re.compile(
    r" de (?:ce|cet|cette|ces|[mts](?:on|a|es)) |\b[cC]e qu[e'’]|^\w+ez |\bdi[tsr]\w* qu"
)


def shuffled(source: str) -> list[str]:
    texts = raw_text.sentences(source)
    return random.Random(0).sample(texts, len(texts))


def doubts_of(group: list[Sentence]) -> list[float]:
    """The errors to expect in each sentence."""
    batch = second_pipeline().run(group, "best")
    starts = zip(batch.sentence.tolist(), batch.start.tolist(), strict=True)
    is_hard = np.array([bool(HARD_START.match(group[i].text, at)) for i, at in starts], bool)
    is_hard |= batch.label == list(batch.labels).index("NV")
    doubts = (1 - batch.confidence) * np.where(is_hard, HARD, 1)
    return np.bincount(batch.sentence, doubts, len(group)).tolist()


def by_doubt(texts: list[str]) -> list[str]:
    """First those with most expected errors for the time that labelling them takes."""
    doubts = [doubt for group in batched(map(Sentence, texts)) for doubt in doubts_of(group)]
    costs = [len(text) + 60 + 40 * len(PROSE.sub("", text)) ** 0.5 for text in texts]
    return [texts[i] for i in np.argsort(-np.array(doubts) / costs, kind="stable")]


def doubtful() -> Iterator[str]:
    """Sentences for the teacher, the most useful first, and each source at its share throughout."""

    def paced(source: str, most: int) -> Iterator[tuple[float, str]]:
        words = 0
        for text in by_doubt([text for text in shuffled(source) if 10 < len(text) < 400]):
            words += len(text.split())
            if words > most:
                return
            yield words / most, text

    return (text for _, text in merge(*(paced(*pair) for pair in WORDS.items())))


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
