"""The command line: one module per command, each a thin shell over `troncon.api`."""

import atexit
import gc
import importlib
import os
import signal
import sys
import threading
import warnings
from typing import Any

import click

from troncon.errors import TronconError, TronconWarning

_COMMANDS = [
    "chunk",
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
        if threading.current_thread() is threading.main_thread():
            # Stop as for Ctrl-C, so that drafts and workers are cleared away.
            previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
            ctx.call_on_close(lambda: signal.signal(signal.SIGTERM, previous))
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
            _discard_output()
            place, reason = error.filename or "standard output", error.strerror or error
            raise click.ClickException(f"{place}: {reason}: check it and its disk") from None


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    click.echo(f"Warning: {message}", err=True)


def _discard_output() -> None:
    """Keep Python from failing again when it flushes standard output at exit."""
    if sys.stdout is sys.__stdout__:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="troncon", message="troncon %(version)s")
def main() -> None:
    """Chunk raw French, keep its real ambiguities, and combine parsers.

    \b
    Examples:
      troncon chunk --text "La petite brise la glace."
      troncon chunk --mode optimal --format jsonl corpus.txt
      troncon evaluate gold.xml
    """
