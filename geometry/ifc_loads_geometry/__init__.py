"""Meshes in, shapes out: ground, buildings, roofs, facades and floors. Knows no IFC and no standard.

Private to ifc-loads. Lengths are in metres and z points up.
"""

from .bodies import Body, Form, Kind, Role
from .facades import Facade
from .faces import Face
from .floors import Platform
from .ground import Levels
from .meshes import Mesh, tidy_mesh
from .mullions import Mullion
from .records import Building, Cover, Screen, Survey
from .roof_edges import Edge, EdgeKind
from .roofs import Roof, RoofForm, Span, is_level_with, step_widths
from .sky import Facet
from .slopes import Sheet, Slope
from .survey import survey

__all__ = [
    "Body",
    "Building",
    "Cover",
    "Edge",
    "EdgeKind",
    "Facade",
    "Face",
    "Facet",
    "Form",
    "Kind",
    "Levels",
    "Mesh",
    "Mullion",
    "Platform",
    "Role",
    "Roof",
    "RoofForm",
    "Screen",
    "Sheet",
    "Slope",
    "Span",
    "Survey",
    "is_level_with",
    "step_widths",
    "survey",
    "tidy_mesh",
]
