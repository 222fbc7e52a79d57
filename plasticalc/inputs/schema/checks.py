"""The keys of a member in a list."""

from plasticalc.inputs.schema.fields import Distance, Force, Moment, Name, PositiveFactor
from plasticalc.inputs.schema.restraints import LoadHeight
from plasticalc.inputs.schema.sections import DetailingSpec, Reference, WrittenMaterial, YieldStress


class CheckSpec(DetailingSpec):
    """One member of a list, with its factored demands. Axial force is positive in tension."""

    synonyms = {
        **dict.fromkeys(("member", "mark", "id", "label", "member_name", "member_id"), "name"),
        **dict.fromkeys(("profile", "shape", "size", "designation"), "section"),
        **dict.fromkeys(("grade", "steel", "steel_grade"), "material"),
        **dict.fromkeys(("f_y", "yield_stress", "yield_strength"), "fy"),
        **dict.fromkeys(("m", "med", "m_ed", "mu", "m_u", "bending_moment"), "moment"),
        **dict.fromkeys(("v", "ved", "v_ed", "vu", "v_u", "shear_force"), "shear"),
        **dict.fromkeys(("n", "ned", "n_ed", "axial_force", "axial_load"), "axial"),
        **dict.fromkeys(("lb", "l_b", "unbracedlength", "unbraced"), "unbraced_length"),
        **dict.fromkeys(("c1", "c_b", "c_1"), "cb"),
        **dict.fromkeys(("buckling_length", "effective_length", "lcr", "l_cr", "kl"), "length"),
        **dict.fromkeys(("f_u", "tensile_strength"), "fu"),
        "c_m": "cm",
    }

    name: Name | None = None
    section: Reference
    material: WrittenMaterial | None = None
    fy: YieldStress | None = None
    fu: YieldStress | None = None
    moment: Moment | None = None
    shear: Force | None = None
    axial: Force | None = None
    unbraced_length: Distance | None = None
    cb: PositiveFactor = 1.0
    length: Distance | None = None
    length_x: Distance | None = None
    length_y: Distance | None = None
    moment_y: Moment | None = None
    shear_y: Force | None = None
    cm: PositiveFactor | None = None
    load_height: LoadHeight | None = None
    length_z: Distance | None = None
    cm_y: PositiveFactor | None = None
    cm_lt: PositiveFactor | None = None
