"""The result of `design`."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from plasticalc.inputs.lists.grid import CellPlace
from plasticalc.inputs.models.rewriting import LineAndColumn
from plasticalc.notices import Notice, Style
from plasticalc.results.base import Drawn, drawing_of, on_request, private
from plasticalc.results.check import FrameCheck, MemberCheck, ReliedOn
from plasticalc.results.collapse import CollapseResult
from plasticalc.results.frames import CaseReactions, Seismic

if TYPE_CHECKING:
    from plasticalc.frames.model.members import Member
    from plasticalc.frames.model.structure import Structure


@dataclass(frozen=True)
class Rejected:
    section: str
    mass: float
    reason: str
    _reason: Notice | None = private(default=None)


def rejection(section: str, mass: float, reason: Notice) -> Rejected:
    """Return a section that was passed over."""
    return Rejected(section, mass, reason.text(), reason)


def reason_for(rejected: Rejected, style: Style) -> str:
    """Return why a section was passed over."""
    return rejected._reason.text(style) if rejected._reason else rejected.reason


@dataclass(frozen=True)
class Chosen:
    """`mp` is nominal; `design_moment` is what the analysis used."""

    section: str | None = None
    mp: float | None = None
    design_moment: float | None = None
    zp: float | None = None
    required_zp: float | None = None
    required_moment: float | None = None
    fy: float | None = None
    mass: float | None = None
    rejected: tuple[Rejected, ...] = ()


@dataclass(frozen=True)
class ElasticDesign:
    """This is the lightest found in which no hinge forms by the design loads.

    `saving` is the share of its mass that the plastic design does without.
    """

    sections: Mapping[str, str]
    mass: float | None
    saving: float
    load_factor: float
    mechanism: str


@dataclass(frozen=True)
class AddedStay:
    member: str
    at: float


@dataclass(frozen=True)
class StaySavingResult:
    """With these stays, the `group` could take this `section`, which saves this `mass` in all."""

    group: str
    section: str
    mass: float
    stays: tuple[AddedStay, ...]


class DesignDrawing(NamedTuple):
    proof: CollapseResult
    checks: Sequence[FrameCheck]
    member_use: Mapping[str, float]
    case_reactions: Sequence[CaseReactions]  # only for a report

    @property
    def structure(self) -> "Structure":
        """Return what was checked. The proof's frame has a stay at every place."""
        shown = drawing_of(self.checks[0]) if self.checks else drawing_of(self.proof)
        return shown.frame.structure


@dataclass(frozen=True, kw_only=True)
class DesignResult(Drawn[DesignDrawing]):
    """This holds the sections chosen for a model. With none adequate, there is no `load_factor`."""

    title: str
    code: str | None
    choices: Mapping[str, Chosen]
    mass: float | None = None
    load_factor: float | None = None
    lower_bound: float | None = None
    upper_bound: float | None = None
    combination: str | None = None
    mechanism: str | None = None
    gap: float | None = None
    preselected_mechanism_governs: bool | None = None
    not_checked: tuple[str, ...] = ()
    utilisation: float | None = None
    elastic: ElasticDesign | None = None
    relies_on: tuple[ReliedOn, ...] = ()
    seismic: Seismic | None = on_request()
    stays: Mapping[str, tuple[float, ...]] | None = on_request()  # for purlins and for rails
    one_more_stay: tuple[StaySavingResult, ...] = ()
    _rewritten: str | None = private(default=None)
    _designations: Mapping[str, str] = private(default_factory=dict)  # by member
    _timed_out: bool = private(default=False)


def designations(members: "Iterable[Member]") -> dict[str, str]:
    """Return the name of each member's section, where that is from a table."""
    sections = ((member.name, member.capacity.section) for member in members)
    return {name: s.published.designation for name, s in sections if s and s.published}


def designations_of(result: DesignResult) -> Mapping[str, str]:
    """Return the sections that a saved model must read back with."""
    return result._designations


def has_timed_out(result: DesignResult) -> bool:
    """Return whether the time limit cut the search short."""
    return result._timed_out


class Original(NamedTuple):
    """This is a list as it came, for writing it back."""

    content: bytes | str  # a table's file, or a model's text
    new_headers: Mapping[CellPlace, str]


class Edit(NamedTuple):
    """Either is None where the chosen section cannot be written back."""

    place: CellPlace | LineAndColumn | None
    text: str | None


@dataclass(frozen=True, kw_only=True)
class MemberDesign(MemberCheck):
    """This is one row of a list. With none of its `family` adequate, the checks are of
    the nearest.
    """

    family: str
    mass: float | None
    rejected: tuple[Rejected, ...]
    _edit: Edit | None = private()
    _original: Original = private()


def rewritten_of(result: DesignResult) -> str | None:
    """Return the model's text with its sections chosen."""
    return result._rewritten


def edit_of(result: MemberDesign) -> tuple[Original, Edit | None]:
    """Return the list that a row came from, and the change that saves its section."""
    return result._original, result._edit
