"""Generated combinations, against each standard's own list written out by hand."""

import random
from itertools import product

import pytest

import plasticalc
from plasticalc.codes.combinations import CaseKind, LoadCase, Standard, generated
from plasticalc.inputs.text.sums import sum_text
from tests.helpers import refusal

KINDS = {"G": "dead", "Q": "live", "H": "roof", "S": "snow", "W": "wind", "E": "seismic"}
KINDS |= {"C": "crane", "V": "wind", "P": "live", "F": "dead"}


def sums(names, *standard):
    cases = {name: LoadCase(CaseKind(KINDS[name])) for name in names}
    return {sum_text(factors) for factors in generated(Standard(*standard), cases)}


@pytest.mark.parametrize(
    ("names", "standard", "expected"),
    [
        ("GFQP", ["en1990"], "1.35G + 1.35F; 1.35G + 1.35F + 1.5Q; 1.35G + 1.35F + 1.5P; "
         "1.35G + 1.35F + 1.5Q + 1.5P; G + F + 1.5Q; G + F + 1.5P; G + F + 1.5Q + 1.5P"),
        ("GHW", ["en1990", "uk"], "1.35G; 1.35G + 1.5H; 1.35G + 1.5W; G + 1.5H; G + 1.5W"),
        ("GQ", ["en1990", None, "6.10ab"], "1.35G; 1.35G + 1.05Q; 1.1475G + 1.5Q; G + 1.5Q"),
        ("GQE", ["en1990"], "1.35G; 1.35G + 1.5Q; G + 1.5Q; G + E; G + E + 0.3Q"),
        ("GSW", ["asce7-22"], "1.4G; 1.2G + S; 1.2G + S + 0.5W; 1.2G + W; 1.2G + W + 0.3S; "
         "0.9G + W"),
        ("GQE", ["asce7-16"], "1.4G; 1.2G + 1.6Q; 1.2G + E; 1.2G + E + Q; 0.9G + E"),
        ("GQC", ["is800"], "1.5G; 1.5G + 1.5Q; 1.5G + 1.5Q + 1.05C; 1.5G + 1.5C; "
         "1.5G + 1.5C + 1.05Q"),
        ("GQW", ["is800"], "1.5G; 1.5G + 1.5Q; 1.2G + 1.2Q + 0.6W; 1.2G + 1.2Q + 1.2W; "
         "1.5G + 1.5W; 0.9G + 1.5W"),
    ],
)  # fmt: skip
def test_the_whole_list(names, standard, expected):
    assert sums(names, *standard) == set(expected.split("; "))


def greatest_by_en1990(g, q, s, w, v):
    """The designer's envelope: each effect is counted only where it is unfavourable."""
    effects = [(max(q, 0), 0.7), (max(s, 0), 0.5), (max(w, v, 0), 0.6)]
    reduced = sum(effect * psi for effect, psi in effects)
    return max(1.35 * g, g) + 1.5 * max(reduced + effect * (1 - psi) for effect, psi in effects)


def greatest_by_asce(g, q, s, w, v):
    q, s, w = max(q, 0), max(s, 0), max(w, v, 0)
    variable = 1.6 * q + 0.5 * s, 1.6 * s + max(q, 0.5 * w), w + q + 0.5 * s
    return max(1.4 * g, 1.2 * g + max(variable), 0.9 * g + w)


@pytest.mark.parametrize(
    ("standard", "greatest"), [("en1990", greatest_by_en1990), ("asce7-16", greatest_by_asce)]
)
def test_nothing_that_could_govern_is_left_out(standard, greatest):
    found = generated(Standard(standard), {k: LoadCase(CaseKind(KINDS[k])) for k in "GQSWV"})
    draw = random.Random(1)
    for signs in list(product((1, -1), repeat=5)) * 10:
        effects = {case: sign * draw.random() for case, sign in zip("GQSWV", signs, strict=True)}
        worst = max(sum(k * effects[case] for case, k in factors.items()) for factors in found)
        assert max(worst, 0) == pytest.approx(max(greatest(*effects.values()), 0))


def beam(cases="{G: dead, Q: live}", combinations="en1990", more=""):
    return plasticalc.loads(
        f"material: S355\nbeam: {{spans: 6, section: IPE 300}}\ncases: {cases}\n"
        f"combinations: {combinations}\nloads: [{{wy: -3, case: G}}, {{wy: -2, case: Q}}{more}]"
    )


def test_a_standard_that_does_not_suit_the_code_is_a_warning():
    assert (
        "EN 1990, which do not suit AISC" in plasticalc.check(beam(), code="aisc360")[0].warnings[0]
    )
    assert not any("suit" in text for text in plasticalc.check(beam(), code="en1993")[0].warnings)


def test_a_store_has_its_own_psi_and_sums_may_stand_beside_a_standard():
    model = beam(
        "{G: dead, Q: {kind: live, psi: [1, 0.9, 0.8]}}",
        "{standard: EN 1990, equation: 6.10ab, test: 2Q}",
    )
    names = [result.combination for result in plasticalc.collapse(model)]
    assert names == ["1.35G", "1.35G + 1.5Q", "1.1475G + 1.5Q", "G + 1.5Q", "test"]
    assert len(plasticalc.collapse(model, combination="G+1.5Q")) == 1


@pytest.mark.parametrize(
    "command", [plasticalc.collapse, lambda m: plasticalc.check(m, code="en1993")]
)
def test_loads_that_cancel_in_one_combination_are_no_error(command):
    results = command(beam("{G: dead, Q: live, W: wind}", more=", {wy: 2, case: W}"))
    assert any("nothing can collapse under G + 1.5W" in text for text in results[0].warnings)
    assert sum(result.governing for result in results) == 1


@pytest.mark.parametrize(
    ("cases", "combinations", "cause"),
    [
        ("{G: dead}", "en1990", "'Q' is not under cases"),
        ("{G: dead, Q: life}", "en1990", "did you mean 'live'"),
        ("{G: dead, Q: live}", "en1991", "did you mean 'en1990'"),
        ("{G: dead, Q: live}", "{standard: is800, annex: uk}", "only en1990"),
        ("{G: dead, Q: live}", "{standard: en1990, annex: de}", "'de' is not known"),
        ("{G: dead, Q: {kind: live, psi: [7, 5, 3]}}", "en1990", "from 0 to 1"),
    ],
)
def test_faults(cases, combinations, cause):
    assert cause in refusal(lambda: plasticalc.collapse(beam(cases, combinations)))
