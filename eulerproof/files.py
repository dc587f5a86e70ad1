"""Output files are written whole or not at all."""

import os
from contextlib import suppress
from pathlib import Path
from secrets import token_hex

from eulerproof.errors import InputError


def require_writable(path: Path) -> None:
    """Refuse a hopeless destination before the work that would fill it."""
    folder = next(parent for parent in path.absolute().parents if os.path.exists(parent))
    if not folder.is_dir():
        raise InputError(f"cannot write {path}: {folder} is a file, not a folder")
    if os.path.isdir(path):
        raise InputError(f"cannot write {path}: it is a folder")
    if not os.access(folder, os.W_OK):
        raise InputError(f"cannot write {path}: {folder} is read-only")


def write_whole(path: Path, content: str | bytes) -> None:
    """Write `content` to `path`, making its folder. A failure leaves any earlier file as it was."""
    draft = path.parent / f".eulerproof-{token_hex(6)}.part"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(content.encode() if isinstance(content, str) else content)
        os.replace(draft, path)
    except FileExistsError as error:
        raise InputError(f"cannot write {path}: {error.filename} is a file, not a folder") from error
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from error
    finally:
        with suppress(OSError):
            draft.unlink()
