"""The checks of a structure's webs and flanges, where concentrated forces bear on them."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

from plasticalc.checking.analysis.forces import CaseAnalysis
from plasticalc.checking.lateral.bays import SIDES
from plasticalc.checking.lateral.out_of_plane import LateralAnalysis
from plasticalc.checking.sections.haunches import section_steps
from plasticalc.checking.web_forces import LoadedWeb, WebForces
from plasticalc.codes.base import Code
from plasticalc.codes.checks import (
    Check,
    Kind,
    MemberReport,
    NotCoveredError,
    Resistance,
    compare,
    merged,
)
from plasticalc.codes.loading import PatchLoad
from plasticalc.codes.shapes.description import girder_of
from plasticalc.codes.shapes.girder import Girder
from plasticalc.codes.shared_rules import is_hollow
from plasticalc.codes.terms import given
from plasticalc.frames.model.loads import Action, NodeLoad, PointLoad
from plasticalc.frames.model.members import STIFFENED
from plasticalc.frames.model.structure import MemberEnd, Structure

_TRIAL_BEARING = 0.25  # of the depth
_AT_A_HINGE = 0.1  # of the shear strength: EN 1993-1-1 5.6(2)b and IS 800 4.5.2.2
_NO_WEB = "bearing, other than on the web of an I section, a channel or a welded box"


def girder_at(structure: Structure, member: int, at: float) -> Girder | None:
    """Return the section at a point, if it has a web in the plane of the frame."""
    if structure.members[member].capacity.section is None:
        return None
    _, section = min(section_steps(structure, member), key=lambda step: abs(step[0] - at))
    try:
        g = girder_of(section)
    except NotCoveredError:
        return None
    return g if (g.is_open and not g.minor) or g.shape == "box" else None


class _Webs:
    """The webs of one case, at its design loads."""

    def __init__(self, code: Code, lateral: LateralAnalysis, analysis: CaseAnalysis) -> None:
        self._code, self._lateral, self._analysis = code, lateral, analysis
        self._structure, self._lines = lateral.structure, lateral.lines
        self._diagrams = analysis.state.stages[-1]

    def _web_beyond(self, end: MemberEnd, enough: float) -> float:
        """Return how far a web runs on past a member's end, if that is not `enough`."""
        length = 0.0
        while length < enough and self._lines.is_continuous(end):
            member, entry = self._lines.partners[end]
            length += self._structure.length(member)
            end = member, 1 - entry
        return length

    def _sideways(self, site: LoadedWeb) -> tuple[float, bool]:
        """Return the longer unbraced length at a force, and whether its flange cannot turn."""
        member, layout = self._structure.members[site.member], self._lateral.layout
        is_held = site.push.is_reaction and site.node not in self._structure.unheld
        if is_held or member.is_silent_on_restraint:
            return 0.0, True
        if member.restraints is None:
            return member.unbraced_length or 0.0, not member.unbraced_length
        line = self._lines.line_of(site.member)
        at = self._lines.placed(site.member).on_line(site.at)
        pushed = member.restraints.bottom if site.upward > 0 else member.restraints.top
        if all(layout.is_held(line, side, at) for side in SIDES):
            return 0.0, pushed.continuous
        bays = (bay for side in SIDES for bay in layout.bays(line, side))
        return max(bay.length for bay in bays if bay.start <= at <= bay.end), pushed.continuous

    def _patch(self, site: LoadedWeb, g: Girder, bearing: float) -> PatchLoad:
        member, at, enough = site.member, site.at, 2 * g.d.value
        before = at + self._web_beyond((member, 0), enough)
        after = self._structure.length(member) - at + self._web_beyond((member, 1), enough)
        free_length, is_flange_fixed = self._sideways(site)
        return PatchLoad(
            force=given("F", abs(site.upward), "force"),
            length=given("ss", max(bearing, site.spread), "size"),
            to_end=min(before, after),
            is_through=site.is_through,
            is_flange_fixed=is_flange_fixed,
            free_length=free_length,
            pulls=site.pulls,
            moment=self._diagrams.moment(member, at),
            axial=self._diagrams.at(*self._diagrams.cuts.locate(member, at)).n,
        )

    def check(self, site: LoadedWeb, g: Girder, bearing: float) -> MemberReport:
        code, patch = self._code, self._patch(site, g, bearing)
        checks = list(code.web_checks(g, patch))
        hinges = (h for h in self._analysis.forces.hinges_in(site.member) if not h.axial)
        if any(abs(hinge.at - site.at) <= g.d.value / 2 for hinge in hinges):
            limit = Resistance(_AT_A_HINGE * code.shear(g).term, code.hinge_stiffener_clause)
            name = "force on a hinge with no stiffeners"
            checks.append(compare(Kind.HINGE_STIFFENERS, name, patch.force, limit))
        name = self._structure.members[site.member].name
        return MemberReport(
            [check._replace(member=name, stretch=(site.at, site.at)) for check in checks],
            assumptions=list(code.web_assumptions(g, patch)),
        )


def _has_bearing_lengths(structure: Structure, actions: Sequence[Action]) -> bool:
    loads = (load for load in actions if isinstance(load, NodeLoad | PointLoad))
    bearings = {load.bearing for load in loads}
    bearings |= {support.bearing for support in structure.supports.values()}
    bearings |= {member.bearing for member in structure.members}
    return bool(bearings - {None, STIFFENED})


def with_web_checks(
    code: Code,
    lateral: LateralAnalysis,
    analysis: CaseAnalysis,
    reports: Mapping[int, MemberReport],
) -> dict[int, MemberReport]:
    """Return the members' reports, with the checks at each force whose stiff length is given."""
    found = dict(reports)
    if not _has_bearing_lengths(lateral.structure, lateral.actions):
        return found
    webs = _Webs(code, lateral, analysis)
    for site in WebForces(lateral, analysis.state).every():
        if site.push.bearing is None or site.member not in found:
            continue
        g, report = girder_at(lateral.structure, site.member, site.at), MemberReport()
        with report.unless_uncovered():
            if g is None or is_hollow(g):  # a rounded corner bends under the force
                raise NotCoveredError(_NO_WEB)
            report = webs.check(site, g, site.push.bearing)
        found[site.member] = merged([found[site.member], report])
    return found


def unstiffened_webs(
    code: Code, lateral: LateralAnalysis, analysis: CaseAnalysis
) -> Iterator[tuple[int | None, Check]]:
    """Yield the checks on a trial bearing at each other force, with its node if it has one."""
    webs = _Webs(code, lateral, analysis)
    for site in WebForces(lateral, analysis.state).every():
        g = girder_at(lateral.structure, site.member, site.at)
        if site.push.bearing is None and g:
            with suppress(NotCoveredError):  # the checks of its section have said so
                for check in webs.check(site, g, _TRIAL_BEARING * g.d.value).checks:
                    yield site.node, check
