"""The published values on the manual's validation page, and the page's copy of ours."""

import pytest

import plasticalc
from plasticalc.codes.shapes.description import girder_of
from plasticalc.codes.shapes.elastic_buckling import UnbracedSegment, critical_moment
from plasticalc.wording import figure
from tests.helpers import ROOT, SAMPLES, collapse, section, section_of

PAGE = (ROOT / "docs" / "validation.md").read_text("utf-8")
TEE, ANGLE = "tee d=100 b=150 tw=10 tf=5", "angle d=100 b=60 t=5"
FIXED = "beam: {spans: 5, supports: [fixed, fixed], mp: 100, ei: 2e4}\nloads: {wy: [0, -1]}"


def sample(name):
    return plasticalc.load(SAMPLES / f"{name}.yaml")


def girder(k):
    return plasticalc.section(sample("plate-girder"))[k].x


def events(model):
    return [e.load_factor for e in plasticalc.collapse(model, sequence=True)[0].sequence]


def row(name):
    """The cells after the one that names the example."""
    (line,) = (line for line in PAGE.split("\n") if line.startswith(f"| {name} |"))
    return [cell.strip() for cell in line.split("|")[2:-1]]


@pytest.mark.parametrize(
    ("name", "calculate", "right"),
    [
        ("Tee 100 × 150, Zp", lambda: section(TEE).x.zp, 750 * 12.5 + 100 * 5 + 850 * 42.5),
        ("Tee 100 × 150, Ze", lambda: section(TEE).x.ze, 1763835.8 / 69.558824),
        ("Angle 100 × 60 × 5, Zp", lambda: section(ANGLE).x.zp, 21781.25),
        ("Unequal-flanged girder, My", lambda: 12 * girder(0).my, 50 * 152.43589),
        ("Cover-plated W10x88, Zp", lambda: girder(1).zp, 124.654662),
        ("Cover-plated W10x88, Mp", lambda: girder(1).mp, 124.654662 * 50 / 12),
        ("Portal, factor", lambda: plasticalc.collapse(sample("portal"))[0].load_factor, 15 / 8),
        (
            "Portal, moment at B / Mp",
            lambda: plasticalc.collapse(sample("portal"))[0].members["AB"].end.m / 3,
            0.75,
        ),
        ("Braced frame (Filippou)", lambda: events(sample("braced-frame"))[-1], 3.2),
        (
            "Fixed beam, triangular load (TU Delft)",
            lambda: collapse(FIXED).load_factor,
            72 * 3**0.5,
        ),
        ("Mansard (EPFRAME), first hinge", lambda: events(sample("mansard"))[0], 30.795),
        ("Mansard (EPFRAME), collapse", lambda: events(sample("mansard"))[-1], 40.297),
    ],
)
def test_sections_and_frames(name, calculate, right):
    ours = calculate()
    assert ours == pytest.approx(right, rel=2e-5)
    assert row(name)[1] == figure(ours, 6)


@pytest.mark.parametrize(
    ("example", "cells", "kind"),
    [
        ("F.1-1", "W18x50,50,,", "compact"),
        ("F.1-2", "W18x50,50,11.667,1.01", "compact"),
        ("F.1-3", "W18x50,50,17.5,1.30", "compact"),
        ("F.2-1", "C15x33.9,36,,", "compact"),
        ("F.2-2", "C15x33.9,36,5,", "compact"),
        ("F.3", "W21x48,50,,", "noncompact"),
        ("F.5", "W12x58 rotate=90,50,15,", "compact"),
        ("F.6", "HSS3-1/2x3-1/2x1/8,50,,", "noncompact"),
        ("F.7B", "HSS10x6x3/16,50,21,1.14", "noncompact"),
        ("Table 3-12", "HSS12x2x3/16,50,,", "noncompact"),
        ("Table 3-14", "HSS20.000x0.500,46,,", "compact"),
        ("Table 6-2, 6 ft", "W10x12,50,6,", "noncompact"),
        ("Table 6-2, 20 ft", "W10x12,50,20,", "noncompact"),
    ],
)
def test_aisc_design_examples_and_manual(check_list, example, cells, kind):
    text = f"section,fy,unbraced_length,cb,moment\n{cells},1\n"
    (found,) = check_list(text, "aisc360", "--units", "us").results
    published, shown, _ = row(f"AISC {example}")
    assert found["moment_capacity"] == pytest.approx(float(published), rel=6e-3)
    assert (figure(found["moment_capacity"]), found["class"]) == (shown, kind)


def test_the_critical_moment_of_boissonnade_and_others():
    ours = (
        critical_moment(girder_of(section_of("IPE 500", "S235")), UnbracedSegment(3750, 1.0)).value
        / 1e6
    )
    assert ours == pytest.approx(899.4, rel=6e-3)
    assert row("IPE 500, Mcr at 3.75 m")[1] == figure(ours)
