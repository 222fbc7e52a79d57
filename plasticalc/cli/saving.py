"""Writing files whole or not at all, and saving an input with the sections that were chosen."""

import os
import re
import shutil
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import chain
from pathlib import Path, PurePath
from typing import Any

from plasticalc.errors import InputError
from plasticalc.inputs.lists.grid import CellPlace
from plasticalc.inputs.lists.headers import ListOptions
from plasticalc.inputs.lists.member_list import model_rows, table_rows
from plasticalc.inputs.lists.member_row import Listed, ListRow
from plasticalc.inputs.lists.table_files import is_workbook, with_cells
from plasticalc.inputs.models.model import ModelFile, labelled_documents
from plasticalc.inputs.models.rewriting import with_values
from plasticalc.inputs.text.files import decode, in_the_form_of, read_bytes
from plasticalc.inputs.text.located import Source
from plasticalc.outputs.document.blocks import printable
from plasticalc.outputs.messages import tell
from plasticalc.results.design import (
    DesignResult,
    MemberDesign,
    Original,
    designations,
    designations_of,
    edit_of,
    rewritten_of,
)
from plasticalc.units import SI
from plasticalc.wording import listing

_MODELS, _TEXT_TABLES, _WORKBOOKS = (
    (".yaml", ".yml", ".json"),
    (".csv", ".tsv", ".txt"),
    (".xlsx", ".xlsm"),
)
_SEVERAL_MODELS = "--write saves one model, and the file has several"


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
    """Return a path for each label, different even where file names ignore case."""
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


def _check_one_model(name: str) -> None:
    try:
        documents = (
            labelled_documents(decode(name, read_bytes(name))) if Path(name).is_file() else []
        )
    except InputError:
        return  # the command reports it, as it does any file that cannot be read
    if len(documents) > 1:
        raise InputError(_SEVERAL_MODELS)


def _check_cells(name: str, options: ListOptions) -> None:
    """Refuse a workbook whose sections cannot be replaced without harm to other cells."""
    try:
        data = read_bytes(name)
        found = table_rows(name, data, options) if is_workbook(data) else None
    except InputError:
        return  # the command reports it, as it does any file that cannot be read
    places = (
        [row.place for row in found.rows if isinstance(row, Listed) and row.template]
        if found
        else []
    )
    try:
        if places:
            with_cells(data, {place: "" for place in places if isinstance(place, CellPlace)})
    except InputError as error:
        raise InputError(f"--write: {error}") from None


def check_destination(path: Path, files: Sequence[str], options: ListOptions) -> None:
    """Refuse a bad path before the search. A list is saved in the format that it came in."""
    if len(files) > 1:
        raise InputError("--write saves one model, so give one file")
    formats = _MODELS, _TEXT_TABLES, _WORKBOOKS
    suffix = PurePath(files[0]).suffix.lower()
    same_format = next((kind for kind in formats if suffix in kind and suffix != ".txt"), None)
    check_writable(path, same_format or list(chain(*formats)), "--write")
    if suffix in _MODELS:
        _check_one_model(files[0])
    elif suffix in _WORKBOOKS:
        _check_cells(files[0], options)


def _reopened(path: Path, text: str, options: ListOptions) -> ModelFile:
    if path.suffix.lower() not in _MODELS:
        raise InputError(f"a model's extension must be {listing(_MODELS, last='or')}")
    try:  # as it will be read from its new folder
        model = ModelFile(
            *labelled_documents(Source(str(path), text))[0],
            options.own_rows,
            options.units or SI,
            options.settings,
        ).with_steel_rules(options.steel_rules)
        if model.has_structure:
            model.loaded()
    except InputError as error:
        raise InputError(f"it would not open there:\n{error}") from None
    return model


def _table(path: Path, original: Original, edits: Mapping[CellPlace, str]) -> bytes:
    assert isinstance(original.content, bytes)
    if path.suffix.lower() not in (_WORKBOOKS if is_workbook(original.content) else _TEXT_TABLES):
        raise InputError("a list is saved in the format that it came in")
    return with_cells(original.content, {**original.new_headers, **edits})


def _confirm_list(rows: Iterable[ListRow], members: Sequence[MemberDesign]) -> None:
    """Refuse a saved list unless each member reads back with the section that was printed."""
    again = [row for row in rows if isinstance(row, Listed)]
    if [row.name for row in again] != [member.name for member in members]:
        raise InputError("its members would not read back as they were")
    for row, member in zip(again, members, strict=True):
        published = row.family[0].published
        is_chosen = published and not row.template and published.designation == member.section
        is_kept = row.section_name == member.family
        if not (is_chosen if edit_of(member)[1] else is_kept):
            raise InputError(f"the section of {row.name} is in a cell that other rows share")


def _sized_list(path: Path, members: Sequence[MemberDesign], options: ListOptions) -> bytes:
    edits: dict[Any, str] = {}
    for member in members:
        original, edit = edit_of(member)
        if edit:
            place, text = edit
            if not (place and text) or edits.setdefault(place, text) != text:
                raise InputError(f"{member.name} has no cell or line of its own for its section")

    if isinstance(original.content, str):
        text = with_values(original.content, edits)
        _confirm_list(model_rows(_reopened(path, text, options), options), members)
        return text.encode()
    content = _table(path, original, edits)
    again = table_rows(str(path), content, options)
    _confirm_list(again.rows if again else (), members)
    return content


def _sized_model(path: Path, outcomes: Sequence[Any], options: ListOptions) -> bytes | None:
    result, *others = outcomes
    if others:
        raise InputError(_SEVERAL_MODELS)
    text = rewritten_of(result)
    if not text:
        return None
    saved = _reopened(path, text, options).loaded().structure.members
    if designations(saved) != designations_of(result):
        raise InputError("its members would not read back with the sections that were chosen")
    return text.encode()


def write_sized(path: Path, source: str, options: ListOptions, outcomes: Sequence[Any]) -> None:
    """A row with no adequate section is left as it was.

    With no design at all, nothing is written.
    """
    members = [outcome for outcome in outcomes if isinstance(outcome, MemberDesign)]
    try:
        if len({member.source for member in members}) > 1:
            raise InputError(_SEVERAL_MODELS)
        if any(isinstance(outcome, DesignResult) for outcome in outcomes):
            content = _sized_model(path, outcomes, options)
        else:
            content = _sized_list(path, members, options) if members else None
        if content and path.suffix.lower() in _MODELS and Path(source).is_file():
            content = in_the_form_of(read_bytes(source), content.decode())
    except InputError as error:
        raise InputError(f"{path} was not written: {error}") from None
    if content:
        save(path, content)
    if content and options.settings:
        values = listing(f"{name}={value}" for name, value in options.settings.items())
        tell(printable(f"warning: {path} is sized for {values}, which only --set gives it") + "\n")
