"""Where the command starts. It imports next to nothing until it can answer for a failure."""

import atexit
import gc
import os
import signal
import sys

_OUT_OF_MEMORY = "Error: out of memory: give it more, or try fewer --jobs or a smaller input"
_SIGNS_OF_NO_MEMORY = ("failed to map segment", "allocate memory", "start new thread")
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3


def run() -> None:
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, _stop_before_work)
    _prepare_streams()
    # Each thread reserves memory at import, and our arithmetic is too small to need any.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(1_000_000)  # our caches hold many small objects, and no cycles to collect
    try:
        from troncon.cli import main

        _keep_freed_memory()
        main(prog_name="troncon")
    except SystemExit as ending:
        if ending.code == 0:
            _leave_at_once()
        raise
    except Exception as error:
        if not _is_lack_of_memory(error):
            raise
    sys.exit(_OUT_OF_MEMORY)  # out here, where the frames that held the memory are gone


def _keep_freed_memory() -> None:
    """By default, glibc gives each batch's arrays back, and the next pays for every page again."""
    if sys.platform == "linux":
        import ctypes  # as NumPy does

        if mallopt := getattr(ctypes.pythonapi, "mallopt", None):
            mallopt(_M_MMAP_THRESHOLD, 32 << 20)
            mallopt(_M_TRIM_THRESHOLD, 128 << 20)


def _leave_at_once() -> None:
    """End as Python does, but without freeing each object. If in doubt, leave it to Python."""
    import threading

    is_watched = sys.gettrace() or sys.getprofile() or sys.flags.inspect
    if is_watched or threading.active_count() > 1:
        return
    atexit._run_exitfuncs()
    try:
        sys.stdout.flush()
        sys.stderr.flush()
    except (OSError, ValueError, AttributeError):
        return
    os._exit(0)


def _stop_before_work(*_: object) -> None:
    """An exception could be swallowed or disguised by the import that it lands in."""
    os.write(2, b"Interrupted before any work began.\n")
    os._exit(130)


def _prepare_streams() -> None:
    """A closed descriptor would go to the first file opened, and that file get our messages."""
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        pass
    os.close(descriptor)
    if reconfigure := getattr(sys.stdout, "reconfigure", None):
        reconfigure(errors="backslashreplace")  # for help, which is in the terminal's encoding


def _is_lack_of_memory(error: BaseException | None) -> bool:
    while error is not None:
        if isinstance(error, MemoryError) or any(s in str(error) for s in _SIGNS_OF_NO_MEMORY):
            return True
        error = error.__cause__ or error.__context__
    return False


if __name__ == "__main__":
    run()
