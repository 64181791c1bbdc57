"""A slip in a call is refused at the call, with what to give instead."""

import inspect
import re
from pathlib import Path

import pytest

import troncon

CHUNKER = troncon.Chunker()
FUNCTIONS = {
    name: thing
    for name in troncon.__all__
    if inspect.isfunction(thing := getattr(troncon, name)) or thing is troncon.Chunker
} | {
    f"Chunker.{name}": method
    for name, method in inspect.getmembers(CHUNKER, inspect.ismethod)
    if not name.startswith("_")
}
#: A value of the right kind for each required argument, and those of a wrong kind.
RIGHT = {"texts": ["Oui"], "sentences": []}
WRONG = {
    "text": [Path("a.txt"), b"Oui"],
    "texts": ["Oui", Path("a.txt"), [Path("a.txt")]],
    "sentences": ["Le chat", Path("a.bio"), ["Le chat"]],
    "files": [3, troncon.Sentence("Oui")],
    "output": [[troncon.Sentence("Oui")]],
    "chunker": ["np", Path("my.model")],
    "labels": ["NP=GN"],
    "trust": ["GN=best"],
    "mode": [Path("out.txt")],
}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_value_in_the_wrong_place_names_the_argument_and_a_remedy(name):
    parameters = inspect.signature(FUNCTIONS[name]).parameters.values()
    required = [p.name for p in parameters if p.default is p.empty and p.kind != p.VAR_KEYWORD]
    for parameter in parameters:
        for value in WRONG.get(parameter.name, []) + [None] * (parameter.name in required):
            arguments = {one: RIGHT.get(one, "a") for one in required} | {parameter.name: value}
            with pytest.raises(TypeError, match=f"{parameter.name} cannot be .*: (give|a text)"):
                FUNCTIONS[name](**arguments)


def test_a_text_among_sentences_is_refused_and_nothing_is_written(tmp_path):
    with pytest.raises(TypeError, match=r"troncon.chunk\(text\)"):
        troncon.write(iter(["Le chat"]), tmp_path / "out")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "call",
    [
        lambda: troncon.chunk("", "bets"),
        lambda: CHUNKER.pipe(["Oui"], "bets"),
        lambda: CHUNKER.stream("absent.txt", "bets"),
    ],
)
def test_a_wrong_mode_is_refused_at_the_call(call):
    with pytest.raises(troncon.TronconError, match="unknown mode 'bets'"):
        call()


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_docstring_has_each_argument_and_what_is_returned_and_raised(name):
    function = FUNCTIONS[name]
    signature, text = inspect.signature(function), inspect.getdoc(function)
    arguments = re.search(r"Args:\n((?:    .*\n)+)", text)[1]
    assert set(re.findall(r"(?m)^    \**(\w+): \S", arguments)) == set(signature.parameters)
    assert ("Returns:" in text) == (signature.return_annotation is not None)
    assert "Raises:" in text
