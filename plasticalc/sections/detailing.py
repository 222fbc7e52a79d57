"""How a member is made and fixed, where that changes its design strength."""

from typing import NamedTuple


class NetArea(NamedTuple):
    """This is the effective net area of a tie: a share of its gross area, or else an area."""

    share: float = 1.0
    area: float | None = None

    def of(self, gross: float) -> float:
        return min(self.area, gross) if self.area else self.share * gross


class Detailing(NamedTuple):
    """A field is None where the user is silent. The check then assumes what is safe,
    and says so.
    """

    finish: str | None = None  # of a hollow section: hot or cold
    stiffener_spacing: float | None = None  # of a web's transverse stiffeners
    tension_field: bool = False  # the panel is an interior one, which can anchor that
    connector_spacing: float | None = None  # between the two halves of a double angle
    attachment: str | None = None  # of a single angle: long-leg, short-leg or concentric
    net_area: NetArea | None = None


PLAIN = Detailing()
