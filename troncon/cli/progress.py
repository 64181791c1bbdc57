"""Progress bars, shown at a terminal once the work proves long."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from troncon.files.reading import expand, on_read


@contextmanager
def progress(files: Sequence[str], output: str | None = None) -> Iterator[None]:
    """Count the bytes read in the block. No bar is drawn over results that go to the terminal."""
    if not sys.stderr.isatty() or (output is None and sys.stdout.isatty()):
        yield
        return
    from tqdm import tqdm  # slow to import, and seldom needed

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
    with tqdm(total=1, bar_format=shape, delay=1, leave=False, disable=None) as bar:
        yield lambda share: bar.update(share - bar.n)
