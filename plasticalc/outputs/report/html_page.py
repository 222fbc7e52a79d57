"""The calculation report: a first page to sign, and then the chapters, as one HTML file."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup

from plasticalc import __version__
from plasticalc.notices import ON_PAPER, Uplift
from plasticalc.outputs.checks import check_page
from plasticalc.outputs.checks.check_notation import legend_of
from plasticalc.outputs.checks.check_tables import structures_in
from plasticalc.outputs.checks.check_working import member_working
from plasticalc.outputs.document.blocks import (
    REPORT,
    Block,
    Heading,
    Line,
    Presenter,
    Table,
    heading,
    printable,
)
from plasticalc.outputs.document.formulas import typeset
from plasticalc.outputs.drawing.sheet import caption
from plasticalc.outputs.messages import errors, warnings
from plasticalc.outputs.report.gallery import Drawing, drawings, render
from plasticalc.outputs.report.structure_report import ReportPart, check_report, design_report
from plasticalc.progress import tracked
from plasticalc.results.base import Drawn, Failure, Result, drawing_of, has_drawing, job_of
from plasticalc.results.check import (
    CheckResult,
    MemberCheck,
    applicable_assumptions,
    joint_reliances,
    proviso_of,
)
from plasticalc.results.design import DesignResult
from plasticalc.wording import listing

_EVERY_ROW = 12  # a longer list has the working of each section's worst member, and of failures
_LONGEST_HEAD = 110  # characters
_SECTION_BASIS = (
    "The steel is elastic, then perfectly plastic, alike in tension and compression.",
    "Plane sections stay plane. Residual stress and local buckling are not included.",
    "x is horizontal and y vertical; positions are from the bottom left of the bounding box.",
    "Ze is the elastic modulus (S in US practice) and Zp the plastic modulus (Z).",
)
_FRAME_BASIS = (
    "Hinges are perfectly plastic points with enough rotation capacity. Displacements are small, "
    "except in an analysis that is called second-order.",
    "In the frame, x points right and y up, and couples are positive anticlockwise. Gravity loads "
    "are therefore negative. Axial force is positive in tension.",
    "A bending moment is positive with tension on the right, as one walks from a member's first "
    "node to its second. That is sagging, in a member drawn from left to right. Shear is its rate "
    "of change, and distances along a member are from its first node.",
)
_LIST_BASIS = ("A sagging moment is positive.",)
# The keys of a model's `job` that fill in the block for signatures.
_SIGNERS = {
    "Made by": ("made by", "by", "engineer", "designer", "designed by", "prepared by", "author"),
    "Checked by": ("checked by", "checked", "checker"),
}


class Report(NamedTuple):
    """The `front` is on the first page. The `body` follows the basis of the calculation."""

    front: list[Block]
    body: list[ReportPart]


def _plain_page(presenter: Presenter, outcome: Any, figure: Drawing | None) -> list[ReportPart]:
    """Return a command's own page, with its figure after the input or else the opening lines."""
    parts: list[ReportPart] = list(presenter.page(outcome, REPORT))
    if figure:
        inputs = [k for k, part in enumerate(parts) if isinstance(part, Table) and part.is_input]
        opening = next(
            (k for k, part in enumerate(parts) if k and not isinstance(part, Line)), len(parts)
        )
        parts.insert(inputs[-1] + 1 if inputs else opening, figure)
    return parts


def _worked_members(members: Sequence[MemberCheck], full: bool) -> list[MemberCheck]:
    """Return the members of a list that have a page of their own."""
    if full or len(members) <= _EVERY_ROW:
        return list(members)
    worst: dict[object, MemberCheck] = {}
    for member in sorted(members, key=lambda member: -(member.utilisation or 0.0)):
        worst.setdefault((member.section, member.fy, member.axial_sense), member)
    chosen = set(map(id, worst.values()))
    return [member for member in members if id(member) in chosen or member.status == "fail"]


def _list_chapters(members: Sequence[MemberCheck], full: bool) -> Iterator[ReportPart]:
    worked = _worked_members(members, full)
    yield Heading("Checks of the members")
    if len(members) > 1:
        yield from drawings("check", members)
    if len(worked) < len(members):
        yield Line(
            "The working is given for each member that fails, and for the worst of each group of "
            "like members; --full gives it for them all."
        )
    for member in worked:
        yield from check_page.page(member, REPORT)
        yield from member_working(member, full)


def _of_the_rest(presenter: Presenter, outcomes: Sequence[Any], full: bool) -> Report:
    """Return the report on results that are not those of a checked or designed structure."""
    results = [outcome for outcome in outcomes if not isinstance(outcome, Failure)]
    if not results:
        return Report([], [])
    front = list((presenter.summary_on_paper or presenter.summary)(outcomes))
    members = [result for result in results if isinstance(result, MemberCheck)]
    body = list(_list_chapters(members, full)) if members else []
    for result in results:
        if not isinstance(result, CheckResult):
            figure = next(iter(drawings(presenter.name, [result])), None)
            body += _plain_page(presenter, result, figure)
    if not front:  # one result, whose answer is its first lead line
        front += [part for part in body if isinstance(part, Line) and part.style == "lead"][:1]
    return Report(front, body)


def _assembled(presenter: Presenter, outcomes: Sequence[Any], full: bool) -> Report:
    structures = structures_in(outcomes)
    designs = [o for o in outcomes if isinstance(o, DesignResult) and has_drawing(o)]
    reports = []
    for results in structures:
        lost = check_page.lost_combinations(outcomes, results[0].source)
        name = heading(results[0].source, results[0].title).text
        reports.append((name, *check_report(results, lost, full)))
    reports += [(heading(d.source, d.title).text, *design_report(d, full)) for d in designs]
    whole = Report([], [])
    for name, front, body in reports:
        has_others = len(reports) > 1
        whole.front.extend([Heading(name, level=2), *front] if has_others else front)
        whole.body.extend(_within(name, part) if has_others else part for part in body)
    told = set(map(id, chain(designs, *structures)))
    rest = _of_the_rest(presenter, [o for o in outcomes if id(o) not in told], full)
    return Report(whole.front + rest.front, whole.body + rest.body)


def _within(name: str, part: ReportPart) -> ReportPart:
    """Return a part, with the name of its structure if it opens a chapter."""
    if isinstance(part, Heading) and part.level == 1:
        return Heading(f"{name}: {part.text}")
    return part


def _inline_svg(drawing: Drawing, number: int) -> Markup:
    svg = render(drawing, "svg", inline=True).decode()
    # Identifiers must differ between the figures of one page. Users' quotes are never in a tag.
    tags = svg[svg.index("<svg") :].split("<")
    for k, piece in enumerate(tags):
        tag, mark, text = piece.partition(">")
        for lead in (' id="', 'href="#', "url(#"):
            tag = tag.replace(lead, f"{lead}f{number}-")
        tags[k] = tag + mark + text
    return Markup("<".join(tags))


def _with_kinds(parts: Sequence[ReportPart]) -> list[tuple[str, object]]:
    """Return each part with its kind, for the template. A figure is drawn."""
    figures = [part for part in parts if isinstance(part, Drawing)]
    drawn = {id(figure): _inline_svg(figure, k) for k, figure in enumerate(tracked(figures))}
    return [(type(part).__name__, drawn.get(id(part), part)) for part in parts]


def _checks_in(outcomes: Sequence[object]) -> list[CheckResult]:
    """Return every check, with those that each design was given."""
    designs = (o for o in outcomes if isinstance(o, DesignResult) and has_drawing(o))
    every = chain(outcomes, *(drawing_of(design).checks for design in designs))
    return [check for check in every if isinstance(check, CheckResult)]


def _basis(command: str, outcomes: Sequence[object]) -> list[str]:
    """Return the assumptions that apply, the code's axes, and the signs."""
    if command == "section":
        return list(_SECTION_BASIS)
    checks = _checks_in(outcomes)
    is_framed = any(isinstance(outcome, Drawn) for outcome in outcomes)
    return [
        *(premise.in_symbols or premise.text for premise in applicable_assumptions(checks)),
        *(legend_of(check) for check in checks[:1]),
        *(_FRAME_BASIS if is_framed else _LIST_BASIS),
    ]


def _signatures(job: dict[str, str]) -> Mapping[str, str]:
    """Take the names of those who sign out of a job's entries, and return them."""
    signers = dict.fromkeys(_SIGNERS, "")
    for role, spellings in _SIGNERS.items():
        keys = (key for key in job if key.lower().replace("_", " ").replace("-", " ") in spellings)
        if key := next(keys, None):
            signers[role] = job.pop(key)
    return signers


def _warnings(outcomes: Sequence[Any]) -> list[str]:
    """Return the warnings, without those that a structure's verdict or its reactions give."""
    structures = structures_in(_checks_in(outcomes))
    given = {proviso_of(each) for results in structures for each in joint_reliances(results)}
    lines = (
        told.text(ON_PAPER)
        for told in warnings(outcomes)
        if told.notice not in given and not (structures and isinstance(told.notice, Uplift))
    )
    return list(dict.fromkeys(lines))


def _in_css(text: str) -> Markup:
    """Return a user's text for a string in the style sheet, escaped so that it cannot end it."""
    shown = caption(text, _LONGEST_HEAD)
    return Markup("".join(c if c.isascii() and c.isalnum() else f"\\{ord(c):06x} " for c in shown))


def report_html(presenter: Presenter, outcomes: Sequence[Any], full: bool) -> str:
    """Return the calculation report as one self-contained page."""
    environment = Environment(
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    template = environment.from_string((Path(__file__).parent / "report.html").read_text("utf-8"))
    results = [outcome for outcome in outcomes if isinstance(outcome, Result)]
    jobs = list(filter(None, map(job_of, results)))
    entries: dict[str, dict[str, None]] = {}
    for key, text in (entry for details in jobs for entry in details.job.items()):
        entries.setdefault(key, {})[text] = None
    job = {key: "; ".join(texts) for key, texts in entries.items()}
    signatures = _signatures(job)
    basis = _basis(presenter.name, outcomes)
    front, body = _assembled(presenter, outcomes, full)
    body[:0] = [Heading("Basis of the calculation"), *(Line(line, "point") for line in basis)]
    title = " | ".join(dict.fromkeys(b.title for b in jobs if b.title)) or "Calculation report"
    sources = list(dict.fromkeys(outcome.source for outcome in outcomes))
    reference = job.values() or [listing((Path(source).name for source in sources), 2)]
    return template.render(
        title=title,
        running_head=_in_css(" | ".join(dict.fromkeys([title, *reference]))),
        command=presenter.name,
        version=__version__,
        today=date.today().isoformat(),
        paper="letter" if results[0].units["length"] == "ft" else "A4",
        sources=sources,
        errors=errors(outcomes),
        warnings=_warnings(outcomes),
        has_verdict=bool(_checks_in(outcomes)),
        job=job,
        signatures=signatures,
        front=_with_kinds([b for b in front if not (isinstance(b, Line) and b.style == "premise")]),
        chapters=[part.text for part in body if isinstance(part, Heading) and part.level == 1],
        body=_with_kinds(body),
        typeset=typeset,
    )
