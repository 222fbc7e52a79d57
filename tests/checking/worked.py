"""Shorthand for the checks of structures that are worked by hand."""

import plasticalc
from plasticalc.checking.check import check_structure
from plasticalc.checking.run import CheckRun
from plasticalc.checking.shortcuts import Shortcuts
from plasticalc.codes.assumptions import AssumptionPolicy
from plasticalc.codes.registry import code_named
from tests.helpers import model


def checked(text, code="en1993", material="S355", units="si"):
    return plasticalc.check(model(f"units: {units}\nmaterial: {material}\n{text}"), code=code)[0]


def beam(keys, loads, *more):
    return checked(f"beam: {{{keys}}}\nloads: {loads}", *more)


def american(keys, loads, material="A992"):
    return beam(keys, loads, "aisc360", material, "us")


def listed(row, *more):
    return checked(f"checks: [{{{row}}}]", *more)


def line(result, kind, member=None):
    lines = (*result.checks, *result.conditions)
    found = [check for check in lines if check.kind == kind and member in (None, check.member)]
    return max(found, key=lambda check: check.utilisation, default=None)


def assessed(structure, actions, code="en1993", shortcuts=None):
    run = CheckRun(code_named(code), shortcuts or Shortcuts())
    return check_structure(run, structure, actions, AssumptionPolicy())


def lateral_of(structure, actions):
    return CheckRun(code_named("en1993")).lateral(structure, actions)
