"""Appendix C of the envelope standard on generated buildings, against hand calculations. w0 = 0.5, terrain B."""

from math import cos, log10, radians, sin, tan

import pytest
from pytest import approx

from envelopes import by_standard, dome, linked, method, peak_zones, saddle, shelter, with_parapet, with_rim
from ifc_loads._loads.envelope import peaks
from sample_models.builder import i_section, rectangle
from shapes import Loaded, arc, block, gable, hipped, shed


def like(**zones):
    return {name: approx(values, rel=0.02) for name, values in zones.items()}


def tower():
    return block(rectangle(0, 0, 30, 20), 40)


def test_tall_building():
    loaded = by_standard(tower())  # a = 2; an Ra is an L with legs of 4 m
    assert peak_zones(loaded) == like(Ra=(48, -5.5, 0), Rb=(136, -4, 0), Rc=(26 * 16, -2.5, 0))
    wind = loaded["roof"].wind
    assert (wind.pressure_min, wind.governing_min) == (approx(-5.7 * 1.52 * 0.5), "Method2")
    assert method(wind, "GB50009").pressure_min == approx(-2.2 * 1.57 * 1.52 * 0.5, rel=0.002)
    assert method(wind, "Method1").pressure_min == approx(-2.2 * 1.68 * 1.52 * 0.5)
    assert (wind.pressure_max, wind.governing_max) == (approx(0.2 * 1.68 * 1.52 * 0.5), "Method1")
    assert loaded.names("envelope-peaks") == loaded.names("envelope-zones") == {"roof"}
    corner = next(zone for zone in wind.zones if zone.name == "C-Ra")
    assert corner.pressure_min_reduced == approx(-4.2 * 1.52 * 0.5)


def test_a_tributary_area_reduces_the_peak():
    wind = by_standard(tower(), override=[{"select": "Name=roof", "tributary_area": 5}])["roof"].wind
    assert method(wind).coefficient_min == approx(-4.75)  # log 5 is half of log 25


def test_members_under_the_roof_take_the_peak():
    model = tower()
    for y in (8, 10, 12):
        model.member("IfcBeam", f"beam{y}", i_section(600, 200, 10, 16), (0.1, y, 39.5), (29.9, y, 39.5), "Q235")
    light = {"override": [{"select": "Name=roof", "self_weight": 0, "finishes": 0}]}
    loaded = by_standard(model, **light)
    # 2 m of Rc, which no area reduces, and 2 m of Rb at each end, less the beam's weight.
    rc, rb, weight = 2 * 2.7 * 0.76, 2 * 3.4 * 0.76, 78.5 * 0.01208
    moment = (1.5 * rc - weight) * 29.8**2 / 8 + 1.5 * (rb - rc) * 2**2 / 2
    assert loaded["beam10"].member.design_moment == approx(moment, rel=0.04)
    assert Loaded(model, **light)["beam10"].member.design_moment < 0.8 * moment


def test_hip_roof():
    loaded = by_standard(hipped(25))  # a = 1
    zones = peak_zones(loaded, "")
    assert {name: zone[1:] for name, zone in zones.items()} == like(Ra=(-4.5, 0.9), Rb=(-3, 0.9), Rc=(-2, 0.9))
    # Rc is what lies 1 m within each slope: two trapezia, and two triangles of inradius 2.071 m before.
    inner = 2 * 3 * (20 - 2 * 2.414 - 3) + 2 * 25 * (1.071 / 2.071) ** 2
    assert (zones["Ra"][0], zones["Rc"][0]) == approx((4 / cos(radians(25)), inner / cos(radians(25))), rel=0.03)
    assert loaded["south"].wind.pressure_min == approx(-4.7 * 0.5)
    assert method(loaded["south"].wind).pressure_max == approx(1.1 * 0.5)


@pytest.mark.parametrize("sign", [1, -1], ids=["gable", "trough"])
def test_open_roof(sign):
    loaded = by_standard(shelter(6, 6 + sign * 5 * tan(radians(20))))
    stretch = 1 / cos(radians(20))
    assert peak_zones(loaded) == like(Ra=(56 * stretch, -5.25, 3.5), Rb=(144 * stretch, -4.05, 2.4))
    assert (loaded["roof0"].wind.pressure_min, loaded["roof0"].wind.pressure_max) == approx((-2.625, 1.75), rel=1e-3)


def test_dome():
    loaded = by_standard(dome(20, rise=4, wall=5))  # f/D = 1/5, h/D = 1/4: Rc sucks most, Ra presses most
    peak = method(loaded["roof"].wind)
    assert (peak.coefficient_min, peak.coefficient_max) == approx((-2.1, 1.4), rel=0.01)
    assert (peak.pressure_min, peak.pressure_max) == approx((-2.3 * 0.5, 1.6 * 0.5), rel=0.01)


def test_barrel_vault():
    loaded = by_standard(shed(arc(16, 2, eaves=4.8, pieces=8), one_piece=True))  # f/D = 1/8, h/D = 0.3, a = 1.6
    stretch = 1.04  # of the whole arc
    zones = peak_zones(loaded, "slope")
    assert {name: zone[1:] for name, zone in zones.items()} == like(
        Ra=(-3.6, 1.4), Rb=(-2.4, 0.6), Rc=(-2.5, 0.2), Rd=(-4.8, 1.4)
    )
    assert (zones["Rd"][0], zones["Rc"][0]) == approx((3.2 * 16 * stretch, 26.8 * 8 * 1.01), rel=0.01)


def test_saddle():
    # The sag along a diagonal is 1/8 of it, and the low corners are at a third of the side.
    loaded = by_standard(saddle(18, 6, 6 + 18 * 2**0.5 / 4))
    zones = peak_zones(loaded)
    assert {name: zone[1:] for name, zone in zones.items()} == like(Ra=(-5.4, 0.9), Rc=(-4.5, 0.9), Rd=(-2.5, 0.9))
    assert zones["Rd"][0] == approx(36, rel=0.03)


def test_parapet_is_interpolated_and_lowers_nothing():
    loaded = by_standard(with_parapet(0.375))  # hp/h = 0.0375, a = 3
    assert peak_zones(loaded) == like(
        Ra=(36, -2.15, 1), Rb=(6 * 13.6, -2.0, 1), Rc=(6 * 23.6, -2.0, 1), Rd=(23.6 * 13.6, -1.75, 1)
    )
    wind = loaded["roof"].wind
    assert (wind.pressure_min, wind.pressure_max) == approx((-2.2 * 1.84 * 0.5, 1.2 * 0.5))
    assert (wind.governing_min, wind.governing_max) == ("Method1", "Method2")
    assert loaded["parapet0"].wind.mu_min == -loaded["parapet0"].wind.mu_max == -2.0


def test_a_parapet_shelters_a_tall_roof_only_on_request():
    model = with_parapet(2, height=40)
    assert method(by_standard(model)["roof"].wind).coefficient_min == -5.5
    assert method(by_standard(model, envelope={"eaves_shelter": True})["roof"].wind).coefficient_min == approx(-1.8)


def test_chamfered_eaves():
    zones = peak_zones(by_standard(with_rim([(0, 9), (1, 10)])))
    assert {name: zone[1] for name, zone in zones.items()} == like(Ra=-2.8, Rb=-2.4, Rc=-2.3, Rd=-1.8)
    assert zones["Rd"][0] == approx(24 * 14)


def test_rounded_eaves():
    turns = [radians(angle) for angle in (90, 67.5, 45, 22.5, 0)]
    zones = peak_zones(by_standard(with_rim([(0.8 - 0.8 * sin(t), 9.2 + 0.8 * cos(t)) for t in turns])))  # r/h = 0.08
    assert {name: zone[1] for name, zone in zones.items()} == like(Ra=-2.1, Rb=-1.7, Rc=-1.7, Rd=-1.5)


def test_canopy_on_a_tall_building():
    model = tower()
    model.box("IfcSlab", "canopy", (10, -4, 9.8), (20, 0, 10))  # D/W = 0.4; the end strips are 2.5 m
    loaded = by_standard(model)
    assert peak_zones(loaded, "canopy") == like(Ra=(20, -1.7, 2.3), Rc=(20, -1.3, 2.1))
    assert method(loaded["canopy"].wind).pressure_max == approx(2.3 * 0.5)
    assert method(loaded["canopy"].wind, "CanopySoffit").coefficient_min == -3.0
    skin = by_standard(model, override=[{"select": "Name=canopy", "canopy_face": "top"}])["canopy"]
    assert method(skin.wind).pressure_min == approx(-3.9 * 0.5)


def test_a_canopy_is_reduced_in_two_stages():
    net = peaks.canopy(12, 40, 4, 10, 0)
    assert net["Ra"][0].at(20, -1).value == approx(-1.3)
    assert net["Rc"][0].at(5, 1).value == approx(2.1 - 0.4 * log10(5))
    assert net["Rc"][0].at(20, 1).value == approx(1.7 - 0.4 * log10(2) / log10(2.5))


def test_link_bridge():
    loaded = by_standard(linked(13))  # h/H is between 1/3 and 2/3; μz = 1.39 at 30 m
    assert peak_zones(loaded, "link-roof") == like(Rb=(36, -3.7, 1.0))
    assert peak_zones(loaded, "link-side") == like(Ra=(2 * 12 * 2.6, -2.4, 1.5))
    assert loaded["link-roof"].wind.pressure_min == approx(-3.9 * 1.39 * 0.5)
    assert loaded["link-floor"].wind.pressure_max == approx(3.9 * 1.39 * 0.5)  # the soffit is sucked down


@pytest.mark.parametrize(
    ("model", "name", "code"),
    [
        (lambda: hipped(35), "south", "envelope-range"),
        (lambda: with_parapet(1.5), "roof", "envelope-range"),
        (lambda: block(rectangle(0, 0, 40, 20), 24), "roof", "envelope-range"),
        (lambda: gable(20), "slope0", "envelope-fallback"),
    ],
)
def test_a_roof_without_a_table_takes_method_1_and_says_so(model, name, code):
    loaded = by_standard(model())
    assert (method(loaded[name].wind), loaded[name].wind.governing_min) == (None, "Method1")
    assert name in loaded.names(code)


@pytest.mark.parametrize(
    "outside",
    [
        lambda: peaks.open_roof(16, (20, 10), 5),
        lambda: peaks.open_roof(6, (31, 10), 5),
        lambda: peaks.hip(12, (20, 10), 20),
        lambda: peaks.curved("dome", 8, 0.05, 0.25),
        lambda: peaks.curved("vault", 8, 0.2, 0.2),
        lambda: peaks.curved("saddle", 8, 0.2, 0.25),
        lambda: peaks.canopy(4, 40, 4, 10, 0),
        lambda: peaks.canopy(12, 40, 9, 10, 0),
        lambda: peaks.link(13, 6, 3, (30, 30), (24, 24)),
    ],
)
def test_no_table_is_extrapolated(outside):
    assert outside() == {}
