import re
from html.parser import HTMLParser
from pathlib import Path

import pytest

from plasticalc import InputError
from plasticalc.cli import saving
from plasticalc.wording import figure
from tests.helpers import SAMPLES

HOSTILE = """
    title: <script>alert(1)</script> $\\frac{$
    nodes: {"<b>": [0, 0], "$x^$": [4, 0]}
    supports: {"<b>": fixed}
    members: {'"><img src=x>': {from: "<b>", to: "$x^$", mp: 100, ei: 900}}
    loads: [{node: "$x^$", fy: -5}]
"""


class Tags(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.names, self.attributes, self.text = [], [], ""
        self.feed(Path(path).read_text("utf-8"))

    def handle_starttag(self, tag, attrs):
        self.names.append(tag)
        self.attributes += attrs

    def handle_data(self, data):
        self.text += f" {data}"


@pytest.mark.parametrize(
    ("arguments", "shown"),
    [
        ("section built-up.yaml --curvature --interaction", "Fully plastic"),
        ("collapse portal.yaml --sequence --mechanisms", "sway of storey 1: 2"),
        ("collapse stair.yaml", "6 kN/m projected"),
        ("collapse braced-frame.yaml --sequence", "yields axially"),
        ("yield-region yield-rectangle.yaml", "1.667 m"),
        ("check members.csv --code en1993", "Utilisation by member"),
        ("check workshop.yaml --code en1993", "Input as understood"),
        ("design design-beam.yaml --code aisc360", "Nearest rejected"),
        ("design design-beam.yaml --code aisc360 --full", "Virtual work"),
        ("design design-beam.yaml", "Virtual work"),
    ],
)
@pytest.mark.long(after=3)
def test_a_report_is_self_contained_and_holds_what_the_terminal_shows(cli, arguments, shown):
    command, name, *flags = arguments.split()
    run = cli(command, SAMPLES / name, *flags, "--report", "r.html")
    report = Tags("r.html")
    assert run.status == 0
    assert "svg" in report.names
    assert shown in report.text
    assert all(
        value.startswith("#") for key, value in report.attributes if key.endswith(("href", "src"))
    )
    identifiers = [value for key, value in report.attributes if key == "id"]
    assert len(set(identifiers)) == len(identifiers)
    number = r"(?<!\S)-?\d[\d,]*\.\d+(?!\S)"
    assert set(re.findall(number, run.out)) <= {word.strip(".,;:") for word in report.text.split()}


def test_users_text_stays_text(cli):
    assert (
        cli(
            "collapse", "m.yaml", "--sequence", "--mechanisms", "--report", "r.html", m=HOSTILE
        ).status
        == 0
    )
    report = Tags("r.html")
    assert not {"script", "img", "b"} & set(report.names)
    assert "<script>alert(1)</script>" in report.text


@pytest.mark.parametrize(
    ("name", "start"), [("p.png", b"\x89PNG"), ("p.SVG", b"<?xml"), ("p.pdf", b"%PDF")]
)
def test_each_kind_of_figure(cli, name, start):
    cli("section", "circle d=100", "--plot", name)
    assert Path(name).read_bytes().startswith(start)


def test_figures_never_overwrite_one_another(cli):
    text = "beam: {spans: 4, mp: 9}\nloads: {wy: -1, case: d}\n"
    text += "combinations: {a/b: {d: 1}, A b: {d: 2}}"
    cli("collapse", "m.yaml", "--plot", "p.svg", m=text)
    assert {path.name for path in Path().glob("*.svg")} == {"p-a-b.svg", "p-A-b-2.svg"}


@pytest.mark.parametrize(
    "flags", [("--plot", "p.jpg"), ("--report", "r.txt"), ("--plot", "absent/p.png")]
)
def test_a_bad_path_is_refused_before_the_calculation(cli, flags):
    run = cli("section", "IPE 300", *flags)
    assert (run.status, run.out) == (2, "")
    assert flags[1] in run.err


def test_a_failed_write_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "old.html").write_text("old")
    monkeypatch.setattr(saving.os, "fsync", full_disk)
    with pytest.raises(InputError, match="No space"):
        saving.save(tmp_path / "old.html", b"new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("old.html", "old")]


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (628355.9, "628,400"),
        (83.56e6, "83.56e6"),
        (999.96, "1,000"),
        (-0.0012345, "-0.001235"),
        (2.5e-7, "250e-9"),
        (-0.0, "0"),
    ],
)
def test_significant_figures(value, text):
    assert figure(value) == text
