"""The pressures on cladding, in kN/m², and the grade that they call for."""

from dataclasses import dataclass
from math import floor

from ifc_loads_tables import Table, Traced, table

from ..records import Check, rated


def rule(name: str) -> Table:
    return table("jgj102/cladding", name)


@dataclass(frozen=True)
class Factors:
    """Partial factors, with γ0. `earthquake` includes its combination factor; `alpha` is αmax."""

    wind: float
    dead: float
    earthquake: float = 0.0
    alpha: float = 0.0

    def seismic(self, weight: float) -> float:
        """qEk of cladding that weighs this much per area."""
        return float(rule("seismic")["amplification"] * self.alpha * weight)

    def design(self, wind: float, weight: float) -> Traced:
        quake = self.seismic(weight)
        value = self.wind * wind + self.earthquake * quake
        formula = f"{self.wind:.3g}·wk + {self.earthquake:.3g}·qEk" if quake else f"{self.wind:.3g}·wk"
        return rule("seismic").trace("q", value, "kN/m²", formula, wk=wind, **({"qEk": quake} if quake else {}))


def design_wind(low: float, high: float) -> Traced:
    source = rule("least_wind")
    value = max(-low, high, source["pressure"])
    return source.trace("wk", value, "kN/m²", f"max(−w1, w2, {source['pressure']})", w1=low, w2=high)


def wind_grade(pressure: float) -> Traced:
    """The band that holds P3. A product of that grade must still be rated for P3 itself."""
    source = rule("grades")
    grade = 1 + floor(round((pressure - source["first"]) / source["step"], 6))
    return source.trace("n", min(max(grade, 1), source["highest"]), "", "wind-resistance grade", P3=pressure)


def rating(wind: Traced, stated: float) -> Check:
    step = rule("rating").trace("P3", stated, "kN/m²", "P3 ≥ wk", wk=wind.value)
    return rated("wind resistance", wind.value / stated, wind, step)
