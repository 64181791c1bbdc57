"""A chunker that Ctrl-C stopped, as in a notebook, gives what a new one would."""

import inspect
import sys

import pytest

import troncon
from troncon.chunker.words.choices import Choices
from troncon.lexicon.types import Types

FIRST = "Les zorglubs bariolés rezieutaient trois vieilles locomotives."
SECOND = f"Nous dormirions sous ces hangars désaffectés. {FIRST}"


def described(document):
    return [(one.chunks, [(w.lemma, w.pos) for w in one.words]) for one in document.sentences]


def interrupt(work, function, line):
    """Run some work, and stop it just before a line of a function."""
    source, first = inspect.getsourcelines(function)
    number = first + [one.strip() for one in source].index(line)

    def trace(frame, event, _):
        if event == "line" and frame.f_lineno == number:
            raise KeyboardInterrupt
        return trace if frame.f_code is function.__code__ else None

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        with pytest.raises(KeyboardInterrupt):
            work()
    finally:
        sys.settrace(before)


def test_a_table_that_was_half_written_is_not_used_again():
    chunker = troncon.Chunker()
    interrupt(lambda: chunker.chunk(FIRST), Types.add_tokens, "self.forms += forms")
    assert described(chunker.chunk(SECOND)) == described(troncon.Chunker().chunk(SECOND))


def test_words_can_be_asked_for_again_after_an_interruption():
    document = troncon.Chunker().chunk(SECOND)
    interrupt(lambda: described(document), Choices._add, "self.all.append(choice)")
    assert described(document) == described(troncon.Chunker().chunk(SECOND))
