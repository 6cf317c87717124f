"""Signals that stop a solve without losing its converged steps."""

import signal
import time

_SECONDS_TO_SAVE = 2.0


def interrupt_on_termination() -> None:
    """Make SIGTERM (a scheduler) and SIGHUP (a closed terminal) interrupt, as Ctrl-C does."""
    quiet_until = 0.0

    def interrupt(number: int, frame: object) -> None:
        nonlocal quiet_until
        # `timeout` signals twice, and people press twice: the second must not stop the saving.
        if time.monotonic() >= quiet_until:
            quiet_until = time.monotonic() + _SECONDS_TO_SAVE
            raise KeyboardInterrupt

    signal.signal(signal.SIGTERM, interrupt)
    signal.signal(signal.SIGINT, interrupt)
    # Under nohup it is ignored, and must stay so.
    if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
        signal.signal(signal.SIGHUP, interrupt)
