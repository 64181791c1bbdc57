"""What has been released keeps working: each line of `fixtures/interface*.txt` must stay true.

To release something new, add its line: `python -m tests.test_interface` prints them all.
"""

import dataclasses
import inspect
from pathlib import Path

import click

import troncon
from troncon.cli import main

PINNED = sorted(Path(__file__).with_name("fixtures").glob("interface*.txt"))
#: Classes that are only ever returned, so that their constructors are not offered.
RETURNED = {
    "Match",
    "Term",
    "Findings",
    "Picture",
    "Rates",
    "Score",
    "Training",
    "Tree",
    "TreeRates",
    "TreeScore",
}


def parameters(name, function):
    yield name
    own = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    for place, parameter in enumerate(own):
        shown = (
            parameter.name
            if parameter.kind is parameter.KEYWORD_ONLY
            else f"{place}: {parameter.name}"
        )
        default = parameter.default
        if default is not parameter.empty:
            shown += f"={default!r}" if isinstance(default, str | int | float | None) else "=…"
        yield f"{name}({shown})"


def python_names():
    for name in troncon.__all__:
        thing = getattr(troncon, name)
        if inspect.isclass(thing) and issubclass(thing, Exception):
            yield f"{name} is a {thing.__base__.__name__}"
            continue
        yield from [name] if name in RETURNED else parameters(name, thing)
        if dataclasses.is_dataclass(thing):
            yield from (f"{name}.{field.name}" for field in dataclasses.fields(thing))
        for member, value in vars(thing).items():
            if isinstance(value, property):
                yield f"{name}.{member}"
            elif inspect.isfunction(value) and not member.startswith("_"):
                yield from parameters(f"{name}.{member}", value)


def flags():
    context = click.Context(main)
    for name in main.list_commands(context):
        for option in main.get_command(context, name).params:
            if isinstance(option, click.Option):
                yield from (f"troncon {name} {flag}" for flag in option.opts)
                choices = getattr(option.type, "choices", ())
                yield from (f"troncon {name} {option.opts[0]} {choice}" for choice in choices)


def interface():
    return [*python_names(), *flags()]


def test_the_interface_is_the_pinned_one():
    pinned = {line for file in PINNED for line in file.read_text("utf-8").splitlines()}
    offered = set(interface())
    assert not pinned - offered, "released, and now gone"
    assert not offered - pinned, "new: pin it once you mean to keep it"


if __name__ == "__main__":
    print(*interface(), sep="\n")
