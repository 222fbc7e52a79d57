"""Every key of the schema changes the result or is named, wherever it is typed."""

import random
from pathlib import Path

import pytest
import yaml

from plasticalc.inputs.schema.model import model_schema
from tests.inputs.every_key import PLACES, changed

# A key may be silent only for want of what it needs. Each must be heard in some other place.
NEEDS = {
    **dict.fromkeys(("fu", "net_area"), "tension, or bending that the code covers"),
    **dict.fromkeys(("elastic", "overstrength"), "a section that is to be chosen"),
    **dict.fromkeys(("cb", "cm_lt", "load_height", "unbraced_length"), "a beam that can twist"),
    **dict.fromkeys(("length", "length_x", "length_y", "length_z"), "compression"),
    **dict.fromkeys(("cm", "cm_y", "attachment"), "compression"),
    **dict.fromkeys(("ei", "ea", "ga", "my"), "a command that finds movements or first yield"),
    "mass": "self-weight",
    "bearing": "an end that bears on a web",
    "mirror": "a shape that is not symmetric",
    "max_depth": "a section that is deeper",
    "stiffener_spacing": "a web that could buckle in shear",
    "sections": "a member that names one",
}
_SPECS = list(dict.fromkeys(place.spec for place in PLACES))
_JSON = "--format", "json"
_COMMANDS = [
    ("check", *_JSON),
    ("state", "--second-order", *_JSON),
    ("section", *_JSON),
    ("design", *_JSON),
    ("yield-region", *_JSON),
    ("check", "--report", "r.html"),
]


@pytest.fixture
def is_heard(cli):
    """Tells whether a key is refused, or else changes what some command gives or says."""
    known = {}

    def run(model, command):
        text = yaml.safe_dump(model, sort_keys=False)
        if (text, command) not in known:
            found = cli(command[0], "m.yaml", *command[1:], m=text)
            report = Path("r.html").read_text("utf-8") if "r.html" in command else ""
            known[text, command] = found.status, found.out, found.err, report
        return known[text, command]

    def heard(place, key):
        other = changed(place, key)
        for command in _COMMANDS:
            before = run(place.model, command)
            if before[0] < 2 and run(other, command) != before:
                return True
        return False

    return heard


def test_every_mapping_of_the_schema_has_a_place():
    mappings = {name for name, form in model_schema()["$defs"].items() if "properties" in form}
    assert {spec.__name__ for spec in _SPECS} == {"ModelSpec", *mappings}


def some_of(keys, place, request):
    """Return all the keys with --frames 80, and otherwise a seeded few."""
    if request.config.getoption("--frames") >= 80:
        return keys
    return random.Random(place.name).sample(keys, min(len(keys), 2))


@pytest.mark.parametrize("place", PLACES, ids=lambda p: f"{p.spec.__name__}-{p.name}")
@pytest.mark.long(after=8)
def test_a_key_is_silent_only_for_want_of_what_it_needs(is_heard, place, request):
    keys = [key for key in place.spec.known_keys() if changed(place, key) != place.model]
    tried = some_of([key for key in keys if key not in NEEDS], place, request)
    assert [key for key in tried if not is_heard(place, key)] == []


@pytest.mark.parametrize("spec", _SPECS, ids=lambda spec: spec.__name__)
@pytest.mark.long
def test_such_a_key_is_heard_where_it_has_what_it_needs(is_heard, spec):
    places = [place for place in PLACES if place.spec is spec]
    keys = [key for key in spec.known_keys() if key in NEEDS]
    assert [key for key in keys if not any(is_heard(place, key) for place in places)] == []
