"""The readings that a rule allows, against trying every reading of every word."""

from itertools import product
from unittest.mock import patch

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.chunker import oracle
from troncon.chunker.pipeline import Pipeline, Resources
from troncon.chunker.words.reader import Reader
from troncon.documents.document import Sentence
from troncon.grammars.parser import parse
from troncon.grammars.syntax import Source
from troncon.lexicon.readings import FEATURES


def allowed_by_brute_force(pattern, words, head):
    """For each word, its readings under which the rule still reads the words one by one."""
    allowed = [set() for _ in words]
    names = [f"{word} {place}" for place, word in enumerate(words)]
    passes = oracle.passes
    for codes in product(*(oracle.WORDS[word] for word in words)):

        def passes_as_read(test, name, banned, codes=codes):
            if name not in names:
                return False
            word, place = name.split()
            with patch.dict(oracle.WORDS, {word: [codes[int(place)]]}):
                return passes(test, word, banned)

        with patch.object(oracle, "passes", passes_as_read):
            ways = [way for way in oracle.ways(pattern, names, 0) if len(way) == len(words)]
        heads = {max((step[0] for step in way if step[3]), default=len(way) - 1) for way in ways}
        if head in heads or (heads and head == len(words) - 1):
            for own, code in zip(allowed, codes, strict=True):
                own.add(code)
    return allowed


@settings(max_examples=40)
@given(oracle.grammars, st.lists(oracle.sentences, min_size=1, max_size=3))
def test_each_word_keeps_the_readings_of_some_way_through_the_rule(grammar, texts):
    pipeline = Pipeline(Resources("easy", Source("random", grammar), oracle.ENTRIES))
    chunks = pipeline.analyse([Sentence(" ".join(words)) for words in texts]).chunks
    tokens, patterns = chunks.tokens, [r.pattern for r in parse(Source("r", grammar), FEATURES)]
    reader = Reader(pipeline.grammar, tokens.types)
    sets = iter(reader.read(reader.spans(chunks), tokens).reshape(-1, 1))
    for start, end, rule, head in zip(
        chunks.start, chunks.end, chunks.rule, chunks.head_end - 1, strict=True
    ):
        found = []
        for position in range(start, end):
            options = reader.offers(tokens.type[[position]], next(sets)).options(np.array([0]))
            choices = reader.candidates.choice(options.candidate)
            readings = {reader.candidates.choices.all[number].tag.reading for number in choices}
            found.append({str(one) for one in readings if "repeated" not in one.features})
        words = tokens.types.forms_of(tokens.type[start:end])
        wanted = allowed_by_brute_force(patterns[rule], words, head - start)
        if len(words) == 1:  # then the other rules of its label may add readings
            labels = pipeline.grammar.rule_labels
            kin = [
                one for one, label in zip(patterns, labels, strict=True) if label == labels[rule]
            ]
            others = [allowed_by_brute_force(one, words, 0)[0] for one in kin]
            assert wanted[0] <= found[0] <= set().union(*others)
        elif all(wanted):  # if not, the chunk holds a unit
            assert found == wanted
        else:
            assert all(found)
