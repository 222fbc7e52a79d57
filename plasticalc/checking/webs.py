"""The webs of a structure, where forces bear on them."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations
from typing import NamedTuple

from plasticalc.checking.analysis.forces import CaseAnalysis
from plasticalc.checking.lateral.bays import SIDES
from plasticalc.checking.lateral.out_of_plane import LateralAnalysis
from plasticalc.checking.sections.haunches import section_steps
from plasticalc.codes.base import Code
from plasticalc.codes.checks import Check, Kind, MemberReport, NotCoveredError, Resistance, compare
from plasticalc.codes.loading import PatchLoad
from plasticalc.codes.shapes.description import girder_of
from plasticalc.codes.shapes.girder import Girder
from plasticalc.codes.shared_rules import is_hollow
from plasticalc.codes.terms import given
from plasticalc.frames.elastic.lateral_supports import is_at_an_angle
from plasticalc.frames.model.loads import Action, NodeLoad, PointLoad
from plasticalc.frames.model.members import STIFFENED, Bearing
from plasticalc.frames.model.structure import MemberEnd, Structure
from plasticalc.frames.model.topology import is_column
from plasticalc.numerics.tolerances import NEGLIGIBLE, SAME_PLACE

_TRIAL_BEARING = 0.25  # of the depth
_AT_A_HINGE = 0.1  # of the shear strength: EN 1993-1-1 5.6(2)b and IS 800 4.5.2.2
_NO_WEB = "bearing, other than on the web of an I section, a channel or a welded box"


class _Push(NamedTuple):
    """The loads at one place, or a reaction, in global axes."""

    fx: float
    fy: float
    bearing: Bearing
    is_reaction: bool = False


class _LoadedWeb(NamedTuple):
    """A force across a member."""

    member: int
    at: float
    force: float
    push: _Push
    is_through: bool = False
    node: int | None = None
    spread: float = 0.0  # between the outer loads of a close group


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


def _together(loads: Sequence[NodeLoad | PointLoad | _Push]) -> _Push:
    stated = [load.bearing for load in loads if load.bearing is not None]
    bearing = STIFFENED if STIFFENED in stated else min(stated, default=None)
    return _Push(sum(load.fx for load in loads), sum(load.fy for load in loads), bearing)


class Webs:
    """The webs of one case, at its design loads."""

    def __init__(self, code: Code, lateral: LateralAnalysis, analysis: CaseAnalysis) -> None:
        self._code, self._lateral, self._analysis = code, lateral, analysis
        self._structure, self._lines = lateral.structure, lateral.lines
        self._diagrams = analysis.state.stages[-1]

    def _across(self, member: int, push: _Push) -> float:
        cos, sin = self._lateral.frame.direction(member)
        return abs(push.fy * cos - push.fx * sin)

    def _is_connection(self, node: int) -> bool:
        """Return whether forces enter at a joint, a built-in end or a column's end."""
        ends, support = self._lines.ends_at[node], self._structure.supports.get(node)
        if len(ends) != 1:
            return any(is_at_an_angle(self._structure, *pair) for pair in combinations(ends, 2))
        return is_column(self._structure.chord(ends[0][0])) or bool(support and support.rz)

    def _at_node(self, node: int, pushes: Sequence[_Push]) -> Iterator[_LoadedWeb]:
        if any(push.bearing == STIFFENED for push in pushes):
            return
        ends, is_connection = self._lines.ends_at[node], self._is_connection(node)
        for push in pushes:
            if is_connection and push.bearing is None:
                continue
            for member, end in ends:
                force = self._across(member, push)
                if push.is_reaction and ends[1:] and not self._lines.is_continuous((member, end)):
                    force = abs(self._diagrams.at(*self._diagrams.cuts.end_point(member, end)).v)
                at = end * self._structure.length(member)
                is_through = bool(pushes[1:]) and all(self._across(member, p) for p in pushes)
                yield _LoadedWeb(member, at, force, push, is_through, node)

    def _sites(self) -> Iterator[_LoadedWeb]:
        structure = self._structure
        in_spans: dict[tuple[int, int], list[PointLoad]] = {}
        at_nodes: dict[int, list[NodeLoad | PointLoad]] = {}
        for load in self._lateral.actions:
            if isinstance(load, NodeLoad):
                at_nodes.setdefault(load.node, []).append(load)
            elif isinstance(load, PointLoad):
                if (node := structure.node_at(load.member, load.at)) is not None:
                    at_nodes.setdefault(node, []).append(load)
                else:
                    place = round(load.at / (SAME_PLACE * structure.length(load.member)))
                    in_spans.setdefault((load.member, place), []).append(load)
        for (member, _), loads in in_spans.items():
            if (push := _together(loads)).bearing != STIFFENED:
                yield _LoadedWeb(member, loads[0].at, self._across(member, push), push)
        for node in sorted({*at_nodes, *structure.supports}):
            pushes = [_together(at_nodes[node])] if node in at_nodes else []
            if support := structure.supports.get(node):
                fx, fy, _ = self._analysis.state.reactions[node].tolist()
                pushes.append(_Push(fx, fy, support.bearing, is_reaction=True))
            yield from self._at_node(node, pushes)

    def _web_beyond(self, end: MemberEnd, enough: float) -> float:
        """Return how far a web runs on past a member's end, if that is not `enough`."""
        length = 0.0
        while length < enough and self._lines.is_continuous(end):
            member, entry = self._lines.partners[end]
            length += self._structure.length(member)
            end = member, 1 - entry
        return length

    def _sideways(self, site: _LoadedWeb) -> tuple[float, bool]:
        """Return the longer unbraced length at a force, and whether its flange cannot turn."""
        member = self._structure.members[site.member]
        if site.push.is_reaction or member.is_silent_on_restraint:
            return 0.0, True
        if member.restraints is None:
            return member.unbraced_length or 0.0, not member.unbraced_length
        line = self._lines.line_of(site.member)
        at = self._lines.placed(site.member).on_line(site.at)
        is_sheeted = any(flange.continuous for flange in member.restraints)
        if all(self._lateral.layout.is_held(line, side, at) for side in SIDES):
            return 0.0, is_sheeted
        bays = (bay for side in SIDES for bay in self._lateral.layout.bays(line, side))
        return max(bay.length for bay in bays if bay.start <= at <= bay.end), is_sheeted

    def _patch(self, site: _LoadedWeb, g: Girder, bearing: float) -> PatchLoad:
        member, at, enough = site.member, site.at, 2 * g.d.value
        before = at + self._web_beyond((member, 0), enough)
        after = self._structure.length(member) - at + self._web_beyond((member, 1), enough)
        free_length, is_flange_fixed = self._sideways(site)
        return PatchLoad(
            force=given("F", site.force, "force"),
            length=given("ss", max(bearing, site.spread), "size"),
            to_end=min(before, after),
            is_through=site.is_through,
            is_flange_fixed=is_flange_fixed,
            free_length=free_length,
            moment=self._diagrams.moment(member, at),
            axial=self._diagrams.at(*self._diagrams.cuts.locate(member, at)).n,
        )

    def _checks(self, site: _LoadedWeb, g: Girder, bearing: float) -> Iterator[Check]:
        code, patch = self._code, self._patch(site, g, bearing)
        checks = list(code.web_checks(g, patch))
        hinges = (
            hinge for hinge in self._analysis.forces.hinges_in(site.member) if not hinge.axial
        )
        if any(abs(hinge.at - site.at) <= g.d.value / 2 for hinge in hinges):
            limit = Resistance(_AT_A_HINGE * code.shear(g).term, code.hinge_stiffener_clause)
            name = "force on a hinge with no stiffeners"
            checks.append(compare(Kind.HINGE_STIFFENERS, name, patch.force, limit))
        name = self._structure.members[site.member].name
        return (check._replace(member=name, stretch=(site.at,) * 2) for check in checks)

    def _close_groups(self, sites: Sequence[_LoadedWeb]) -> Iterator[_LoadedWeb]:
        """Yield the total of each run of loads on a member that lies within its depth."""
        loads = sorted((s for s in sites if not s.push.is_reaction), key=lambda s: (s.member, s.at))
        for start, first in enumerate(loads):
            g, pushes = girder_at(self._structure, first.member, first.at), [first.push]
            for last in loads[start + 1 :]:
                spread = last.at - first.at
                if g is None or last.member != first.member or spread > g.d.value:
                    break
                pushes.append(last.push)
                total = _together(pushes)
                force = self._across(first.member, total)
                yield _LoadedWeb(first.member, first.at + spread / 2, force, total, spread=spread)

    def _loaded_sites(self) -> Iterator[_LoadedWeb]:
        sites = list(self._sites())
        for site in (*sites, *self._close_groups(sites)):
            squash = self._structure.members[site.member].capacity.np
            if math.isfinite(squash) and site.force > NEGLIGIBLE * squash:
                yield site

    def as_given(self) -> Iterator[tuple[int, MemberReport]]:
        """Yield the checks at each force whose stiff length is given, with the member."""
        for site in self._loaded_sites():
            if site.push.bearing is None:
                continue
            g = girder_at(self._structure, site.member, site.at)
            with (report := MemberReport()).unless_uncovered():
                if g is None or is_hollow(g):  # a rounded corner bends under the force
                    raise NotCoveredError(_NO_WEB)
                report.checks += self._checks(site, g, site.push.bearing)
            yield site.member, report

    def unstiffened(self) -> Iterator[tuple[int | None, Check]]:
        """Yield the checks on a trial bearing at each other force, with its node if it has one."""
        for site in self._loaded_sites():
            g = girder_at(self._structure, site.member, site.at)
            if site.push.bearing is None and g:
                with suppress(NotCoveredError):  # the checks of its section have said so
                    for check in self._checks(site, g, _TRIAL_BEARING * g.d.value):
                        yield site.node, check


def has_bearing_lengths(structure: Structure, actions: Sequence[Action]) -> bool:
    """Return whether any load or support has its stiff length given."""
    loads = (load for load in actions if isinstance(load, NodeLoad | PointLoad))
    bearings = {
        *(load.bearing for load in loads),
        *(s.bearing for s in structure.supports.values()),
    }
    return bool(bearings - {None, STIFFENED})
