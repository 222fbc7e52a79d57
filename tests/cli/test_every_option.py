"""Every option of every command changes the result or is named."""

import textwrap
from pathlib import Path

import pytest
import typer

from plasticalc.cli.main import build_app
from tests.cli.every_option import COMMANDS, FILES, VALUES

# These say how to work, and must not change what is found.
_SAME_RESULT = {"--jobs", "--time-limit"}


def options_of(command):
    declared = typer.main.get_command(build_app()).commands[command].params
    return [option for option in declared if option.param_type_name == "option"]


def with_option(command, arguments, option):
    flag, kept = option.opts[0], list(arguments)
    if option.is_flag:
        return [*kept, flag]
    if flag in kept:
        del kept[kept.index(flag) : kept.index(flag) + 2]
    return [*kept, flag, VALUES.get(f"{command} {flag}") or VALUES[flag]]


def test_every_command_with_options_is_tried():
    commands = typer.main.get_command(build_app()).commands
    assert set(COMMANDS) == {name for name in commands if options_of(name)}


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.long("collapse", "shakedown", "state", "beam", "yield-region")
def test_each_option_changes_the_result_or_is_named(cli, command):
    known = {}

    def run(*arguments):
        if arguments not in known:
            for name, text in FILES.items():
                Path(name).write_text(textwrap.dedent(text))
            found = cli(command, *arguments)
            written = sorted(Path().glob("out*"))
            known[arguments] = found, [path.name for path in written]
            for path in written:
                path.unlink()
        return known[arguments]

    def is_heard(option):
        for arguments in COMMANDS[command]:
            before, after = run(*arguments), run(*with_option(command, arguments, option))
            is_named = option.opts[0][2:].replace("-", "_") in after[0].err.replace("-", "_")
            if after != before and (after[0].status < 2 or is_named):
                return True
        return False

    options = (option for option in options_of(command) if option.opts[0] not in _SAME_RESULT)
    assert not [option.opts[0] for option in options if not is_heard(option)]


@pytest.mark.parametrize(
    ("command", "section", "flag"),
    [("check", "IPE 300", "--failures"), ("design", "{choose: IPE}", "--axial")],
)
def test_an_option_that_a_structure_to_a_code_has_no_use_for_is_named(cli, command, section, flag):
    beam = f"material: S355\nbeam: {{spans: [5], section: {section}}}\nloads: [{{wy: -5}}]"
    run = cli(command, "m.yaml", "--code", "en1993", flag, m=beam)
    assert run.status == 0
    assert flag in run.err
