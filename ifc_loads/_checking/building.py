"""The loads, design forces and verdict of every carrier in a building."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ifc_loads_checks import Check, Verdict, rated, unchecked, verdict
from ifc_loads_geometry import Role
from ifc_loads_geometry.cores import in_batches
from ifc_loads_geometry.memo import remembering
from ifc_loads_geometry.planar import Array, Region, tiled
from ifc_loads_geometry.structure import Duty, Shape
from ifc_loads_tables import Traced

from .._analysis.building import Analysis
from .._analysis.channels import FLOOR_LIVE
from .._analysis.spans import Span
from .._errors import Finding, InputError
from .._loads.context import Context, Worked
from .._result import MemberLoads, Tributary
from .bars import ModelledBars, Reinforcement, StatedBars
from .concrete import check_concrete
from .design import Combiner, SpanForces
from .modelled import BarIndex
from .restraints import Restraints
from .slabs import Decks, SlabChecker
from .steel import check_steel

_CARRIERS_FOR_A_CORE = 30
_DRIFT_LIMITS = {"concrete": 550.0, "steel": 250.0}


@dataclass(frozen=True)
class Checked:
    member: Worked[MemberLoads]
    verdict: Verdict


@remembering()
def check_building(
    context: Context, analysis: Analysis, loads: Mapping[str, Mapping[int, Worked[Any]]]
) -> dict[int, Checked]:
    def check_some(indices: Sequence[int]) -> list[tuple[Checked, tuple[Finding, ...]]]:
        def check(own: Context) -> list[Checked]:
            checker = _Checker(own, analysis, loads)
            return [checker.check(index) for index in indices]

        checked, findings = context.apart(check)
        return [(one, () if number else findings) for number, one in enumerate(checked)]

    carriers = analysis.takedown.paths.carriers
    answers = in_batches(check_some, range(len(carriers)), _CARRIERS_FOR_A_CORE)
    context.findings.extend(finding for _, findings in answers for finding in findings)
    return {carrier.body.id: checked for carrier, (checked, _) in zip(carriers, answers, strict=True)}


class _Checker:
    def __init__(self, context: Context, analysis: Analysis, loads: Mapping[str, Mapping[int, Worked[Any]]]) -> None:
        self._context, self._analysis, self._loads = context, analysis, loads
        self._paths, self._combiner = analysis.takedown.paths, Combiner(context, analysis)
        self._restraints, self._bars = Restraints(analysis), BarIndex(context.model.bars)
        self._decks = Decks(self._paths.carriers)
        self._cells: dict[int, dict[int, list[Region]]] = defaultdict(lambda: defaultdict(list))  # by support and deck
        for index, panels in analysis.takedown.panels.items():
            for panel in panels:
                targets = self._paths.targets[self._paths.ports[index][panel.points]].tolist()
                for cell, target in zip(panel.cells, targets, strict=True):
                    self._cells[target][index].append(cell)

    def _tributary(self, index: int) -> Iterator[Tributary]:
        for deck, cells in self._cells[index].items():
            slab, plan = self._paths.carriers[deck].body, tiled(np.array(cells, dtype=object))
            yield Tributary(slab.id, slab.top, plan.area, self._context.outline(plan))

    def check(self, index: int) -> Checked:
        carrier, combiner = self._paths.carriers[index], self._combiner
        channels, loads = combiner.channels, self._analysis.takedown.on(index)
        totals, spans = loads.values.sum(axis=0), self._analysis.spans_of.get(index, ())
        forces = [combiner.span_forces(span) for span in spans]
        reductions = [own.reduction for span, own in zip(spans, forces, strict=True) if span.length > 1]
        reduction = (
            max(reductions, key=lambda one: one.value)
            if reductions and carrier.duty is Duty.BEAM
            else combiner.reduction(index, loads)
        )
        tributary = tuple(self._tributary(index))
        checks = list(self._gaps(index, totals, tributary))
        axial = moment = shear = None
        if forces:
            largest = np.max([np.abs(one.ultimate).max(axis=(0, 1)) for one in forces], axis=0)
            axial, moment, shear = float(largest[0]), float(largest[4:].max()), float(largest[1:3].max())
            if carrier.member and carrier.member.section.shape in (Shape.CIRCLE, Shape.TUBE):  # any axis is as good
                moment, shear = (
                    max(float(np.linalg.norm(one.ultimate[..., pair], axis=-1).max()) for one in forces)
                    for pair in ([4, 5], [1, 2])
                )
            checks += [check for span, own in zip(spans, forces, strict=True) for check in self._span_checks(span, own)]
        elif carrier.duty is Duty.DECK and index in self._analysis.takedown.panels and self._is_checkable_slab(index):
            slab = SlabChecker(self._context, self._analysis, combiner, self._decks, index)
            checks += slab.checks(
                self._grade(index), self._reinforcement(index), self._is_outdoors(index), self._peaks(index)
            )
            moment, shear = slab.moment or None, slab.shear or None
        else:
            checks += self._not_covered(index)
            axial = (
                combiner.design_value(totals, "support", reduction.value)
                if carrier.duty in (Duty.COLUMN, Duty.WALL, Duty.FOUNDATION)
                else None
            )
        ungraded = any(check.name.endswith("grade") for check in checks)
        if ungraded or self._analysis.building.is_roofless or (carrier.member and carrier.member.flaw):
            # With the grade, the section or part of the structure unknown, a failure would be a guess too.
            checks = [replace(check, status="not-checked") if check.status == "fail" else check for check in checks]
        member, further = carrier.member, channels.carried(totals)
        result = MemberLoads(
            kind=str(carrier.duty),
            section=str(member.section) if member else None,
            axis=tuple(map(self._context.point, member.point(np.array([0, member.length])))) if member else (),
            supports=tuple(sorted(self._paths.carriers[n].body.id for n in self._paths.supports_of(index) if n >= 0)),
            tributary_area=float(totals[channels["area"]]),
            dead_load=float(totals[channels["dead"]]) + further.pop("dead", 0.0),
            live_load=float(channels.total(totals, FLOOR_LIVE)) + further.pop("live", 0.0),
            roof_live_load=float(channels.total(totals, ("roof live", "terrace"))) + further.pop("roof live", 0.0),
            snow_load=float(totals[channels["snow uniform"]]) if self._context.basis.snow_pressure else None,
            snow_load_max=float(totals[channels.of(channels.snow)].max())
            if self._context.basis.snow_pressure
            else None,
            live_reduction=reduction.value,
            design_axial=axial,
            design_moment=moment,
            design_shear=shear,
            tributary=tributary,
            further={name: load for name, load in further.items() if load > 1e-9},
        )
        steps = {
            step.symbol: step
            for step in sorted((s for one in forces for s in one.steps), key=lambda step: abs(step.value))
        }
        return Checked(Worked(result, tuple({**steps, "reduction": reduction}.values())), verdict(checks))

    def _gaps(self, index: int, totals: Array, tributary: Sequence[Tributary]) -> Iterator[Check]:
        """What is missing from the loads, and so rules out a pass."""
        carrier, basis = self._paths.carriers[index], self._context.basis
        for number, reason in enumerate(self._analysis.further.gaps.get(index, ()), 1):
            yield unchecked(f"further action {number}", reason)
        if not carrier.member and (carrier.duty is not Duty.DECK or self._paths.is_on_ground(index)):
            return
        channels = self._combiner.channels
        outdoors = (name for action in channels.further if action.rules.outdoors for name in action.channels)
        under_roof = channels.total(totals, ("roof live", "terrace", *outdoors)) > 1e-6
        if self._analysis.building.is_roofless:
            yield unchecked("loads", "The model has no roof, so loads and restraints are missing.")
        if basis.snow_pressure is None and under_roof:
            yield unchecked("snow", "The site has no snow pressure. Set site.snow_pressure.")
        if basis.wind_pressure is None:
            yield unchecked("wind", "The site has no wind pressure. Set site.wind_pressure.")
        if index in self._analysis.left_out and not self._analysis.spans_of.get(index):
            yield unchecked("analysis", self._analysis.left_out[index])
        elif index in self._paths.inferred:
            yield unchecked("supports", "It rests on nothing, and is taken to hang on what it touches.")
        if carrier.member and carrier.member.flaw:
            yield unchecked("section", f"Its section is approximate, as {carrier.member.flaw}.")
        if carrier.duty is Duty.BEAM and totals[self._combiner.channels["area"]] < 0.01 and self._backs_cladding(index):
            yield unchecked("cladding wind", "It may be a cladding rail, whose wind is not applied.")
        if carrier.duty is Duty.COLUMN and any(part.area > 4 for part in tributary):
            yield unchecked(
                "slab moment", "It carries a slab directly, and the moment that this gives it is not analysed."
            )

    def _backs_cladding(self, index: int) -> bool:
        paths = self._paths
        touching = paths.around[index]
        return any(
            not paths.carriers[n].bearing and self._context.survey.roles[paths.carriers[n].body.id] is Role.FACADE
            for n in touching
        )

    def _span_checks(self, span: Span, forces: SpanForces) -> Iterator[Check]:
        index, context, analysis = span.carrier, self._context, self._analysis
        carrier, material = self._paths.carriers[index], analysis.materials[index]
        element = context.model.elements[carrier.body.id]
        if material == "steel":
            checks = check_steel(context, analysis, self._restraints, element, self._grade(index), span, forces)
        elif material == "concrete":
            bars = self._reinforcement(index)
            checks = check_concrete(
                context, analysis, self._restraints, self._grade(index), bars, span, forces, self._is_outdoors(index)
            )
        else:
            checks = iter([unchecked("material", f"No rule covers a member of {material or 'unknown material'}.")])
        yield from checks
        if index in analysis.left_out and material != "steel":
            yield unchecked("analysis", f"{analysis.left_out[index]} As a simple span it has no hogging moment.")
        if carrier.duty is Duty.COLUMN and material in _DRIFT_LIMITS and span.length > 2:
            limit = context.settings.design.drift_limit or _DRIFT_LIMITS[material]
            step = Traced(
                "Δu",
                1e3 * forces.sway,
                "mm",
                "design.drift_limit",
                f"under wind, against h/{limit:g}",
                {"h": 1e3 * span.length},
            )
            yield rated("storey drift", forces.sway * limit / span.length, step)

    def _is_checkable_slab(self, index: int) -> bool:
        return self._analysis.materials[index] == "concrete" and bool(self._analysis.takedown.panels[index])

    def _not_covered(self, index: int) -> Iterator[Check]:
        carrier = self._paths.carriers[index]
        if not len(self._paths.ports[index]):
            yield unchecked("analysis", "Nothing was found to support it.")
        elif carrier.duty is Duty.FOUNDATION or (
            carrier.duty is Duty.WALL and (carrier.bearing or len(self._paths.ports_onto(index)))
        ):
            yield unchecked("rules", f"{carrier.duty.capitalize()}s get their loads, but no check covers them.")
        elif carrier.duty is Duty.DECK and not self._paths.is_on_ground(index):
            yield unchecked(
                "material", f"No rule covers a deck of {self._analysis.materials[index] or 'unknown material'}."
            )

    def _load(self, kind: str, index: int) -> Any:
        worked = self._loads[kind].get(self._paths.carriers[index].body.id)
        return worked.load if worked else None

    def _grade(self, index: int) -> str | None:
        return dead.grade if (dead := self._load("dead", index)) else None

    def _is_outdoors(self, index: int) -> bool:
        return bool(self._load("wind", index) or self._load("snow", index))

    def _peaks(self, index: int) -> dict[str, float]:
        dead, snow, wind = (self._load(kind, index) for kind in ("dead", "snow", "wind"))
        return {
            "dead": dead.self_weight + dead.finish_weight,
            "snow": (snow and snow.pressure_max) or 0.0,
            "wind": (wind and wind.pressure_max) or 0.0,
        }

    def _reinforcement(self, index: int) -> Reinforcement:
        carrier = self._paths.carriers[index]
        stated = self._context.model.elements[carrier.body.id].override.bars
        if stated and not stated.suits(slab=carrier.duty is Duty.DECK):
            raise InputError(
                f"override.bars on {carrier.duty} #{carrier.body.id}: write d10@150 for a slab, 3d20 for a beam."
            )
        return StatedBars(stated) if stated else ModelledBars(self._bars, carrier.body, carrier.member)
