"""The unit systems. Inside, everything is in N, mm and kg; `none` is never converted."""

import math
from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

INCH, FOOT = 25.4, 304.8
POUND_FORCE, POUND = 4.4482216152605, 0.45359237
KIP = 1000 * POUND_FORCE
KSI = KIP / INCH**2


class Unit(NamedTuple):
    symbol: str
    size: float


# For each quantity, its SI unit and its US one.
_UNITS = {
    "size": (Unit("mm", 1.0), Unit("in", INCH)),
    "area": (Unit("mm²", 1.0), Unit("in²", INCH**2)),
    "modulus": (Unit("mm³", 1.0), Unit("in³", INCH**3)),
    "inertia": (Unit("mm⁴", 1.0), Unit("in⁴", INCH**4)),
    "length": (Unit("m", 1e3), Unit("ft", FOOT)),
    "force": (Unit("kN", 1e3), Unit("kip", KIP)),
    "moment": (Unit("kN·m", 1e6), Unit("kip·ft", KIP * FOOT)),
    "stress": (Unit("MPa", 1.0), Unit("ksi", KSI)),
    "line_load": (Unit("kN/m", 1.0), Unit("kip/ft", KIP / FOOT)),
    "ei": (Unit("kN·m²", 1e9), Unit("kip·ft²", KIP * FOOT**2)),
    "curvature": (Unit("1/m", 1e-3), Unit("1/ft", 1 / FOOT)),
    "mass": (Unit("kg/m", 1e-3), Unit("lb/ft", POUND / FOOT)),
    "total_mass": (Unit("kg", 1.0), Unit("lb", POUND)),
    "temperature": (Unit("°C", 1.0), Unit("°F", 5 / 9)),  # a change of it
    "warping": (Unit("mm⁶", 1.0), Unit("in⁶", INCH**6)),
}


class System:
    """There is one of each, so they are compared by identity."""

    def __init__(self, name: str, units: Mapping[str, Unit], default_e: float | None) -> None:
        self.name, self.default_e = name, default_e
        self.symbols = MappingProxyType({kind: unit.symbol for kind, unit in units.items()})
        self.scales = MappingProxyType({kind: unit.size for kind, unit in units.items()})

    def __reduce__(self) -> tuple[object, tuple[str]]:
        """A copy, or another process, must get its own one."""
        return _named, (self.name,)

    def out(self, quantity: str, value: float) -> float:
        """Return a value in this system's unit."""
        return float(value) / self.scales.get(quantity, 1.0) + 0.0  # adding turns -0.0 into 0.0

    def maybe(self, quantity: str, value: float | None) -> float | None:
        """Return a value in this system's unit, or None if it is unknown or unlimited."""
        if value is not None and math.isfinite(value):
            return self.out(quantity, value)
        return None

    def text(self, quantity: str, value: float) -> str:
        """Return a value with its unit, for a message."""
        return f"{self.out(quantity, value):.6g} {self.symbols.get(quantity, '')}".rstrip()


SI = System("si", {kind: si for kind, (si, _) in _UNITS.items()}, 200_000.0)
US = System("us", {kind: us for kind, (_, us) in _UNITS.items()}, 29_000 * KSI)
NONE = System("none", dict.fromkeys(_UNITS, Unit("", 1.0)), None)
SYSTEMS = {system.name: system for system in (SI, US, NONE)}


def _named(name: str) -> System:
    return SYSTEMS[name]
