"""A family is only a short cut: with every word on its own, nothing may change."""

import random

import numpy as np
import pytest

from troncon.chunker.pipeline import Pipeline, Resources
from troncon.chunker.ranker.traits import TRAITS, Traits
from troncon.documents.document import Sentence
from troncon.grammars.syntax import Source
from troncon.lexicon import dela
from troncon.lexicon.families import FamilyTable
from troncon.lexicon.lexicon import Lexicon
from troncon.lexicon.readings import entry
from troncon.lexicon.vocabulary import Vocabulary

UNLISTED = "ǅemal Zorglub Quarzin Vie Ier XIe Vantor 𝔸zur Ete ÉTÉ 12 2007 ٣ 1er sommes étaient"
UNLISTED += " Saint-Zorg Ami-Es Jean-Pol A-B Haute-Marne zorgons zorger"


@pytest.fixture(scope="module")
def text():
    forms = random.Random(0).sample([form for form, _, _ in dela.read(dela.locate())], 3000)
    words = " ".join(forms).split() + UNLISTED.split()
    words += [f"z{word}" for word in words[:500]]
    return " ".join(f"{word} {word.title()} ! {word.title()}" for word in words)


def traits_and_readings(text):
    tokens = Vocabulary(Lexicon()).tokenize([text])
    examples, which = tokens.types.examples(tokens.type)
    readings = [[e.readings for e in tokens.types[n].entries] for n in examples[which].tolist()]
    found = Traits().of(tokens)
    traits = {name: found[name].tolist() for name in TRAITS}
    return len(examples), traits, readings


def test_members_have_the_readings_and_traits_that_they_would_have_alone(text, monkeypatch):
    families, *shared = traits_and_readings(text)

    find = FamilyTable.find

    def find_none(table, forms, *rest):
        return np.zeros(len(forms), int), find(table, forms, *rest)[1]

    monkeypatch.setattr(FamilyTable, "find", find_none)
    types, *alone = traits_and_readings(text)
    assert shared == alone
    assert families < types / 2


@pytest.mark.parametrize("test", ['"tournent"', '<V lemma="tourner">', "<ADV>"])
@pytest.mark.parametrize("text", ["tournent chantent", "chantent tournent", "chantent Tournent"])
def test_a_word_that_a_grammar_or_a_lexicon_names_leaves_its_family(test, text):
    entries = [entry("tournent", "ADV")] * (test == "<ADV>")
    grammar = Source("mine", f"[X] a = {test}")
    (sentence,) = Pipeline(Resources("easy", grammar, entries)).run([Sentence(text)], "all")
    assert [chunk.text.lower() for chunk in sentence.chunks] == ["tournent"]


def test_those_two_words_are_of_one_family():
    tokens = Vocabulary(Lexicon()).tokenize(["tournent chantent"])
    assert len(tokens.types.examples(tokens.type[1:3])[0]) == 1
