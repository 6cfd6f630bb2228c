"""What the checks of every part need: its concrete, its bars, and the design values of its forces."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from ifc_loads_checks import Check, unchecked, withheld
from ifc_loads_checks.gb50010.materials import cube_strength
from ifc_loads_checks.jtg3362.cracking import Exposure
from ifc_loads_checks.jtg3362.materials import Concrete, Steel, bar_steel, concrete, rule, step
from ifc_loads_checks.jtg3362.sections import Links
from ifc_loads_geometry import Body
from ifc_loads_geometry.bridge import Bridge
from ifc_loads_geometry.planar import Array
from ifc_loads_tables import Traced

from ..._analysis.bridge.effects import Effects
from ..._analysis.bridge.tendons import named
from ..._loads.context import Context, Worked
from ..._loads.jtgd60 import clauses
from ..._model import Element
from ..._result import DeadLoad
from ..._settings.bars import Bars
from ..modelled import BarIndex
from .cages import Cage, ModelledCage, StatedCage, Stirrups

_ASSUMED_GRADE = 40


@dataclass(frozen=True)
class Materials:
    concrete: Concrete
    steel: Steel
    stirrup_steel: Steel

    def links(self, stirrups: Stirrups | None) -> Links | None:
        return Links(*stirrups, self.stirrup_steel) if stirrups else None

    @property
    def traced(self) -> Traced:
        made_of = self.concrete
        return step("fcd", made_of.fcd, "N/mm²", "3.1, 3.2", f"C{made_of.grade:g}", ftd=made_of.ftd, fsd=self.steel.fd)


@dataclass(frozen=True)
class Parts:
    context: Context
    bridge: Bridge
    weights: Mapping[int, Worked[DeadLoad]]
    unusable: Mapping[int, str]  # why the tendons in an element cannot be counted

    @cached_property
    def _bars(self) -> BarIndex:
        return BarIndex(self.context.model.bars)

    @cached_property
    def importance(self) -> float:
        return float(clauses.rule("combinations")["importance"][str(self.context.settings.bridge.safety_class)])

    @cached_property
    def exposure(self) -> Exposure:
        keys = self.context.settings.bridge
        return Exposure(keys.environment or "I", keys.design_life == 100, keys.wider_cracks)

    def element(self, body: Body) -> Element:
        return self.context.model.elements[body.id]

    def material(self, body: Body) -> str:
        return self.weights[body.id].load.material if body.id in self.weights else "unknown material"

    def _grade(self, body: Body) -> str | None:
        return (
            body.id in self.weights and self.weights[body.id].load.grade
        ) or self.context.settings.design.concrete_grade

    def concrete(self, bodies: Sequence[Body]) -> Concrete:
        """The weakest. Without a grade C40 gives the figures, and `gaps` withholds the verdict."""
        return concrete(min(cube_strength(self._grade(body) or "") or _ASSUMED_GRADE for body in bodies))

    def gaps(self, bodies: Sequence[Body]) -> Iterator[Check]:
        for body in bodies:
            if self.material(body) != "concrete":
                yield unchecked("material", f"No rule covers a member of {self.material(body)}.")
            elif cube_strength(self._grade(body) or "") is None:
                reason = (
                    "No concrete grade is given; the figures are for C40. Set design.concrete_grade or override.grade."
                )
                yield unchecked("concrete grade", reason)
            if body.id in self.unusable:
                yield unchecked("tendons", self.unusable[body.id])

    def cage(self, bodies: Sequence[Body], to_local: Callable[[Array], Array], stated: Bars | None) -> Cage:
        """`to_local` starts from the bridge's own coordinates."""
        if stated:
            return StatedCage(stated, named(self.element(bodies[0])))
        solids = [solid for body in bodies if (solid := self.element(body).body)]
        return ModelledCage(self._bars, solids, lambda points: to_local(self.bridge.alignment.local(points)))

    def made_of(self, bodies: Sequence[Body], cage: Cage) -> tuple[Materials, list[Check]]:
        """With what is missing for a verdict. Ask once the cage has been cut, which finds its grades."""
        main, links = (name if name else self.context.settings.design.bar_grade for name in cage.grades)
        known = [name if name in rule("bars").data else None for name in (main, links)]
        gaps = list(self.gaps(bodies))
        if (cage.has_bars and not known[0]) or ((cage.has_bars or cage.has_stirrups) and not known[1]):
            gaps.append(unchecked("grade", "No grade of bars that JTG 3362 has is given. Set design.bar_grade."))
        return Materials(self.concrete(bodies), bar_steel(known[0] or "HRB400"), bar_steel(known[1] or "HRB400")), gaps

    def design(self, symbol: str, unit: str, effects: Effects, side: int, value: float, **place: float) -> Traced:
        """The step that shows how a design value in kN and m, of one response, is made up."""
        inputs = {"γ0": self.importance, "G": effects.dead, "Q": effects.traffic[side], "μ": effects.impact[side]}
        inputs |= {
            name: own for name, own in (("P2", effects.secondary), ("Δ", effects.settlement[side])) if abs(own) > 0.05
        }
        inputs["ΣQj"] = sum(one[side] for one in effects.others.values())
        formula = "γ0·(γG·(G + P2) + 0.5·Δ + 1.4·(1 + μ)·Q + 0.75·1.4·ΣQj)"
        return Traced(
            symbol, float(value), unit, "JTG D60 4.1.5", formula, {k: float(v) for k, v in {**place, **inputs}.items()}
        )


def resolved(checks: Iterable[Check], gaps: Sequence[Check]) -> list[Check]:
    """No figure at all is given for another material."""
    foreign = [gap for gap in gaps if gap.name == "material"]
    return foreign or withheld(checks, gaps)
