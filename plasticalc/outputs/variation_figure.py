"""The curve of a `--vary`."""

import math
from typing import Any

from plasticalc.outputs.drawing.sheet import FigureSheet, with_unit
from plasticalc.outputs.variation import varied_points


def sheet(command: str, *outcomes: Any) -> FigureSheet:
    """Return the curve for one model. It has a gap where a value has no answer."""
    points, (name,) = varied_points(command, outcomes), outcomes[0].parameters
    first = next(point.measure for point in points if point.measure)
    figure = FigureSheet(outcomes[0].source, [(4.5, [1])])
    panel = figure.panels[0].as_chart("", name, with_unit(first.title, first.unit))
    heights = [point.measure.value if point.measure else math.nan for point in points]
    panel.axes.plot([point.value for point in points], heights, marker="o", markersize=4)
    panel.axes.update_datalim([(points[0].value, 0.0)])
    panel.axes.autoscale_view()
    return figure
