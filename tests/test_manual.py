"""Runs the examples in the README and the manual. In a console block, `...` is any lines."""

import doctest
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.helpers import ROOT, SAMPLES

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    return [
        pytest.param(text, id=f"{page.stem}-{number}")
        for page in PAGES
        for number, text in enumerate(
            re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.S)
        )
    ]


@pytest.fixture
def checkout(cli):
    shutil.copytree(SAMPLES, "sample_inputs")
    Path("docs/figures").mkdir(parents=True)
    return cli


@pytest.mark.parametrize("text", blocks("console"))
@pytest.mark.long("tutorial-4", "tutorial-5")
def test_console_examples_print_what_is_shown(checkout, text):
    command, _, shown = text.partition("\n")
    run = checkout(*shlex.split(command.removeprefix("$ plasticalc ")))
    assert run.status == 0
    assert re.fullmatch(".*".join(map(re.escape, shown.split("...\n"))), run.out, re.S), run.out


@pytest.mark.parametrize("text", blocks("yaml"))
def test_model_examples_solve(cli, text):
    command = "design" if "choose" in text else "collapse" if "loads" in text else "section"
    assert cli(command, "m.yaml", m=text).status == 0


@pytest.mark.skipif(not shutil.which("bash"), reason="the recipes are for a POSIX shell")
@pytest.mark.parametrize("text", blocks("sh"))
@pytest.mark.long("README-1", "tutorial")
def test_shell_recipes_succeed(checkout, text):
    python = shlex.quote(sys.executable)
    script = (
        f'plasticalc() {{ {python} -m plasticalc "$@"; }}\npython3() {{ {python} "$@"; }}\n{text}'
    )
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    done = subprocess.run(
        ["bash", "-eo", "pipefail", "-c", script], env=environment, capture_output=True
    )
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("text", blocks("pycon"))
def test_python_examples(checkout, text):
    example = doctest.DocTestParser().get_doctest(text, {}, "manual", None, 0)
    assert doctest.DocTestRunner().run(example).failed == 0


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"


def test_every_key_of_the_model_file_is_in_the_manual(cli):
    schema = json.loads(cli("schema").out)
    keys = {
        key for part in (schema, *schema["$defs"].values()) for key in part.get("properties", ())
    }
    pages = (page.read_text("utf-8") for page in PAGES if page.stem != "json")
    code = " ".join(re.findall(r"```.*?```|`[^`]+`", " ".join(pages), re.S))
    assert keys - set(re.findall(r"\w+", code)) == set()
