"""A beam with no file. The factors are closed forms, with Mp = 90."""

import json

import pytest


def factor(run):
    return json.loads(run.out)["results"][0]["load_factor"]


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("6 --udl 10", 2),
        ("6 --udl 4 --udl 6 --fixed both", 4),
        ("6 --point 40@2 --fixed left", 90 * 7.5 / 240),
        ("6 --point 40@4 --fixed right", 90 * 7.5 / 240),
        ("3 --point 10@3 --cantilever", 3),
        ("3 --point 10@1 --cantilever --fixed right", 4.5),
        ("6 2 --point 10@8 --cantilever", 4.5),
        ("2x6 --point 30@3 --point 30@9", 3),
        ("6 --udl 20 --udl -10", 2),
        ("6000mm --udl 10N/mm", 2),
    ],
)
def test_factors_and_the_model_that_is_printed(cli, flags, expected):
    arguments = "beam", "--mp", "90", *flags.split()
    assert factor(cli(*arguments, "--format", "json")) == pytest.approx(expected)
    model = cli(*arguments, "--model").out
    assert factor(cli("collapse", "m.yaml", "--format", "json", m=model)) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("6 --mp 90", "--udl or --point"),
        ("6 --udl 1", "--section"),
        ("6 --udl 1 --section IPE300", "--material"),
        ("6 --udl 1 --section IPE300 --mp 9", "takes the place"),
        ("6 --mp 9 --point 40", "40@2.5"),
        ("6 --mp 9 --point 40@7", "beyond the beam"),
        ("6 --mp 9 --udl 5kN", "--udl: kN is a unit of force"),
        ("0 --mp 9 --udl 5", "span: must be greater"),
        ("6 --mp 9 --udl 5 --cantilever --fixed both", "one end free"),
        ("6 --udl 5 --fy 355 --section x},{y", "x},{y"),
    ],
)
def test_faults_name_their_option(cli, flags, cause):
    run = cli("beam", *flags.split())
    assert run.status == 2
    assert cause in run.err
