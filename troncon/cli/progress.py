"""Progress bars, shown at a terminal once the work proves long."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from troncon.files.reading import expand, on_read
from troncon.reports.terminal import is_terminal


@contextmanager
def progress(files: Sequence[str], output: str | None = None) -> Iterator[None]:
    """Count the bytes read in the block. No bar is drawn over results that go to the terminal."""
    if not is_terminal(sys.stderr) or (output is None and is_terminal(sys.stdout)):
        yield
        return
    from tqdm import tqdm  # slow to import, and seldom needed

    tqdm.monitor_interval = 0  # a thread of its own would keep workers from being forked

    total = sum(path.stat().st_size for path in map(Path, expand(files)) if path.is_file())
    with tqdm(total=total or None, unit="B", unit_scale=True, delay=1, leave=False) as bar:
        token = on_read.set(bar.update)
        try:
            yield
        finally:
            on_read.reset(token)


@contextmanager
def share_done() -> Iterator[Callable[[float], object]]:
    """A bar for work that tells what share of it is done."""
    from tqdm import tqdm

    shape = "{l_bar}{bar}| {elapsed}<{remaining}"
    with tqdm(
        total=1, bar_format=shape, delay=1, leave=False, disable=not is_terminal(sys.stderr)
    ) as bar:
        yield lambda share: bar.update(share - bar.n)
