"""Keeps the C libraries from changing how the user's process answers signals."""

import ctypes
import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

# A `struct sigaction`, with room to spare. Its first member is the handler.
_Action = ctypes.c_size_t * 64


@contextmanager
def handlers_kept() -> Iterator[None]:
    """Undo what a library does to the handlers, unknown to Python.

    This goes through libc, because `signal.signal` works only in the main thread.
    """
    if os.name != "posix":
        yield
        return
    sigaction = ctypes.CDLL(None).sigaction
    before = {number: (signal.getsignal(number), _Action()) for number in signal.Signals}
    for number, (_, action) in before.items():
        sigaction(number, None, action)
    try:
        yield
    finally:
        for number, (handler, action) in before.items():
            now = _Action()
            sigaction(number, None, now)
            # A handler that the user's main thread has set meanwhile stays.
            if now[0] != action[0] and signal.getsignal(number) == handler:
                sigaction(number, action, None)


@contextmanager
def interrupts_deferred() -> Iterator[None]:
    """Answer Ctrl-C and the like after the block. ctypes drops what is raised in a callback."""
    if threading.current_thread() is not threading.main_thread():
        yield  # Python runs no handler here
        return
    handlers = {n: handler for n in signal.Signals if callable(handler := signal.getsignal(n))}
    arrived: dict[int, FrameType | None] = {}
    try:
        for number in handlers:
            signal.signal(number, arrived.__setitem__)
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for received, frame in arrived.items():
            handlers[signal.Signals(received)](received, frame)
