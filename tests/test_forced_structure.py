"""`design.structure` on a model that plainly is something else."""

from pathlib import Path

import pytest

import ifc_loads
import sample_models
from sample_models.builder import Builder, rectangle
from sample_models.hillside import along
from towers import SITE, lattice, pole

SOIL = {"unit_weight": 18, "friction_angle": 30, "base_friction": 0.5, "bearing_capacity": 400}


def forced(model, structure):
    return ifc_loads.assess(model, config={"site": SITE, "soil": SOIL, "design": {"structure": structure}})


def sample(name):
    return Path(sample_models.__file__).with_name(f"{name}.ifc")


def house():
    model, plan = Builder("Case"), rectangle(0, 0, 12, 8)
    for storey in (0, 3):
        model.walls(f"wall{storey}", plan, storey, storey + 2.8)
        model.slab("IfcSlab", f"floor{storey}", plan, storey + 2.8, storey + 3)
    return model.file


@pytest.mark.parametrize(
    ("model", "structure"),
    [(house, "bridge"), (lambda: pole().file, "bridge"), (lambda: sample("portal_shed"), "tower")],
    ids=["a house as a bridge", "a pole as a bridge", "a shed as a tower"],
)
def test_what_is_no_bridge_or_tower_gets_a_finding_and_no_verdict(model, structure):
    result = forced(model(), structure)
    assert "structure-not-found" in {finding.code for finding in result.findings}
    assert not (result.bridges or result.towers or any(element.check for element in result.elements))


@pytest.mark.parametrize("model", [house, lambda: lattice(panels=2).file], ids=["house", "lattice"])
def test_a_building_or_a_frame_is_no_retaining_wall(model):
    result = forced(model(), "retaining")
    assert not (result.retaining or any(element.check for element in result.elements))
    assert "structure-not-found" in {finding.code for finding in result.findings}


def test_a_wall_without_a_name_is_found_beside_a_house():
    model = Builder("Case")
    along(model, "IfcWall", "W", rectangle(-22.4, 0, -20, 4), (0, 12), "C30 混凝土")
    model.walls("wall", rectangle(0, 0, 12, 8), 0, 3)
    model.slab("IfcSlab", "roof", rectangle(0, 0, 12, 8), 3, 3.2)
    result = forced(model.file, "retaining")
    assert ([wall.name for wall in result.retaining], len(result.buildings)) == (["W"], 1)
