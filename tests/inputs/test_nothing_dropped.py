"""Nothing that an input says is ignored or misread, on generated inputs."""

import random
from fractions import Fraction
from itertools import permutations
from pathlib import Path

import pytest

import plasticalc
from plasticalc.errors import BadValueError
from plasticalc.inputs.text.arithmetic import Names
from plasticalc.units import SI
from tests.helpers import exactly, model

VALUES = {"a": Fraction(7, 2), "b": Fraction(3), "c": Fraction(5, 4)}
RANKS = {"+": 1, "-": 1, "*": 2, "/": 2}


def expression(rng, depth):
    """Returns a text, its exact value, and how tightly it binds."""
    if not depth or rng.random() < 0.2:
        if rng.random() < 0.5:
            name = rng.choice("abc")
            return name, VALUES[name], 3
        text = f"{rng.randint(1, 9)}.{rng.randint(1, 9)}"
        return text, Fraction(text), 3
    sign = rng.choice("+-*/")
    (left, x, on_left), (right, y, on_right) = (expression(rng, depth - 1) for _ in range(2))
    sign = "+" if sign == "/" and not y else sign
    left = f"({left})" if on_left < RANKS[sign] else left
    right = f"({right})" if on_right <= RANKS[sign] else right
    exact = {"+": x + y, "-": x - y, "*": x * y, "/": x / (y or 1)}[sign]
    before, after = (" " * rng.randint(0, 2) for _ in range(2))
    return f"{left}{before}{sign}{after}{right}", exact, RANKS[sign]


def test_an_expression_has_its_exact_value_however_it_is_spaced():
    names = Names({name: str(float(value)) for name, value in VALUES.items()}, SI)
    for seed in range(2000):
        text, exact, _ = expression(random.Random(seed), 3)
        assert names.evaluate(text).value == pytest.approx(float(exact), rel=1e-9, abs=1e-9), text


def test_a_text_with_two_readings_is_refused_with_both():
    names = Names({name: str(float(value)) for name, value in VALUES.items()}, SI)
    for seed in range(200):
        rng = random.Random(seed)
        (top, x, _), divisor, name = expression(rng, 2), rng.randint(2, 9), rng.choice("abc")
        with pytest.raises(BadValueError) as refused:
            names.evaluate(
                f"({top}){rng.choice(['/', ' / '])}{divisor}{rng.choice(['', ' '])}{name}"
            )
        both = str(refused.value).partition("; write ")[2].split(" or ")
        exact = x / (divisor * VALUES[name]), x / divisor * VALUES[name]
        assert [names.evaluate(text).value for text in both] == exactly(list(map(float, exact)))


def readings(sum_of_cases):
    loads = ", ".join(f"{{wy: -1, case: {case}}}" for case in "GQWS")
    text = f"beam: {{spans: 6, mp: 90}}\nloads: [{loads}]\ncombinations: {{c: '{sum_of_cases}'}}"
    return sorted(
        sorted(factors.items()) for factors in model(text)._file.loaded().factors.values()
    )


@pytest.mark.parametrize(
    "terms",
    [("1.35G", "1.5Q", "0.9W"), ("G", "(1.5Q or 1.6S)", "0.5W"), ("(1.2 + 0.2*0.5)G", "0.2S", "W")],
)
def test_a_sum_means_the_same_in_any_order(terms):
    first, *others = (readings(" + ".join(order)) for order in permutations(terms))
    assert all(other == first for other in others)


def test_alternatives_mean_the_same_in_any_order():
    wanted = [[("G", 1.0), ("W", 1.5)], [("G", 1.35), ("Q", 1.5)]]
    for wind in ("1.5W + G", "G + 1.5W"):
        for gravity in ("1.5Q + 1.35G", "1.35G + 1.5Q"):
            assert readings(f"{wind} or {gravity}") == readings(f"{gravity} or {wind}") == wanted


@pytest.mark.parametrize("seed", range(3))
def test_a_list_that_is_saved_has_the_sections_that_were_printed(cli, seed):
    rng = random.Random(seed)
    rows = (f"B{k},{rng.choice(['IPE', 'HEA'])},S355,{rng.randint(20, 400)},0" for k in range(5))
    Path("in.csv").write_text("\n".join(["name,section,material,moment,unbraced_length", *rows]))
    printed = cli("design", "in.csv", "--code", "en1993", "--write", "out.csv", "--format", "json")
    saved = plasticalc.check("out.csv", code="en1993")
    assert [r.section for r in saved] == [r["section"] for r in printed.results]
    assert [r.utilisation for r in saved] == exactly([r["utilisation"] for r in printed.results])
