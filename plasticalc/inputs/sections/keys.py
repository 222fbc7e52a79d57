"""Which keys go together in a section, and the standard form that they give."""

from plasticalc.errors import BadValueError
from plasticalc.inputs.schema.sections import SHAPE_KEYS, SectionSpec
from plasticalc.sections.detailing import Detailing
from plasticalc.sections.shapes import Form
from plasticalc.wording import listing

IDEAL_KEYS = ("mp", "np", "my", "ei", "ea", "mass")
FINEST = 1e-7  # the least ratio of two sizes in one section
_DESIGN_KEYS = {"elastic", "overstrength"}
_SOLID_KEYS = {
    "material",
    "fy",
    "fu",
    "rotate",
    "mirror",
    "ei",
    "ea",
    *_DESIGN_KEYS,
    *Detailing._fields,
}
_SIZE_KEYS = ("d", "b", "t", "tw", "tf", "b_bottom", "tf_bottom")


def _kind(spec: SectionSpec) -> tuple[str, set[str]]:
    """What sort of section it is, in words, and the keys which that sort takes."""
    if spec.choose:
        return "a section left to design", {"choose", "max_depth", *_SOLID_KEYS}
    if spec.catalog:
        return "a catalogue section", {"catalog", "fillets", *_SOLID_KEYS}
    if spec.shape:
        keys = SHAPE_KEYS[spec.shape]
        own = keys.needed + keys.optional
        return f"the shape {spec.shape}, which takes {listing(own)}", {"shape", *own, *_SOLID_KEYS}
    if spec.mp or spec.np:
        return "an ideal section", {*IDEAL_KEYS, *_DESIGN_KEYS}
    raise BadValueError("a section needs one of shape, catalog, mp and choose")


def check_keys(spec: SectionSpec, is_part: bool) -> None:
    """A key that would have no effect is an error, never dropped."""
    kind, allowed = _kind(spec)
    if is_part:
        allowed = allowed - {"ei", "ea", *Detailing._fields} | {"at", "place"}
    for key in spec.source:
        if key not in allowed:
            subject = "a section that is not a part" if key in ("at", "place") else kind
            raise BadValueError(f"{key} does not apply to {subject}", key)
    needed = SHAPE_KEYS[spec.shape].needed if spec.shape else ()
    if missing := [key for key in needed if key not in spec.source]:
        raise BadValueError(f"the shape {spec.shape} needs {listing(missing)}")
    if spec.at_ and spec.place:
        raise BadValueError("give at or place, not both", "place")


def form_of(spec: SectionSpec) -> Form:
    """Of a standard shape."""
    assert spec.shape and spec.d
    sizes = {key: size for key in _SIZE_KEYS if (size := getattr(spec, key))}
    least, most = min(sizes, key=sizes.__getitem__), max(sizes, key=sizes.__getitem__)
    if sizes[least] < FINEST * sizes[most]:
        raise BadValueError(f"{least} is too small beside {most} to be computed reliably", least)
    b, tw, tf = spec.b or spec.d, spec.tw or spec.t or 0.0, spec.tf or spec.t or 0.0
    is_box = spec.shape == "box"
    if is_box and (not (tw and tf) or (spec.t and spec.tw and spec.tf)):
        raise BadValueError("a box needs either t, or tw and tf")
    return Form(
        shape=spec.shape,
        d=spec.d,
        b=b,
        tw=tw,
        tf=tf,
        r=spec.r,
        r2=max(spec.r - max(tw, tf), 0.0) if is_box else spec.r_toe,
        b_bottom=spec.b_bottom or b,
        tf_bottom=spec.tf_bottom or tf,
        gap=spec.gap,
    )
