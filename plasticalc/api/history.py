"""What `--sequence` adds to a collapse: the events and the displacements."""

from collections.abc import Iterable, Iterator
from typing import Any

from plasticalc.frames.paths import sequence
from plasticalc.frames.paths.sequence import HingeSequence
from plasticalc.results.collapse import Event, History
from plasticalc.results.restating import FrameReport


def events_of(report: FrameReport, events: Iterable[sequence.Event]) -> tuple[Event, ...]:
    """By name, and in the user's units."""
    out = report.system.out
    return tuple(
        Event(
            event="forms" if event.forms else "unloads",
            load_factor=event.load_factor,
            **report.place(event.member, event.at)._asdict(),
            hinge=event.track.number,
            axial=event.track.axial,
            travelled=event.travelled,
            constant_share=event.constant_share,
            deflection_x=out("length", event.deflection[0]),
            deflection_y=out("length", event.deflection[1]),
            sway=out("length", event.sway),
            kind=event.track.place.value,
        )
        for event in events
    )


def sequence_fields(report: FrameReport, found: HingeSequence, factor: float) -> dict[str, Any]:
    """The fields that it fills in the result. `factor` is that of collapse."""
    out = report.system.out
    events = events_of(report, found.events)
    first = events[0].load_factor if events else factor
    history = History(
        agrees=found.agrees,
        first_yield=found.first_yield,
        first_hinge=first,
        reserve_over_first_yield=factor / found.first_yield if found.first_yield else None,
        reserve_over_first_hinge=factor / first if first else None,
        deflection_member=report.structure.members[found.gauge.member].name,
        deflection_at=out("length", found.gauge.at),
        plastic_deformations=tuple(
            out("length" if track.axial else "angle", track.sign * track.flow)
            for track in found.tracks
        ),
    )
    return {
        "sequence": events,
        "history": history,
        "displacements": report.displacements(found.displacements),
    }


def sequence_warnings(found: HingeSequence, factor: float) -> Iterator[str]:
    """Where the sequence is not to be trusted."""
    if not found.agrees:
        yield (
            f"the two methods disagree: the hinge sequence ends at {found.reached:.8g} "
            f"and limit analysis proves {factor:.8g}; do not rely on the sequence"
        )
    elif found.events[-1].travelled:
        yield (
            "collapse is reached only as a hinge travels, along its member or its N-M curve, so "
            "the plastic rotations and deflections at collapse may be far too small"
        )
