"""A time limit for searches whose failure is an acceptable answer."""

import _thread
import threading
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def patience(seconds: float | None) -> Iterator[None]:
    """Leave the block quietly once the time is up. Only the main thread can be interrupted."""
    if seconds is None or threading.current_thread() is not threading.main_thread():
        yield
        return
    expired = threading.Event()

    def expire() -> None:
        expired.set()
        _thread.interrupt_main()

    timer = threading.Timer(seconds, expire)
    try:
        try:
            timer.start()
            yield
        finally:
            timer.cancel()
            timer.join()
    except KeyboardInterrupt:
        if not expired.is_set():
            raise
