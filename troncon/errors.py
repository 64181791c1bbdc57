"""What we raise and warn with when the fault is in the input, not in the program."""

import importlib
import warnings
from collections.abc import Callable
from contextvars import ContextVar
from types import ModuleType

#: Told why the work is about to stall, so that a command can say it on a terminal.
on_delay: ContextVar[Callable[[str], object] | None] = ContextVar("on_delay", default=None)


class TronconError(ValueError):
    """Bad input. The message names the file, the place and the remedy."""


class TronconWarning(UserWarning):
    """Input that was read with a repair or a guess."""


def error_at(source: object, line: int | None, message: str) -> TronconError:
    """An error in the usual `file:line: message` shape."""
    return TronconError(f"{source}: {message}" if line is None else f"{source}:{line}: {message}")


def warn(message: str) -> None:
    warnings.warn(message, TronconWarning, stacklevel=3)


def import_extra(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise TronconError(
            f"this needs {module}, which is not installed: "
            f'run pip install ".[{extra}]" in your clone of Tronçon'
        ) from error
