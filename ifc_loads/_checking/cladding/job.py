"""What the checks of one building's cladding share."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ifc_loads_checks import Check, unchecked
from ifc_loads_checks.jgj102.actions import Factors, design_wind, rule
from ifc_loads_geometry import Body, Building
from ifc_loads_tables import Traced, table

from ..._analysis.combinations import importance_factor
from ..._loads.context import Context, Worked
from ..._model import Element
from ..._result import Cladding, MemberLoads

SLOPING = "Sloping glazing also carries snow and people, under JGJ 255, which is not covered."


@dataclass(frozen=True)
class Item:
    """One element's outcome. Without `member` it keeps the one that the structure gave it.

    `takes` are the panes, and the other pieces of its own beam, whose load reaches a mullion or a transom.
    """

    record: Cladding
    steps: tuple[Traced, ...]
    checks: list[Check]
    member: MemberLoads | None = None
    takes: frozenset[int] = frozenset()


@dataclass(frozen=True)
class Job:
    context: Context
    building: Building
    loads: Mapping[str, Mapping[int, Worked[Any]]]

    def element(self, body: Body) -> Element:
        return self.context.model.elements[body.id]

    def load(self, kind: str, body: Body) -> Any:
        return worked.load if (worked := self.loads[kind].get(body.id)) else None

    def material(self, body: Body) -> str:
        return dead.material if (dead := self.load("dead", body)) else ""

    def weight(self, body: Body) -> float:
        return dead.self_weight if (dead := self.load("dead", body)) else 0.0

    def wind(self, bodies: Iterable[Body]) -> Traced | None:
        """The worst on any of them."""
        known = [wind for body in bodies if (wind := self.load("wind", body)) and wind.pressure_min is not None]
        if not known:
            return None
        return design_wind(min(wind.pressure_min for wind in known), max(wind.pressure_max for wind in known))

    def no_wind(self) -> Check:
        if self.context.basis.wind_pressure is None:
            return unchecked("wind", "The site has no wind pressure. Set site.wind_pressure.")
        return unchecked("wind", "No outdoor face was found on it, and indoor glazing is not covered.")

    def assume(self, code: str, message: str, body: Body) -> None:
        self.context.findings.add("assumption", code, message, [body.id])

    @cached_property
    def facades(self) -> dict[int, int]:
        """The number of each element's facade: that of its largest face."""
        numbered = list(enumerate(self.building.facades, 1))
        faces = sorted((face.shape.area, n, face.body.id) for n, facade in numbered for face in facade.faces)
        numbers = {facade: n for n, facade in numbered}
        return {body: n for _, n, body in faces} | {m.body.id: numbers[m.facade] for m in self.building.mullions}

    @cached_property
    def factors(self) -> Factors:
        design, quake = self.context.settings.design, rule("seismic")
        partial = table(f"{design.rules.lower()}/combinations", "factors")
        importance = importance_factor(design.safety_class)
        return Factors(
            importance * partial["variable"],
            importance * partial["permanent"],
            quake["combination"] * quake["factor"][design.rules],
            self.context.settings.cladding.seismic_alpha or 0.0,
        )

    @cached_property
    def weight_alone(self) -> float:
        """γ0·γG where weight is the only load."""
        design = self.context.settings.design
        partial = table(f"{design.rules.lower()}/combinations", "factors")
        factor = partial.data.get("permanent_governing", partial["permanent"])
        return float(importance_factor(design.safety_class) * factor)
