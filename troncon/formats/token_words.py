"""Words for tokens that are not quite ours: a user's own, or those that a chunk cuts in two."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from troncon.arrays import Ints
from troncon.documents.batch import Batch
from troncon.documents.passages import texts_of
from troncon.documents.word import Word, head_merit
from troncon.documents.words import Words, feats_of


def words_on(batch: Batch, sentence: Ints, start: Ints, end: Ints) -> Words:
    """A word for each of some spans of a batch's sentences. Only its lemma and its tags count."""
    words = batch.words.tokens
    starts, ends = words.sentence << 32 | words.start, words.sentence << 32 | words.end
    first = np.searchsorted(ends, sentence << 32 | start, "right")
    after = np.searchsorted(starts, sentence << 32 | end)
    is_ours = (after == first + 1) & (np.append(words.start, 0)[first] == start)
    is_ours &= np.append(words.end, 0)[first] == end
    if is_ours.all():
        return words[first]
    texts, others = texts_of(batch.sentences), np.flatnonzero(~is_ours)
    made = []
    for row in others.tolist():
        text = texts[sentence[row]]
        parts = list(words[first[row] : after[row]].objects(text))
        made.append(_word_of(text, int(start[row]), int(end[row]), parts))

    def column(values: Ints, table: Sequence[str]) -> Ints:
        chosen = np.append(values, 0)[first]
        chosen[others] = len(table) + np.arange(len(others))
        return chosen

    return replace(
        words,
        sentence=sentence,
        start=start,
        end=end,
        lemma=column(words.lemma, words.lemmas),
        pos=column(words.pos, words.pos_names),
        features=column(words.features, words.feature_sets),
        lemmas=[*words.lemmas, *(word.lemma for word in made)],
        pos_names=[*words.pos_names, *(word.pos for word in made)],
        feature_sets=[*words.feature_sets, *map(feats_of, made)],
    )


def _word_of(text: str, start: int, end: int, parts: list[Word]) -> Word:
    """`parts` are our words that the span overlaps."""
    form = text[start:end]
    if not parts or not any(map(str.isalnum, form)):
        return Word(start, end, form, form, "PUNCT" if parts else "X")
    parts = [word for word in parts if word.pos != "PUNCT"] or parts
    head = max(parts, key=lambda word: head_merit(word.pos, word.start))
    if head.pos == "PROPN":
        return Word(start, end, form, form, head.pos, head.features)
    if len(parts) > 1 and parts[-1].pos in ("ADP", "SCONJ"):  # au lieu de, bien que
        return Word(start, end, form, form.lower(), parts[-1].pos)
    if len(parts) > 1 and parts[0].pos in ("ADP", "ADV"):  # à peine, tout à fait
        return Word(start, end, form, form.lower(), "ADV")
    is_whole = start <= head.start and head.end <= end
    lemma = text[start : head.start] + head.lemma + text[head.end : end] if is_whole else form
    return Word(start, end, form, lemma.lower(), head.pos, head.features)
