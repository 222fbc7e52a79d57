"""The check of a cross-section within a haunch, which has three flanges and two webs."""

import math
from functools import cached_property, lru_cache
from typing import NamedTuple

from plasticalc.checking.sections.haunches import HaunchStation, tee_flange
from plasticalc.codes.base import Code
from plasticalc.codes.checks import (
    COMPACT,
    Kind,
    MemberReport,
    NotCoveredError,
    Resistance,
    compare,
    unity,
)
from plasticalc.codes.en1993.classification import epsilon, web_limits
from plasticalc.codes.shapes.description import girder_of, girders_of
from plasticalc.codes.shapes.girder import Girder
from plasticalc.codes.shared_rules import plate
from plasticalc.codes.terms import ONE, ZERO, Term, given, subscript_of
from plasticalc.frames.model.members import Capacity
from plasticalc.frames.model.taper import Taper
from plasticalc.frames.statics.segments import SectionForces
from plasticalc.numerics.tolerances import ADEQUATE, SLIVER
from plasticalc.sections.section import Section, standard_section
from plasticalc.sections.shapes import Form

_CLAUSE = "EN 1993-1-1 6.2.1(7)"
_HIGH_SHEAR = 0.5  # of a web's strength


class _Web(NamedTuple):
    """A web lies between these distances from the haunch's own face."""

    name: str
    near: float
    far: float
    girder: Girder  # an I section with this web

    @property
    def area(self) -> float:
        return self.girder.d.value * self.girder.tw.value


class _PlainStrength(NamedTuple):
    is_compact: bool  # in its flanges
    share_of_mp: float
    share_of_my: float


@lru_cache(maxsize=1024)
def _plain_strength(code: Code, section: Section) -> _PlainStrength:
    classes = {g: code.plates(g, 0.0)[0].section_class for g in girders_of(section)}
    moment = min(code.moment(g, section_class).value for g, section_class in classes.items())
    is_compact = max(classes.values()) <= COMPACT
    return _PlainStrength(is_compact, moment / section.x.mp, moment / section.x.my)


@lru_cache(maxsize=4096)
def _shear_strength(code: Code, web: Girder) -> Resistance:
    return code.shear(web)


class HaunchSection:
    """One cross-section, to be checked under forces that act together."""

    def __init__(self, code: Code, taper: Taper, plain: Capacity, station: HaunchStation) -> None:
        haunch = station.haunch
        assert haunch
        self._code, self._station, self._on_top = code, station, haunch.on_top
        self._capacity = taper.capacity_at(plain, station.at)
        self._sources = {station.plain, haunch.cut_from or station.plain}
        self._webs = _webs(station)

    def _from_face(self, height: float) -> float:
        assert self._capacity.section
        x = self._capacity.section.x
        return x.top - height if self._on_top else height - x.bottom

    def _stresses(self, web: _Web, forces: SectionForces) -> tuple[float, float, float]:
        """The web's greatest elastic compression, its ψ, and the share compressed when plastic."""
        assert self._capacity.section
        x, g = self._capacity.section.x, web.girder
        centroid, pna = map(self._from_face, (x.centroid, x.pna))
        moment = forces.m if self._on_top else -forces.m  # that compresses the haunch's flange
        edges = [
            moment * (centroid - z) / x.outline_i - forces.n / x.area for z in (web.near, web.far)
        ]
        shift = max(-forces.n, 0.0) / (2 * g.tw.value * g.fy.value)
        depth = pna + shift - web.near if moment > 0 else web.far - pna + shift
        alpha = min(max(depth / (web.far - web.near), SLIVER), 1.0)
        return max(edges), min(edges) / max(edges) if max(edges) > 0 else 0.0, alpha

    def _class_webs(self, forces: SectionForces, report: MemberReport) -> bool:
        """Return whether both are class 1 or 2. A class 4 web has its stress limited,
        by 5.5.2(9).
        """
        is_plastic = True
        for web in self._webs:
            stress, psi, alpha = self._stresses(web, forces)
            if stress <= 0:
                continue
            g = web.girder
            limits = web_limits(given("α", alpha), given("ψ", psi))
            ratio = given("c", web.far - web.near, "size") / g.tw
            web_plate = plate(g, subscript_of(web.name), ratio, limits, epsilon(g))
            is_plastic &= web_plate.is_compact
            report.conditions.append(
                compare(
                    Kind.CLASS,
                    f"{web.name} slenderness",
                    web_plate.ratio,
                    Resistance(web_plate.limit, "Table 5.2"),
                )
            )
            if web_plate.is_slender:
                most = self._code.bending_factor * g.fy * (web_plate.limit / web_plate.ratio) ** 2
                limit = Resistance(most.named("σ_limit", "stress"), "EN 1993-1-1 5.5.2(9)")
                name = f"buckling of the {web.name}"
                report.checks.append(
                    compare(Kind.HAUNCH, name, given("σ", stress, "stress"), limit)
                )
        return is_plastic

    def _check_shear(self, forces: SectionForces, report: MemberReport) -> Term:
        """Check each web for its share of the shear, and return the share of the section that is
        left.
        """
        areas = [web.area for web in self._webs]
        uses = [ZERO]
        for web, area in zip(self._webs, areas, strict=True):
            shear = given("V", abs(forces.v), "force") * given("web_share", area / sum(areas))
            limit = _shear_strength(self._code, web.girder)
            name = f"shear in the {web.name}"
            report.checks.append(compare(Kind.SHEAR, name, shear.named("V_web", "force"), limit))
            uses.append(shear / limit.term)
        if not _HIGH_SHEAR < (use := max(uses)).value <= 1:
            return ONE
        assert self._capacity.section
        webs = given("Aw_over_A", min(sum(areas) / self._capacity.section.x.area, 0.9))
        return (1 - (2 * use - 1) ** 2 * webs).named("k_shear")

    def _moment_strength(self, has_plastic_webs: bool) -> Term:
        """The code's share of the plain section's strength allows for flanges and factors."""
        code, capacity = self._code, self._capacity
        plains = [_plain_strength(code, source) for source in self._sources]
        if has_plastic_webs and all(plain.is_compact for plain in plains):
            share = min(plain.share_of_mp for plain in plains)
            nominal = given("Mpl", capacity.mp, "moment")
        else:
            share = min(plain.share_of_my for plain in plains)
            nominal = given("Mel", capacity.my or 0.0, "moment")
        return (given("k_M", min(share, code.bending_factor)) * nominal).named("M_Rd", "moment")

    def check(self, forces: SectionForces) -> MemberReport:
        report = MemberReport()
        with report.unless_uncovered():
            left = self._check_shear(forces, report)
            moment = self._moment_strength(self._class_webs(forces, report))
            squash = given("k_N", self._code.axial_factor) * given(
                "Npl", self._capacity.np, "force"
            )
            ratios = given("N", abs(forces.n), "force") / squash.named("N_Rd", "force")
            ratios += given("M_x", abs(forces.m), "moment") / moment
            name = "haunch under axial force and bending"
            report.checks.append(
                unity(Kind.HAUNCH, name, ratios if left is ONE else ratios / left, _CLAUSE)
            )
        return report

    @cached_property
    def _least_strengths(self) -> SectionForces:
        """Return strengths that hold for any class, with each web as if evenly compressed."""
        code, capacity = self._code, self._capacity
        assert capacity.section
        x = capacity.section.x
        moment = min(self._moment_strength(is_plastic).value for is_plastic in (False, True))
        axial, shear = code.axial_factor * capacity.np, math.inf
        area = sum(web.area for web in self._webs)
        for web in self._webs:
            g = web.girder
            limit = web_limits(ONE, ONE)[-1].value * epsilon(g).value
            share = min(limit * g.tw.value / (web.far - web.near), 1.0) ** 2
            stress = code.bending_factor * g.fy.value * share
            reach = max(abs(self._from_face(x.centroid) - z) for z in (web.near, web.far))
            moment = min(moment, stress * x.outline_i / reach)
            axial = min(axial, stress * x.area)
            shear = min(shear, _shear_strength(code, g).term.value * area / web.area)
        return SectionForces(axial, shear, moment)

    def ceiling(self, forces: SectionForces) -> float:
        """Return a bound on the ratios of those checks. It may be infinite."""
        try:
            least = self._least_strengths
        except NotCoveredError:
            return math.inf
        if (shear := abs(forces.v) / least.v) > _HIGH_SHEAR:
            return math.inf
        return ADEQUATE * max(abs(forces.n) / least.n + abs(forces.m) / least.m, shear)


haunch_section = lru_cache(maxsize=4096)(HaunchSection)


def _webs(station: HaunchStation) -> list[_Web]:
    plain, haunch, added = station.plain, station.haunch, station.added
    assert haunch
    g = girder_of(plain, sagging=haunch.on_top)
    cut = haunch.cut_from or plain
    edge = added + g.tf.value + g.r.value
    b, tf = tee_flange(plain, haunch)
    webs = [_Web("rafter's web", edge, edge + g.flat_web.value, g)]
    if added > tf * (1 + SLIVER):
        assert cut.form
        form = Form("i", added + tf, b, cut.form.tw, tf, b_bottom=b, tf_bottom=tf)
        webs.append(
            _Web("haunch's web", tf, added, girder_of(standard_section(form, cut.parts[0].steel)))
        )
    return webs
