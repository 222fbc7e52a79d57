"""A structure and its loads as they were understood."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from plasticalc.frames.model.loads import LoadedFrame
from plasticalc.frames.model.members import Capacity, Support
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.model.topology import is_column
from plasticalc.outputs.document.blocks import (
    UNDERSTOOD,
    Block,
    Line,
    Table,
    Working,
    amount,
    input_table,
    labelled,
    shortened,
    spread,
)
from plasticalc.outputs.document.notation import Notation
from plasticalc.results.applied_loads import QUANTITIES, applied_loads
from plasticalc.results.base import strengths_of
from plasticalc.results.frames import AppliedLoad, Seismic
from plasticalc.sections.section import section_name
from plasticalc.units import System
from plasticalc.wording import figure, like_figures, listing

_RELEASES = {(False, False): "", (True, False): "start", (False, True): "end", (True, True): "both"}
_ENDS = ("start", "end")


def _holds(support: Support | None, system: System) -> str:
    if support is None:
        return ""
    said = [name for name, holds in zip(("x", "y", "rz"), support.holds, strict=True) if holds]
    if support.angle:
        said.append(f"turned {support.angle:g}°")
    if support.compression_only:
        said.append("in compression only")
    if support.nominal_pin:
        said.append("a nominal pin")
    for key, size, quantity, per in (
        ("kx", support.kx, "line_load", ""),
        ("ky", support.ky, "line_load", ""),
        ("krz", support.krz, "moment", "/rad"),
        ("mp", support.mp, "moment", ""),
    ):
        if math.isfinite(size):
            said.append(f"{key} = {system.text(quantity, size)}{per}")
    return ", ".join(said)


def _flange_names(structure: Structure, index: int) -> tuple[str, str]:
    """Return what a member's top and bottom flanges are called. A column's are outer and inner."""
    (dx, dy), member = structure.chord(index), structure.members[index]
    if not is_column((dx, dy)):
        return ("top flange", "bottom flange") if dx > 0 else ("lower flange", "upper flange")
    xs = [node.x for node in structure.nodes]
    at = structure.nodes[member.start].x
    left, right = "left flange", "right flange"
    if min(xs) < max(xs) and at in (min(xs), max(xs)):
        left, right = ("outer flange", "inner flange")[:: 1 if at == min(xs) else -1]
    return (left, right) if dy > 0 else (right, left)


def _places(structure: Structure, index: int, points: Sequence[float], system: System) -> str:
    """Return distances from a member's lower end, as purlins and rails are set out."""
    member = structure.members[index]
    start, end = (structure.nodes[node] for node in member.nodes)
    if member.part_of:
        origin, distances = "its start", [member.along_whole(at) for at in points]
    elif end.y < start.y:
        origin, distances = end.name, [structure.length(index) - at for at in reversed(points)]
    else:
        origin, distances = start.name, list(points)
    at = listing((figure(system.out("length", distance), 3) for distance in distances), 100)
    return f"{at} {system.symbols['length']} from {origin}"


def _restraint_words(structure: Structure, index: int, system: System) -> Iterator[str]:
    member = structure.members[index]
    flanges = dict(zip(_flange_names(structure, index), member.restraints or (), strict=False))
    if len(set(flanges.values())) == 1:
        flanges = {"both flanges": next(iter(flanges.values()))}
    for flange, held in flanges.items():
        others = [other for name, other in flanges.items() if name != flange]
        if held.continuous:
            yield f"{flange} held all along"
        elif not held.points:
            yield f"{flange} held only at supports and joints"
        elif any({*held.points} < {*other.points} for other in others):
            yield f"stays to the {flange} at {_places(structure, index, held.points, system)}"
        else:
            yield f"{flange} held at {_places(structure, index, held.points, system)}"
    if member.unbraced_length is not None:
        cb = "from the moments" if member.cb is None else f"= {member.cb:g}"
        length = _rounded(system, "length", member.unbraced_length)
        yield f"unbraced length {length}, with cb {cb}"


def _rounded(system: System, quantity: str, value: float) -> str:
    return amount(system.out(quantity, value), system.symbols[quantity])


def _features(structure: Structure, index: int, system: System) -> Iterator[str]:
    member, text = structure.members[index], partial(_rounded, system)
    if member.section_end:
        yield f"tapers to {section_name(member.section_end, system)}"
    for haunch in member.haunches:
        section = member.capacity.section
        assert section
        depth = text("size", haunch.depth(section))
        cut = f", cut from {section_name(haunch.cut_from, system)}" if haunch.cut_from else ""
        side = "on top " if haunch.on_top else ""
        yield (
            f"haunch {side}at its {_ENDS[haunch.end]}: "
            f"{text('length', haunch.length)} long, adding {depth}{cut}"
        )
    if member.under_haunches:
        underside = text("length", member.along_whole(structure.haunch_underside(index)))
        yield f"cannot yield above the haunch's underside, at {underside}"
    for end, (mp, k) in zip(_ENDS, member.connections, strict=True):
        limits = [f"mp = {text('moment', mp)}"] if math.isfinite(mp) else []
        if math.isfinite(k):
            limits.append(f"k = {text('moment', k)}/rad")
        if limits:
            yield f"connection at its {end}: {', '.join(limits)}"
    yield from _restraint_words(structure, index, system)
    if member.tension_only:
        yield "carries only tension"


def _strengths(capacity: Capacity, system: System) -> list[str]:
    values = (
        ("moment", capacity.mp),
        ("force", capacity.np),
        ("ei", capacity.ei),
        ("force", capacity.ea),
    )
    return [figure(system.maybe(quantity, value)) for quantity, value in values]


def _members_table(structure: Structure, system: System) -> Table:
    kinds = {"Mp": "moment", "Np": "force", "EI": "ei", "EA": "force"}
    header = [
        "Member",
        "From",
        "To",
        "Release",
        "Section",
        labelled("fy", system.symbols["stress"]),
    ]
    header += [labelled(name, system.symbols[quantity]) for name, quantity in kinds.items()]
    rows = [
        [
            member.name,
            *(structure.nodes[node].name for node in member.nodes),
            _RELEASES[member.released],
            section_name(member.capacity.section, system),
            ", ".join(map(figure, strengths_of(member.capacity.section, system))) or "-",
            *_strengths(member.capacity, system),
        ]
        for member in structure.members
    ]
    table = input_table("members", "<<<<<>>>>>", header, rows)
    is_released = any(any(member.released) for member in structure.members)
    return table if is_released else table.without("Release")


def _load_notes(load: AppliedLoad, system: System) -> Iterator[str]:
    if load.constant:
        yield "constant"
    if load.projected:
        yield "projected"
    if isinstance(load.height, str):
        yield f"on the {load.height}"
    elif load.height:
        yield f"at a height of {figure(load.height)} {system.symbols['size']}"


def loads_table(frame: LoadedFrame, system: System) -> Table:
    """Return the table of loads, with a row for each component."""
    rows = [
        [
            load.member or f"node {load.node}",
            spread(load.at),
            load.component,
            spread(load.given),
            system.symbols.get(QUANTITIES[load.component], "rad"),
            ", ".join(_load_notes(load, system)),
        ]
        for load in applied_loads(frame, 1.0, system)
    ]
    header = ["On", labelled("At", system.symbols["length"]), "Load", "Size", "", ""]
    return input_table("loads, as combined", "<><><<", header, rows)


def structure_tables(frame: LoadedFrame, system: System, loads_vary: bool) -> Iterator[Block]:
    """Yield the tables of a frame's nodes, members and loads."""
    yield from frame_tables(frame.structure, system)
    loads = loads_table(frame, system)
    title = f"{UNDERSTOOD}: the loads that vary or move, in their worst arrangement, and the rest"
    yield loads._replace(title=title) if loads_vary else loads


def frame_tables(structure: Structure, system: System) -> Iterator[Block]:
    """Yield the tables of a structure's nodes and members."""
    unit = system.symbols["length"]
    rows = [
        [
            node.name,
            *(figure(system.out("length", v), 5) for v in node.xy),
            _holds(structure.supports.get(k), system),
        ]
        for k, node in enumerate(structure.nodes)
    ]
    header = ["Node", labelled("x", unit), labelled("y", unit), "Support holds"]
    yield input_table("nodes", "<>><", header, rows)
    if structure.held is not None:
        held = listing((structure.nodes[k].name for k in sorted(structure.held)), 100)
        yield Line(f"Held out of the plane, besides the supports: {held or 'no node'}.")
    yield _members_table(structure, system)
    features: dict[tuple[str, ...], list[str]] = {}
    for index, member in enumerate(structure.members):
        if of_member := tuple(_features(structure, index, system)):
            features.setdefault(of_member, []).append(member.name)
    if rows := [[", ".join(names), "; ".join(found)] for found, names in features.items()]:
        yield input_table("haunches, joints and restraints", "<<", ["Members", "Details"], rows)


def section_table(structure: Structure, system: System) -> Iterator[Table]:
    """Yield the properties of each section, about the axis that it bends on and the other."""
    sections = {
        section_name(section, system): section
        for member in structure.members
        for section in (member.capacity.section, member.section_end)
        if section
    }
    kinds = {"Depth": "size", "Width": "size", "Mass": "mass", "Area": "area"}
    kinds |= {
        "I in plane": "inertia",
        "I out of plane": "inertia",
        "Ze": "modulus",
        "Zp": "modulus",
    }
    columns = [
        (s.box.depth, s.box.width, s.mass, s.x.area, s.x.moduli.i, s.y.moduli.i, *s.x.moduli[1:])
        for s in sections.values()
    ]
    cells = (
        like_figures([system.out(kind, value) for value in values])
        for kind, values in zip(kinds.values(), zip(*columns, strict=True), strict=False)
    )
    if sections:
        header = ["Section", *(labelled(name, system.symbols[k]) for name, k in kinds.items())]
        rows = list(zip(sections, *cells, strict=True))
        yield Table("Properties of the sections", "<" + ">" * len(kinds), header, rows)


def seismic_blocks(
    seismic: Seismic | None, units: Mapping[str, str], full: bool
) -> Iterator[Block]:
    """The forces, their working, and what the hinges must do."""
    if seismic is None:
        return
    yield Line("")
    yield Line(
        f"Base shear for the target drift {amount(seismic.base_shear, units['force'], 5)}, with "
        f"γ = {figure(seismic.gamma)} and α = {figure(seismic.alpha)}."
    )
    rows = [[str(level), figure(force, 5)] for level, force in enumerate(seismic.forces, 1)]
    yield from shortened(
        Table("Lateral forces", ">>", ["Level", labelled("Force", units["force"])], rows), full
    )
    if full:
        symbols = Notation().symbols(step.symbol for step in seismic.working)
        yield Working("Base shear, after Goel and Chao (2008)", seismic.working, "", symbols)
    rows = [
        [
            hinge.member,
            hinge.node or figure(hinge.at),
            figure(hinge.rotation),
        ]
        for hinge in seismic.hinge_rotations
    ]
    header = ["Member", "At", "Rotation\nrad"]
    yield from shortened(Table("Plastic rotations at the target drift", "<>>", header, rows), full)
    if not rows:
        yield Line(
            "The mechanism does not sway the roof, so the target drift gives it no rotations."
        )


def member_notes(
    structure: Structure, slack: Sequence[str], lifted: Sequence[str]
) -> Iterator[Line]:
    """Yield notes on what the tables do not show of unusual members and supports."""
    if structure.shear_deformation:
        yield Line("Every stiffness allows for shear strain.")
    if lifted:
        yield Line(f"Lifted off its support: {listing(lifted)}.")
    if slack:
        yield Line(f"Slack: {listing(slack)}.")
    if varying := [member.name for member in structure.members if not member.is_prismatic]:
        yield Line(
            f"The section varies along {listing(varying, 4)}: Mp is given without any haunch, and "
            "at the start of a taper."
        )
