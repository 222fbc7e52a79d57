"""How much axial force would lower the plastic moments of an analysis that ignored it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from plasticalc.errors import NoAnswerError
from plasticalc.frames.limit import proof
from plasticalc.frames.limit.collapse import Collapse, LimitSolution, find_limit
from plasticalc.frames.statics.equilibrium import row_and_kind
from plasticalc.numerics import cubics
from plasticalc.numerics.tolerances import TRACE_OF_FORCE
from plasticalc.sections.interaction import reduced_moment

NOTICEABLE = 0.02  # of the collapse factor
_MOST_POINTS = 40  # each costs a search of an N-M curve
_MOST_MEMBERS_SOLVED_AGAIN = 60  # beyond this, a doubt is reported and not settled


class AxialEffect(NamedTuple):
    member: int
    loss: float  # the share of the moment there that the section cannot carry
    is_fixed: bool  # collapse fixes those forces, so no other field avoids the loss


def _effects(collapse: Collapse, least: float) -> Iterator[AxialEffect]:
    """Yield the losses at the hinges, ends and peaks of moment, the most heavily loaded first."""
    field, spans = collapse.limit.field, collapse.limit.spans
    hinges = [(h.member, h.at) for h in collapse.hinges if h.rotation]
    t = np.column_stack([cubics.largest(field.m)[0], np.zeros_like(spans.size), spans.size * 0 + 1])
    n, m = (
        np.abs(cubics.value(forces[:, None], t)) / cubics.value(strength[:, None], t)
        for forces, strength in ((field.n, spans.properties.np), (field.m, spans.properties.mp))
    )
    # Every N-M curve holds the straight line, and a smaller force cannot cost that much.
    beyond_line = np.where((n > least) & (m > TRACE_OF_FORCE), n + m - 1, 0.0)
    rows, spots = np.nonzero(beyond_line > least * m)
    order = np.argsort(-beyond_line[rows, spots])[:_MOST_POINTS]
    points = [(int(rows[k]), float(t[rows[k], spots[k]])) for k in order]
    hinge_points = [spans.locate(*hinge) for hinge in hinges]
    hinge_points.sort(key=lambda point: -n[point[0]].max())
    unfixed = {row_and_kind(number)[0] for number in collapse.undetermined}
    for segment, at in dict.fromkeys(hinge_points[:_MOST_POINTS] + points):
        member = int(spans.member[segment])
        forces = field.at(segment, at)
        capacity = spans.properties.capacity(segment, at)
        if capacity.surface and abs(forces.n) > least * capacity.np:
            loss = 1 - reduced_moment(capacity.surface, forces.n, forces.m) / forces.m
            yield AxialEffect(member, loss, member not in unfixed or (segment, at) in hinge_points)


def _is_avoidable(limit: LimitSolution) -> bool:
    """Return whether other safe forces keep clear of the N-M curves, as only a full analysis can
    show.
    """
    spans = limit.spans
    if spans.statics.count > _MOST_MEMBERS_SOLVED_AGAIN:
        return False
    try:
        with_axial = find_limit(limit.structure, spans.loads, axial=True)
    except NoAnswerError:
        return False
    return with_axial.load_factor >= (1 - NOTICEABLE) * limit.load_factor


def worst_axial_effect(collapse: Collapse) -> AxialEffect | None:
    """Return the greatest loss of moment that could cost the collapse factor 2%."""
    limit = collapse.limit
    if not limit.field.n.any() or np.isinf(limit.spans.properties.np[:, 0]).all():
        return None
    # Constant loads take their share of the strength first, so the factor feels a loss more.
    has_constant = not limit.spans.constant.is_empty
    gearing = proof.sensitivity(limit.motion, limit.load_factor) if has_constant else 1.0
    least = NOTICEABLE / max(gearing, 1.0)
    effects = [effect for effect in _effects(collapse, least) if effect.loss > least]
    if not effects or (not any(effect.is_fixed for effect in effects) and _is_avoidable(limit)):
        return None
    return max(effects, key=lambda effect: (effect.is_fixed, effect.loss))
