"""IS 800:2007 read a second time, in plain arithmetic."""

from math import pi, sqrt

from tests.codes.reference.members import (
    UncoveredError,
    column_curves,
    flanges_only,
    net_modulus,
    on_curves,
    perry,
    rank,
)

GAMMA = 1.1


def epsilon(s):
    return sqrt(250 / s.fy)


def plates(s):
    """The top flange, the bottom flange and the web: how many, b/t, t and the limits."""
    limits = (29.3, 33.5, 42)
    if s.open:
        limits = (9.4, 10.5, 15.7) if s.rolled else (8.4, 9.4, 13.6)
    width = s.outstand if s.open and s.rolled else s.flat
    count = 2 if s.shape == "i" else 1
    flanges = [(count, width(b) / t, t, limits) for b, t in ((s.b, s.tf), (s.b2, s.tf2))]
    return [*flanges, (s.webs, s.h / s.tw, s.tw, (42, 42, 42))]


def effective_area(s):
    if s.shape == "tube" and s.d / s.tw > 88 * epsilon(s) ** 2:
        raise UncoveredError
    if s.solid or s.round:
        return s.area
    return s.area - sum(k * max(r - most[2] * epsilon(s), 0) * t * t for k, r, t, most in plates(s))


def bending_rank(s, compression, minor=False):
    if s.solid or s.round:
        return 0 if s.solid else rank(s.d / s.tw, (42, 52, 146), epsilon(s) ** 2)
    top, bottom, web = (rank(ratio, limits, epsilon(s)) for _, ratio, _, limits in plates(s))
    if s.shape == "channel":
        return max(top, web)
    if minor and s.open:
        return max(top, bottom, web * (compression > 0.05 * s.area * s.fy))
    alpha, psi = s.web_stresses(compression, s.fy / GAMMA)
    r1, r2 = max(2 * alpha - 1, 0), max(psi + 1, 0) / 2
    two = max(84 / (1 + r1), 105 / (1 + 1.5 * r1))
    limits = 84 / (1 + r1), two, max(two, 126 / (1 + 2 * r2))
    return max(top, rank(s.h / s.tw, limits, epsilon(s)))


def has_slender_web(s):
    """In bending alone, whatever the flanges."""
    if s.solid or s.round:
        return False
    alpha, psi = s.web_stresses(0, s.fy)
    r1, r2 = max(2 * alpha - 1, 0), max(psi + 1, 0) / 2
    most = max(84 / (1 + r1), 105 / (1 + 1.5 * r1), 126 / (1 + 2 * r2))
    return s.h / s.tw > most * epsilon(s)


def slender_modulus(s, minor):
    if s.round:
        raise UncoveredError
    top, bottom, web = (max(r - most[2] * epsilon(s), 0) * t for _, r, t, most in plates(s))
    if minor and s.open:
        reach = max(s.b, s.b2) / 2 if s.shape == "i" else s.b - s.heel
        tips = [(gap * t, reach - gap / 2, gap) for gap, t in ((top, s.tf), (bottom, s.tf2))]
        if s.shape == "i":
            return net_modulus(s, tips, reach, reach)
        back = [(web * s.tw, s.heel - s.tw / 2, 0)]
        return min(net_modulus(s, tips, reach, s.heel), net_modulus(s, back, s.heel, reach))
    lost = plates(s)[0][0] * top * s.tf
    elastic = net_modulus(s, [(lost, s.yc - s.tf / 2, 0)], s.yc, s.d - s.yc)
    flanges = min(s.b * s.tf - lost, s.b2 * s.tf2) * s.ho
    is_slender = web > 0 if s.shape == "channel" else has_slender_web(s)
    return min(elastic, flanges) if is_slender else elastic


def shear_area(s, minor):
    if s.solid or s.round:
        return s.area if s.solid else 2 * s.area / pi
    if s.open:
        return s.flanges if minor else s.tw * (s.d if s.rolled else s.hw)
    return s.area * s.d / (s.b + s.d) if s.tw == s.tf else 2 * s.tw * s.hw


def share_left(s, n, minor):
    """9.3.1.2."""
    if s.solid or s.round:
        return 1 - n * n if s.solid else min(1.04 * (1 - n**1.7), 1)
    if s.shape == "i" and s.rolled:
        if minor:
            return min(1.56 * (1 - n) * (n + 0.6), 1) if n > 0.2 else 1
        return min(1.11 * (1 - n), 1)
    a = min(max(1 - s.flanges / s.area, 0), 0.5)
    if minor and s.open:
        return 1 - (max(n - a, 0) / (1 - a)) ** 2
    return min((1 - n) / (1 - a / 2), 1)


class Member:
    def __init__(self, s, row):
        self.s, self.row, self.axes = s, row, {"x": s, "y": s.about_y()}
        self.moments = {axis: m for axis, m in (("x", row.mx), ("y", row.my)) if m}
        n, self.fd = row.compression, s.fy / GAMMA
        self.ranks = {
            "x": bending_rank(s, n),
            "y": bending_rank(self.axes["y"], 0 if row.mx and s.open else n, minor=True),
        }
        self.rank = max(self.ranks[axis] for axis in self.moments or "x")
        self.ranks |= dict.fromkeys(self.moments, self.rank)
        self.effective = effective_area(s) if n else s.area
        self.found, self.beta, self.area, self.thin = {}, {}, s.area, {}

    def modulus(self, axis):
        g = self.axes[axis]
        if bending_rank(g, 0, axis == "y") == 3:
            return slender_modulus(g, axis == "y")
        return g.sx if self.ranks[axis] >= 2 else min(g.zx, 1.2 * g.sx)

    def shear(self):
        s, row = self.s, self.row
        forces = {"x": sqrt(row.vx**2 + row.vy**2)} if s.round else {"x": row.vx, "y": row.vy}
        for axis, force in forces.items():
            g = self.axes[axis]
            if force and s.round and bending_rank(s, 0) == 3:
                raise UncoveredError
            has_web = g.shape == "box" or (g.open and axis == "x")
            use = force / (shear_area(g, axis == "y") * self.fd / sqrt(3))
            if is_thin := has_web and g.h / g.tw > 67 * epsilon(s):
                critical = 5.35 * pi**2 * s.e / (12 * 0.91) * (g.tw / g.h) ** 2
                web = sqrt(s.fy / sqrt(3) / critical)
                use /= min(1.64 - 0.8 * web, 1) if web < 1.2 else web**-2
            if has_web and axis in self.moments and not s.rolled:
                most = min(200 * epsilon(s), 345 * epsilon(s) ** 2)
                self.found["proportion"] = max(self.found.get("proportion", 0), g.h / g.tw / most)
            self.found["shear" if axis == "x" else "shear_y"] = use
            if is_thin and 0 < use <= 1:
                self.thin[axis] = sqrt(1 - use**2)
            if 0.6 < use <= 1:
                self.beta[axis] = (2 * use - 1) ** 2 * (self.ranks[axis] < 2 or is_thin)
                self.area -= is_thin * self.beta[axis] * g.webs * g.hw * g.tw

    def section(self):
        s, row, used = self.s, self.row, {}
        for axis, moment in self.moments.items():
            name, g, full = (
                "bending" if axis == "x" else "bending_y",
                self.axes[axis],
                self.modulus(axis),
            )
            kept = 0 if axis == "y" and s.open else flanges_only(g, g.d if s.rolled else g.hw)
            loss = (
                self.beta.get("y", 0) if axis == "x" else self.beta.get("x", 0) * (s.shape != "i")
            )
            left = full - self.beta.get(axis, 0) * max(full - kept, 0)
            if axis in self.thin:  # 8.2.1.1
                flanges, k = flanges_only(g, g.hw), self.thin[axis]
                elastic = max(k * g.sx * g.d / g.hw, flanges)
                left = min(left, elastic if self.ranks[axis] >= 2 else k * g.zx + (1 - k) * flanges)
            left *= 1 - loss
            self.found[name], used[axis] = moment / (full * self.fd), moment / (left * self.fd)
            if axis in self.beta or axis in self.thin or loss:
                self.found[f"{name}_with_shear"] = used[axis]
        kind = "tension" if row.n > 0 else "compression"
        self.found[kind] = abs(row.n) / (self.effective * self.fd)
        if len(used) + bool(row.n) > 1 or (row.n and self.area < s.area):
            area = min(self.effective if self.rank == 3 else s.area, self.area)
            if row.mx and (
                s.h / s.tw > 42 * epsilon(s) if s.shape == "channel" else has_slender_web(s)
            ):
                area = min(area, s.flanges)
            n = abs(row.n) / (area * self.fd)
            self.found["section_interaction"] = n + sum(used.values())
            if self.rank < 2 and s.symmetric and s.shape != "circle" and n < 1 and area == s.area:
                left = {a: used[a] / share_left(self.axes[a], n, a == "y") for a in used}
                self.found["section_interaction"] = on_curves(s, n, left)

    def strut(self, load, axis):
        s, curve = self.s, column_curves(self.s)[axis == "y"]
        if s.shape == "tube" or (s.shape == "box" and s.rolled):
            curve = "a" if s.hot else "b"
        slenderness = sqrt(s.area * s.fy / load)
        use = self.row.compression / (self.effective * perry(slenderness, curve) * self.fd)
        return slenderness, use

    def lateral(self):
        """The slenderness and the utilisation."""
        s, row = self.s, self.row
        slenderness = sqrt(self.modulus("x") * s.fy / s.critical_moment(row.lb, row.cb))
        is_exempt = (s.shape == "box" and s.rolled) or slenderness <= 0.4
        chi = 1 if is_exempt else perry(slenderness, "a" if s.rolled else "c")
        moment = chi * (self.modulus("x") if self.rank >= 2 else s.zx) * self.fd
        return slenderness, max(row.mx / moment, self.found["bending"])

    def stability(self):
        s, row, found = self.s, self.row, self.found
        lz, nz = self.strut(s.euler(s.ix, row.lx), "x")
        ly, ny = self.strut(s.euler(s.iy, row.ly), "y")
        found |= {"buckling_x": nz * bool(row.lx), "buckling_y": ny * bool(row.ly)}
        if row.ly and not s.symmetric:
            twisting = found["torsional_buckling"] = self.strut(
                s.twisting_load(row.lx, row.ly), "y"
            )[1]
            nz, ny = max(nz, twisting), max(ny, twisting)
        mz, my, cm, klt = (
            found.get("bending", 0),
            found.get("bending_y", 0),
            max(row.cm or 1, 0.4),
            1,
        )
        can_twist = bool(row.mx and row.lb and s.twists)
        if can_twist:
            slenderness, mz = self.lateral()
            found["lateral_torsional_buckling"] = mz
            klt = max(1 - 0.1 * min(slenderness, 1) * ny / (cm - 0.25), 0)
        is_column = row.compression and self.moments and (row.lx or row.ly or can_twist)
        if is_column or (can_twist and row.my):
            kz, ky = 1 + min(lz - 0.2, 0.8) * nz, 1 + min(ly - 0.2, 0.8) * ny
            across = ny + ky * cm * my + klt * mz if row.ly or can_twist or row.my else 0
            found["member_interaction"] = max(nz + 0.6 * ky * cm * my + kz * cm * mz, across)
        strut = max(row.lx / s.rx, row.ly / s.ry) / (180 if row.n < 0 else 400) * bool(row.n)
        found["slenderness"] = max(strut, row.lb / s.ry / 300 * (can_twist and s.open))


def ratios(s, row):
    """The utilisation of each kind of check."""
    member = Member(s, row)
    member.shear()
    member.section()
    member.stability()
    return member.found
