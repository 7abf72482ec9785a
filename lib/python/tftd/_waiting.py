"""Lets Ctrl-C and other signals interrupt a call that is waiting for tftd inside liblcd."""

from __future__ import annotations

import contextlib
import threading
import time
from collections.abc import Generator, Iterator

from . import _liblcd as lcd

# The seconds that liblcd waits when it has no handler. It waits for the panel without limit.
LIMITS = {lcd.WAIT_ABSENT: 3, lcd.WAIT_SILENT: 40}

_thread = threading.local()


def _decide(closing: threading.Event, raised: list[BaseException]) -> Generator[bool, int, None]:
    """Is sent what liblcd waits for, and yields whether to give up.

    Python runs signal handlers as soon as it is called back, and ctypes discards what a callback
    raises. A function would be interrupted before its try block; a generator resumes inside it.
    """
    since: dict[int, float] = {}
    give_up = False
    while True:
        try:
            while True:
                what = yield give_up or bool(raised)
                if what == lcd.WAIT_OVER:
                    since.clear()
                waited = time.monotonic() - since.setdefault(what, time.monotonic())
                give_up = closing.is_set() or waited >= LIMITS.get(what, float("inf"))
        except GeneratorExit:
            return
        except BaseException as exception:
            raised.append(exception)


@contextlib.contextmanager
def interruptible(closing: threading.Event) -> Iterator[None]:
    """The calls inside give up once closing is set, or a signal handler raises an exception."""
    raised: list[BaseException] = []
    decisions = _decide(closing, raised)
    next(decisions)
    outer = getattr(_thread, "handler", None)
    try:
        _thread.handler = lcd.WaitHandler(decisions.send)
        lcd.set_wait_handler(_thread.handler, None)
        yield
    except OSError:
        if closing.is_set():
            raise ValueError("the display is closed") from None
        raise
    finally:
        lcd.set_wait_handler(outer, None)
        _thread.handler = outer
        if raised:
            raise raised[0] from None
