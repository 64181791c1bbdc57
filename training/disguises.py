"""Hard sentences whose chunks are known, made from easy ones by swapping a word.

*Il doute de ce récit* can only hold a GP, so *Il doute du récit* does too. *Le cocher fermait la
porte* can only hold a verb, so *Le cocher ferme la porte* does too.
"""

import random
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import islice

from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence
from troncon.lexicon.lexicon import Lexicon
from troncon.lexicon.usage import form_counts

#: A disguised sentence, and the word that it teaches.
Lesson = tuple[Sentence, str]

SURE = 0.7
PER_WORD = 10
MASS_SHARE = 0.02
PARTITIVE = re.compile(r"(?:du |de la |de l['’])([a-zà-ÿ]+)")
VOWEL = re.compile(r"[aeiouéèêâîôœ]")
INDEFINITE = re.compile(r"une? (?!h|peu|jour|instant|moment|soir|matin|fois|autre)([a-zà-ÿ]+)")
AFTER_DE = re.compile(r"de (ce|cet|cette|ces|[mts](?:on|a|es)|nos|vos|leurs) (?!h)([a-zà-ÿ]+)")
DEFINITE = re.compile(r"(?:l[ae] |les |l['’])([a-zà-ÿ]+)", re.I)
PERSON = re.compile(r"à (?:[mts](?:on|a|es) [a-zà-ÿ]+|[A-Z][a-zà-ÿ]+)")
TELLING = re.compile(r"(?:di[trs]|répond|répét|annon|expliqu|déclar|assur|promi|écri|avou|jur)")
_LEXICON = Lexicon()


def swapped(sentence: Sentence, chunk: Chunk, *parts: tuple[str, str]) -> Sentence:
    """The sentence with some chunks, each a label and a text, in the place of one."""
    text, chunks = (
        sentence.text[: chunk.start],
        [c for c in sentence.chunks if c.end <= chunk.start],
    )
    for label, words in parts:
        chunks.append(Chunk(len(text), len(text) + len(words), label, words))
        text += f"{words} "
    shift = len(text) - 1 - chunk.end
    later = (c for c in sentence.chunks if c.start >= chunk.end)
    chunks += (Chunk(c.start + shift, c.end + shift, c.label, c.text) for c in later)
    return Sentence(text[:-1] + sentence.text[chunk.end :], tuple(chunks))


def runs(sentence: Sentence, size: int) -> Iterator[Sequence[Chunk]]:
    """Chunks in a row, with only a space between them. Adverbs do not count."""
    chunks = [chunk for chunk in sentence.chunks if chunk.label != "GR"]
    for first in range(len(chunks) - size + 1):
        run = chunks[first : first + size]
        inside = [c for c in sentence.chunks if run[0].start <= c.start < run[-1].end]
        if run[-1].end - run[0].start < sum(len(c.text) + 1 for c in inside):
            yield run


def head(sentence: Sentence, chunk: Chunk) -> str:
    return sentence.text[slice(*chunk.head_span)].lower()


@cache
def verb_of(form: str) -> str:
    return next((e.lemma for e in _LEXICON.entries(form) if e.category == "V"), form)


@cache
def is_homograph(form: str) -> bool:
    """Whether it is commonly a verb in the present, and also a noun or an adjective."""
    usual = [e for e in _LEXICON.entries(form) if not (e.has("rare") or e.has("unknown"))]
    return any(e.has("pres") for e in usual) and any(e.category in ("N", "ADJ") for e in usual)


def in_the_present(form: str, endings: str) -> str | None:
    """*Ferme* for *fermait*, if that is also a noun or an adjective."""
    present = re.sub(rf"e?(?:{endings})$", "e", form).replace("çe", "ce")
    is_same_verb = present != form and verb_of(present) == verb_of(form)
    return present if is_same_verb and is_homograph(present) else None


def with_du(determiner: str, noun: str) -> str:
    if determiner.endswith("s"):
        return f"des {noun}"
    if VOWEL.match(noun):
        return f"de l'{noun}"
    return f"de la {noun}" if determiner.endswith(("ne", "te", "a")) else f"du {noun}"


def is_partitive(words: str) -> bool:
    """*Du pain*, *de la colère*: what the counts know as a mass noun."""
    if not (found := PARTITIVE.fullmatch(words)):
        return False
    counts = form_counts([found[1]])
    return bool(counts.after_partitive[0] > 1 + MASS_SHARE * counts.noun[0])


def as_article(
    sentence: Sentence, verb: Chunk, group: Chunk, masses: Iterator[str]
) -> Iterator[Lesson]:
    """After a comma, a bare verb is one of speaking, and the group is its subject."""
    found = INDEFINITE.fullmatch(group.text)
    is_aside = sentence.text[: verb.start].endswith((", ", "! ", "? ")) and " " not in verb.text
    if found and verb.label in ("NV", "PV") and group.label == "GN" and not is_aside:
        is_plural = len(sentence.text) % 2 and not found[1].endswith(("s", "x", "z", "u", "al"))
        words = f"des {found[1]}s" if is_plural else next(masses)
        yield swapped(sentence, group, ("GN", words)), verb_of(head(sentence, verb))


def objects(sentence: Sentence, masses: Iterator[str]) -> Iterator[Lesson]:
    for verb, group in runs(sentence, 2):
        yield from as_article(sentence, verb, group, masses)


def late_objects(sentence: Sentence, masses: Iterator[str]) -> Iterator[Lesson]:
    for verb, between, group in runs(sentence, 3):
        if between.label == "GP":
            yield from as_article(sentence, verb, group, masses)


def complements(sentence: Sentence) -> Iterator[Lesson]:
    for verb, group in runs(sentence, 2):
        if verb.label in ("NV", "PV") and (found := AFTER_DE.fullmatch(group.text)):
            words = with_du(*found.groups())
            yield swapped(sentence, group, ("GP", words)), verb_of(head(sentence, verb))


def verbs(sentence: Sentence) -> Iterator[Lesson]:
    for chunk in sentence.chunks[1:]:
        if chunk.label == "NV" and (present := in_the_present(chunk.text, "ait|a")):
            yield swapped(sentence, chunk, ("NV", present)), present


def not_verbs(sentence: Sentence) -> Iterator[Lesson]:
    """As they stand, so that the words of `verbs` are not always verbs."""
    for chunk in sentence.chunks:
        if chunk.label in ("GN", "GA") and is_homograph(chunk.text):
            yield sentence, chunk.text


def orders(sentence: Sentence) -> Iterator[Lesson]:
    for chunk in sentence.chunks[:1]:
        if chunk.label == "NV" and (present := in_the_present(chunk.text.lower(), "ez|ons")):
            yield swapped(sentence, chunk, ("NV", present.capitalize())), present


def headings(sentence: Sentence) -> Iterator[Lesson]:
    """*Marche du convoi*, from *la marche du convoi*."""
    for group, after in runs(sentence, 2):
        found = DEFINITE.fullmatch(group.text)
        is_its_own = after.label == "GA" or (after.label == "GP" and after.text.startswith("d"))
        if found and is_its_own and is_homograph(found[1]):
            parts = ("GN", found[1].capitalize()), (after.label, after.text)
            yield swapped(Sentence(""), Chunk(0, 0, "", ""), *parts), found[1]


def relatives(sentence: Sentence, nouns: Iterator[str]) -> Iterator[Lesson]:
    """*La lettre qu'il écrit*, from *ce qu'il écrit*."""
    for ce, que, verb in runs(sentence, 3):
        is_relative = ce.text.lower() == "ce" and que.text in ("que", "qu'", "qu’")
        if is_relative and ce.label == que.label == "GN" and "est" not in verb.text:
            noun = next(nouns) if ce.text.islower() else next(nouns).capitalize()
            yield swapped(sentence, ce, ("GN", noun)), verb.text


def conjunctions(sentence: Sentence, persons: Iterator[str]) -> Iterator[Lesson]:
    """*Il dit à son frère que*, from *il dit que*."""
    starts = {chunk.start for chunk in sentence.chunks}
    for verb in sentence.chunks:
        has_que = sentence.text.startswith((" que ", " qu'", " qu’"), verb.end)
        if has_que and verb.end + 1 not in starts and TELLING.match(head(sentence, verb)):
            parts = (verb.label, verb.text), ("GP", next(persons))
            yield swapped(sentence, verb, *parts), verb.text


def varied(lessons: Iterable[Lesson]) -> Iterator[Sentence]:
    """No word is taught more than a few times."""
    taught: Counter[str] = Counter()
    for sentence, word in lessons:
        taught[word] += 1
        if taught[word] <= PER_WORD:
            yield sentence


def drawn(sentences: Sequence[Sentence], is_wanted: Callable[[str], object]) -> Iterator[str]:
    """Chunks of some shape, at random and without end."""
    texts = sorted(filter(is_wanted, {c.text for s in sentences for c in s.chunks[1:]}))
    rng = random.Random(0)
    while True:
        yield rng.choice(texts)


def disguised(chunked: Iterable[Sentence]) -> Iterator[Sentence]:
    """From sentences that a ranker has chunked, with its confidence."""
    sure = [s for s in chunked if all(chunk.confidence > SURE for chunk in s.chunks)]
    nouns, persons = drawn(sure, DEFINITE.fullmatch), drawn(sure, PERSON.fullmatch)
    masses = drawn(sure, is_partitive)
    quotas: list[tuple[Callable[[Sentence], Iterable[Lesson]], int]] = [
        (lambda sentence: objects(sentence, masses), 2500),
        (lambda sentence: late_objects(sentence, masses), 200),
        (complements, 1500),
        (verbs, 1500),
        (not_verbs, 600),
        (orders, 400),
        (headings, 400),
        (lambda sentence: relatives(sentence, nouns), 800),
        (lambda sentence: conjunctions(sentence, persons), 250),
    ]
    for disguise, quota in quotas:
        yield from islice(varied(lesson for s in sure for lesson in disguise(s)), quota)
