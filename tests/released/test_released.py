"""Each folder here is a release: its sample inputs, and what it offered to scripts."""

import dataclasses
import inspect
from pathlib import Path

import pytest
import typer
import yaml

import plasticalc
from plasticalc.cli.main import build_app
from tests.helpers import exactly

RELEASES = {
    path.parent: yaml.safe_load(path.read_text("utf-8"))
    for path in sorted(Path(__file__).parent.glob("*/offered.yaml"))
}
KEYED_BY_NAME = {"members", "reactions", "displacements", "choices"}


def entries(part):
    return [
        pytest.param(folder / "inputs", name, value, id=f"{folder.name}-{name}")
        for folder, offered in RELEASES.items()
        for name, value in offered[part].items()
    ]


def field_paths(value, path=""):
    if isinstance(value, list):
        for item in value:
            yield from field_paths(item, path)
    elif isinstance(value, dict):
        for key, item in value.items():
            inner = f"{path}.*" if path in KEYED_BY_NAME else f"{path}.{key}".lstrip(".")
            yield inner
            yield from field_paths(item, inner)


@pytest.mark.parametrize(("inputs", "command", "flags"), entries("flags"))
def test_commands_keep_their_flags(inputs, command, flags):
    parameters = typer.main.get_command(build_app()).commands[command].params
    assert set(flags) <= {flag for parameter in parameters for flag in parameter.opts}


@pytest.mark.parametrize(("inputs", "name", "parts"), entries("python"))
def test_python_names_keep_their_parameters_and_fields(inputs, name, parts):
    found = getattr(plasticalc, name)
    assert name in plasticalc.__all__
    if inspect.isfunction(found):
        parameters = list(inspect.signature(found).parameters)
        assert parameters[0] == parts[0]
        assert set(parts) <= set(parameters)
    elif dataclasses.is_dataclass(found):
        assert set(parts) <= {field.name for field in dataclasses.fields(found)}
    else:
        assert set(parts) <= set(dir(found))


@pytest.mark.parametrize(
    ("inputs", "released"),
    [
        pytest.param(folder / "inputs", run, id=f"{folder.name}-{run['run']}")
        for folder, offered in RELEASES.items()
        for run in offered["runs"]
    ],
)
@pytest.mark.long("design stays")
def test_output_keeps_its_status_fields_and_columns(cli, monkeypatch, inputs, released):
    monkeypatch.chdir(inputs)
    arguments = released["run"].split()
    as_json = cli(*arguments, "--format", "json")
    assert as_json.status == released["status"]
    assert set(released["json"].split()) <= set(field_paths(as_json.results))
    columns = released["csv"].split(",")
    header = cli(*arguments, "--format", "csv").out.splitlines()[0]
    assert header.split(",")[: len(columns)] == columns


@pytest.mark.parametrize(("inputs", "name", "factors"), entries("load_factors"))
def test_models_keep_their_load_factors(inputs, name, factors):
    results = plasticalc.collapse(plasticalc.load(inputs / name))
    assert [result.load_factor for result in results] == exactly(factors, 1e-8)


@pytest.mark.parametrize(("inputs", "name", "sections"), entries("sections"))
def test_sections_keep_their_properties(inputs, name, sections):
    results = plasticalc.section(plasticalc.load(inputs / name))
    assert [result.name for result in results] == list(sections)
    for result in results:
        x, y = result.x, result.y
        found = [result.area, x.i, x.ze, x.zp, x.mp, y.i, y.ze, y.zp]
        assert found == exactly(sections[result.name])


@pytest.mark.parametrize("folder", RELEASES, ids=lambda folder: folder.name)
def test_every_model_still_opens(folder):
    paths = sorted((folder / "inputs").glob("*.yaml"))
    assert [plasticalc.load(path).source for path in paths] == list(map(str, paths))


@pytest.mark.parametrize(
    ("path", "code", "verdicts"),
    [
        pytest.param(pins.parent / "inputs" / name, code, verdicts, id=f"{name}-{code}")
        for pins in sorted(Path(__file__).parent.glob("*/verdicts.yaml"))
        for name, by_code in yaml.safe_load(pins.read_text("utf-8")).items()
        for code, verdicts in by_code.items()
    ],
)
@pytest.mark.long("tower", "sized-portal", "crane-beam")
def test_samples_keep_their_verdicts(path, code, verdicts):
    found = {
        r.name: [r.status, r.governs, r.utilisation] for r in plasticalc.check(path, code=code)
    }
    for name, (status, governs, utilisation) in verdicts.items():
        assert found[name] == [status, governs, utilisation and exactly(utilisation, 1e-4)], name
