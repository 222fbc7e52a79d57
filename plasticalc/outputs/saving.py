"""Writing files whole or not at all."""

import os
import re
import shutil
from collections import Counter
from collections.abc import Collection, Sequence
from pathlib import Path

from plasticalc.errors import InputError
from plasticalc.wording import listing


def _fault(path: Path, failure: OSError) -> InputError:
    return InputError(f"{path}: cannot be written: {failure.strerror or failure}")


def _draft_beside(target: Path) -> Path:
    return target.with_name(f".plasticalc-{os.getpid()}.tmp")


def check_writable(path: Path, suffixes: Collection[str], flag: str) -> None:
    """Refuse a path with the wrong extension, or one that cannot be written."""
    if path.suffix.lower() not in suffixes:
        raise InputError(f"{flag} {path}: the extension must be {listing(suffixes, last='or')}")
    try:
        if path.exists() and not (path.is_file() and os.access(path, os.W_OK)):
            raise InputError(f"{path}: cannot be written: it is not a file that can be replaced")
        # On Windows, tempfile would try new names for ever in a folder that refuses them all.
        (probe := _draft_beside(path.resolve())).touch()
        probe.unlink()
    except OSError as failure:
        raise _fault(path, failure) from None


def save(path: Path, content: bytes) -> None:
    """Write beside the target and then replace it, so that a failure leaves the old file whole."""
    target = path.resolve()
    draft = _draft_beside(target)
    try:
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as failure:
        raise _fault(path, failure) from None
    finally:
        draft.unlink(missing_ok=True)


def _slug(label: str) -> str:
    return re.sub(r"[^\w]+", "-", label).strip("-")[:50]


def distinct_paths(path: Path, labels: Sequence[str]) -> list[Path]:
    """One path for each label, different even where file names ignore case."""
    taken: set[str] = set()
    paths = []
    alike = Counter(_slug(label).lower() for label in set(labels))
    for label in labels:
        if alike[_slug(label).lower()] > 1:  # as 1.2D+W and 1.2D-W are
            label = label.replace("+", " plus ").replace("-", " minus ")
        slug = base = _slug(label)
        count = 1
        while slug.lower() in taken or not slug:
            count += 1
            slug = f"{base}-{count}".strip("-")
        taken.add(slug.lower())
        paths.append(path.with_name(f"{path.stem}-{slug}{path.suffix}"))
    return paths
