"""What a figure plots, against closed forms."""

import numpy as np
import pytest
from matplotlib.collections import PolyCollection

import plasticalc
from plasticalc.outputs.analysis.state_figure import state_sheet
from tests.helpers import model


def moment_outline(text):
    """Return the x and y of the shaded moment diagram."""
    (result,) = plasticalc.state(model(text))
    axes = state_sheet(result).panels[2].axes
    (shading,) = (each for each in axes.collections if isinstance(each, PolyCollection))
    return np.vstack([path.vertices for path in shading.get_paths()]).T


@pytest.mark.parametrize("ends", ["from: A, to: B", "from: B, to: A"])
def test_a_moment_diagram_lies_on_the_tension_side_whichever_way_a_member_runs(ends):
    x, y = moment_outline(
        "nodes: {A: [0, 0], B: [8, 0]}\nsupports: {A: fixed, B: roller}\n"
        f"members: {{AB: {{{ends}, mp: 500, ei: 1000}}}}\nloads: [{{member: AB, wy: -10}}]"
    )
    at = 8 * (x - x.min()) / np.ptp(x)
    sagging = -10 * 8**2 / 8 + 5 * 10 * 8 / 8 * at - 10 * at**2 / 2
    on_the_curve = y != 0
    assert on_the_curve.sum() > 20
    # The 80 kN·m of hogging at the wall is above the beam, and the sagging below it.
    assert y.max() > 0
    assert (80 * y / y.max())[on_the_curve] == pytest.approx(-sagging[on_the_curve], abs=1e-6)
