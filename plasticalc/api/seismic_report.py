"""What `seismic` adds to a result."""

from plasticalc.api.verdict import Verdicts
from plasticalc.codes.seismic import Earthquake, base_shear
from plasticalc.frames.limit.collapse import Collapse
from plasticalc.frames.statics.equilibrium import X
from plasticalc.numerics.tolerances import STILL
from plasticalc.results.frames import DriftRotation, Seismic
from plasticalc.results.restating import FrameReport


def seismic_of(quake: Earthquake, collapse: Collapse, report: FrameReport) -> Seismic:
    """The mechanism is scaled until the roof has drifted by the plastic part of the target."""
    found, out = base_shear(quake), report.system.out
    roof = abs(float(collapse.motion.displacements[quake.nodes[-1], X])) / quake.heights[-1]
    rotations = []
    for hinge in collapse.hinges if roof > STILL else ():
        place = report.place(hinge.member, hinge.at)
        rotation = hinge.rotation * found.plastic_drift.value / roof
        rotations.append(DriftRotation(place.member, place.at, place.node, rotation))
    return Seismic(
        base_shear=out("force", found.shear.value),
        gamma=found.gamma.value,
        alpha=found.alpha.value,
        forces=tuple(out("force", force.value) for force in found.forces),
        hinge_rotations=tuple(rotation for rotation in rotations if rotation.rotation),
        working=Verdicts(report.system).working(found.forces),
    )
