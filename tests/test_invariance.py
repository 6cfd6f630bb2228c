"""Seeded properties: how a building is exported does not change its loads, and zones cover their surface once."""

from functools import cache, partial

import numpy as np
import pytest
import shapely
from pytest import approx

from sample_models import office
from sample_models.builder import Export
from shapes import ELL, Loaded, arc, block, frame, gable, hipped, shed, stepped

MODELS = {
    "office": office.build,
    "gable": partial(gable, 27, overhang=0.6),
    "hip": hipped,
    "ell": partial(block, ELL),
    "stepped": stepped,
    "arch": partial(shed, arc(20, 3, pieces=12), one_piece=True),
    "valley": partial(shed, [(0, 5), (6, 9), (12, 5), (18, 9), (24, 5)]),
    "frame": frame,
}


def random_export(seed):
    random = np.random.default_rng(seed)
    shift = random.uniform(-1, 1, 3) * ([500_000, 4_400_000, 300] if seed % 2 else [50, 50, 5])
    schema, unit = random.choice(["IFC2X3", "IFC4", "IFC4X3_ADD2"]), ["mm", "ft", "cm", "m"][seed % 4]
    return Export(str(schema), unit, random.uniform(0, 360), tuple(shift), seed if seed % 3 else None)


@cache
def plain(name):
    return Loaded(MODELS[name](export=Export()))


def loads(element):
    found = {}
    if element.dead:
        found |= {"weight": element.dead.self_weight, "finish": element.dead.finish_weight}
    if element.live:
        found |= {"live": element.live.pressure or 0, "live area": sum(zone.area for zone in element.live.zones)}
    if snow := element.snow:
        found |= {"snow area": snow.plan_area, "snow": snow.pressure_max, "drift": snow.drift_length or 0}
    if wind := element.wind:
        found |= {"suction": wind.pressure_min, "pressure": wind.pressure_max, "mean": wind.mean_pressure_min}
        found["wind area"] = sum(zone.area for zone in wind.zones)
    return found


@pytest.mark.parametrize("round_", range(3))
@pytest.mark.parametrize("name", MODELS)
def test_turning_moving_rescaling_and_remeshing_change_no_load(name, round_):
    export = random_export(3 * list(MODELS).index(name) + round_)
    changed = Loaded(MODELS[name](export=export))
    assert [roof.form for roof in changed.building.roofs] == [roof.form for roof in plain(name).building.roofs]
    for element in plain(name).result.elements:
        assert changed[element.name].role == element.role, (element.name, export)
        assert loads(changed[element.name]) == approx(loads(element), rel=5e-3, abs=1e-3), (element.name, export)


def polygons(outline, axes=((1, 0, 0), (0, 1, 0))):
    rings = [[np.array(ring) @ np.array(axes)[:, : len(ring[0])].T for ring in polygon] for polygon in outline]
    return [shapely.make_valid(shapely.Polygon(own[0], own[1:])) for own in rings]


def assert_tiles(parts, area):
    assert sum(part.area for part in parts) == approx(area, rel=2e-3)
    assert shapely.union_all(parts).area == approx(area, rel=2e-3)


@pytest.mark.parametrize("seed", range(8))
def test_zones_and_snow_cases_cover_their_surface_exactly_once(seed):
    random = np.random.default_rng(seed)
    width, length, eaves, angle = random.uniform([4, 4, 3, 2], [30, 60, 25, 50])
    loaded = Loaded(gable(angle, width, eaves, length=length, export=Export(turn=random.uniform(0, 360))))
    roof_zones = [zone for name in ("slope0", "slope1") for zone in loaded[name].wind.zones]
    assert_tiles([part for zone in roof_zones for part in polygons(zone.outline)], width * length)
    for case in loaded.roof.snow_cases:
        assert_tiles([part for patch in case.patches for part in polygons(patch.outline)], width * length)
    end_wall = width * (eaves - 0.15) + width**2 / 4 * np.tan(np.radians(angle))
    for name, area in (("south", (length - 0.4) * (eaves - 0.15)), ("west", end_wall)):
        zones = loaded[name].wind.zones
        x, y = zones[0].normal
        assert_tiles([part for zone in zones for part in polygons(zone.outline, [(-y, x, 0), (0, 0, 1)])], area)
        assert all(len(zone.cases) == 4 for zone in zones)


@pytest.mark.parametrize("name", MODELS)
def test_every_roof_is_covered_by_each_case_and_by_its_zones(name):
    loaded = plain(name)
    for roof in loaded.building.roofs:
        for case in roof.snow_cases:
            covered = shapely.union_all([part for patch in case.patches for part in polygons(patch.outline)])
            assert covered.area == approx(roof.plan_area, rel=2e-3), case.name
        zones = [zone for e in loaded.result.elements if e.id in roof.elements for zone in e.wind.zones]
        assert_tiles([part for zone in zones for part in polygons(zone.outline)], roof.plan_area)
