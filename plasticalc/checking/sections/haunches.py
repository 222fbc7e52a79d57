"""The cross-sections along a haunch or a taper, and the check of one with three flanges."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from plasticalc.codes.base import Code
from plasticalc.codes.checks import COMPACT, Kind, MemberReport, Resistance, compare, unity
from plasticalc.codes.en1993.classification import epsilon, web_limits
from plasticalc.codes.shapes.description import girder_of, girders_of
from plasticalc.codes.shapes.girder import Girder
from plasticalc.codes.shared_rules import plate
from plasticalc.codes.terms import ONE, ZERO, Term, given, subscript_of
from plasticalc.frames.model.members import Capacity, Haunch
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.model.taper import Taper
from plasticalc.frames.statics.segments import Diagrams, SectionForces
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.tolerances import SLIVER
from plasticalc.sections.section import Section, standard_section
from plasticalc.sections.shapes import Form

_STEPS, _FINE_STEPS = 8, 64
_CLAUSE = "EN 1993-1-1 6.2.1(7)"
ASSUMPTION = (
    "The two webs of a haunch are classified separately, by EN 1993-1-1 Table 5.2 under any code. "
    "Its middle flange is ignored for buckling. No hinge may form within a haunch or a taper."
)


class HaunchStation(NamedTuple):
    """`equivalent` is the section itself in a taper, and has only two flanges in a haunch."""

    at: float
    plain: Section
    equivalent: Section
    haunch: Haunch | None
    added: float


def _tee_flange(plain: Section, haunch: Haunch) -> tuple[float, float]:
    form = (haunch.cut_from or plain).form
    assert form
    return (form.b, form.tf) if haunch.on_top else (form.b_bottom, form.tf_bottom)


def varying_lengths(structure: Structure, index: int) -> list[tuple[float, float]]:
    """A haunch counts from where its flange is whole. Nearer its toe, it is the plain section."""
    member = structure.members[index]
    length = structure.length(index)
    if member.section_end:
        return [(0.0, structure.haunch_underside(index))]
    section = member.capacity.section
    if not section:
        return []
    found = []
    for haunch in member.haunches:
        _, flange = _tee_flange(section, haunch)
        whole = 1 - flange / haunch.depth(section)
        reach = haunch.length * (whole if whole > 0 else 1.0)
        found.append((length - reach, length) if haunch.end else (0.0, reach))
    return found


@lru_cache(maxsize=4096)
def _station(taper: Taper, haunches: tuple[Haunch, ...], length: float, at: float) -> HaunchStation:
    plain = taper.plain_at(at)
    for haunch in haunches:
        share = 1 - abs(at - haunch.end * length) / haunch.length
        if (added := share * haunch.depth(taper.plain_at(0.0))) > 0:
            form, cut = plain.form, haunch.cut_from or plain
            assert form and cut.form
            b, tf = _tee_flange(plain, haunch)
            form = form._replace(
                d=form.d + added, tw=min(form.tw, cut.form.tw), slope=0, gauge=None
            )
            if haunch.on_top:
                form = form._replace(b=b, tf=tf)
            else:
                form = form._replace(b_bottom=b, tf_bottom=tf)
            steel = min(plain.parts[0].steel, cut.parts[0].steel, key=lambda steel: steel.fy or 0.0)
            return HaunchStation(at, plain, standard_section(form, steel), haunch, added)
    return HaunchStation(at, plain, plain, None, 0.0)


def section_steps(structure: Structure, index: int) -> list[tuple[float, Section]]:
    """Return the sections that buckle, in order. Between one and the next they vary evenly."""
    member = structure.members[index]
    taper, length = structure.taper(index), structure.length(index)
    assert member.capacity.section
    if taper is None:
        return [(0.0, member.capacity.section)]
    lengths = [(0.0, length)] if member.section_end else varying_lengths(structure, index)
    places = {0.0, length, *(abs(h.end * length - h.length) for h in member.haunches)}
    for low, high in lengths:
        places.update(np.linspace(low, high, _STEPS + 1).tolist())
    return [(at, _station(taper, member.haunches, length, at).equivalent) for at in sorted(places)]


@lru_cache(maxsize=1024)
def _samples(
    taper: Taper, plain: Capacity, low: float, high: float, stops: tuple[float, ...]
) -> tuple[list[float], list[float], Floats]:
    """Return even steps along a varying length, Mp at each, and finer steps with the stops."""
    even = np.linspace(low, high, _STEPS + 1).tolist()
    strengths = [taper.capacity_at(plain, at).mp for at in even]
    return even, strengths, np.union1d(np.linspace(low, high, _FINE_STEPS + 1), stops)


def stations(
    structure: Structure, index: int, diagrams: Diagrams, start: float = 0.0, end: float = math.inf
) -> list[HaunchStation]:
    """Return stations at even steps where the section varies, and where it is most heavily bent."""
    taper = structure.taper(index)
    if not taper:
        return []
    member = structure.members[index]
    length = structure.length(index)
    found = []
    for low, high in varying_lengths(structure, index):
        if (first := max(low, start)) >= (last := min(high, end)):
            continue
        even, strengths, fine = _samples(
            taper, member.capacity, low, high, tuple(diagrams.cuts.stops[index])
        )
        fine = fine[(fine >= first) & (fine <= last)]
        places = {first, last, *(at for at in even if first < at < last)}
        if len(fine):
            shares = np.abs(diagrams.moments(index, fine)) / np.interp(fine, even, strengths)
            places.add(float(fine[shares.argmax()]))
        found += [_station(taper, member.haunches, length, at) for at in sorted(places)]
    return found


class _Web(NamedTuple):
    """A web lies between these distances from the haunch's own face."""

    name: str
    near: float
    far: float
    girder: Girder  # an I section with this web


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
    """This is one cross-section under forces that act together."""

    def __init__(
        self, code: Code, structure: Structure, member: int, station: HaunchStation
    ) -> None:
        taper = structure.taper(member)
        haunch = station.haunch
        assert taper and haunch
        self._code, self._station, self._on_top = code, station, haunch.on_top
        self._capacity = taper.capacity_at(structure.members[member].capacity, station.at)
        self._sources = {station.plain, haunch.cut_from or station.plain}
        self._webs = _webs(station)

    def _stresses(self, web: _Web, forces: SectionForces) -> tuple[float, float, float]:
        """The web's greatest elastic compression, its ψ, and the share compressed when plastic."""
        assert self._capacity.section
        x, g = self._capacity.section.x, web.girder
        centroid, pna = (x.top - y if self._on_top else y - x.bottom for y in (x.centroid, x.pna))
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
        areas = [web.girder.d.value * web.girder.tw.value for web in self._webs]
        uses = [ZERO]
        for web, area in zip(self._webs, areas, strict=True):
            shear = given("V", abs(forces.v), "force") * given("web_share", area / sum(areas))
            limit = _shear_strength(self._code, web.girder)
            name = f"shear in the {web.name}"
            report.checks.append(compare(Kind.SHEAR, name, shear.named("V_web", "force"), limit))
            uses.append(shear / limit.term)
        if not 0.5 < (use := max(uses)).value <= 1:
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
        report = MemberReport(assumptions=[ASSUMPTION])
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


@lru_cache(maxsize=4096)
def _webs(station: HaunchStation) -> list[_Web]:
    plain, haunch, added = station.plain, station.haunch, station.added
    assert haunch
    g = girder_of(plain, sagging=haunch.on_top)
    cut = haunch.cut_from or plain
    edge = added + g.tf.value + g.r.value
    b, tf = _tee_flange(plain, haunch)
    webs = [_Web("rafter's web", edge, edge + g.flat_web.value, g)]
    if added > tf * (1 + SLIVER):
        assert cut.form
        form = Form("i", added + tf, b, cut.form.tw, tf, b_bottom=b, tf_bottom=tf)
        webs.append(
            _Web("haunch's web", tf, added, girder_of(standard_section(form, cut.parts[0].steel)))
        )
    return webs
