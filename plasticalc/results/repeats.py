"""What many combinations or rows have each said, gathered so that it is said once."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain

from plasticalc.codes.assumptions import Assumption
from plasticalc.codes.members.reliance import Reliance
from plasticalc.results.check import CheckResult, ReliedOn, StructureCheck
from plasticalc.results.design import DesignResult
from plasticalc.wording import Remark, figure, listing


def _alike(results: Iterable[CheckResult]) -> list[list[ReliedOn]]:
    """Return the reliances in groups of one kind and one wording."""
    groups: dict[tuple[str, str], list[ReliedOn]] = {}
    for relied_on in chain.from_iterable(result.relies_on for result in results):
        groups.setdefault((relied_on.kind, relied_on._wording), []).append(relied_on)
    return list(groups.values())


def _joined(alike: Sequence[ReliedOn]) -> ReliedOn:
    """Return the worst, naming the members and nodes of them all."""
    worst = max(alike, key=lambda relied_on: relied_on.utilisation or math.inf)
    members = tuple(dict.fromkeys(name for relied_on in alike for name in relied_on.members))
    nodes = tuple(dict.fromkeys(name for relied_on in alike for name in relied_on.nodes))
    proviso = Reliance(Assumption(worst.kind), members, None, nodes, worst._wording).proviso
    text = worst.text.replace(worst._proviso, proviso, 1)
    return replace(worst, members=members, nodes=nodes, text=text, _proviso=proviso)


def joint_reliances(results: Iterable[CheckResult]) -> tuple[ReliedOn, ...]:
    """Return what several results rely on, with each kind of assumption once."""
    return tuple(map(_joined, _alike(results)))


def uplift_warning(uplifts: Mapping[str, float], unit: str, combination: str | None) -> str:
    """Return the warning for one combination."""
    pulls = (f"{figure(pull)} {unit} at {node}" for node, pull in uplifts.items())
    under = f" under {combination}" if combination else ""
    return f"the supports must resist uplift{under}: {listing(pulls)}"


def _uplift_summary(lifting: Sequence[StructureCheck]) -> str:
    pulls = []
    for node in dict.fromkeys(node for check in lifting for node in check._uplifts):
        worst = max(lifting, key=lambda check: check._uplifts.get(node, 0.0))
        pull = f"{figure(worst._uplifts[node])} {worst.units['force']}"
        pulls.append(f"{pull} at {node} under {worst.name}")
    return f"the supports must resist uplift: at most {listing(pulls, len(pulls))}"


def _remark_summaries(checks: Iterable[StructureCheck]) -> dict[str, str]:
    alike: dict[Remark, list[Remark]] = {}
    for remark in chain.from_iterable(check._remarks for check in checks):
        alike.setdefault(remark._replace(names=()), []).append(remark)
    found: dict[str, str] = {}
    for bare, remarks in alike.items():
        if len(set(remarks)) > 1:
            names = tuple(dict.fromkeys(name for remark in remarks for name in remark.names))
            found |= dict.fromkeys(map(str, remarks), str(bare._replace(names=names)))
    return found


def warning_summaries(outcomes: Sequence[object]) -> dict[str, str]:
    """Return, for each warning that one file's results repeat in their own words, the one warning
    that stands for them all.
    """
    results = [outcome for outcome in outcomes if isinstance(outcome, CheckResult)]
    checks = [result for result in results if isinstance(result, StructureCheck)]
    found = _remark_summaries(checks)
    for outcome in outcomes:
        found |= outcome._summaries if isinstance(outcome, DesignResult) else {}
    for alike in _alike(results):
        if len(alike) > 1:
            found |= dict.fromkeys((relied_on.text for relied_on in alike), _joined(alike).text)
    if len(lifting := [check for check in checks if check._uplifts]) > 1:
        each = (uplift_warning(c._uplifts, c.units["force"], c.combination) for c in lifting)
        found |= dict.fromkeys(each, _uplift_summary(lifting))
    return found
