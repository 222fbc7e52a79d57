"""An independent answer for the lateral-torsional buckling of one span between forks.

Sine series stand for the sideways movement and the twist, where the product has finite elements,
and restraints are exact constraints, where the product has springs.
"""

import numpy as np
from scipy.linalg import eigh, null_space

E, G = 210e3, 210e3 / 2.6
TERMS = 48


class Plates:
    """An I section of three rectangles, in mm. Its integrals are taken over a grid of fibres."""

    def __init__(self, d, b, tw, tf, b_bottom):
        self.text = f"i d={d} b={b} tw={tw} tf={tf} b_bottom={b_bottom}"
        z = np.arange(0.05, d, 0.1)
        width = np.select([z < tf, z > d - tf], [b_bottom, b], tw)
        self.area = 0.1 * width.sum()
        z = z - 0.1 * (width * z).sum() / self.area
        self.ix, self.iy = 0.1 * (width * z**2).sum(), 0.1 * (width**3 / 12).sum()
        self.j = ((b + b_bottom) * tf**3 + (d - 2 * tf) * tw**3) / 3
        upper, lower = tf * b**3 / 12, tf * b_bottom**3 / 12
        self.cw = (d - tf) ** 2 * upper * lower / (upper + lower)
        self.zs = z[0] - 0.05 + tf / 2 + (d - tf) * upper / (upper + lower)
        self.zj = self.zs - 0.1 * (width * z * (z**2 + width**2 / 12)).sum() / (2 * self.ix)
        self.faces = {"top": z[-1] - self.zs, "bottom": z[0] - self.zs, "centre": 0.0}


def critical_factor(plates, span, moment, compression=0.0, load=0.0, height="centre", held=()):
    """`moment` is a function of x, `load` is uniform and downward, and `held` has (x, face)."""
    x = (np.arange(2000) + 0.5) * span / 2000
    k = np.arange(1, TERMS + 1)[:, None] * np.pi / span
    shape, slope, curvature = np.sin(k * x), k * np.cos(k * x), -(k**2) * np.sin(k * x)

    def integral(left, right, weight=1.0):
        return (left * weight) @ right.T * span / 2000

    bending, slopes = integral(curvature, curvature), integral(slope, slope)
    twisting = E * plates.cw * bending + G * plates.j * slopes
    stiffness = np.block([[E * plates.iy * bending, 0 * bending], [0 * bending, twisting]])
    polar = (plates.ix + plates.iy) / plates.area + plates.zs**2
    coupling = integral(curvature, shape, moment(x)) + compression * plates.zs * slopes
    wagner = integral(slope, slope, 2 * plates.zj * moment(x) - compression * polar)
    wagner -= load * plates.faces[height] * integral(shape, shape)
    geometric = np.block([[-compression * slopes, coupling], [coupling.T, wagner]])
    rows = [np.outer([1, plates.faces[face]], np.sin(k * at)).ravel() for at, face in held]
    scale = np.diag(np.diag(stiffness) ** -0.5)
    free = scale @ null_space(np.array(rows) @ scale) if rows else scale
    return 1 / eigh(-free.T @ geometric @ free, free.T @ stiffness @ free, eigvals_only=True)[-1]
