"""A model's forces, reactions and deflections at a load factor."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeVar

import numpy as np

from plasticalc.api.combinations import deformed_frame, over_combinations, refuse_varying
from plasticalc.api.model import Model
from plasticalc.api.restating.frames import FrameRestater, arrangement_of, included, state_drawing
from plasticalc.codes.cautions import beyond_curve_warnings, slenderness_warnings
from plasticalc.frames.model.loads import Action, arranged, loaded_frame, varies
from plasticalc.frames.model.structure import Structure
from plasticalc.frames.paths.events.sequence import elastic_state, state_at
from plasticalc.frames.paths.history import FrameState
from plasticalc.frames.paths.newton.yield_zones import yield_zones
from plasticalc.frames.varying.envelopes import Envelopes, band, greatest_by_member, movement_ranges
from plasticalc.frames.varying.governing import governing_limit
from plasticalc.frames.varying.one_way_envelopes import solved_envelopes
from plasticalc.frames.varying.shakedown import elastic_domains, elastic_peak
from plasticalc.inputs.models.combination_reader import Combination
from plasticalc.inputs.models.model import ModelFile
from plasticalc.inputs.text.values import quantity_option
from plasticalc.notices import Numeral, Worded
from plasticalc.numerics.tolerances import AGREEMENT, NEGLIGIBLE
from plasticalc.options import StateOptions, with_keywords
from plasticalc.results.base import Failure, drawing_of, header, results_of
from plasticalc.results.frames import Envelope, Range
from plasticalc.results.state import StateResult

T = TypeVar("T")
_SAMPLED = (
    "bars that go slack or supports that lift stop the loads from adding, so these envelopes come "
    "from solving a selection of the arrangements, and could be a little low"
)


def _ranges(least: Mapping[str, T], greatest: Mapping[str, T]) -> dict[str, Range[T]]:
    return {name: Range(value, greatest[name]) for name, value in least.items()}


def _added_envelopes(structure: Structure, actions: Sequence[Action], factor: float) -> Envelopes:
    """Return the envelopes of a linear frame, in which the effects of the loads add."""
    (domain,) = elastic_domains(structure, [actions])
    peak = elastic_peak(domain, factor)
    forces = {
        force: np.array(
            [
                sign * greatest_by_member(domain, factor, **{force: sign}).values
                for sign in (-1.0, 1.0)
            ]
        )
        for force in "mvn"
    }
    return Envelopes(
        forces=forces,
        ranges=movement_ranges(structure, actions, factor),
        bands={force: band([domain], factor, force) for force in "mvn"},
        worst=peak.arrangement if peak else greatest_by_member(domain, factor, n=1).arrangements[0],
        excess=peak.excess if peak else 0.0,
    )


def _member_envelopes(report: FrameRestater, found: Envelopes) -> dict[str, Envelope]:
    columns = {"deflection": found.ranges.deflections, **found.forces}
    quantities = {"deflection": "length", "m": "moment", "v": "force", "n": "force"}
    return {
        member.name: Envelope(
            **{
                f"{key}_{end}": report.system.out(quantities[key], values[side, k])
                for key, values in columns.items()
                for side, end in enumerate(("min", "max"))
            }
        )
        for k, member in enumerate(report.structure.members)
    }


def _farthest(result: StateResult) -> float:
    """Return the greatest movement of any point."""
    return max(float(np.hypot(*shape[:, 1:].T).max()) for shape in drawing_of(result).shapes)


class _States:
    """This makes the result for each of one model's combinations."""

    def __init__(self, model: ModelFile, options: StateOptions) -> None:
        self._model, self._options = model, options
        self._structure = model.loaded().structure
        system, unit_notes = model.output_units(options.system)
        self.notes = [*unit_notes, *model.loaded().warnings]
        self._factor = quantity_option(
            "--load-factor", options.load_factor, "number", system, "zero"
        )
        self._report = FrameRestater(self._structure, system)

    def _result(
        self, combination: Combination, state: FrameState, warnings: list[str]
    ) -> StateResult:
        model, report = self._model, self._report
        warnings += report.lifting_warnings(state.slack.supports)
        if state.has_yielded:
            warnings += slenderness_warnings(self._structure, model.system)
        return StateResult(
            **header(model.label, report.system, self.notes + warnings),
            _drawing=state_drawing(state, loaded_frame(self._structure, combination.actions)),
            title=model.spec.title,
            combination=combination.name,
            load_factor=self._factor,
            unloaded=self._options.unload,
            elastic=not state.has_yielded,
            hinges=report.hinges(state),
            yielded_members=report.yielded_members(state),
            slack_members=report.names(state.slack.bars),
            lifted_supports=report.node_names(state.slack.supports),
            displacements=report.displacements(state.displacements),
            members=report.deflected_members(state),
            reactions=report.reactions(state.reactions),
        )

    def _first_order(
        self, combination: Combination, warnings: list[str], stays_elastic: bool = False
    ) -> StateResult:
        if stays_elastic:
            state = elastic_state(self._structure, combination.actions, self._factor)
        else:
            state = state_at(
                self._structure, combination.actions, self._factor, self._options.unload
            )
        warnings += [*self._model.first_order_notes, *state.warnings]
        warnings += beyond_curve_warnings(state.diagrams)
        result = self._result(combination, state, warnings)
        if state.has_yielded or self._model.is_trial:
            return result
        if self._options.unload:
            state = state_at(self._structure, combination.actions, self._factor, False)
        beyond = self._report.names(sorted({zone.member for zone in yield_zones(state.diagrams)}))
        return replace(result, past_first_yield=beyond or None)

    def _deformed(self, combination: Combination) -> StateResult:
        options = self._options
        frame = deformed_frame(
            self._model, combination.actions, options.is_second_order, options.plastic_zone
        )
        state = frame.state_at(self._factor, options.unload)
        return replace(
            self._result(combination, state, frame.warnings),
            method=frame.method.name,
            imperfections=included(frame.imperfections),
            zones=self._report.zones(state.zones),
        )

    def _beyond_elastic(self, actions: Sequence[Action], excess: float) -> tuple[str, bool]:
        """Return the warning for envelopes that pass the plastic strength, and whether it
        collapses.
        """
        most = governing_limit(self._structure, actions).limit.load_factor
        if self._factor > most * (1 + AGREEMENT):
            return Worded.of(
                f"the load factor {self._factor:g} is above collapse, which is at ",
                Numeral(most, ".8g"),
                "; all these results are elastic, and the structure cannot carry them",
            ), True
        return (
            f"the envelopes are elastic, but they reach {1 + excess:.3g} times the "
            "plastic strength, so hinges form and change them: see `shakedown`"
        ), False

    def _enveloped(self, combination: Combination) -> StateResult:
        """Return the elastic envelopes, with the state in the arrangement that is
        nearest to yield.
        """
        structure, report, factor = self._structure, self._report, self._factor
        actions = combination.actions
        find = solved_envelopes if structure.has_one_way_parts else _added_envelopes
        found = find(structure, actions, factor)
        ranges, worst = found.ranges, found.worst
        warnings, collapses = [] if found.is_exact else [_SAMPLED], False
        if found.excess > NEGLIGIBLE:
            warning, collapses = self._beyond_elastic(actions, found.excess)
            warnings.append(warning)
        placed = combination._replace(actions=tuple(arranged(structure, actions, worst)))
        result = self._first_order(placed, warnings, stays_elastic=collapses)
        return replace(
            result,
            _drawing=drawing_of(result)._replace(bands=found.bands),
            arrangement=arrangement_of(structure, actions, worst, report.system),
            envelope=_member_envelopes(report, found),
            reaction_envelope=_ranges(*map(report.reactions, ranges.reactions)),
            displacement_envelope=_ranges(*map(report.displacements, ranges.displacements)),
        )

    def of(self, combination: Combination) -> StateResult:
        options = self._options
        for flag, is_given in (
            ("--axial", options.axial),
            ("--second-order", options.second_order),
            ("--plastic-zone", options.plastic_zone),
            ("--unload", options.unload),
        ):
            if is_given:
                refuse_varying(combination.actions, flag)
        if options.axial or options.is_second_order:
            return self._deformed(combination)
        if varies(combination.actions):
            return self._enveloped(combination)
        return self._first_order(combination, [])


def state_outcomes(model: ModelFile, options: StateOptions) -> list[StateResult | Failure]:
    """Return an outcome for each combination. The one that moves most is marked as governing."""
    if model.symbols:
        from plasticalc.api.symbols import symbolic_outcomes

        if options.axial or options.is_second_order:
            model.refuse_symbols("an analysis with axial force")
        calculate = partial(state_outcomes, options=options)
        return list(symbolic_outcomes(model, calculate, calculate, None))
    states, combinations = _States(model, options), model.loaded().combinations
    return over_combinations(
        model.label, combinations, options.combination, states.of, _farthest, states.notes
    )


@with_keywords(StateOptions)
def state(model: Model, options: StateOptions) -> tuple[StateResult, ...]:
    """Return the forces, reactions and deflections at a load factor, for each combination.

    With `unload`, the scaled loads are then taken off, leaving residual forces and permanent set.
    """
    return results_of(state_outcomes(model._file, options))
