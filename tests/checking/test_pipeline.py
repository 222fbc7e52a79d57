"""What the stages of a check promise to their callers."""

import pickle

from plasticalc.checking.check import check_structure
from plasticalc.checking.run import CheckRun
from plasticalc.checking.screen import OneScreen
from plasticalc.codes.assumptions import AssumptionPolicy
from plasticalc.codes.registry import code_named
from tests.checking.worked import assessed
from tests.helpers import loaded

PORTAL = """
material: S355
frame:
  bays: [8]
  storeys: [4]
  bases: pinned
  columns: HEB 240
  beams: {section: IPE 300, restraints: {top: []}}
loads: [{member: beams, wy: -24}]
"""


def ratios(assessment):
    return {(c.member, c.name): c.utilisation for c in assessment.findings.deciding}


def test_an_assessment_can_come_back_from_another_process():
    found = assessed(*loaded(PORTAL))
    assert ratios(pickle.loads(pickle.dumps(found))) == ratios(found)


def test_one_screen_leaves_out_a_peak_that_it_would_not_show():
    structure, actions = loaded(PORTAL)
    whole = assessed(structure, actions)
    run = CheckRun(code_named("en1993"), one_screen=OneScreen())
    bare = check_structure(run, structure, actions, AssumptionPolicy())
    assert whole.findings.frame.ultimate_factor
    assert bare.findings.frame.ultimate_factor is None
    assert [m.utilisation for m in bare.members] == [m.utilisation for m in whole.members]
