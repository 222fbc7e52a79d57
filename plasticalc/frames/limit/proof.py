"""Both bounds on the collapse factor, recomputed without trusting the solver."""

from typing import NamedTuple

import numpy as np

from plasticalc.frames.limit.yield_condition import YieldCondition
from plasticalc.frames.statics.equilibrium import YieldPlace
from plasticalc.frames.statics.motion import Motion, deformations_of
from plasticalc.frames.statics.spans import ForceField
from plasticalc.numerics.arrays import Floats
from plasticalc.numerics.highs import SolverError
from plasticalc.numerics.tolerances import NEGLIGIBLE, ROUND_OFF

_OUT_OF_BALANCE = 10 * NEGLIGIBLE  # of the loads
_SUMMING_ERROR = 0.1 * ROUND_OFF  # of the greatest force, from adding the forces at a node


class ExternalWork(NamedTuple):
    """This work is done by the scaled loads at a factor of 1, and by the constant loads."""

    scaled: float
    constant: float


def check_equilibrium(field: ForceField, moment: float = 0.0) -> None:
    """Raise `SolverError` unless the field balances its loads. A self-stress needs a `moment`."""
    spans, statics = field.spans, field.spans.statics
    loads = field.factor * spans.scaled.size + field.constant * spans.constant.size
    round_off = _SUMMING_ERROR * np.abs(field.basic * statics.basic_levers).max()
    residual = np.abs(field.unbalanced * statics.levers)[statics.movable].max(initial=0.0)
    if not residual <= _OUT_OF_BALANCE * (loads + moment) + round_off:
        raise SolverError("the solver's forces are not in equilibrium with the loads")


def utilisations(strength: YieldCondition, field: ForceField) -> Floats:
    """Return the utilisation of each segment and joint, once the field is shown to balance."""
    check_equilibrium(field)
    joints = strength.joint_uses(field)
    is_slack = np.array([j.place is YieldPlace.SLACK for j in strength.joints.values()], dtype=bool)
    if (joints[is_slack] > 1 + NEGLIGIBLE).any():
        raise SolverError("the solver's forces compress a tension-only bar, or pull on a support")
    return np.concatenate([strength.survey(field).ceilings, joints[~is_slack]])


def lower_bound(strength: YieldCondition, field: ForceField, resting: ForceField | None) -> float:
    """Return the factor of the field once it is drawn back inside the yield limit.

    It is drawn toward `resting`, a safe field under the constant loads alone, so that those loads
    stay whole. The yield condition is convex, so each segment's utilisation is at most the same
    blend of the two.
    """
    use = utilisations(strength, field)
    base = np.zeros_like(use) if resting is None else utilisations(strength, resting)
    over = use > 1
    return field.factor * float(((1 - base[over]) / (use[over] - base[over])).min(initial=1.0))


def external_work(motion: Motion) -> ExternalWork:
    """Return the work of the loads on a mechanism."""
    loads = motion.spans.loads
    return ExternalWork(
        scaled=sum(motion.work(load) for load in loads if not load.constant),
        constant=sum(motion.work(load) for load in loads if load.constant),
    )


def check_fit(motion: Motion) -> None:
    """Raise `SolverError` unless the flows are just what the movements call for."""
    statics = motion.spans.statics
    local = statics.to_local(motion.displacements)
    flows = deformations_of(motion.spans, motion.flows)
    misfit = (statics.deformations(local) - flows) * statics.carried / statics.basic_levers
    turns = [abs(f.rotation) + abs(f.extension) / statics.span for f in motion.flows]
    size = max(np.abs(local / statics.levers).max(), *turns, 0.0)
    if not np.abs(misfit).max() <= NEGLIGIBLE * size:
        raise SolverError("the solver's mechanism does not fit together")


def upper_bound(strength: YieldCondition, motion: Motion) -> float:
    """Return the factor at which the loads' work equals the work dissipated in the mechanism."""
    check_fit(motion)
    if not (work := external_work(motion)).scaled > 0:
        raise SolverError("the loads do no work in the solver's mechanism")
    return (sum(map(strength.dissipation, motion.flows)) - work.constant) / work.scaled


def sensitivity(motion: Motion, factor: float) -> float:
    """The share by which the factor changes, for each share of change in all the strengths."""
    work = external_work(motion)
    return 1 + work.constant / (factor * work.scaled)
