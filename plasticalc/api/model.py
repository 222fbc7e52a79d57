"""Loading models."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from os import PathLike, fspath
from typing import TYPE_CHECKING, TypeVar

from plasticalc.errors import PlasticalcError, fault_in
from plasticalc.inputs.models.model import ModelFile, labelled_documents
from plasticalc.inputs.models.parameters import Settings
from plasticalc.inputs.text.files import decode, read_bytes
from plasticalc.inputs.text.located import Source
from plasticalc.results.base import Failure, JobDetails, R, Result, failure, job_of
from plasticalc.sections.catalog import Row
from plasticalc.units import SI, System

if TYPE_CHECKING:  # the module itself needs NumPy
    from plasticalc.inputs.models.structure_reader import Loaded

T = TypeVar("T")


class Model:
    """This is a model read by `load` or `loads`."""

    def __init__(self, file: ModelFile) -> None:
        self._file = file

    @property
    def source(self) -> str:
        return self._file.label

    @property
    def title(self) -> str:
        return self._file.spec.title

    @property
    def units(self) -> str:
        """Return the model's units: `si`, `us` or `none`."""
        return self._file.system.name

    def __repr__(self) -> str:
        return f"<Model {self.source!r}>"


def _one_model(source: Source, document: int | None, parameters: Settings | None) -> Model:
    found = labelled_documents(source)
    if (document is None and len(found) > 1) or not 0 <= (document or 0) < len(found):
        raise fault_in(source.name, f"choose one of its models with document=0 to {len(found) - 1}")
    return Model(ModelFile(*found[document or 0], settings=parameters))


def load(
    path: str | PathLike[str], *, document: int | None = None, parameters: Settings | None = None
) -> Model:
    """Read a YAML or JSON model file. `document` picks one of several, counting from 0.

    `parameters` replaces the values of parameters, or gives symbols theirs.
    """
    name = fspath(path)
    return _one_model(decode(name, read_bytes(name)), document, parameters)


def loads(text: str, *, document: int | None = None, parameters: Settings | None = None) -> Model:
    """Read a model from text. Files that it names are found from the working directory."""
    return _one_model(decode("<text>", text.encode("utf-8", "replace")), document, parameters)


def with_load_cases(result: R, model: ModelFile, loaded: "Loaded") -> R:
    """Return a result with all that a report tells once of a structure."""
    from plasticalc.api.restating.brief import brief_of

    brief = brief_of(model, loaded.standard)
    job = _job(model)._replace(cases=loaded.cases, factors=loaded.factors, brief=brief)
    return replace(result, _job=job)


def _job(model: ModelFile) -> JobDetails:
    entries = {str(key): text for key, text in model.spec.job.items()}
    return JobDetails(model.spec.title, entries, {}, {})


def _with_job(model: ModelFile, outcomes: Iterable[T | Failure]) -> Iterator[T | Failure]:
    """The first result of each kind carries what a report tells once."""
    kinds: set[type] = set()
    for outcome in outcomes:
        if isinstance(outcome, Result) and type(outcome) not in kinds:
            kinds.add(type(outcome))
            outcome = replace(outcome, _job=job_of(outcome) or _job(model))
        yield outcome


def over_models(
    name: str,
    calculate: Callable[[ModelFile], Iterable[T | Failure]],
    own_rows: Sequence[Row] = (),
    list_units: System | None = None,
    data: bytes | None = None,
    settings: Settings | None = None,
) -> Iterator[T | Failure]:
    """Yield the outcomes of every model in a file. One bad model does not stop the next."""
    source = decode(name, read_bytes(name) if data is None else data)
    for document, label in labelled_documents(source):
        try:
            model = ModelFile(document, label, own_rows, list_units or SI, settings)
            yield from _with_job(model, calculate(model))
        except PlasticalcError as error:
            yield failure(label, error)
