"""Assessments that the tests of the report share."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import sample_models
from ifc_loads._api import assess_source, checked_settings
from ifc_loads._read import open_source

SAMPLES = (
    "office",
    "concrete_frame",
    "portal_shed",
    "t_girder_bridge",
    "box_girder_bridge",
    "lattice_tower",
    "steel_pole",
    "chimney",
    "hillside",
)
HOSTILE = "</title></svg></script><!--<script>window.hacked=1</script><img src=x onerror=hacked=1>&{1}"


@cache
def sample(name):
    path = Path(sample_models.__file__).with_name(f"{name}.ifc")
    return assess_source(open_source(path), checked_settings(path.with_suffix(".toml"), None, None), None)


def changed(assessment, change):
    """With `change(number, element)` applied to each element."""
    elements = tuple(change(number, element) for number, element in enumerate(assessment.result.elements))
    return replace(assessment, result=replace(assessment.result, elements=elements))
