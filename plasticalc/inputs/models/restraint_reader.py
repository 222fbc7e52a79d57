"""Where flanges are held: by a member's own keys, and by a frame's purlins, rails and stays."""

import math
from collections.abc import Iterable, Sequence
from itertools import product

from plasticalc.errors import BadValueError
from plasticalc.frames.model.members import FlangeRestraints, Restraints
from plasticalc.inputs.models.layout import Draft
from plasticalc.inputs.models.load_reader import OVERSHOOT
from plasticalc.inputs.schema.restraints import HeldSpec, PurlinsSpec
from plasticalc.units import System

_MOST_RESTRAINTS = 1000  # along one member


def _points(spacing: float | None, at: Sequence[float], length: float, key: str) -> list[float]:
    if spacing and length / spacing > _MOST_RESTRAINTS:
        raise BadValueError(f"this spacing makes over {_MOST_RESTRAINTS:,} restraints", key)
    count = math.ceil(length / spacing * (1 - OVERSHOOT)) if spacing else 0
    return [*(k * (spacing or 0.0) for k in range(1, count)), *at]


def _refuse_beyond(places: Iterable[float], length: float, key: str, system: System) -> None:
    if (farthest := max(places, default=0.0)) > length * (1 + OVERSHOOT):
        at, most = (system.text("length", distance) for distance in (farthest, length))
        raise BadValueError(f"a restraint at {at} is beyond the end, which is at {most}", key)


def _held(spec: HeldSpec | None, length: float, system: System) -> FlangeRestraints:
    if spec is None:
        return FlangeRestraints()
    _refuse_beyond(spec.at_, length, "restraints", system)
    points = _points(spec.spacing, spec.at_, length, "restraints")
    return FlangeRestraints(tuple(min(at, length) for at in points), spec.continuous)


def read_restraints(draft: Draft, length: float, system: System) -> Restraints | None:
    """Return a member's restraints, with those that its frame's purlins or rails add."""
    properties, found = draft.properties, draft.restraints
    if spec := properties.restraints:
        top, bottom, both = (
            _held(held_spec, length, system) for held_spec in (spec.top, spec.bottom, spec.both)
        )
        found = found or Restraints()
        found = Restraints(found.top.plus(top).plus(both), found.bottom.plus(bottom).plus(both))
    if found is not None and properties.unbraced_length is not None:
        raise BadValueError("its restraints replace unbraced_length; give one", "unbraced_length")
    if found is not None and properties.cb not in (None, "auto"):
        raise BadValueError("with restraints, cb follows from each segment's moments", "cb")
    return found


class Cladding:
    """This places purlins or rails by their distances along a line that is `length` long."""

    def __init__(self, spec: PurlinsSpec, length: float, key: str, system: System) -> None:
        _refuse_beyond([*spec.at_, *spec.stays], length, key, system)
        # A spacing that divides the slope puts a purlin on the ridge.
        reach = length * (1 + 2 * OVERSHOOT)
        self._outer = sorted({*_points(spec.spacing, spec.at_, reach, key), *spec.stays})
        self._inner = sorted(spec.stays)

    def on(
        self,
        length: float,
        origins: Sequence[tuple[float, float]],
        reach: float,
        outside_is_top: bool,
    ) -> Restraints:
        """Return the restraints on one member. It meets the line up to `reach` from each origin, in
        the direction given with that origin.
        """

        def held(distances: Sequence[float]) -> FlangeRestraints:
            places = {
                start + way * at for (start, way), at in product(origins, distances) if at <= reach
            }
            hair = 2 * OVERSHOOT * length
            within = (place for place in places if -hair <= place <= length + hair)
            return FlangeRestraints(
                tuple(sorted({min(max(place, 0.0), length) for place in within}))
            )

        outer = held(self._outer)
        inner = held(self._inner)
        return Restraints(outer, inner) if outside_is_top else Restraints(inner, outer)
