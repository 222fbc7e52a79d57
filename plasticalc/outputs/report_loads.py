"""A model's load cases and combinations, as a report lists them."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple

from plasticalc.api.frame_report import loaded_frame
from plasticalc.api.results.base import Brief
from plasticalc.api.results.check import FrameCheck
from plasticalc.frames.model.loads import Action, Pattern, SelfWeight, Settlement, Train
from plasticalc.frames.model.structure import Structure
from plasticalc.outputs.blocks import Block, Cells, Line, Table, labelled, largest
from plasticalc.outputs.pages.structure import loads_table
from plasticalc.outputs.presenter import UNDERSTOOD
from plasticalc.sections.materials import GRAVITY
from plasticalc.units import NONE, System
from plasticalc.wording import figure, listing


def _rows(structure: Structure, action: Action, system: System) -> Iterator[Cells]:
    notes = ["constant"] * (action.constant and not isinstance(action, Settlement))
    if isinstance(action, SelfWeight):
        times = action.gravity / (1.0 if system is NONE else GRAVITY)
        yield ["all", "", "self-weight", figure(times), "times", ", ".join(notes)]
    elif isinstance(action, Train):
        track = listing(structure.members[member].name for member, _ in action.track)
        for force, offset in zip(action.forces, action.offsets, strict=True):
            sizes = (
                figure(system.out("length", offset), 6),
                "fy",
                figure(system.out("force", force), 6),
            )
            yield [track, *sizes, system.symbols["force"], ", ".join([*notes, "moving axle"])]
    else:
        if isinstance(action, Pattern):
            notes.append("either way" if action.least else "present or absent")
        frame = loaded_frame(structure, action.loads if isinstance(action, Pattern) else [action])
        for *cells, own in loads_table(frame, system).rows:
            yield [*cells, ", ".join(dict.fromkeys(filter(None, [*own.split(", "), *notes])))]


def case_tables(brief: Brief, structure: Structure, system: System) -> Iterator[Table]:
    """As given, before any factor."""
    header = ["On", labelled("At", system.symbols["length"]), "Load", "Size", "", ""]
    for name, actions in brief.cases.items():
        rows = [row for action in actions for row in _rows(structure, action, system)]
        yield Table(
            f"{UNDERSTOOD}: {f'load case {name}' if name else 'loads'}", "<><><<", header, rows
        )


def combination_table(brief: Brief) -> Iterator[Table]:
    """Each case's factor in each combination, and in each set of service loads."""
    cases = [name for name in brief.cases if name]
    rows = [
        [name, *(figure(factors[case], 6) if case in factors else "" for case in cases)]
        for name, factors in brief.factors.items()
    ]
    if rows:
        yield Table(
            "Combinations: the factor on each case", "<" + ">" * len(cases), ["", *cases], rows
        )


def reaction_table(results: Sequence[FrameCheck]) -> Iterator[Block]:
    """For the foundations."""
    units = results[0].units
    force = largest(v for own in results for r in own.reactions.values() for v in (r.fx, r.fy))
    rows = [
        [node, own.name, *(figure(v, beside=100 * force) for v in astuple(own.reactions[node]))]
        for node in results[0].reactions
        for own in results
    ]
    header = [
        labelled(name, units[q]) for name, q in (("Fx", "force"), ("Fy", "force"), ("Mz", "moment"))
    ]
    yield Table("Reactions on the structure", "<<>>>", ["Node", "Combination", *header], rows)
    yield Line(
        "Each is of the case in which a member is worst, with its notional loads. Where "
        "loads vary, `plasticalc state` gives the range of each reaction.",
        "note",
    )
