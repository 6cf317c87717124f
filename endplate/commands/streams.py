"""Standard output and standard error, kept apart."""

import io
import json
import os
import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import TextIO

from endplate.postprocess.results.display import printable

# Under --json, the only handle left on the real standard output; None once it has been used.
_document_stream: TextIO | None = None


def prepare(json_only: bool) -> None:
    global _document_stream
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a joint's name may not fit the encoding
    if json_only:
        # Moved at the descriptor and never moved back: C libraries print there, some at exit.
        _document_stream = os.fdopen(os.dup(1), "w", encoding="utf-8")
        os.dup2(2, 1)


def print_json(document: Mapping[str, object]) -> None:
    global _document_stream
    text = json.dumps(document, allow_nan=False)
    stream, _document_stream = _document_stream or sys.stdout, None
    print(text, file=stream, flush=True)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        tell(f"warning: {warning}")


def print_json_error(message: str, status: int) -> None:
    """Keep the promise of one document, if --json was given and none has been printed."""
    if _document_stream is not None:
        print_json({"format": 1, "error": message, "exit_status": status})


def tell(message: str) -> None:
    """A message on standard error."""
    with suppress(OSError):  # a closed terminal, or a log on a full disk, must not end a solve
        print("\n".join(map(printable, message.split("\n"))), file=sys.stderr, flush=True)
