"""The site's basic pressures and the standards in force."""

from dataclasses import replace

from ifc_loads_tables import Traced, table

from .._errors import Findings, InputError
from .._result import Basis
from .._settings import Settings
from .context import given
from .envelope.clauses import TITLE
from .gb50009.stations import CLAUSE, Station, find_station, full_name, station_pressure

_STANDARDS = {"GB55001": ("GB 55001-2021", "GB 50009-2012"), "GB50009": ("GB 50009-2012",)}


def find_basis(settings: Settings, findings: Findings) -> Basis:
    site = settings.site
    if site.city is None and (site.wind_pressure is None or site.snow_pressure is None):
        raise InputError("The site is not given. Name a city (--city 北京, or site.city), or give both "
                         "site.wind_pressure and site.snow_pressure.")  # fmt: skip
    station = find_station(site.city) if site.city else None
    if site.terrain is None:
        findings.add(
            "assumption", "terrain", "Terrain class B is assumed. Set site.terrain; a coast or lake shore is A."
        )
    _report_unused(settings, findings)
    return Basis(
        standards=_STANDARDS[settings.design.rules] + (TITLE,) * settings.design.envelope_standard,
        station=full_name(station) if station else None,
        terrain=site.terrain or "B",
        wind_pressure=_wind(settings, station, findings),
        snow_pressure=_snow(settings, station, findings),
        settings=settings.model_dump(mode="json", exclude_defaults=True, exclude={"gate"}),
    )


def _from_station(
    settings: Settings, station: Station | None, kind: str, years: float, findings: Findings
) -> Traced | None:
    assert station is not None
    pressure, name = station_pressure(station, kind, years), full_name(station)
    if pressure is None:
        advice = ", which is 0 where it never snows" if kind == "snow" else ""
        message = f"{CLAUSE} has no {kind} pressure for {name}, so only coefficients are given."
        message += f" Set site.{kind}_pressure{advice}."
        findings.add("warning", f"no-{kind}-pressure", message)
        return None
    if kind not in station["suspect"].split(";"):
        message = f"{CLAUSE} is from a single transcription. Compare it with the print and any provincial code."
        findings.add("note", "station-values", message)
        return pressure
    values = " / ".join(station[f"{kind}_r{period}"] for period in (10, 50, 100))
    doubt = f"The {kind} pressures of {name} ({values} kN/m² for 10 / 50 / 100 years) may be wrongly transcribed."
    if not settings.site.confirm_station:
        raise InputError(
            f"{doubt} Look them up in {CLAUSE}, then set site.{kind}_pressure, or site.confirm_station = true."
        )
    findings.add("unverified", "station-confirmed", f"{doubt} The settings confirm them.")
    return replace(pressure, verified=False)


def _wind(settings: Settings, station: Station | None, findings: Findings) -> Traced | None:
    site, floor = settings.site, table("gb50009/wind", "least_pressure")
    pressure = (
        given("w0", site.wind_pressure, "kN/m²", "site.wind_pressure")
        if site.wind_pressure is not None
        else _from_station(settings, station, "wind", site.return_period or settings.design.working_life, findings)
    )
    if pressure is None or pressure.value >= floor["value"]:
        return pressure
    findings.add(
        "note", "least-wind-pressure", f"w0 = {pressure.value:.3g} kN/m² is raised to the least allowed, 0.30."
    )
    return floor.trace("w0", floor["value"], "kN/m²", "max(w, 0.30)", w=pressure.value)


def _snow(settings: Settings, station: Station | None, findings: Findings) -> Traced | None:
    site = settings.site
    if site.snow_pressure is not None:
        if settings.snow.sensitive or site.mountain:
            message = (
                "site.snow_pressure is used as given: snow.sensitive and site.mountain change station values only."
            )
            findings.add("warning", "setting-unused", message)
        return given("s0", site.snow_pressure, "kN/m²", "site.snow_pressure")
    pressure = _from_station(settings, station, "snow", site.return_period or settings.design.working_life, findings)
    if pressure is None or station is None:
        return None
    if not settings.snow.sensitive:
        message = "Roofs are taken as not sensitive to snow. For light or long-span roofs set snow.sensitive = true."
        findings.add("assumption", "snow-insensitive", message)
    elif (fifty := float(station["snow_r50"])) > 0:
        inputs = {"s": pressure.value, "s100": max(float(station["snow_r100"]), fifty), "s50": fifty}
        value = pressure.value * inputs["s100"] / fifty
        pressure = Traced(
            "s0", value, "kN/m²", "GB 50009 7.1.2, GB 55001 4.5.2", "s·s100/s50", inputs, pressure.verified
        )
    if site.mountain:
        rule = table("gb50009/snow", "mountain")
        raised = rule.trace("s0", rule["factor"] * pressure.value, "kN/m²", "1.2·s", s=pressure.value)
        pressure = replace(raised, verified=pressure.verified)
    return pressure


def _report_unused(settings: Settings, findings: Findings) -> None:
    overridden = any(one.tunnel is not None or one.canopy_face for one in settings.override)
    if (overridden or settings.envelope.model_fields_set) and not settings.design.envelope_standard:
        message = "The keys of the envelope standard have no effect without design.envelope_standard = true."
        findings.add("warning", "setting-unused", message)
