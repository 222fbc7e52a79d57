"""The loads of a model as a table has them: one row for each component."""

from plasticalc.frames.model.loads import (
    Imposed,
    LineLoad,
    Load,
    LoadedFrame,
    NodeLoad,
    PointLoad,
    Settlement,
    Temperature,
    components,
)
from plasticalc.results.frames import AppliedLoad
from plasticalc.units import System

QUANTITIES = {
    "fx": "force",
    "fy": "force",
    "leaning": "force",
    "mz": "moment",
    "dx": "length",
    "dy": "length",
    "rz": "rotation",
    "temperature": "temperature",
    "wx": "line_load",
    "wy": "line_load",
    "wn": "line_load",
}


def _positions(load: Load | Imposed) -> tuple[float, ...]:
    if isinstance(load, LineLoad):
        return load.start, load.end
    return (load.at,) if isinstance(load, PointLoad) else ()


def _height(load: Load | Imposed, system: System) -> float | str | None:
    if not isinstance(load, PointLoad | LineLoad) or not load.height:
        return None
    return load.height if isinstance(load.height, str) else system.out("size", load.height)


def applied_loads(frame: LoadedFrame, factor: float, system: System) -> tuple[AppliedLoad, ...]:
    """Return the loads as they were given, and at a load factor."""
    found, structure = [], frame.structure
    for load in (*frame.loads, *frame.imposed):
        node = structure.nodes[load.node].name if isinstance(load, NodeLoad | Settlement) else None
        member = None
        places: list[float] = []
        if isinstance(load, PointLoad | LineLoad | Temperature):
            member = structure.members[load.member].whole_name
            places += map(structure.members[load.member].along_whole, _positions(load))
        is_constant = load.constant or isinstance(load, Imposed)
        for key, values in components(load).items():
            sizes = tuple([system.out(QUANTITIES[key], value) for value in values])
            found.append(
                AppliedLoad(
                    node=node,
                    member=member,
                    at=tuple([system.out("length", at) for at in places]),
                    component=key,
                    given=sizes,
                    at_collapse=sizes if is_constant else tuple([factor * size for size in sizes]),
                    constant=is_constant,
                    projected=isinstance(load, LineLoad) and load.projected and key != "wn",
                    height=_height(load, system),
                )
            )
    for node_number, weight, is_constant in frame.leaning:
        size = system.out("force", -weight)
        found.append(
            AppliedLoad(
                node=structure.nodes[node_number].name,
                member=None,
                at=(),
                component="leaning",
                given=(size,),
                at_collapse=(size if is_constant else factor * size,),
                constant=is_constant,
                projected=False,
            )
        )
    return tuple(found)
