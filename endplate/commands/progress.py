"""Progress on standard error: a live bar in a terminal, a few plain lines in a log."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from endplate.commands import streams
from endplate.postprocess.results.display import printable

_SECONDS_BETWEEN_LINES = 2.0
_BAR_WIDTH = 20


@contextmanager
def progress_bar() -> Iterator[Callable[[str, float], None]]:
    """Yield a function to call with the stage and the fraction done."""
    if not sys.stderr.isatty():
        yield _line_printer()
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    stage_column = TextColumn("{task.description}", markup=False)
    with Progress(
        *(BarColumn(30), TaskProgressColumn(), TimeElapsedColumn(), stage_column),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        refresh_per_second=4,
    ) as bar:
        task = bar.add_task("starting", total=1.0)
        # Rich stops its clock at 100%, and the report is still to come then.
        yield lambda stage, done: bar.update(
            task, description=printable(stage), completed=min(done, 0.99)
        )


def _line_printer() -> Callable[[str, float], None]:
    start = time.monotonic()
    due = start

    def report(stage: str, done: float) -> None:
        nonlocal due
        now = time.monotonic()
        if now >= due:
            due = now + _SECONDS_BETWEEN_LINES
            bar = ("#" * round(done * _BAR_WIDTH)).ljust(_BAR_WIDTH, ".")
            streams.tell(f"[{bar}] {done:4.0%} {now - start:4.0f} s  {stage}")

    return report
