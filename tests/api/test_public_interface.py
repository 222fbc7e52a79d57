import dataclasses
import inspect
import pickle
import subprocess
import sys

import pytest

import plasticalc
from tests.helpers import SAMPLES, refusal


def test_the_public_names_are_these():
    assert sorted(plasticalc.__all__) == [
        *("CheckResult", "CollapseResult", "DesignResult", "InputError", "Model", "NoAnswerError"),
        *(
            "PlasticalcError",
            "SectionResult",
            "ShakedownResult",
            "StateResult",
            "YieldRegionResult",
            "check",
        ),
        *("collapse", "design", "load", "loads", "member", "section", "shakedown", "state"),
        "yield_region",
    ]
    assert all(callable(getattr(plasticalc, name)) for name in plasticalc.__all__)


def test_results_are_frozen_and_match_the_json(cli):
    (result,) = plasticalc.collapse(plasticalc.load(SAMPLES / "continuous-beam.yaml"))
    (record,) = cli("collapse", SAMPLES / "continuous-beam.yaml", "--format", "json").results
    assert record["members"]["BC"]["peak"] == dataclasses.asdict(result.members["BC"].peak)
    assert record["load_factor"] == result.load_factor
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.load_factor = 9


@pytest.mark.parametrize(
    ("calculate", "name", "options"),
    [
        (plasticalc.section, "sections.yaml", {"curvature": True, "interaction": True}),
        (plasticalc.collapse, "workshop.yaml", {"sequence": True, "stability": True}),
        (plasticalc.yield_region, "yield-tee.yaml", {}),
        (plasticalc.state, "workshop.yaml", {"load_factor": 2.2, "unload": True}),
        (plasticalc.check, "workshop.yaml", {"code": "en1993"}),
        (plasticalc.design, "design-beam.yaml", {}),
    ],
)
def test_results_can_be_pickled_and_share_nothing_that_changes(calculate, name, options):
    first, second = (calculate(plasticalc.load(SAMPLES / name), **options) for _ in range(2))
    assert pickle.loads(pickle.dumps(first)) == first == second
    assert first[0].units is not second[0].units


def test_a_caller_who_has_used_two_solver_threads_can_call_collapse():
    program = (
        "import sys, highspy, plasticalc\n"
        "own = highspy.Highs(); own.silent(); own.setOptionValue('threads', 2)\n"
        "own.addVar(0, 1); own.run()\n"
        "print(plasticalc.collapse(plasticalc.load(sys.argv[1]))[0].load_factor)"
    )
    command = [sys.executable, "-c", program, SAMPLES / "portal.yaml"]
    done = subprocess.run(command, capture_output=True, check=True)
    assert float(done.stdout) == pytest.approx(1.875)


def test_one_of_several_documents_must_be_chosen():
    text = "title: a\n---\ntitle: b\n"
    assert "document=0 to 1" in refusal(plasticalc.loads, text)
    assert plasticalc.loads(text, document=1).title == "b"


def test_an_option_is_a_keyword_and_any_other_is_refused():
    portal = plasticalc.load(SAMPLES / "portal.yaml")
    assert "second_order" in inspect.signature(plasticalc.collapse).parameters
    assert "secnd_order" in refusal(plasticalc.collapse, portal, kind=TypeError, secnd_order=True)
    assert "did you mean 'us'" in refusal(plasticalc.collapse, portal, units="usa")
