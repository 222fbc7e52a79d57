"""A clause that a code registers reaches the rows of a list and the members of a structure."""

import pytest

import plasticalc
from plasticalc.codes.checks import Kind, Resistance, compare
from plasticalc.codes.en1993.code import En1993
from plasticalc.codes.terms import given
from tests.helpers import exactly, model

LIST = "checks: [{name: C1, section: HEB 200, material: S355, axial: -100, length: 4}]"
POST = """
    material: S355
    nodes: {A: [0, 0], B: [0, 4]}
    supports: {A: pinned, B: [x]}
    members: {C1: {from: A, to: B, section: HEB 200, unbraced_length: 4}}
    loads: [{node: B, fy: -100}]
"""


def at_most_80_kn(member):
    limit = Resistance(given("N_limit", 80e3, "force"), "no real clause")
    force = given("N", member.demand.compression, "force")
    yield compare(Kind.COMPRESSION, "a trial limit", force, limit)


@pytest.mark.parametrize("text", [LIST, POST], ids=["list", "structure"])
def test_one_line_registers_a_clause(monkeypatch, text):
    construct = En1993.__init__

    def with_the_clause(code, options):
        construct(code, options)
        code.clauses = code.clauses._replace(of_member=[at_most_80_kn])

    assert plasticalc.check(model(text), code="en1993")[0].status == "ok"
    monkeypatch.setattr(En1993, "__init__", with_the_clause)
    (found,) = plasticalc.check(model(text), code="en1993")
    assert (found.status, found.utilisation) == ("fail", exactly(100 / 80))
