"""A value for every key of the schema, and the places in a model where each could be typed."""

from typing import NamedTuple

from plasticalc.inputs.schema import layouts, loads, members, model, sections

# Each differs from what any place below already has. A key that two mappings share, with two
# meanings, is also listed as `Mapping.key`.
VALUES = {
    **{"title": "Shed", "job": {"client": "Acme"}, "code": "is800", "units": "us", "name": "X"},
    **{"symbols": ["W"], "parameters": {"L": 6}, "catalogs": ["own.csv"], "material": "S275"},
    **{"fy": 300, "fu": 400, "sections": {"s": "IPE 200"}, "nodes": {"Z": [9, 9]}},
    **{"supports": {"A": "fixed", "B": "fixed"}, "members": {"Z": {"from": "A", "to": "B"}}},
    **{"shear_deformation": True, "held": [], "unheld": ["B"], "spacing": 1.3, "assume": ["panel"]},
    "beam": {"spans": [4], "section": "IPE 200"},
    "frame": {"bays": [5], "storeys": [3], "bases": "fixed", "columns": "HEB 160"},
    **{"loads": [{"node": "B", "fx": 3}], "cases": {"Z": "wind"}, "combinations": {"z": "2G"}},
    "serviceability": {"z": {"cases": "G", "deflection": "1/250"}},
    "seismic": {"weights": [90], "period": 0.5, "sa": 0.4, "target_drift": "2%"},
    **{"imperfections": {"sway": "1/200"}, "checks": [{"section": "IPE 200", "moment": 9}]},
    # Supports and loads
    **{"type": "fixed", "angle": 20, "kx": 900, "ky": 900, "krz": 900, "bearing": 60},
    **{"compression_only": True, "height": "bottom", "member": "AB", "node": "B", "at": 1.2},
    **{"fx": -7, "LoadSpec.fy": -11, "mz": 5, "wx": -2, "wy": -3, "wn": -2, "start": 0.5},
    **{"end": 2.5, "projected": True, "self_weight": 1.2, "dx": "3 mm", "dy": "-4 mm"},
    **{"rz": 0.001, "temperature": 25, "leaning": True, "constant": True, "case": "Q"},
    **{"pattern": True, "reversible": True, "moving": ["AB"], "top": 1.1, "bottom": 2.2},
    # Members
    **{"from": "C", "to": "D", "section": "IPE 330", "mp": 70, "np": 900, "my": 40, "ei": 9000},
    **{"ea": 400_000, "ga": 90_000, "mass": 33, "axis": "minor", "release": "end", "cb": 1.3},
    **{"unbraced_length": 2.5, "restraints": {"top": [1]}, "section_end": "IPE 400"},
    **{"haunch": {"at": "end", "length": 1}, "connection": {"at": "end", "mp": 30}},
    **{"tension_only": True, "net_area": 0.7, "both": [1.4], "twist": 8, "continuous": True},
    **{"stays": [1.5], "length": 1.4, "depth": 150, "side": "top", "k": 5000},
    **{"HaunchSpec.at": "both", "ConnectionSpec.at": "both", "RestraintsSpec.bottom": [1.2]},
    # Beams and frames
    **{"spans": [4.5, 3], "BeamSpec.supports": ["fixed", "roller", "fixed"], "bays": [7]},
    **{"storeys": [3.5], "bases": "pinned", "columns": "HEB 220", "inner_columns": "HEB 160"},
    **{"beams": "IPE 360", "rafters": "IPE 360", "roof": {"rise": 0.9}, "rise": 0.7, "pitch": 9},
    **{"slope": "1/5", "eaves_haunch": {"length": 0.9}, "apex_haunch": {"length": 0.7}},
    **{"purlins": {"spacing": 1.1}, "rails": {"spacing": 1.1}},
    # Sections and steels
    **{"shape": "diamond", "catalog": "IPE 330", "fillets": False, "d": 280, "b": 130, "t": 9},
    **{"tw": 9, "tf": 13, "b_bottom": 110, "tf_bottom": 14, "r": 11, "r_inner": 60, "r_toe": 4},
    **{"gap": 12, "points": [[0, 0], [90, 0], [0, 200]], "holes": [[[9, 9], [30, 9], [9, 30]]]},
    **{"file": "plate.dxf", "layer": "steel", "SectionSpec.units": "in", "parts": ["IPE 200"]},
    **{"rotate": 90, "mirror": "y", "SectionSpec.at": [0, 400], "place": "bottom"},
    **{"choose": "HEA", "elastic": True, "overstrength": 1.2, "finish": "cold", "max_depth": 200},
    **{"stiffener_spacing": 0.3, "tension_field": True, "connector_spacing": 0.9},
    **{"attachment": "short-leg", "e": 190_000, "grade": "S235"},
    # Rows of a list
    **{"moment": 22, "shear": 17, "axial": 55, "length_x": 5, "length_y": 2, "length_z": 9},
    **{"moment_y": 1.5, "shear_y": 6, "cm": 0.6, "cm_y": 0.6, "cm_lt": 0.6, "load_height": "top"},
    # Cases, codes and limits
    **{"kind": "snow", "psi": [0.9, 0.5, 0.3], "sds": 0.8, "CaseSpec.mirror": "G"},
    **{"CodeSpec.name": "is800", "annex": "uk", "ltb": "rolled", "asd": True},
    **{"CodeSpec.temperature": -20, "factors": {"gamma_m1": 1.1}, "ServiceSpec.cases": "Q"},
    **{"deflection": "1/500", "sway": "1/400", "ServiceSpec.members": ["AB"], "bow": "1/300"},
    **{"residual_stress": 0.3, "weights": [70], "period": 0.8, "sa": 0.5, "target_drift": "3%"},
    **{"yield_drift": "0.6%", "SupportSpec.height": "top"},
}


class Place(NamedTuple):
    """A mapping within a model, by the keys and positions that lead to it."""

    spec: type
    name: str
    model: dict
    path: tuple = ()


_BASE = {"material": "S355", "code": "en1993"}
_SLOPING = _BASE | {
    "nodes": {"A": [0, 0], "B": [4, 1], "C": [7, 1]},
    "supports": {"A": {"type": "pinned"}, "B": {"type": "roller"}, "C": {"type": "fixed"}},
    "members": {
        "AB": {"from": "A", "to": "B", "section": "IPE 300", "restraints": {"top": {"at": [2]}}},
        "BC": {"from": "B", "to": "C", "section": "IPE 300"},
    },
    "loads": [{"member": "all", "wy": -20, "case": "G"}, {"node": "B", "fx": 9, "case": "Q"}],
    "combinations": {"u": "G + 2Q"},
}
_BEAM = _BASE | {"beam": {"spans": [5, 4], "section": "IPE 300"}, "loads": [{"wy": -20}]}
_PORTAL = _BASE | {
    "frame": {"bays": [6], "storeys": [4], "bases": "fixed", "roof": {"pitch": 6}}
    | {"columns": {"section": "HEB 200"}, "beams": "IPE 300"},
    "loads": [{"member": "beams", "wy": -9}],
}
_LOADS = {
    "node load": {"node": "B", "fx": 20, "fy": -30},
    "point load": {"member": "AB", "at": 3, "fy": -30},
    "line load": {"member": "BC", "wy": -9},
    "self-weight": {"self_weight": True},
    "settlement": {"node": "C", "dy": "-2 mm"},
    "temperature": {"member": "BC", "temperature": 10},
    "leaning weight": {"node": "B", "fy": -300, "leaning": True},
    "pattern": {"member": "AB", "wy": -9, "pattern": True},
}
_SECTIONS = {
    "rolled": {"catalog": "IPE 300"},
    "hollow": {"catalog": "RHS 200x100x8"},
    "welded": {"shape": "i", "d": 300, "b": 150, "tw": 7, "tf": 11},
    "box": {"shape": "box", "d": 300, "b": 150, "t": 8},
    "tube": {"shape": "tube", "d": 200, "t": 8},
    "angle": {"shape": "angle", "d": 200, "b": 150, "t": 15},
    "polygon": {"shape": "polygon", "points": [[0, 0], [80, 0], [80, 200], [0, 200]]},
    "ideal": {"mp": 200, "ei": 20_000},
    "chosen": {"choose": "IPE"},
}
_ROW = {"section": "IPE 300", "moment": 40, "shear": 30, "axial": -100, "moment_y": 3}
_ROW |= {"length": 3, "unbraced_length": 3}


def _with(base, path, value):
    """Return a model with one more entry, and where that is."""
    key, *rest = path
    if isinstance(base, list):
        inner = [*base[:key], _with(base[key], rest, value)[0] if rest else value, *base[key + 1 :]]
        return inner, path
    return base | {key: _with(base[key], rest, value)[0] if rest else value}, path


def changed(place, key):
    value = VALUES.get(f"{place.spec.__name__}.{key}", VALUES.get(key))
    assert value is not None, f"give {key} a value"
    return _with(place.model, (*place.path, key), value)[0]


def _of_a_section(section):
    beam = {"spans": [4], "section": section, "unbraced_length": 4}
    return _BASE | {"beam": beam, "loads": [{"wy": -9}, {"node": "B", "fx": -20}]}


def _of_a_standard(name, kind):
    cases = {"G": "dead", "Q": {"kind": kind}, "W": "wind"}
    typed = [{"wy": -5, "case": case} for case in cases]
    return _BEAM | {"cases": cases, "loads": typed, "combinations": name}, ("cases", "Q")


_AB, _PARTS = ("members", "AB"), ["IPE 300", {"shape": "rectangle", "b": 200, "d": 10}]
_QUAKE = {"weights": [90], "period": 0.5, "sa": 0.4, "target_drift": "2%", "yield_drift": "1%"}
_LIMITS = {"cases": "G", "deflection": "1/300"}
_HAUNCH, _JOINT = {"at": "end", "length": 1}, {"at": "end", "k": 900}
_BUILT_UP = _of_a_section({"shape": "built-up", "parts": [_PARTS[0], _PARTS[1] | {"place": "top"}]})
_AXLE = {"moving": ["AB"], "fy": [-30, -20], "spacing": 1}
_TIE = _BASE | {"checks": [{"section": {"catalog": "IPE 300"}, "axial": 900}]}
_HELD_PORTAL = _with(_PORTAL, ("frame", "beams"), {"section": "IPE 300", "unbraced_length": 3})[0]
_POST = _with(_SLOPING, ("members", "post"), {"from": "B", "to": "T", "section": "HEA 160"})[0]
_POST |= {"nodes": _POST["nodes"] | {"T": [4, 2]}, "loads": [{"node": "T", "fy": -90, "case": "G"}]}
_POST["loads"].append({"self_weight": True, "case": "G"})
_POST |= {"combinations": {"u": "G"}}
_HELD_PORTAL |= {"loads": [{"member": "beams", "wy": -9}, {"self_weight": True}]}
PLACES = [
    Place(model.ModelSpec, "frame", _SLOPING),
    Place(model.ModelSpec, "list", _BASE | {"checks": [_ROW]}),
    Place(model.CodeSpec, "code", *_with(_SLOPING, ("code",), {"name": "en1993"})),
    Place(model.CaseSpec, "live", *_of_a_standard("en1990", "live")),
    Place(
        model.CaseSpec, "own sums", _SLOPING | {"cases": {"Q": {"kind": "live"}}}, ("cases", "Q")
    ),
    Place(
        model.ServiceSpec,
        "limits",
        _SLOPING | {"serviceability": {"s": _LIMITS}},
        ("serviceability", "s"),
    ),
    Place(model.SeismicSpec, "earthquake", *_with(_PORTAL, ("seismic",), _QUAKE)),
    Place(
        model.ImperfectionsSpec, "portal", *_with(_PORTAL, ("imperfections",), {"sway": "1/900"})
    ),
    *(Place(loads.SupportSpec, node, _SLOPING, ("supports", node)) for node in "BC"),
    *(
        Place(loads.LoadSpec, name, *_with(_SLOPING, ("loads", 2), load | {"case": "G"}))
        for name, load in _LOADS.items()
    ),
    Place(loads.LoadSpec, "axle", _of_a_section("IPE 300") | {"loads": [_AXLE]}, ("loads", 0)),
    Place(loads.SupportSpec, "unheld", _SLOPING | {"unheld": ["B"]}, ("supports", "B")),
    Place(members.MemberSpec, "post", _POST, ("members", "post")),
    Place(members.MemberProperties, "beams", _HELD_PORTAL, ("frame", "beams")),
    Place(layouts.BeamSpec, "unbraced", _of_a_section("IPE 300"), ("beam",)),
    Place(sections.MaterialSpec, "tie", _TIE | {"material": {"grade": "S355"}}, ("material",)),
    Place(sections.SectionSpec, "tie", _TIE, ("checks", 0, "section")),
    Place(
        loads.TemperatureSpec,
        "faces",
        _with(_BEAM, ("loads", 1), {"temperature": {"top": 9, "bottom": 0}})[0],
        ("loads", 1, "temperature"),
    ),
    Place(members.MemberSpec, "restrained", _SLOPING, _AB),
    Place(members.MemberSpec, "bare", _SLOPING, ("members", "BC")),
    Place(
        members.MemberSpec,
        "ideal",
        *_with(_SLOPING, _AB, {"from": "A", "to": "B", "mp": 99, "ei": 8000}),
    ),
    Place(members.MemberProperties, "columns", _PORTAL, ("frame", "columns")),
    Place(members.RestraintsSpec, "flanges", _SLOPING, (*_AB, "restraints")),
    Place(members.HeldSpec, "top", _SLOPING, (*_AB, "restraints", "top")),
    Place(members.HaunchSpec, "haunch", *_with(_SLOPING, (*_AB, "haunch"), _HAUNCH)),
    Place(members.ConnectionSpec, "joint", *_with(_SLOPING, (*_AB, "connection"), _JOINT)),
    Place(members.TeeSpec, "eaves", *_with(_PORTAL, ("frame", "eaves_haunch"), {"length": 1})),
    Place(members.PurlinsSpec, "purlins", *_with(_PORTAL, ("frame", "purlins"), {"spacing": 1.5})),
    Place(layouts.BeamSpec, "beam", _BEAM, ("beam",)),
    Place(layouts.FrameSpec, "portal", _PORTAL, ("frame",)),
    Place(layouts.RoofSpec, "roof", _PORTAL, ("frame", "roof")),
    Place(sections.MaterialSpec, "steel", *_with(_BEAM, ("material",), {"grade": "S355"})),
    *(
        Place(sections.SectionSpec, name, _of_a_section(section), ("beam", "section"))
        for name, section in _SECTIONS.items()
    ),
    Place(sections.SectionSpec, "part", _BUILT_UP, ("beam", "section", "parts", 1)),
    *(
        Place(members.CheckSpec, name, _BASE | {"checks": [_ROW | more]}, ("checks", 0))
        for name, more in {
            "beam-column": {},
            "tube": {"section": "RHS 200x100x8"},
            "tie": {"section": "L 100x100x10", "axial": 90, "moment": 0, "moment_y": 0, "shear": 0},
        }.items()
    ),
]
