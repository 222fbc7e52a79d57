import math

import plasticalc
from tests.helpers import SAMPLES, collapse, exactly


def factors(result):
    return {candidate.name: candidate.load_factor for candidate in result.candidates}


def test_a_portal_as_worked_by_hand():
    found = plasticalc.collapse(plasticalc.load(SAMPLES / "portal.yaml"), mechanisms=True)[0]
    assert factors(found) == exactly({"combined": 1.875, "sway of storey 1": 2, "beam BC": 4.5})
    work = {
        kind: sum(t.work for t in found.virtual_work.terms if t.kind == kind)
        for kind in ("scaled", "plastic")
    }
    assert work == exactly({"scaled": 4 + 4 / 3, "plastic": 10})
    assert found.virtual_work.greatest_utilisation == exactly(1)


def test_each_storey_has_its_own_sway():
    found = collapse(
        """
        frame: {bays: [2 x 6], storeys: [8 x 4], bases: fixed, columns: {mp: 300}, beams: {mp: 90}}
        loads: [{member: beams, wy: -10}, {node: left, fx: 10}]
        """,
        mechanisms=True,
    )
    expected = {f"sway of storey {k}": 6 * 300 / (40 * (9 - k)) for k in range(1, 8)}
    expected["sway of storey 8"] = (4 * 300 + 2 * 90) / 40
    assert {name: v for name, v in factors(found).items() if "sway" in name} == exactly(expected)
    assert factors(found)["beam A3-B3"] == exactly(16 * 90 / 360)
    assert len(found.unloaded_mechanisms) == 22  # the joints, but for the two top corners


def test_a_gable():
    found = collapse(
        """
        frame: {bays: 20, storeys: 6, roof: {rise: 3}, bases: fixed,
                columns: {mp: 100}, beams: {mp: 100}}
        loads: [{node: ridge1, fy: -10}, {node: A1, fx: 1}]
        """,
        mechanisms=True,
    )
    assert factors(found)["gable at ridge1"] == exactly(100 * (1 + 2 + 2 + 1) / 100)
    assert factors(found)["sway of storey 1"] == exactly(400 / 6)


def test_span_hinges_take_their_worst_position_through_a_run_of_members():
    found = collapse(
        """
        units: none
        beam: {spans: [0.3, 0.7, 2], supports: [pinned, free, roller, roller], mp: 1}
        loads: [{wy: -1}]
        """,
        mechanisms=True,
    )
    propped = 6 + 4 * math.sqrt(2)
    assert factors(found) == exactly({"beam CD": propped / 4, "beam A-C": propped})
    assert [candidate.governing for candidate in found.candidates] == [True, False]


def test_the_combinations_of_a_two_bay_frame_as_worked_by_hand():
    text = """
        units: none
        frame: {bays: [2, 2], storeys: [1], bases: fixed, columns: {mp: 1}, beams: {mp: 2}}
        loads: [{node: A1, fx: 2}, {member: A1-B1, at: 1, fy: -2}, {member: B1-C1, at: 1, fy: -3}]
    """
    found = [c for c in collapse(text, mechanisms=True).candidates if c.kind == "combined"]
    # The sway does 6 against 2, and the beams 7 against 2 and 3. Closing A1 saves 2; turning B1, 1.
    assert [c.load_factor for c in found] == exactly([12 / 5, 17 / 7, 11 / 4])
    assert found[0].combines == ("sway of storey 1", "beam B1-C1")
    assert (found[0].cancels, found[2].cancels) == (
        ("B0-B1 at B1", "B1-C1 at B1"),
        ("A0-A1 at A1",),
    )
