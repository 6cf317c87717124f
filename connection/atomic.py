"""Writing files so that a reader, or a crash, never meets half of one."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from endplate.connection.errors import InputError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a temporary path that takes the place of `path` if the block succeeds."""
    path.parent.mkdir(parents=True, exist_ok=True)
    # The suffix is kept because some writers choose their format by it.
    draft = path.with_name(f".endplate-{os.urandom(6).hex()}{path.suffix}")
    try:
        yield draft
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    with replacing(path) as draft:
        draft.write_text(text, encoding="utf-8", errors="replace")


def check_folder(folder: Path, option: str = "--out") -> None:
    """Refuse a folder that cannot be made or written to. Leaves nothing behind."""
    try:
        existing = next(p for p in (folder, *folder.parents) if p.is_symlink() or p.exists())
        if not existing.is_dir():
            raise InputError(f"{option}: {existing} exists and is not a folder")
        # Permissions do not tell the whole story (read-only mounts, /proc), so try it.
        probe = existing / f".endplate-{os.urandom(6).hex()}"
        probe.mkdir()
        probe.rmdir()
    except OSError as error:
        raise InputError(f"{option}: cannot write to {folder}: {error.strerror}") from None


def check_file(path: Path, option: str = "--out") -> None:
    check_folder(path.parent, option)
    if path.exists() and not path.is_file():
        raise InputError(f"{option}: {path} exists and is not a regular file")
