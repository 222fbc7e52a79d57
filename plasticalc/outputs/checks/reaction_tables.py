"""The reactions that a foundation is designed for."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import astuple
from itertools import product

from plasticalc.outputs.document.blocks import Block, Line, Table, labelled, largest
from plasticalc.results.base import drawing_of
from plasticalc.results.check import FrameCheck, ServiceCheck, StructureCheck
from plasticalc.results.frames import CaseReactions, Reaction
from plasticalc.wording import figure

_Row = tuple[str, str, Reaction]  # a support, and the loads that the reaction is under
_COMPONENTS = {"Fx": "force", "Fy": "force", "Mz": "moment"}
_ROUND_OFF = 100.0  # times the greatest force: what `figure` takes a moment's round-off from


def _table(title: str, loads: str, found: Sequence[_Row], units: Mapping[str, str]) -> Table:
    force = _ROUND_OFF * largest(v for _, _, r in found for v in (r.fx, r.fy))
    rows = [
        [node, name, *(figure(value, beside=force) for value in astuple(reaction))]
        for node, name, reaction in found
    ]
    header = ["Support", loads, *(labelled(name, units[q]) for name, q in _COMPONENTS.items())]
    table = Table(title, "<<>>>", header, rows)
    return table if any(row[-1] != "0" for row in rows) else table.without("Mz")


def case_blocks(
    cases: Sequence[CaseReactions], units: Mapping[str, str], can_be_added: bool
) -> Iterator[Block]:
    """Yield the reactions of each load case."""
    rows: list[_Row] = []
    for node in next((case.sets[0] for case in cases if case.sets), ()):
        for name, sets in cases:
            endings = [""] if len(sets) == 1 else [", least", ", greatest"]
            rows += [
                (node, f"{name or 'all loads'}{ending}", reactions[node])
                for ending, reactions in zip(endings, sets, strict=False)
            ]
    if rows:
        yield _table("Reactions by load case, unfactored", "Case", rows, units)
        adding = (
            "They add up to a combination's reactions only until a hinge forms."
            if can_be_added
            else "They cannot be added, since parts of this structure go slack or lift off."
        )
        yield Line(f"These come from a first-order elastic analysis of each case. {adding}", "note")
    for name, sets in cases:
        if not sets:
            yield Line(f"The load case {name or 'of all loads'} has no elastic result by itself.")


def _extremes(node: str, checks: Iterable[FrameCheck]) -> list[_Row]:
    """Return the sets of reactions in which some component is at its greatest or its least."""
    every = [(node, c.name, found[node]) for c in checks for found in drawing_of(c).reactions]
    force = largest(value for _, _, r in every for value in (r.fx, r.fy))
    rows = []
    for component, sign in product(("fy", "fx", "mz"), (1, -1)):
        sizes = [sign * getattr(reaction, component) for _, _, reaction in every]
        if figure(largest(sizes), beside=_ROUND_OFF * force) != "0":
            # Of those that read alike, one that is already in the table will do.
            tied = [
                row
                for row, size in zip(every, sizes, strict=True)
                if figure(size) == figure(max(sizes))
            ]
            rows.append(next((row for row in tied if row in rows), tied[0]))
    return list(dict.fromkeys(rows or every[:1]))


def combination_blocks(results: Sequence[FrameCheck], full: bool) -> Iterator[Block]:
    """Yield the reactions at the design loads, and then those under service loads."""
    units, supports = results[0].units, results[0].reactions
    if checks := [result for result in results if isinstance(result, StructureCheck)]:
        rows = [row for node in supports for row in _extremes(node, checks)]
        yield _table("Greatest and least reactions at the design loads", "Combination", rows, units)
        note = "The forces in a row act together, and include the imperfections."
        if any(check.arrangement for check in checks):
            note += " Loads that vary are placed for the members, not for the reactions."
        yield Line(note, "note")
    if checks and full:
        rows = [(node, c.name, c.reactions[node]) for node in supports for c in checks]
        yield _table("Reactions under each combination", "Combination", rows, units)
    if service := [result for result in results if isinstance(result, ServiceCheck)]:
        rows = [(node, run.name, run.reactions[node]) for node in supports for run in service]
        yield _table("Reactions in the checks of serviceability", "Service loads", rows, units)
        if any(
            held.nominal_pin for held in drawing_of(service[0]).frame.structure.supports.values()
        ):
            yield Line(
                "Nominal pins have some stiffness here, and in the critical factors.", "note"
            )
