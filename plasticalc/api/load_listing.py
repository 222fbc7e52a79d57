"""Loads, one component at a time."""

from plasticalc.api.results.collapse import AppliedLoad
from plasticalc.api.results.frames import LoadedFrame
from plasticalc.frames.model.loads import LineLoad, Load, NodeLoad, PointLoad, Settlement
from plasticalc.units import System

QUANTITIES = {"fx": "force", "fy": "force", "mz": "moment", "dx": "length", "dy": "length"}
QUANTITIES |= {"rz": "rotation"} | dict.fromkeys(("wx", "wy", "wn"), "line_load")


def components(load: Load | Settlement) -> dict[str, tuple[float, ...]]:
    """Those that are not zero, by key. A line load's have two values."""
    if isinstance(load, LineLoad):
        found: dict[str, tuple[float, ...]] = {"wx": load.wx, "wy": load.wy, "wn": load.wn}
    elif isinstance(load, Settlement):
        found = {"dx": (load.dx,), "dy": (load.dy,), "rz": (load.rz,)}
    else:
        found = {"fx": (load.fx,), "fy": (load.fy,), "mz": (load.mz,)}
    return {key: values for key, values in found.items() if any(values)}


def _positions(load: Load | Settlement) -> tuple[float, ...]:
    if isinstance(load, LineLoad):
        return load.start, load.end
    return (load.at,) if isinstance(load, PointLoad) else ()


def _height(load: Load | Settlement, system: System) -> float | str | None:
    if not isinstance(load, PointLoad | LineLoad) or not load.height:
        return None
    return load.height if isinstance(load.height, str) else system.out("size", load.height)


def applied_loads(frame: LoadedFrame, factor: float, system: System) -> tuple[AppliedLoad, ...]:
    """As given, and at a load factor."""
    found, structure = [], frame.structure
    for load in (*frame.loads, *frame.settlements):
        node = structure.nodes[load.node].name if isinstance(load, NodeLoad | Settlement) else None
        member = (
            structure.members[load.member].name if isinstance(load, PointLoad | LineLoad) else None
        )
        is_constant = load.constant or isinstance(load, Settlement)
        for key, values in components(load).items():
            sizes = tuple([system.out(QUANTITIES[key], value) for value in values])
            found.append(
                AppliedLoad(
                    node=node,
                    member=member,
                    at=tuple([system.out("length", at) for at in _positions(load)]),
                    component=key,
                    given=sizes,
                    at_collapse=sizes if is_constant else tuple([factor * size for size in sizes]),
                    constant=is_constant,
                    projected=isinstance(load, LineLoad) and load.projected and key != "wn",
                    height=_height(load, system),
                )
            )
    return tuple(found)
