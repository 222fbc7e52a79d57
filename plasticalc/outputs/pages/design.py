"""The pages of `design`."""

from collections.abc import Iterator
from typing import Any

from plasticalc.api.design import DesignResult
from plasticalc.outputs.blocks import Block, Heading, Line, Table, amount, figure, heading, labelled
from plasticalc.outputs.pages.check import structure_blocks
from plasticalc.outputs.pages.collapse import proof_blocks
from plasticalc.outputs.pages.structure import structure_tables
from plasticalc.outputs.presenter import FULL, REPORT, Presenter
from plasticalc.outputs.sketches import frame_sketch
from plasticalc.wording import listing


def _choices(result: DesignResult) -> Table:
    units, choices = result.units, result.choices
    columns = [
        ("fy", "fy", "stress"),
        ("Zp needed", "required_zp", "modulus"),
        ("Zp", "zp", "modulus"),
        ("Mp", "mp", "moment"),
        *[("Design M", "design_moment", "moment")] * bool(result.code),
        ("Mass", "mass", "mass"),
    ]
    columns = [c for c in columns if any(getattr(choice, c[1]) for choice in choices.values())]
    header = [
        "Group",
        "Section",
        *(labelled(title, units[quantity]) for title, _, quantity in columns),
    ]
    rows = [
        [
            name,
            choice.section or "-",
            *(figure(getattr(choice, key), 5, choice.zp or 0) for _, key, _ in columns),
        ]
        for name, choice in choices.items()
    ]
    return Table("Choices", "<<" + ">" * len(columns), header, rows)


def page(result: DesignResult, depth: int) -> Iterator[Block]:
    yield heading(result.source, result.title)
    detail, units = result._detail, result.units
    if result.load_factor is None:
        yield Line("No section is adequate", "lead")
    else:
        names = listing(
            dict.fromkeys(choice.section or "" for choice in result.choices.values()), 4
        )
        found = "Least plastic moments" if names == "ideal" else f"Lightest design: {names}"
        mass = f", {amount(result.mass, units['total_mass'], 5)} in all" if result.mass else ""
        yield Line(f"{found}{mass}", "lead")
        yield Line(
            f"Design strengths to {result.code}."
            if result.code
            else "Strengths are unfactored: --code applies a code."
        )
        yield _choices(result)
        if any(choice.zp for choice in result.choices.values()):
            yield Line("Zp needed is for bending alone, with the other groups as chosen.", "note")
    rows = [
        [name, r.section, figure(r.mass), r.reason]
        for name, c in result.choices.items()
        for r in c.rejected
    ]
    if rows:
        yield Table(
            "Nearest rejected",
            "<<><",
            ["Group", "Section", labelled("Mass", units["mass"]), "Reason"],
            rows,
        )
    if result.load_factor is None:
        return
    under = f" under {result.combination}" if result.combination else ""
    yield Line(
        f"Collapse load factor {figure(result.load_factor, 6)}{under}: "
        f"{result.mechanism} mechanism",
        "lead",
    )
    if result.preselected_mechanism_governs:
        yield Line("The preselected mechanism governs, at plain strength and at overstrength.")
        if result.gap is None and result.mass:
            yield Line("With a preselected mechanism, the least mass is not proved.")
    if result.status != "ok":
        yield Line(
            "FAIL: a check is not met." if result.status == "fail" else "INCOMPLETE:",
            "lead",
        )
    for gap in result.not_checked:
        yield Line(f"Not checked: {gap}.")
    if detail is None:
        return
    if depth == REPORT:
        structure = detail.proof._detail.findings.structure
        yield from structure_tables(structure, detail.proof._detail.loads, result._system)
    if depth >= FULL:
        yield from proof_blocks(detail.proof, depth)
    else:
        yield Line(
            f"Proof: lower bound {figure(result.lower_bound, 9)}, "
            f"upper bound {figure(result.upper_bound, 9)}."
        )
        findings = detail.proof._detail.findings
        yield from frame_sketch(findings.structure, findings.hinges)
    for check in detail.checks:
        if depth >= FULL or check.combination == result.combination:
            yield Heading(f"Code checks: {check.name}")
            yield from structure_blocks(check, depth >= FULL)
    yield Line("")
    for assumption in detail.checks[0].assumptions if detail.checks else ():
        yield Line(assumption, "note")


COLUMNS: dict[str, Any] = {
    "choices": lambda r: tuple(
        f"{n}: {c.mp if c.section == 'ideal' else c.section}" for n, c in r.choices.items()
    )
}
COLUMNS |= {
    key: key for key in ("mass", "load_factor", "combination", "mechanism", "gap", "not_checked")
}
PRESENTER = Presenter("design", page, COLUMNS)
