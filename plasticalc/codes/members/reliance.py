"""An assumption that decides a verdict, and the words for it."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from plasticalc.codes.assumptions import STATEMENTS, Assumption
from plasticalc.codes.check_names import Overload
from plasticalc.codes.checks import Check
from plasticalc.notices import ON_SCREEN, Notice, Style
from plasticalc.wording import listing


class _Words(NamedTuple):
    """`proviso` has the names of the members, or of the nodes, in place of {}."""

    proviso: str
    instead: str
    remedy: str


# Wordings that serve in place of their kind's own.
NO_LENGTHS, LAST_STATION, ENDS_ONLY = "no lengths", "last station", "ends only"
_WORDS: dict[str, _Words] = {
    Assumption.RESTRAINT: _Words(
        "restraint is continuous along {}",
        "with restraint only at the ends",
        "give unbraced_length (0 if fully braced), or restraints: {top: continuous} in a model",
    ),
    NO_LENGTHS: _Words(
        "restraint is continuous along each beam that has no length",
        "",
        "give unbraced_length (0 if fully braced)",
    ),
    Assumption.JOINT: _Words(
        "the frame is held out of its plane at {}",
        "with no joint held",
        "list the nodes under held, or those that are not under unheld",
    ),
    Assumption.LOAD_HEIGHT: _Words(
        "the loads on {} act at the shear centre",
        "with them on the top flange",
        "give each load a height, or each row a load_height: top or centre",
    ),
    Assumption.NET_SECTION: _Words(
        "bolt holes and shear lag remove little area from {}",
        "with a net area of 0.6",
        "give net_area, such as 0.85, and fu if the steel has no grade",
    ),
    Assumption.BEARING: _Words(
        "the web of {} is stiffened at point loads and supports",
        "on a stiff bearing of a quarter of the depth",
        "give each load, support and post its bearing: a length, or stiffened",
    ),
    Assumption.PANEL: _Words(
        "the column's web panel is strengthened at {}",
        "in the column's own web",
        "add a doubler plate or a diagonal stiffener, and then assume: [panel]",
    ),
    Assumption.SELF_WEIGHT: _Words(
        "the loads include the self-weight",
        "with it added at the code's factor for dead load",
        "add the load {self_weight: true}, or assume: [self-weight] if it is in the others",
    ),
    Assumption.SHEAR_STRAIN: _Words(
        "shear strain adds nothing to the movement of {}",
        "with it included",
        "add shear_deformation: true",
    ),
    Assumption.LENGTH: _Words(
        "{} is restrained at its shorter length in every direction",
        "with the longer length",
        "give length_x, length_y, length_z and unbraced_length",
    ),
    LAST_STATION: _Words(
        "the last station of {} is its end, and is held",
        "at twice that length",
        "give --length or a column length, or accept the stations with --length full",
    ),
    Assumption.MOMENT_SHAPE: _Words(
        "a single cm suits every moment diagram of {}",
        "with 1 for the others",
        "give cm_y and cm_lt",
    ),
    Assumption.SECOND_ORDER: _Words(
        "the moments on {} include second-order effects",
        "with B1 applied",
        "give cm, or else assume second-order",
    ),
    Assumption.UNFACTORED: _Words(
        "the table's load cases are design loads",
        "",
        "no row is a combination for strength, so export those, or else assume unfactored",
    ),
    ENDS_ONLY: _Words(
        "no moment between the ends of {} is greater than those at the ends",
        "",
        "its shear changes sign, so export the forces along the member",
    ),
    Assumption.SIGN: _Words(
        "a positive axial force in {} is tension",
        "with the other sign",
        "give --compression positive or negative",
    ),
    Assumption.UNITS: _Words(
        "the numbers for {} are in kN and m",
        "in kips and feet",
        "give --units, or give each header its unit",
    ),
    Assumption.GUIDE: _Words(
        "the support at {} has a guide that holds it once it lifts off",
        "with nothing holding it",
        "provide one, and then assume: [guide]",
    ),
}


@dataclass(frozen=True)
class Proviso(Notice):
    """The warning that a pass relies on an assumption.

    Attributes:
        overload: What happens without it, where that can be put as a ratio.
        wording: One such as NO_LENGTHS, if that serves in place of its kind's own.
        together: The other kinds that it fails without only if they are all left out with it.
    """

    kind: Assumption
    members: tuple[str, ...]
    nodes: tuple[str, ...]
    overload: Overload | None
    wording: str
    together: tuple[Assumption, ...]

    def condition(self, style: Style = ON_SCREEN) -> str:
        """Return what follows "ok, provided that"."""
        is_of_nodes = self.kind in (Assumption.JOINT, Assumption.PANEL, Assumption.GUIDE)
        names = listing(self.nodes if is_of_nodes else self.members, style.most_names)
        return _WORDS[self.wording or self.kind].proviso.format(names)

    def text(self, style: Style = ON_SCREEN) -> str:
        conditions = [self.condition(style), *(STATEMENTS[kind] for kind in self.together)]
        parts = [f"this passes only if {', or if '.join(conditions)}"]
        if self.overload:
            parts = [*(() if style.follows_the_verdict else parts), self.overload.text(style)]
        return "; ".join([*parts, _WORDS[self.wording or self.kind].remedy])

    @property
    def topic(self) -> Hashable:
        return self.kind, self.wording

    @property
    def severity(self) -> tuple[bool, float]:
        """Return a key that is greatest for one that decides alone, and then by its ratio."""
        return not self.together, self.overload.utilisation if self.overload else math.inf

    @classmethod
    def joined(cls, alike: Sequence[Self]) -> Self:
        """Return the worst, naming the members and nodes of them all."""
        return replace(
            max(alike, key=lambda proviso: proviso.severity),
            members=tuple(dict.fromkeys(name for proviso in alike for name in proviso.members)),
            nodes=tuple(dict.fromkeys(name for proviso in alike for name in proviso.nodes)),
        )

    @classmethod
    def merged(cls, alike: Sequence[Self]) -> Self | None:
        return cls.joined(alike) if len(alike) > 1 else None


class Reliance(NamedTuple):
    """An assumption without which a pass would be a failure.

    Attributes:
        check: The worst check without it. None where no ratio can be found.
    """

    kind: Assumption
    members: Sequence[str]
    check: Check | None = None
    nodes: Sequence[str] = ()
    wording: str = ""
    together: Sequence[Assumption] = ()

    @property
    def proviso(self) -> Proviso:
        overload = None
        if check := self.check:
            instead = _WORDS[self.wording or self.kind].instead
            if self.together:
                instead = "with neither" if len(self.together) == 1 else "with none of those"
            overload = Overload(check.kind, check.name, check.utilisation, opening=instead)
        members, nodes = tuple(map(str, self.members)), tuple(map(str, self.nodes))
        return Proviso(self.kind, members, nodes, overload, self.wording, tuple(self.together))
