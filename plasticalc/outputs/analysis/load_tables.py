"""A model's load cases and combinations, as a report gives them."""

from collections.abc import Iterator, Sequence

from plasticalc.frames.model.loads import Action, Imposed, Pattern, SelfWeight, Train, loaded_frame
from plasticalc.frames.model.structure import Structure
from plasticalc.outputs.analysis.structure_tables import loads_table
from plasticalc.outputs.document.blocks import Table, TableRow, input_table, labelled
from plasticalc.results.base import JobDetails
from plasticalc.sections.materials import GRAVITY
from plasticalc.units import NONE, System
from plasticalc.wording import figure, listing


def _axle_rows(structure: Structure, train: Train, system: System) -> Iterator[TableRow]:
    track = listing(structure.members[member].name for member, _ in train.track)
    for number, (force, offset) in enumerate(zip(train.forces, train.offsets, strict=True), 1):
        note = f"moving axle {number}"
        if offset:
            note += f", {system.text('length', offset)} behind the first"
        if train.constant:
            note += ", constant"
        size = figure(system.out("force", force))
        yield [track, "anywhere", "fy", size, system.symbols["force"], note]


def _rows(structure: Structure, action: Action, system: System) -> Iterator[TableRow]:
    notes = ["constant"] if action.constant and not isinstance(action, Imposed) else []
    if isinstance(action, SelfWeight):
        times = action.gravity / (1.0 if system is NONE else GRAVITY)
        yield ["all", "", "self-weight", figure(times), "times", ", ".join(notes)]
    elif isinstance(action, Train):
        yield from _axle_rows(structure, action, system)
    else:
        if isinstance(action, Pattern):
            notes.append("either way" if action.least else "present or absent")
        frame = loaded_frame(structure, action.loads if isinstance(action, Pattern) else [action])
        for *cells, noted in loads_table(frame, system).rows:
            yield [*cells, ", ".join(dict.fromkeys(filter(None, [*noted.split(", "), *notes])))]


def _case_rows(structure: Structure, actions: Sequence[Action], system: System) -> list[TableRow]:
    """Return a case's rows, with the places that carry the same load named together."""
    alike: dict[tuple[str, ...], list[list[str]]] = {}
    for action in actions:
        for place, *cells in _rows(structure, action, system):
            sharing = alike.setdefault(tuple(cells), [])
            # A load that is given twice acts twice, so it gets a second row.
            if (names := next((names for names in sharing if place not in names), None)) is None:
                sharing.append([place])
            else:
                names.append(place)
    return [
        [", ".join(names).replace(", node ", ", "), *cells]
        for cells, sharing in alike.items()
        for names in sharing
    ]


def case_table(details: JobDetails, structure: Structure, system: System) -> Table:
    """Return the table of the load cases as they were given, before any factor."""
    rows = [
        [name or "-" if number == 0 else "", *row]
        for name, actions in details.cases.items()
        for number, row in enumerate(_case_rows(structure, actions, system))
    ]
    header = ["Case", "On", labelled("At", system.symbols["length"]), "Load", "Size", "", ""]
    table = input_table("loads, before any factor", "<<><><<", header, rows)
    return table if any(details.cases) else table.without("Case")


def brief_table(details: JobDetails) -> Table:
    """Return the model's own values, as they are written in it."""
    return Table("As the model gives it", "<<", ["", ""], list(details.brief.entries.items()))


def written_case_table(details: JobDetails) -> Table:
    """Return each load case as it is written, with its kind and its ψ factors."""
    rows = [
        [name or "-", case.kind, ", ".join(map(figure, case.psi)), "; ".join(case.loads)]
        for name, case in details.brief.cases.items()
    ]
    header = ["Case", "Kind", "ψ0, ψ1, ψ2", "Loads, with y up"]
    blank = (title for k, title in enumerate(header) if not any(row[k] for row in rows))
    return Table("Load cases, as the model gives them", "<<<<", header, rows).without(*blank)


def factor_cells(details: JobDetails, combination: str | None) -> list[str]:
    """Return the factor on each named case in one combination."""
    factors = details.factors.get(combination or "", {})
    return [figure(factors[case], 6) if case in factors else "" for case in details.cases if case]


def factor_table(details: JobDetails, combinations: Sequence[str]) -> Iterator[Table]:
    """Yield each case's factor in these combinations, if there are any."""
    cases = [name for name in details.cases if name]
    if rows := [[name, *factor_cells(details, name)] for name in combinations]:
        title = "Combinations: the factor on each case"
        yield Table(title, "<" + ">" * len(cases), ["Combination", *cases], rows)
