"""Checking a caller's arguments against their annotations, so that a slip gets its remedy."""

import inspect
import os
from collections.abc import Callable, Iterable, Mapping
from functools import cache, wraps
from numbers import Number
from types import NoneType, UnionType
from typing import Any, ParamSpec, TypeVar, Union, get_args, get_origin

from troncon.errors import TronconError

_P = ParamSpec("_P")
_R = TypeVar("_R")

_FILES = "a path, or several"
_FILE = "the path of a file"
_SENTENCES = "chunked sentences, from troncon.chunk(text) or troncon.read(path)"
#: What to give, by the argument's name, which means the same in every function.
_REMEDIES = {
    **dict.fromkeys(("files", "gold", "silver", "lexicon", "projection", "reference"), _FILES),
    **dict.fromkeys(("output", "grammar", "model", "patterns"), _FILE),
    "text": "a text is a str; for a file, use Path.read_text, Chunker.stream or chunk_files",
    "texts": "several texts, each a str; for one, use chunk; for files, use stream",
    "sentences": _SENTENCES,
    "system": f"{_FILES}, or {_SENTENCES}",
    "voters": 'a list such as ["best", "parsed.conllu"], or a dictionary from names to voters',
    "chunker": "troncon.Chunker(scheme=…, grammar=…, model=…)",
    "labels": 'a dictionary such as {"NP": "GN"}',
    **dict.fromkeys(("layout", "gold_layout"), 'a dictionary such as {"word": 2, "chunk": 4}'),
    "trust": 'a dictionary such as {"GN": "best"}',
    "rates": "the path of a rates file, or what calibrate returned",
    "pattern": "a str such as '<GN> <GA>'",
    "mode": 'the name of a mode, such as "best"',
}


def checked(function: Callable[_P, _R]) -> Callable[_P, _R]:
    """Raise `TypeError` at the call for an argument of the wrong kind, with what to give."""

    @cache
    def parameters() -> tuple[Mapping[str, inspect.Parameter], list[str]]:
        """By name; and the names of those that may be given by their place."""
        known = dict(inspect.signature(function).parameters)
        return known, [name for name, one in known.items() if one.kind is one.POSITIONAL_OR_KEYWORD]

    @wraps(function)
    def call(*args: _P.args, **kwargs: _P.kwargs) -> _R:
        known, placed = parameters()
        for name, value in (*zip(placed, args, strict=False), *kwargs.items()):
            one = known.get(name)
            if one is None or value is one.default or type(value) is one.annotation:
                continue
            if not _suits(value, one):
                raise wrong_kind(function.__qualname__.removesuffix(".__init__"), name, value)
        return function(*args, **kwargs)

    return call


def check_jobs(jobs: int) -> None:
    if jobs < 1:
        raise TronconError("--jobs takes a number of 1 or more")


def wrong_kind(function: str, name: str, value: object) -> TypeError:
    given = "None" if value is None else f"a {type(value).__name__}"
    if isinstance(value, list | tuple) and value:
        given += f" of {type(value[0]).__name__}"
    remedy = _REMEDIES.get(name, f"what help(troncon.{function}) describes")
    remedy = remedy if name == "text" else f"give {remedy}"
    return TypeError(f"{function}: {name} cannot be {given}: {remedy}")


def _suits(value: object, parameter: inspect.Parameter) -> bool:
    """None, and an empty collection, also stand for any default that is empty."""
    is_empty = value is None or (isinstance(value, list | tuple | dict) and not value)
    return (is_empty and not parameter.default) or _fits(value, parameter.annotation)


def _fits(value: Any, annotation: Any) -> bool:
    """Lenient: what it does not understand fits, and no iterator is consumed."""
    kind, inner = get_origin(annotation) or annotation, get_args(annotation)
    if kind in (Union, UnionType):
        return any(_fits(value, one) for one in inner)
    if kind is Iterable:
        if isinstance(value, str | bytes | os.PathLike) or not _is_iterable(value):
            return False
        return not isinstance(value, list | tuple) or not value or _fits(value[0], inner[0])
    if kind in (int, float):
        return isinstance(value, Number) or hasattr(value, "__float__")
    if kind is NoneType or kind is None:
        return value is None
    is_class = isinstance(kind, type) and kind not in (Any, bool, inspect.Parameter.empty)
    return not is_class or getattr(kind, "_is_protocol", False) or isinstance(value, kind)


def _is_iterable(value: object) -> bool:
    return isinstance(value, Iterable) or hasattr(value, "__getitem__")
