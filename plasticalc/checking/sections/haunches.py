"""The cross-sections along a haunch or a taper."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from plasticalc.frames.model.members import Capacity, Haunch
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.model.taper import Taper
from plasticalc.frames.statics.segments import Diagrams
from plasticalc.numerics.arrays import Floats
from plasticalc.sections.section import Section, standard_section

_STEPS, _FINE_STEPS = 8, 64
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


def tee_flange(plain: Section, haunch: Haunch) -> tuple[float, float]:
    """Return the width and the thickness of a haunch's own flange."""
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
        _, flange = tee_flange(section, haunch)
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
            b, tf = tee_flange(plain, haunch)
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
