"""The command line: one module per command, each a thin shell over `troncon.api`."""

import atexit
import errno
import gc
import importlib
import os
import signal
import sys
import threading
import warnings
from functools import partial
from typing import Any

import click

from troncon.errors import TronconError, TronconWarning, on_delay

_COMMANDS = [
    "chunk",
    "terms",
    "search",
    "evaluate",
    "convert",
    "combine",
    "calibrate",
    "combine-trees",
    "train",
    "explore",
    "explain",
]


class _Commands(click.Group):
    """Imports only the command that is asked for, and turns each failure into one message."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return _COMMANDS

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        module = importlib.import_module(f"troncon.cli.{cmd_name.replace('-', '_')}")
        command: click.Command = module.command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        gc.set_threshold(1_000_000)  # our caches hold many small objects, and no cycles to collect
        atexit.register(gc.freeze)  # nor is it worth searching them at exit
        ctx.call_on_close(partial(on_delay.reset, on_delay.set(_show_delay)))
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("default", TronconWarning)
                warnings.showwarning = _show_warning
                return super().invoke(ctx)
        except TronconError as error:
            raise click.ClickException(str(error)) from None
        except KeyboardInterrupt:
            ctx.exit(130)
        except BrokenPipeError:
            _discard_output()
            ctx.exit(141)
        except OSError as error:
            if error.errno == errno.ENOMEM:
                raise MemoryError from None
            _discard_output()
            place, reason = error.filename or "standard output", error.strerror or error
            raise click.ClickException(f"{place}: {reason}: check it and its disk") from None


def _stop_on_signals(ctx: click.Context) -> None:
    """Stop as for Ctrl-C, so that drafts and workers are cleared away. `nohup` is respected."""
    if threading.current_thread() is not threading.main_thread():
        return
    for name in "SIGINT", "SIGTERM", "SIGHUP":
        number = getattr(signal, name, None)  # Windows has no SIGHUP
        if number and signal.getsignal(number) not in (signal.SIG_IGN, None):
            previous = signal.signal(number, signal.default_int_handler)
            ctx.call_on_close(partial(signal.signal, number, previous))


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    click.echo(f"Warning: {message}", err=True)


def _show_delay(reason: str) -> None:
    if sys.stderr is not None and sys.stderr.isatty():
        click.echo(reason, err=True)


def _discard_output() -> None:
    """Keep Python from failing again when it flushes standard output at exit."""
    if sys.stdout is not None and sys.stdout is sys.__stdout__:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="troncon", message="troncon %(version)s")
@click.pass_context
def main(ctx: click.Context) -> None:
    """Chunk raw French, keep its real ambiguities, and combine parsers.

    \b
    Examples:
      troncon chunk --text "La petite brise la glace."
      troncon chunk --mode optimal --format jsonl corpus.txt
      troncon evaluate gold.xml
    """
    _stop_on_signals(ctx)  # only now, once the command's modules are imported
