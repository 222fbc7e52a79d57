"""AISC 360-16 read a second time, in plain arithmetic."""

from math import pi, sqrt

from tests.codes.reference.members import UncoveredError, net_modulus


def line(top, low, at, start, end):
    return top - (top - low) * max(at - start, 0) / (end - start)


def kc(s):
    return min(max(4 / sqrt(s.h / s.tw), 0.35), 0.76)


def rpg(s, hc):
    aw = min(s.webs * hc * s.tw / (s.b * s.tf), 10)
    return min(1 - aw / (1200 + 300 * aw) * (hc / s.tw - 5.7 * sqrt(s.e / s.fy)), 1)


def box_moment(s):
    k, mp, my = sqrt(s.e / s.fy), s.fy * s.zx, s.fy * s.sx
    flange, web = s.flat(s.b) / s.tf / k, s.h / s.tw / k
    by_flange = mp - (mp - my) * max(3.57 * flange - 4, 0) * (flange > 1.12)
    by_web = mp - (mp - my) * max(0.305 * web - 0.738, 0) * (web > 2.42)
    is_slender = flange > (1.40 if s.rolled else 1.49)
    if is_slender:
        width = 1.92 * s.tf * k * (1 - (0.38 if s.rolled else 0.34) / flange)
        hole = max(s.flat(s.b) - width, 0) * s.tf, (s.d - s.tf) / 2, 0
        by_flange = s.fy * net_modulus(s, [hole], s.d / 2, s.d / 2)
    if web > 5.7:
        by_web = rpg(s, s.h) * min(by_flange if is_slender else my, 3.6 * my / flange**2)
    return min(by_flange, by_web)


class Beam:
    """An I section or a channel about x: F2, F3 and F4."""

    def __init__(self, s):
        self.s, k = s, sqrt(s.e / s.fy)
        self.mp = s.fy * (min(s.zx, 1.6 * s.sx) if s.shape == "i" else s.zx)
        self.sxc, self.sxt = (s.ix / s.yc, s.ix / (s.d - s.yc)) if s.mono else (s.sx, s.sx)
        self.fl = s.fy * min(max(self.sxt / self.sxc, 0.5), 0.7)
        self.hc = 2 * (s.yc - s.tf) if s.mono else s.h
        hp = 2 * (s.yp - s.tf)
        compact = 3.76
        if s.mono:
            compact = min(self.hc / hp / (0.54 * s.zx / s.sx - 0.09) ** 2, 5.7) if hp > 0 else 5.7
        self.web = self.hc / s.tw, compact * k, 5.7 * k
        welded = s.shape == "i" and not s.rolled
        onset = 0.7 * s.fy if self.web[0] > self.web[2] else self.fl  # Table B4.1, note b
        slender = 0.95 * sqrt(kc(s) * s.e / onset) if welded else k
        self.flange = s.outstand(s.b) / s.tf, 0.38 * k, slender
        self.share = s.tf * s.b**3 / 12 / s.iy
        self.by_f4 = s.mono or self.web[0] > self.web[1]

    def plastified(self, modulus):
        my = self.s.fy * modulus
        if self.share <= 0.23:
            return my
        return min(line(self.mp, my, *self.web), self.mp) if self.web[0] > self.web[1] else self.mp

    def strength(self):
        s = self.s
        if s.shape == "channel" and (self.web[0] > self.web[1] or self.flange[0] > self.flange[1]):
            raise UncoveredError
        if s.mono and not 0.1 <= self.share <= 0.9:
            raise UncoveredError

        is_slender, elastic = (
            self.flange[0] > self.flange[2],
            0.9 * s.e * kc(s) / self.flange[0] ** 2,
        )
        if self.web[0] > self.web[2]:
            stress = elastic if is_slender else line(s.fy, 0.7 * s.fy, *self.flange)
            return min(rpg(s, self.hc) * stress * self.sxc, s.fy * self.sxt)
        top = self.plastified(self.sxc) if self.by_f4 else self.mp
        moment = elastic * self.sxc if is_slender else line(top, self.fl * self.sxc, *self.flange)
        return min(moment, self.plastified(self.sxt)) if self.sxt < self.sxc else moment

    def buckling(self, length, cb):
        s, k = self.s, sqrt(self.s.e / self.s.fy)
        jc = s.j * (s.ho / 2 * sqrt(s.iy / s.cw) if s.shape == "channel" else 1)
        top, radius, lp = self.mp, sqrt(sqrt(s.iy * s.cw) / s.sx), 1.76 * s.ry * k
        if self.by_f4:
            radius = s.b / sqrt(12 + 2 * self.hc * s.tw / (s.b * s.tf))
            if self.web[0] > self.web[2]:
                lr = pi * radius * k / sqrt(0.7)
                stress = line(s.fy, 0.7 * s.fy, length, 1.1 * radius * k, lr)
                stress = stress if length <= lr else pi**2 * s.e * (radius / length) ** 2
                return rpg(s, self.hc) * min(cb * stress, s.fy) * self.sxc
            top, lp, jc = self.plastified(self.sxc), 1.1 * radius * k, s.j * (self.share > 0.23)
        t = jc / (self.sxc * s.ho)
        lr = 1.95 * radius * s.e / self.fl * sqrt(t + sqrt(t * t + 6.76 * (self.fl / s.e) ** 2))
        if length <= lr:
            return min(cb * line(top, self.fl * self.sxc, length, lp, lr), top)
        ratio = (length / radius) ** 2
        return min(cb * pi**2 * s.e / ratio * sqrt(1 + 0.078 * t * ratio) * self.sxc, top)


def moment(s, minor=False):
    k, mp = sqrt(s.e / s.fy), s.fy * s.zx
    if s.solid:
        return min(mp, 1.6 * s.fy * s.sx)
    if s.shape == "tube":
        if s.d / s.tw >= 0.45 * k * k:
            raise UncoveredError
        if s.d / s.tw > 0.31 * k * k:
            return 0.33 * s.e * s.tw / s.d * s.sx
        return (
            mp if s.d / s.tw <= 0.07 * k * k else min(mp, (0.021 * s.e * s.tw / s.d + s.fy) * s.sx)
        )
    if s.shape == "box":
        return box_moment(s)
    if not minor:
        return Beam(s).strength()
    if (ratio := s.outstand(s.b) / s.tf) > k:
        return 0.69 * s.e / ratio**2 * s.sx
    return line(min(mp, 1.6 * s.fy * s.sx), 0.7 * s.fy * s.sx, ratio, 0.38 * k, k)


def buckling_moment(s, length, cb):
    if s.open:
        return Beam(s).buckling(length, cb)
    if s.solid:
        ratio = length * s.d / s.b**2 * s.fy / s.e
        if ratio <= 0.08:
            return moment(s)
        return cb * s.fy * s.sx * (1.52 - 0.274 * ratio if ratio <= 1.9 else 1.9 / ratio)
    twist, mp, onset = s.e * s.ry * sqrt(s.j * s.area), s.fy * s.zx, 0.7 * s.fy * s.sx
    if length > 2 * twist / onset:
        return 2 * cb * twist / length
    return cb * line(mp, onset, length, 0.13 * twist / mp, 2 * twist / onset)


def shear(s, minor=False):
    """With its resistance factor."""
    k = sqrt(s.e / s.fy)

    def cv2(ratio, kv):
        if ratio > 1.37 * sqrt(kv) * k:
            return 1.51 * kv * k * k / ratio**2
        return min(1, 1.1 * sqrt(kv) * k / ratio)

    if s.solid:
        return 0.9 * 0.4 * s.fy * s.area
    if s.shape == "tube":
        return 0.9 * min(0.6 * s.fy, 0.78 * s.e / (s.d / s.tw) ** 1.5) * s.area / 2
    if s.shape == "box":
        return 0.54 * s.fy * 2 * s.h * s.tw * cv2(s.h / s.tw, 5)
    if minor:
        return 0.54 * s.fy * s.flanges * cv2(s.outstand(s.b) / s.tf, 1.2)
    if s.shape == "i" and s.rolled and s.h / s.tw <= 2.24 * k:
        return 0.6 * s.fy * s.d * s.tw
    return 0.54 * s.fy * s.d * s.tw * min(1, 1.1 * sqrt(5.34) * k * s.tw / s.h)


def effective_area(s, stress):
    k = sqrt(s.e / s.fy)
    if s.solid:
        return s.area
    if s.shape == "tube":
        if (ratio := s.d / s.tw / k**2) >= 0.45:
            raise UncoveredError
        return s.area * (min(0.038 / ratio + 2 / 3, 1) if ratio > 0.11 else 1)
    wall = (1.40, 0.20, 1.38) if s.shape == "box" and s.rolled else (1.49, 0.18, 1.31)
    plates = [(s.webs, s.h, s.tw, *wall)]
    if s.shape == "box":
        plates.append((2, s.flat(s.b), s.tf, *wall))
    else:
        limit = 0.64 * sqrt(kc(s)) if s.shape == "i" and not s.rolled else 0.56
        for b, t in ((s.b, s.tf), (s.b2, s.tf2)):
            plates.append((b / s.outstand(b), s.outstand(b), t, limit, 0.22, 1.49))
    area = s.area
    for count, b, t, limit, c1, c2 in plates:
        if b / t > limit * k * sqrt(s.fy / stress):
            root = c2 * limit * k * t / b * sqrt(s.fy / stress)
            area -= count * b * t * max(1 - (1 - c1 * root) * root, 0)
    return area


def column(s, elastic):
    fe = elastic / s.area
    stress = 0.658 ** (s.fy / fe) * s.fy if s.fy <= 2.25 * fe else 0.877 * fe
    return 0.9 * stress * effective_area(s, stress)


def h1(n, m):
    return n + 8 / 9 * m if n >= 0.2 else n / 2 + m


def axial_strengths(s, row):
    if row.n > 0:
        rupture = {"rupture": 0.75 * s.fu * s.area} if s.fu else {}
        return {"tension": 0.9 * s.fy * s.area} | rupture
    found = {"compression": 0.9 * s.fy * effective_area(s, s.fy)}
    for kind, i, length in (("buckling_x", s.ix, row.lx), ("buckling_y", s.iy, row.ly)):
        if length:
            found[kind] = column(s, s.euler(i, length))
    if row.ly and s.open and not (s.rolled and s.symmetric):
        found["torsional_buckling"] = column(s, s.twisting_load(row.lx, row.ly))
    return found


def proportions(s):
    beam = Beam(s)
    most = min(260, 0.4 * s.e / s.fy) if beam.web[0] > beam.web[2] else 260
    limits = [s.h / s.tw / most, beam.hc * s.tw / (s.b * s.tf) / 10]
    return max(limits + ([beam.share / 0.9, 0.1 / beam.share] if s.mono else []))


def ratios(s, row):
    """The utilisation of each kind of check."""
    y = s.about_y()
    if s.round:
        found = {"shear": sqrt(row.vx**2 + row.vy**2) / shear(s)}
    else:
        found = {"shear": row.vx / shear(s), "shear_y": row.vy / shear(y, minor=True)}
    mx = found["bending"] = row.mx and row.mx / (0.9 * moment(s))
    my = found["bending_y"] = row.my and row.my / (0.9 * moment(y, minor=True))
    if row.mx and s.shape == "i" and not s.rolled:
        found["proportion"] = proportions(s)
    can_twist = row.mx and row.lb and s.twists
    if can_twist:
        lateral = max(row.mx / (0.9 * buckling_moment(s, row.lb, row.cb)), mx)
        found["lateral_torsional_buckling"] = lateral
    axial = {k: abs(row.n) / v for k, v in axial_strengths(s, row).items()} if row.n else {}
    if bool(row.mx) + bool(row.my) + bool(row.n) > 1:
        n = max(abs(row.n) / (0.9 * s.fy * s.area), axial.get("rupture", 0))
        found["section_interaction"] = h1(n, mx + my)

        def b1(i, length):
            share = min(row.compression / s.euler(i, length), 0.999)
            return max(row.cm / (1 - share), 1) if row.cm else 1

        if row.compression or can_twist:
            bending = b1(s.ix, row.lx) * (lateral if can_twist else mx) + b1(s.iy, row.ly) * my
            found["member_interaction"] = h1(max(axial.values(), default=0), bending)
    return found | axial
