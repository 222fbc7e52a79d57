"""6.3.3 with Annex B. As in the code, y here is the major axis and z the minor."""

from collections.abc import Iterator
from typing import NamedTuple

from plasticalc.codes.en1993.cross_sections import modulus
from plasticalc.codes.en1993.effective_sections import effective_area
from plasticalc.codes.en1993.members import Mode, flexural_mode, torsional_mode
from plasticalc.codes.loading import BeamColumn, Flexure
from plasticalc.codes.records import Check
from plasticalc.codes.shared_rules import LEAST_CM
from plasticalc.codes.terms import ONE, ZERO, Term, given, greatest, least, total


class _Axis(NamedTuple):
    slenderness: Term
    n: Term  # NEd / (χ NRk / γM1)


def k_major(y: _Axis, cm: Term, is_plastic: bool) -> Term:
    """kyy, Table B.1."""
    growth = least(y.slenderness - 0.2, 0.8) if is_plastic else least(0.6 * y.slenderness, 0.6)
    return (cm * (1 + growth * y.n)).named("kyy")


def k_minor(z: _Axis, cm: Term, is_plastic: bool, is_open: bool) -> Term:
    """kzz, Table B.1."""
    if not is_plastic:
        growth = least(0.6 * z.slenderness, 0.6)
    elif is_open:
        growth = least(2 * z.slenderness - 0.6, 1.4)
    else:
        growth = least(z.slenderness - 0.2, 0.8)
    return (cm * (1 + growth * z.n)).named("kzz")


def k_twisting(z: _Axis, cm_lt: Term, is_plastic: bool) -> Term:
    """kzy, Table B.2, for a member that can twist."""
    relief = (0.1 if is_plastic else 0.05) * least(z.slenderness, 1) * z.n / (cm_lt - 0.25)
    k = least(0.6 + z.slenderness, 1 - relief) if is_plastic and z.slenderness < 0.4 else 1 - relief
    return greatest(k, 0).named("kzy")


def _axes(member: BeamColumn, gamma: Term) -> tuple[_Axis, _Axis]:
    """Twisting counts with the minor axis, and in a channel with the major too, which it joins."""
    column, g = member.column, member.column.major
    area = effective_area(g) if member.rank == 3 and member.compression else g.area
    twisting = torsional_mode(column, area)
    axes = []
    for girder, twists in ((column.major, g.shape == "channel"), (column.minor, True)):
        own = flexural_mode(column, girder, area) or Mode(slenderness=ZERO, chi=ONE)
        chi = least(own.chi, twisting.chi) if twisting and twists else own.chi
        n = member.compression / (chi * area * g.fy / gamma)
        axes.append(_Axis(own.slenderness, n.named(f"n_{girder.axis}")))
    return axes[0], axes[1]


def _ratio(member: BeamColumn, own: Flexure | None, gamma: Term) -> Term:
    """MEd / (χLT MRk / γM1)."""
    if own is None:
        return ZERO
    limit = modulus(own.girder, member.rank) * own.girder.fy / gamma
    if own is member.major and member.can_twist:
        limit = least(limit, own.member)
    return (own.moment / limit).named(f"m_{own.girder.axis}")


def member_interaction(member: BeamColumn, gamma: Term) -> Iterator[Check]:
    """(6.61) and (6.62). Tension is taken as no help."""
    if not member.can_buckle:
        return
    g, is_plastic = member.column.major, member.rank < 2
    y, z = _axes(member, gamma)
    kyy = k_major(y, member.cm(g), is_plastic)
    kzz = k_minor(z, member.cm(member.column.minor), is_plastic, g.is_open)
    kyz = (0.6 * kzz if is_plastic else kzz).named("kyz")
    is_free = member.can_twist or member.column.length_torsion > 0
    if is_free and g.can_buckle_sideways and (g.is_open or g.is_solid):
        cm_lt = given("CmLT", max(member.bracing.cm_lateral, LEAST_CM))
        kzy = k_twisting(z, cm_lt, is_plastic) if member.compression else ONE
    else:
        kzy = ((0.6 if is_plastic else 0.8) * kyy).named("kzy")
    major, minor = _ratio(member, member.major, gamma), _ratio(member, member.minor, gamma)

    def ratios(n: Term, on_major: Term, on_minor: Term) -> Term:
        return total([n, *(k * m for k, m in ((on_major, major), (on_minor, minor)) if m)])

    yield member.check(ratios(y.n, kyy, kyz), "6.3.3 (6.61)")
    if not member.is_held_by_hinge_rules:
        yield member.check(ratios(z.n, kzy, kzz), "6.3.3 (6.62)")
