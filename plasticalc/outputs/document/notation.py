"""Each code's own symbols and axes, for the working that is printed. The JSON keeps the model's.

A printed symbol has its subscript after `_`. In the tables, `#` stands for the axis that a value
is about, and `@` for the other axis, which is the one that its shear force acts along. `*` stands
for any further subscripts.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, NamedTuple

from plasticalc.codes.check_names import with_axis_as

if TYPE_CHECKING:  # the plain commands start sooner without it
    from plasticalc.results.check import CheckLine

BAR = "\N{COMBINING MACRON}"
WORDS = ("ratio", "limit", "reach", "gap", "web share", "shape cap", "cos α", "sin α")

_COMMON = {
    "hw_#": "h_w",
    "cw_#": "c_w",
    "cf_#": "c_f",
    "Af_#": "A_f",
    "ze_#": "z_el",
    "zp_#": "z_pl",
    "KL_r": "KL/r",
    "KL_r_web": "KL/r_web",
    "M_over_Mp": "M/M_p",
    "h_star": "h*",
}
_EUROCODE = {
    "A_net": "A_net",
    "Av_#": "A_v,@",
    "Cb": "C_1",
    "Cb_zg": "C_1,zg",
    "Cm_#": "C_m#",
    "Cw": "I_w",
    "F": "F_Ed",
    "J": "I_t",
    "L_#": "L_cr,#",
    "L_T": "L_cr,T",
    "Lb": "L_LT",
    "M_#": "M_#,Ed",
    "M_#_shifted": "M_#,Ed,eN",
    "M_LT": "M_b,Rd,max",
    "MN_Rd_#": "M_N,#,Rd",
    "MV_Rd_#": "M_#,V,Rd",
    "Mc_Rd_#": "M_c,#,Rd",
    "N": "N_Ed",
    "Nb_Rd_#": "N_b,#,Rd",
    "Nb_Rd_T": "N_b,T,Rd",
    "Nb_Rd_v": "N_b,v,Rd",
    "Iyc": "I_fc",
    "Iyt": "I_ft",
    "V": "V_Ed",
    "V_#": "V_@,Ed",
    "V_wp": "V_wp,Ed",
    "Vbw_Rd_#": "V_bw,Rd",
    "Vpl_Rd_#": "V_pl,@,Rd",
    "Ze_#": "W_el,#",
    "Zp_#": "W_pl,#",
    "a_#": "a",
    "bh_2t": "(b+h)/2t",
    "d": "h",
    "h0": "h_s",
    "h_t": "h/t",
    "h_tf": "h/t_f",
    "hw_tw": "h_w/t_w",
    "kσ_#": "k_σ",
    "r0": "i_0",
    "r_#": "i_#",
    "r_v": "i_v",
    "ρ_#": "ρ",
    "χw_#": "χ_w",
    "λ_#": f"λ{BAR}_#",
    "λw_#": f"λ{BAR}_w",
    "λp_*": f"λ{BAR}_p",
    **{f"λ_{mode}": f"λ{BAR}_{mode}" for mode in ("LT", "T", "F", "v", "eff")},
}
_AISC = {
    "A": "A_g",
    "A_net": "A_e,net",
    "B1_#": "B_1#",
    "Cm_#": "C_m#",
    "F": "R_r",
    "Fe_#": "F_e#",
    "Fe_T": "F_e,T",
    "Iy_Iyc": "I_y/I_yc",
    "Iyc_Iy": "I_yc/I_y",
    "KL_r": "L_c/r",
    "L_#": "L_c#",
    "L_T": "L_cz",
    "M1_M2": "M_1/M_2",
    "M_#": "M_r#",
    "Mn_#": "M_n#",
    "Mp_#": "M_p#",
    "N": "P_r",
    "N_analysed": "P_analysed",
    "N_over_Y": "P_r/P_y",
    "Ncr_#": "P_e#",
    "Ncr_T": "P_ez",
    **{f"Ncr_{mode}": f"P_e,{mode}" for mode in ("TF", "LT", "op", "u", "v")},
    "Pn_#": "P_n#",
    "RpcMyc": "R_pc·M_yc",
    "RptMyt": "R_pt·M_yt",
    "Rpg_#": "R_pg",
    "V": "V_r",
    "V_#": "V_r",
    "Vn_#": "V_n",
    "Ze_#": "S_#",
    "Ze_u": "S_u",
    "Ze_v": "S_v",
    "Zp_#": "Z_#",
    "aw_#": "a_w",
    "cw_#": "h",
    "fu": "F_u",
    "fy": "F_y",
    "fy_max": "F_y,max",
    "h0": "h_o",
    "h_tw": "h/t_w",
    "r0": f"r{BAR}_o",
    "ss": "l_b",
    "α_cr_N": "α_cr,P",
}
_INDIAN = {
    "A": "A_g",
    "A_net": "A_n",
    "Av_#": "A_v",
    "Cb": "c_1",
    "Cb_zg": "c_1,zg",
    "Cm_#": "C_m#",
    "Cw": "I_w",
    "H_over_V": "H/V",
    "Iyc": "I_fc",
    "Iyt": "I_ft",
    "J": "I_t",
    "L_#": "KL_#",
    "L_T": "KL_T",
    "Lb": "L_LT",
    "Md_#": "M_d#",
    "Mnd_#": "M_nd#",
    "Pd_#": "P_d#",
    "V_#": "V",
    "Vd_#": "V_d",
    "Ze_#": "Z_e#",
    "Zp_#": "Z_p#",
    "cw_#": "d",
    "d": "D",
    "d_tw": "d/t_w",
    "h0": "h_f",
    "ss": "b_1",
    "zg": "y_g",
    "zj": "y_j",
    "β_#": "β",
    "τb_#": "τ_b",
    "τcr_#": "τ_cr,e",
}


class Notation(NamedTuple):
    """A code calls the model's axes `x` and `y` by these letters."""

    x: str = "x"
    y: str = "y"
    table: Mapping[str, str] = _COMMON

    @property
    def legend(self) -> str:
        """Return the line that relates the code's axes to the model's."""
        return (
            f"The working uses the code's own symbols. Its major axis, {self.x}-{self.x}, is the "
            f"model's x, and its minor axis, {self.y}-{self.y}, is the model's y. For a section on "
            "its side, it is the other way round."
        )

    def name(self, line: "CheckLine") -> str:
        """Return the name of a check, with its axis as the code has it."""
        spellings = {"x": f"{self.x}-{self.x}", "y": f"{self.y}-{self.y}"}
        return with_axis_as(spellings, line.kind, line.name)

    def _printed(self, symbol: str, with_axis: bool = False) -> str:
        if (words := symbol.replace("_", " ")) in WORDS:
            return words
        if symbol.endswith("_Ω"):
            return f"{self._printed(symbol.removesuffix('_Ω'), with_axis)}/Ω"
        if symbol[0] == "φ" and symbol[1:2].isupper():
            return f"φ{self._printed(symbol[1:], with_axis)}"
        first, *subscripts = symbol.split("_")
        about = next((part for part in subscripts if part in ("x", "y")), "")
        parts = [first, *("#" if part == about else part for part in subscripts)]
        printed = self.table.get("_".join(parts))
        if printed is None or (with_axis and about and "#" not in printed):
            is_of_a_plate = len(parts) > 2 and not with_axis  # and so the same about either axis
            letter, _, head = self.table.get(f"{first}_*", f"{first[0]}_{first[1:]}").partition("_")
            below = [head, *(part for part in parts[1:] if part != "#" or not is_of_a_plate)]
            printed = f"{letter}_{','.join(filter(None, below))}".removesuffix("_")
        axis, other = (self.y, self.x) if about == "y" else (self.x, self.y)
        return printed.replace("#", axis).replace("@", other)

    def symbols(self, symbols: Iterable[str]) -> dict[str, str]:
        """Return how each symbol of one calculation is printed. Any that would be alike are given
        their axes.
        """
        printed = {symbol: self._printed(symbol) for symbol in symbols}
        uses = Counter(printed.values())
        return {
            symbol: self._printed(symbol, with_axis=True) if uses[text] > 1 else text
            for symbol, text in printed.items()
        }


NOTATIONS = {
    "en1993": Notation("y", "z", _COMMON | _EUROCODE),
    "aisc360": Notation("x", "y", _COMMON | _AISC),
    "is800": Notation("z", "y", _COMMON | _INDIAN),
}
