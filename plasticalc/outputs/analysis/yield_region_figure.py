"""The figure of `yield-region`."""

from itertools import pairwise

import numpy as np
from matplotlib.collections import PolyCollection

from plasticalc.frames.paths.history import Zone
from plasticalc.frames.paths.newton.yield_zones import YieldMap
from plasticalc.frames.statics.equilibrium import RZ
from plasticalc.numerics.arrays import Floats
from plasticalc.outputs.document.blocks import amount, heading
from plasticalc.outputs.drawing.diagrams import draw_moments
from plasticalc.outputs.drawing.frame import FrameView
from plasticalc.outputs.drawing.sheet import (
    ALERT,
    INK,
    LONGEST_TITLE,
    STEEL,
    FigureSheet,
    Panel,
    caption,
)
from plasticalc.results.base import drawing_of, lettering_of
from plasticalc.results.state import YieldRegionResult
from plasticalc.units import System
from plasticalc.wording import figure

_DIMENSIONED = 16  # zones


class _Elevation:
    """Members are drawn deeper than they are, and a haunch in proportion."""

    def __init__(self, view: FrameView, panel: Panel, region: YieldMap) -> None:
        self.view, self.panel, self.region = view, panel, region
        self.half = view.unit * (0.25 if view.height else 0.4)

    def faces(self, index: int, at: Floats) -> Floats:
        """Return the bottom and the top, as heights from the axis."""
        member = self.view.structure.members[index]
        half = self.half * (
            0.3 if self.view.height and all(member.released) else 1.0
        )  # a bar is thin
        if member.is_prismatic or member.capacity.section is None:
            return np.outer((-half, half), np.ones(len(at)))
        depth = max(
            section.box.depth
            for section in (member.capacity.section, member.section_end)
            if section
        )
        return np.asarray(self.view.faces(index, at) * 2 * half / depth)

    def band(self, member: int, at: Floats, low: Floats, high: Floats) -> Floats:
        axis = self.view.point(member, at)
        normal = self.view.normals[member]
        return np.vstack([axis + np.outer(low, normal), (axis + np.outer(high, normal))[::-1]])

    def bodies(self) -> None:
        bodies = []
        for member, length in enumerate(self.view.statics.lengths):
            taper = self.view.structure.taper(member)
            at = np.array(taper.corners if taper else (0.0, length))
            bodies.append(self.band(member, at, *self.faces(member, at)))
        self.panel.axes.add_collection(PolyCollection(bodies, facecolors=STEEL, zorder=0))
        self.panel.lines([[*body, body[0]] for body in bodies], INK, self.view.weight / 3, zorder=1)

    def patches(self, zone: Zone, steps: int) -> list[Floats]:
        """Return the yielded steel under the core and over it, at stations that crowd toward the
        peaks.
        """
        shares = (1 - np.cos(np.linspace(0, np.pi, steps))) / 2
        at = np.concatenate(
            [a + shares * (b - a) for a, b in pairwise(self.region.points_in(zone, 1))]
        )
        bottom, top = self.faces(zone.member, at)
        cores = np.array([self.region.core_shares(zone.member, place) for place in at.tolist()]).T
        low, high = bottom + cores * (top - bottom)
        return [self.band(zone.member, at, bottom, low), self.band(zone.member, at, high, top)]

    def dimension(self, zone: Zone, system: System) -> None:
        ends = self.view.point(zone.member, np.array([zone.start, zone.end]))
        normal = self.view.normals[zone.member]
        away = self.half * (
            normal if normal @ self.view.outward(ends.mean(axis=0)) >= 0 else -normal
        )
        self.panel.lines([[end + 1.15 * away, end + 2.1 * away] for end in ends], INK, 0.5)
        self.panel.lines([ends + 1.8 * away], INK, 0.5)
        text = amount(system.out("length", zone.end - zone.start), system.symbols["length"])
        self.panel.label(ends.mean(axis=0) + 1.9 * away, text, away)

    def draw(self, system: System) -> None:
        view, panel, zones = self.view, self.panel, self.region.zones
        panel.as_drawing("Yielded zones (depth not to scale)", 0.1)
        self.bodies()
        drop = 0.0 if view.height else self.half  # pins and rollers stand under a beam
        view.supports(panel, shifts=np.outer(~view.statics.held[:, RZ], (0, -drop)))
        patches = [
            patch for zone in zones for patch in self.patches(zone, 14 if len(zones) <= 40 else 3)
        ]
        panel.axes.add_collection(PolyCollection(patches, facecolors=ALERT, linewidths=0, zorder=2))
        for zone in zones if len(zones) <= _DIMENSIONED else ():
            self.dimension(zone, system)
        view.node_names(panel, drop)


def sheet(result: YieldRegionResult) -> FigureSheet:
    """Return the zones, over the moments that cause them."""
    region = drawing_of(result).region
    view = FrameView(region.structure)
    title = caption(heading(result.title or result.source, result.combination).text, LONGEST_TITLE)
    page = FigureSheet(
        f"{title}: yield at load factor {figure(result.load_factor, 6)}", view.rows(2)
    )
    _Elevation(view, page.panels[0], region).draw(lettering_of(result))
    draw_moments(view, page.panels[1], region.diagrams, lettering_of(result), with_my=True)
    page.aligned = 2
    return page
