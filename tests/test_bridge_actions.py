"""Bridges as they are recognised, and the effects of their loads."""

from collections import Counter
from math import log, pi, sqrt, tan

import numpy as np
import pycba
import pytest
from pytest import approx

from ifc_loads import InputError
from sample_models import t_girder_bridge
from sample_models.bridge_parts import road
from sample_models.builder import Export
from shapes import Loaded, block
from spans import beam_and_slab, crossing, curved, planks, slab, spine, step_of, truss


def unit_of(loaded):
    return loaded.result.bridges[0].units[0]


@pytest.mark.parametrize("spans", [(20,), (20, 20), (18, 30, 24)])
def test_envelopes_agree_with_pycba(spans):
    unit = unit_of(crossing(spine(spans)))
    lines = pycba.InfluenceLines(np.array(spans, float), 1e7, [-1, 0] * (len(spans) + 1))
    step = 0.1
    lines.create_ils(step=step)
    places, point = np.array(lines.pos), 2 * (max(spans) + 130)
    reactions = np.array([solved.R for solved in lines.vResults]).T
    supports, girder = np.cumsum([0, *spans]), unit.girders[0]

    def lane(line):
        """Of qk; the one lane takes 1.2."""
        areas = np.array([line.clip(None, 0), line.clip(0)])
        return 1.2 * 10.5 * step * (areas.sum(axis=1) - (areas[:, 0] + areas[:, -1]) / 2)

    def forces(x):
        """From the peer's reactions, since its own stations lie on a grid."""
        left = supports < x
        moment = (x - supports[left]) @ reactions[left] - np.clip(x - places, 0, None)
        shear = reactions[left].sum(axis=0) - (places < x)
        peaks = np.interp(x, places, reactions[left].sum(axis=0)) - np.array([1, 0])  # on either side of the jump
        spread = lane(shear)
        under = np.interp(x, places, (x - supports[left]) @ reactions[left])  # with the load on the section
        bending = lane(moment) + 1.2 * point * np.array([min(moment.min(), 0), max(moment.max(), under)])
        return bending, spread + 1.2 * 1.2 * point * np.array([min(shear.min(), peaks[0]), max(shear.max(), peaks[1])])

    inside = np.array(girder.stations) + np.tile([1e-6, -1e-6], len(girder.stations) // 2)
    for envelope, expected in zip(
        (girder.moment, girder.shear), np.array([forces(x) for x in inside]).transpose(1, 2, 0), strict=True
    ):
        found = np.array([envelope.traffic_min, envelope.traffic_max])
        assert found == approx(expected, rel=0.005, abs=0.001 * np.abs(expected).max())
    weight = 25 * (4 * 0.25 + 1.4 * 1.25)
    dead = weight * step * (reactions.sum(axis=1) - (reactions[:, 0] + reactions[:, -1]) / 2)
    dead[[0, -1]] += 0.2 * weight
    assert np.reshape(unit.reactions.dead, (-1, 2)).sum(axis=1) == approx(dead, rel=0.005)


def test_impact_and_the_design_moment_by_hand():
    loaded = crossing(spine((20,)), {"surfacing": 2.0})
    area, centroid = 2.75, (1 * 1.375 + 1.75 * 0.625) / 2.75
    inertia = 4 * 0.25**3 / 12 + (1.375 - centroid) ** 2 + 1.4 * 1.25**3 / 12 + 1.75 * (0.625 - centroid) ** 2
    weight = 25 * area + 2.0 * 3  # the carriageway is the deck less half a metre on each side
    impact = 0.1767 * log(pi / (2 * 400) * sqrt(3.25e7 * inertia * 9.81 / weight)) - 0.0157
    girder = loaded["girder"]
    assert (girder.bridge.impact_factor, girder.bridge.distribution_factor) == (approx(impact, rel=2e-3), approx(1.2))
    traffic = 1.2 * (10.5 * 50 + 300 * 5)
    assert girder.member.design_moment == approx(1.1 * (1.2 * weight * 50 + 1.4 * (1 + impact) * traffic), rel=2e-3)


def test_settlement_and_the_gradient_restrain_a_continuous_girder_by_hand():
    def support_moment(**keys):
        return max(unit_of(crossing(spine((20, 20)), keys)).girders[0].moment.design_max[23:25])

    centroid = (1 * 1.375 + 1.75 * 0.625) / 2.75
    inertia = 4 * 0.25**3 / 12 + (1.375 - centroid) ** 2 + 1.4 * 1.25**3 / 12 + 1.75 * (0.625 - centroid) ** 2
    still = support_moment()
    assert support_moment(settlement=0.01) - still == approx(1.1 * 0.5 * 3 * 3.25e7 * inertia * 0.01 / 400, rel=0.005)
    depths = np.arange(0.0005, 0.4, 0.001)
    strips = np.interp(depths, [0, 0.1, 0.4], [25, 6.7, 0]) * np.where(depths < 0.25, 4, 1.4) * 0.001
    free = 3.25e7 * 1e-5 * strips @ (1.5 - depths - centroid)
    assert still / 1.1 + 25 * 2.75 * 400 / 8 == approx(1.4 * 1.5 * free, rel=0.005)


def test_stiff_cross_beams_give_the_shares_of_the_rigid_method():
    """Courbon: two vehicles against the kerb of 7.5 m put 0.5·Σ(1/4 + 3.3·e/24.2) on the outer girder."""
    loaded = crossing(beam_and_slab(30, cross=(0, 7.5, 15, 22.5, 30)), {"carriageway_width": 7.5})
    rigid = sum(0.25 + 3.3 * e / 24.2 for e in (2.35, -0.75))
    outer, inner = (loaded[name].bridge.distribution_factor for name in ("G0", "G1"))
    assert 0.85 * rigid < outer < rigid  # the girders' own torsion helps
    assert 0.5 < inner < outer
    assert loaded["X15"].role == "cross-beam"


def test_hinged_planks_share_a_wheel_as_the_textbooks_find():
    """Nine planks on 12.6 m carry about a quarter of a lane each by the hinged-plate method."""
    loaded = crossing(planks(), {"carriageway_width": 7.0})
    assert [loaded[f"P{n}"].bridge.distribution_factor for n in range(9)] == approx([0.245] * 9, abs=0.035)
    assert loaded["P0"].member.section.startswith("slab")


def test_a_slab_that_is_wider_than_its_span_spans_between_its_walls():
    loaded = crossing(slab())
    unit = unit_of(loaded)
    assert (unit.spans, unit.lanes) == (approx((8.0,), abs=0.02), 3)
    assert sum(max(girder.moment.dead) for girder in unit.girders) == approx(12 * 12.5 * 8, rel=0.01)
    assert loaded.names("no-bearings") == {"slab"}


def test_skew_is_measured_and_a_skew_slab_gets_no_verdict():
    unit = unit_of(crossing(beam_and_slab(skew=25)))
    assert (unit.skew, unit.spans) == (approx(25, abs=0.1), approx((20,), abs=0.01))
    assert "plate analysis" in crossing(slab(skew=30))["slab"].check.reason


def test_a_curve_twists_the_girder_outwards_by_hand():
    """Under its weight, each end holds T = w·R²·(tan(θ/2) − θ/2)."""
    loaded = crossing(curved())
    assert loaded.result.bridges[0].radius == approx(60, rel=0.01)
    torque = 60 * 60**2 * (tan(1 / 6) - 1 / 6) + 60 * 10 * 2**2 / (12 * 60)  # its weight lies a little outside its axis
    assert (loaded["outer0"].member.dead_load - loaded["inner0"].member.dead_load) * 0.7 == approx(torque, rel=0.03)
    assert "design_speed" in loaded["girder"].check.reason
    assert step_of(unit_of(crossing(curved(), {"design_speed": 40})).steps, "Fc").value == approx(
        1.2 * 550 * 1600 / (127 * 60), rel=0.01
    )


def test_a_truss_gets_its_loads_and_no_verdict():
    loaded = crossing(truss())
    diagonal, balance = loaded["diagonal"], loaded.result.balance[0]
    assert (diagonal.role, diagonal.check.status, diagonal.bridge.span) == ("truss", "not-checked", approx(24))
    assert balance.supported == approx(balance.applied)


def test_the_roadway_is_found_between_barriers_and_footways():
    model = beam_and_slab()
    road(model, (-0.3, 20.3), 8.8, 6.5)
    model.box("IfcSlab", "raised", (-0.3, 2.4, 6.6), (20.3, 3.9, 6.85))
    loaded = Loaded(model)
    unit = unit_of(loaded)
    assert (unit.carriageways[0], unit.footways[0]) == (approx((-3.9, 2.4), abs=0.02), approx((2.4, 3.9), abs=0.02))
    assert [loaded[name].role for name in ("raised", "桥面铺装", "左防撞护栏")] == ["footway", "surfacing", "barrier"]
    assert loaded["桥面铺装"].dead.self_weight == approx(24 * 0.1 * 7.8 * 20.6)
    assert loaded.names("surfacing") is None


def test_a_bridge_of_nameless_proxies_in_a_building_is_the_same_bridge():
    plain = crossing(beam_and_slab(cross=(10,)))
    export = Export("IFC2X3", "mm", turn=131, shift=(450_000, 3_900_000, 30), mesh_seed=1)
    model = beam_and_slab(cross=(10,), export=export, classes=["IfcBuildingElementProxy"] * 2)
    for named in (*model.file.by_type("IfcProject"), *model.file.by_type("IfcBuilding")):
        named.Name = "Project 1"
    disguised = Loaded(model)
    assert {e.name: e.role for e in disguised.result.elements} == {e.name: e.role for e in plain.result.elements}
    assert disguised.names("taken-for-bridge")
    assert crossing(model)["G1"].member.design_moment == approx(plain["G1"].member.design_moment, rel=0.005)


def test_the_substructure_is_recognised_without_its_classes():
    model = t_girder_bridge.build(Export("IFC4"), bars=False)
    text = model.text()
    for name in ("PILE", "FOOTING", "COLUMN"):
        text = text.replace(f"=IFC{name}(", "=IFCBUILDINGELEMENTPROXY(")
    model.file = model.file.from_string(text)
    roles = Counter(element.role for element in Loaded(model).result.elements)
    assert [roles[role] for role in ("cap-beam", "pier", "pile-cap", "pile", "abutment", "bearing")] == [
        1,
        2,
        2,
        8,
        2,
        20,
    ]


def test_continuity_follows_the_solids_unless_it_is_set():
    assert [
        len(unit.spans) for unit in crossing(spine((20, 20)), {"continuity": "simple"}).result.bridges[0].units
    ] == [1, 1]
    model = t_girder_bridge.build(bars=False)
    assert [len(unit.spans) for unit in crossing(model, {"continuity": "continuous"}).result.bridges[0].units] == [2]


def test_a_building_beside_a_bridge_keeps_its_own_loads():
    model = block([(0, 30), (20, 30), (20, 40), (0, 40)], model=beam_and_slab(export=Export()), name="house-")
    loaded = Loaded(model)
    assert (len(loaded.result.bridges), len(loaded.result.buildings)) == (1, 1)
    assert (loaded["house-roof"].snow.plan_area, loaded["deck"].snow) == (approx(200), None)


def test_a_carriageway_wider_than_the_deck_is_refused():
    with pytest.raises(InputError, match=r"need 9 m, but the deck of deck \(.{22}\) is 8.80 m wide"):
        crossing(beam_and_slab(), {"carriageway_width": 9})
