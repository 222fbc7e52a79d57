"""What `state` adds where loads vary: the elastic envelopes."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np

from plasticalc.api.arrangement_report import arrangement_of
from plasticalc.api.frame_report import FrameReport
from plasticalc.api.results.varying import Envelope, Range
from plasticalc.frames.limit.strength import Strength
from plasticalc.frames.model.arrangements import arranged
from plasticalc.frames.model.loads import Action
from plasticalc.frames.varying.envelope_program import EnvelopeProgram
from plasticalc.frames.varying.envelopes import Band, band, greatest_by_member
from plasticalc.frames.varying.governing import governing_limit
from plasticalc.frames.varying.limits import Limits
from plasticalc.frames.varying.movements import movement_ranges
from plasticalc.frames.varying.shakedown import elastic_domains
from plasticalc.numerics.tolerances import AGREEMENT, NEGLIGIBLE

T = TypeVar("T")


class Enveloped(NamedTuple):
    """`actions` are those of the arrangement that brings a section nearest to yield."""

    actions: Sequence[Action]
    fields: dict[str, Any]
    bands: dict[str, Band]
    warnings: list[str]
    is_above_collapse: bool = False


def _ranges(least: Mapping[str, T], greatest: Mapping[str, T]) -> dict[str, Range[T]]:
    return {name: Range(own, greatest[name]) for name, own in least.items()}


def enveloped(report: FrameReport, actions: Sequence[Action], factor: float) -> Enveloped:
    """Return the elastic envelopes, with a warning if they pass the plastic strength."""
    structure, out = report.structure, report.system.out
    (domain,) = elastic_domains(structure, [actions])
    limits = Limits(Strength(domain.spans, axial=False), 1.0)
    peaks = EnvelopeProgram(limits, [domain], factor).survey(-np.inf)
    warnings, is_above_collapse = [], False
    if peaks and peaks[0].excess > NEGLIGIBLE:
        most = governing_limit(structure, actions).limit.load_factor
        if is_above_collapse := factor > most * (1 + AGREEMENT):
            warnings.append(
                f"the load factor {factor:g} is above collapse, which is at {most:.8g}; all these "
                "results are elastic, and the structure cannot carry them"
            )
        else:
            warnings.append(
                f"the envelopes are elastic, but they reach {1 + peaks[0].excess:.3g} times the "
                "plastic strength, so hinges form and change them: see `shakedown`"
            )
    columns = {}
    for force, quantity in (("m", "moment"), ("v", "force"), ("n", "force")):
        for end, sign in (("max", 1.0), ("min", -1.0)):
            values = sign * greatest_by_member(domain, factor, **{force: sign}).values
            columns[f"{force}_{end}"] = [out(quantity, value) for value in values]
    ranges = movement_ranges(structure, actions, factor)
    for end, values in zip(("min", "max"), ranges.deflections, strict=True):
        columns[f"deflection_{end}"] = [out("length", value) for value in values]
    worst = (
        peaks[0].arrangement if peaks else greatest_by_member(domain, factor, n=1).arrangements[0]
    )
    fields = {
        "arrangement": arrangement_of(structure, actions, worst, report.system),
        "envelope": {
            member.name: Envelope(**{key: column[k] for key, column in columns.items()})
            for k, member in enumerate(structure.members)
        },
        "reaction_envelope": _ranges(*map(report.reactions, ranges.reactions)),
        "displacement_envelope": _ranges(*map(report.displacements, ranges.displacements)),
    }
    bands = {force: band([domain], factor, force) for force in "mvn"}
    return Enveloped(
        arranged(structure, actions, worst), fields, bands, warnings, is_above_collapse
    )
