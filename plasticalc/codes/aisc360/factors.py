"""B3.1 and B3.2: from nominal strength to design strength, or to allowable strength."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from plasticalc.codes.records import Resistance
from plasticalc.codes.terms import given

LRFD = MappingProxyType(
    {"phi_b": 0.9, "phi_v": 0.9, "phi_v_rolled": 1.0, "phi_a": 0.9, "phi_u": 0.75}
)
ASD = MappingProxyType(
    {"omega_b": 1.67, "omega_v": 1.67, "omega_v_rolled": 1.5, "omega_a": 1.67, "omega_u": 2.0}
)


class Factors(NamedTuple):
    """Each has a subscript: b for bending, v for shear, a for axial force, u for rupture."""

    values: Mapping[str, float]
    is_asd: bool

    @property
    def alpha(self) -> float:
        """The force level adjustment of Appendix 8."""
        return 1.6 if self.is_asd else 1.0

    def share(self, subscript: str) -> float:
        """Of the nominal strength."""
        if self.is_asd:
            return 1 / self.values[f"omega_{subscript}"]
        return self.values[f"phi_{subscript}"]

    def applied(
        self, subscript: str, nominal: Resistance, symbol: str, quantity: str
    ) -> Resistance:
        strength = nominal.term.named(symbol, quantity)
        if self.is_asd:
            omega = given(f"Ω_{subscript}", self.values[f"omega_{subscript}"])
            return Resistance((strength / omega).named(f"{symbol}_Ω", quantity), nominal.clause)
        phi = given(f"φ_{subscript}", self.values[f"phi_{subscript}"])
        return Resistance((phi * strength).named(f"φ{symbol}", quantity), nominal.clause)
