"""Writes a run's files so that a failure leaves the earlier ones whole."""

import contextlib
import os
from collections.abc import Mapping
from pathlib import Path

from .._errors import InputError


def write_together(folder: Path, contents: Mapping[str, bytes]) -> None:
    """Every file is written in full beside its place before any takes that place."""
    drafts = {folder / name: folder / f".{name}.{os.getpid()}.part" for name in contents}
    target = folder
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for (target, draft), data in zip(drafts.items(), contents.values(), strict=True):
            if target.exists():
                target.open("r+b").close()  # Windows cannot replace a file that a viewer holds; find out first
            with draft.open("wb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
        for target, draft in drafts.items():
            draft.replace(target)
    except OSError as error:
        raise InputError(
            f"{target}: cannot write: {error.strerror}. Close it if it is open, or choose another --out."
        ) from None
    finally:
        for draft in drafts.values():
            with contextlib.suppress(OSError):
                draft.unlink()
