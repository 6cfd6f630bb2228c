"""Says what the envelope standard's results rest on, where its text is lost or in doubt."""

from collections.abc import Mapping, Sequence

from ifc_loads_geometry import Building, Role

from ..._result import WindLoad
from ..context import Context, Worked
from ..gb50009.wind_pressure import Piece
from .pressure import TUNNEL, tunnel_tests

_ZONES = {
    "tall": (
        "The figure of C.3.5 is lost. Rb is taken as a strip a wide along the edges, and Ra as its part within 2a"
        " of a corner."
    ),
    "open": "The figure of C.3.6 is lost. Ra is taken as a strip a wide along the edges.",
    "hip": (
        "The figure of C.4.1 is partly lost. Ra is taken as a × a at the corners, and Rb as strips along eaves, "
        "hips and ridges."
    ),
    "dome": "The figure of C.5.1 is lost. The worst of its three zones is taken everywhere.",
    "saddle": (
        "The figure of C.5.3 is lost and its table is barely legible. The plan is cut in thirds, and the worst "
        "reading is taken."
    ),
    "canopy": (
        "The figure of C.7.1 is partly lost. End strips min(D, W/4) wide take the worse of Ra and Rb, with μz at "
        "the canopy. Net values govern unless override.canopy_face names a skin."
    ),
    "link": "The reference height of C.8.1 is lost. That of the taller building is taken.",
}
_PEAKS = (
    "Formula 4.1.4-2 of the envelope standard is applied as recalled, and signs and decimal points of Appendix C were "
    "restored from a scan. Compare them with the print."
)
_WALLS = (
    "Tables 4.3.2 and 4.3.6 to 4.3.8 of the envelope standard are not available. Walls take the μsl of GB 50009 "
    "8.3.3; each skin and each perforated panel takes the full load. Passages through a building need a wind-tunnel "
    "test."
)
_SCREENS = (
    "Tables 4.3.3 to 4.3.5 of the envelope standard are not available. Parapets, balustrades, fins and louvres take a "
    "net ±2.0, and balconies GB 50009 8.3.3(2)."
)
_EAVES = "The table of C.3.4 is not available. Eaves take GB 50009 8.3.3(2), or their roof's zone where that is worse."


def report(
    context: Context, building: Building, pieces: Mapping[int, Sequence[Piece]], loads: Mapping[int, Worked[WindLoad]]
) -> None:
    add = context.findings.add
    for number in loads:
        tables = {peak.table for piece in pieces[number] for peak in piece.marks.peaks}
        if tables:
            add("unverified", "envelope-peaks", _PEAKS, [number])
        for name in tables & _ZONES.keys():
            add("assumption", "envelope-zones", _ZONES[name], [number])
        if context.model.elements[number].override.canopy_face and "canopy" not in tables:
            add(
                "warning",
                "override-idle",
                "override.canopy_face has no effect on these, to which C.7.1 does not apply.",
                [number],
            )
        for piece in pieces[number]:
            first = piece.coefficients[0][1]
            if piece.normal is not None:
                is_screen = first.zone in ("parapet", "projection")
                add("assumption", "envelope-fallback", _SCREENS if is_screen else _WALLS, [number])
            elif context.survey.roles[number] is Role.BALCONY:
                add("assumption", "envelope-fallback", _SCREENS, [number])
            elif first.zone == "projection" and context.survey.roles[number] is Role.ROOF:
                add("assumption", "envelope-fallback", _EAVES, [number])
    _report_tunnel(context, building, loads)


def _report_tunnel(context: Context, building: Building, loads: Mapping[int, Worked[WindLoad]]) -> None:
    add = context.findings.add
    tests = {number: own for number in loads if (own := tunnel_tests(context, number))}
    if tests and context.basis.wind_pressure is None:
        add(
            "warning",
            "tunnel-unused",
            "Wind-tunnel pressures are not used without site.wind_pressure, which sets their floor.",
            tests,
        )
        return
    for test in dict.fromkeys(test for own in tests.values() for test in own if test.zone):
        given = [number for number, own in tests.items() if test in own]
        names = sorted({zone.name for number in given for zone in loads[number].load.zones})
        if test.zone not in names:
            message = f"The wind-tunnel zone {test.zone!r} is on none of these, which have {'/'.join(names)!r}."
            add("warning", "tunnel-unused", message, given)
    tested = {number for number, worked in loads.items() if any(m.name == TUNNEL for m in worked.load.methods)}
    for mullion in building.mullions:
        if mullion.body.id not in tested and any(face.body.id in tested for face in mullion.facade.faces):
            message = "These have no wind-tunnel pressures, though their facade has. Select them in the same override."
            add("warning", "tunnel-unused", message, [mullion.body.id])
