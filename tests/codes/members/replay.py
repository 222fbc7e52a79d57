"""A check's printed working, evaluated again."""

import math
import re

import pytest

FUNCTIONS = {"sqrt": math.sqrt, "min": min, "max": max, "abs": abs, "π": math.pi}


def replayed(working):
    values = {}
    for step in working:
        if step.formula:
            formula = re.sub(r"([\d.]+) MPa", r"\1", step.formula).replace("^", "**")
            assert eval(formula, dict(FUNCTIONS), values) == pytest.approx(step.value), step
        assert values.setdefault(step.symbol, step.value) == step.value, step
    return [step.value for step in working]
