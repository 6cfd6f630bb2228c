"""Builds small IFC models from prisms, in any schema, unit, position and meshing."""

import uuid
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import ifcopenshell
import ifcopenshell.guid
import numpy as np
import shapely
import shapely.affinity
from numpy.typing import NDArray

Points = Sequence[Sequence[float]]
Layers = str | Sequence[tuple[str, float]] | None
METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048}


@dataclass(frozen=True)
class Export:
    """How the same building is written. With a `mesh_seed`, solids become randomly subdivided triangles."""

    schema: str = "IFC4"
    unit: str = "m"
    turn: float = 0.0
    shift: tuple[float, float, float] = (0.0, 0.0, 0.0)
    mesh_seed: int | None = None


class Builder:
    """Takes metres in the building's own axes."""

    def __init__(
        self,
        name: str = "Sample",
        export: Export | None = None,
        storeys: Sequence[tuple[str, float]] = (("1F", 0),),
        facility: str = "IfcBuilding",
    ) -> None:
        self.export = export = export or Export()
        self.file: Any = ifcopenshell.file(schema=export.schema)
        self._name, self._count, self._scale = name, 0, 1 / METRES[export.unit]
        self._random = np.random.default_rng(export.mesh_seed)
        self._bar_sets: dict[str, Any] = {}
        self._materials: dict[str, Any] = {}
        self._owner = self._owner_history() if export.schema == "IFC2X3" else None
        new = self.file.create_entity
        self._context = new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self._frame())
        project = self._root("IfcProject", name, RepresentationContexts=[self._context], UnitsInContext=self._units())
        turn = np.radians(export.turn)
        self._placement = new(
            "IfcLocalPlacement", None, self._frame(export.shift, along=(np.cos(turn), np.sin(turn), 0))
        )
        site = self._root("IfcSite", "Site", ObjectPlacement=self._placement, CompositionType="ELEMENT")
        self._building = self._root(facility, name, ObjectPlacement=self._placed(), CompositionType="ELEMENT")
        self._storeys = [
            (level, self._root("IfcBuildingStorey", label, ObjectPlacement=self._placed((0, 0, level)),
                               CompositionType="ELEMENT", Elevation=float(level * self._scale)))
            for label, level in storeys
        ]  # fmt: skip
        self._home = self._building
        self._contents: dict[int, Any] = {}
        self.aggregate(project, [site])
        self.aggregate(site, [self._building])
        if storeys:
            self.aggregate(self._building, [storey for _, storey in self._storeys])

    def _root(self, ifc_class: str, name: str | None = None, **attributes: Any) -> Any:
        self._count += 1
        global_id = ifcopenshell.guid.compress(uuid.uuid5(uuid.NAMESPACE_OID, f"{self._name}/{self._count}").hex)
        return self.file.create_entity(ifc_class, GlobalId=global_id, OwnerHistory=self._owner, Name=name, **attributes)

    def _owner_history(self) -> Any:
        new = self.file.create_entity
        organisation = new("IfcOrganization", None, "Samples")
        user = new("IfcPersonAndOrganization", new("IfcPerson", None, ""), organisation)
        return new(
            "IfcOwnerHistory",
            user,
            new("IfcApplication", organisation, "1", "builder", "builder"),
            None,
            "ADDED",
            CreationDate=0,
        )

    def _units(self) -> Any:
        new = self.file.create_entity
        length = new(
            "IfcSIUnit",
            UnitType="LENGTHUNIT",
            Prefix={"mm": "MILLI", "cm": "CENTI"}.get(self.export.unit),
            Name="METRE",
        )
        if self.export.unit == "ft":
            factor = new("IfcMeasureWithUnit", new("IfcLengthMeasure", METRES["ft"]), length)
            length = new(
                "IfcConversionBasedUnit",
                new("IfcDimensionalExponents", 1, 0, 0, 0, 0, 0, 0),
                "LENGTHUNIT",
                "FOOT",
                factor,
            )
        return new("IfcUnitAssignment", [length, new("IfcSIUnit", UnitType="PLANEANGLEUNIT", Name="RADIAN")])

    def _point(self, point: Any) -> Any:
        return self.file.create_entity("IfcCartesianPoint", (np.asarray(point, float) * self._scale).tolist())

    def _direction(self, vector: Any) -> Any:
        return self.file.create_entity("IfcDirection", np.asarray(vector, float).tolist())

    def _frame(self, origin: Any = (0, 0, 0), normal: Any = (0, 0, 1), along: Any = (1, 0, 0)) -> Any:
        return self.file.create_entity(
            "IfcAxis2Placement3D", self._point(origin), self._direction(normal), self._direction(along)
        )

    def _placed(self, origin: Any = (0, 0, 0)) -> Any:
        return self.file.create_entity("IfcLocalPlacement", self._placement, self._frame(origin))

    def aggregate(self, whole: Any, parts: Sequence[Any]) -> None:
        self._root("IfcRelAggregates", RelatingObject=whole, RelatedObjects=list(parts))

    def part(self, name: str, kind: str) -> None:
        """In a bridge, what follows goes into a new IfcBridgePart."""
        if self._building.is_a("IfcBridge"):
            self._home = self._root("IfcBridgePart", name, UsageType="LONGITUDINAL", PredefinedType=kind)
            self.aggregate(self._building, [self._home])

    def tendon(self, name: str, path: Points, area: float, stress: float) -> Any:
        """Of grade 1860 strand, with its area in m2 and its jacking stress in Pa."""
        new = self.file.create_entity
        line = new("IfcPolyline", [self._point(point) for point in path])
        solid = new("IfcSweptDiskSolid", line, 0.04 * self._scale, None, 0.0, len(path) - 1.0)
        tendon = self._product("IfcTendon", name, solid, "AdvancedSweptSolid", path[0][2], "1860 钢绞线")
        tendon.PredefinedType, tendon.CrossSectionArea, tendon.PreStress = "STRAND", area, stress
        return tendon

    def prism(
        self, ifc_class: str, name: str, outline: Points, sweep: Sequence[float], material: Layers = "C30 混凝土"
    ) -> Any:
        """A planar outline in 3D, swept along a vector."""
        points, vector = np.array(outline, float), np.array(sweep, float)
        normal = np.cross(points - points[0], np.roll(points, -1, axis=0) - points[0]).sum(axis=0)
        if normal @ vector < 0:
            points, normal = points[::-1], -normal
        normal, along = normal / np.linalg.norm(normal), (points[1] - points[0]) / np.linalg.norm(points[1] - points[0])
        axes = np.array([along, np.cross(normal, along), normal])
        flat, new = ((points - points[0]) @ axes.T)[:, :2], self.file.create_entity
        if self.export.mesh_seed is not None:
            return self.mesh(ifc_class, name, self._triangles(flat, points[0], axes, vector), material)
        corners = [self._point(point) for point in flat]
        profile = new("IfcArbitraryClosedProfileDef", "AREA", None, new("IfcPolyline", [*corners, corners[0]]))
        depth = float(np.linalg.norm(vector))
        frame = self._frame(points[0], normal, along)
        item = new("IfcExtrudedAreaSolid", profile, frame, self._direction(axes @ vector / depth), depth * self._scale)
        return self._product(
            ifc_class, name, item, "SweptSolid", min(points[:, 2].min(), (points + vector)[:, 2].min()), material
        )

    def member(
        self,
        ifc_class: str,
        name: str,
        section: Any,
        start: Sequence[float],
        end: Sequence[float],
        material: Layers,
        up: Sequence[float] = (0, 0, 1),
    ) -> Any:
        """A shapely outline in (width, depth), swept from `start` to `end` with its depth towards `up`."""
        origin, run, new = np.array(start, float), np.subtract(end, start), self.file.create_entity
        side = np.cross(up, run) / np.linalg.norm(np.cross(up, run))
        if not section.interiors:
            axes = np.array([side, np.cross(run, side) / np.linalg.norm(run)])
            return self.prism(
                ifc_class,
                name,
                (origin + np.array(section.exterior.coords[:-1]) @ axes).tolist(),
                run.tolist(),
                material,
            )
        corners = [
            [self._point(point) for point in ring.coords[:-1]] for ring in (section.exterior, *section.interiors)
        ]
        outer, *inner = (new("IfcPolyline", [*ring, ring[0]]) for ring in corners)
        profile, length = new("IfcArbitraryProfileDefWithVoids", "AREA", None, outer, inner), float(np.linalg.norm(run))
        item = new(
            "IfcExtrudedAreaSolid",
            profile,
            self._frame(origin, run / length, side),
            self._direction((0, 0, 1)),
            length * self._scale,
        )
        return self._product(ifc_class, name, item, "SweptSolid", min(start[2], end[2]), material)

    def bars(
        self, name: str, paths: Sequence[Points], diameter: float, at: Sequence[float], grade: str = "HRB400"
    ) -> Any:
        """A set of bars along centre lines that are relative to `at`. Sets of one name share their shape."""
        new = self.file.create_entity
        if name not in self._bar_sets:
            lines = [new("IfcPolyline", [self._point(point) for point in path]) for path in paths]
            solids = [
                new("IfcSweptDiskSolid", line, diameter / 2 * self._scale, None, 0.0, len(line.Points) - 1.0)
                for line in lines
            ]
            shape = new("IfcShapeRepresentation", self._context, "Body", "AdvancedSweptSolid", solids)
            self._bar_sets[name] = new("IfcRepresentationMap", self._frame(), shape)
        item = new(
            "IfcMappedItem",
            self._bar_sets[name],
            new("IfcCartesianTransformationOperator3D", LocalOrigin=self._point(at)),
        )
        bars = self._product("IfcReinforcingBar", name, item, "MappedRepresentation", at[2], None)
        bars.SteelGrade, bars.NominalDiameter = grade, diameter * self._scale
        return bars

    def _triangles(
        self, flat: NDArray[Any], origin: NDArray[Any], axes: NDArray[Any], vector: NDArray[Any]
    ) -> list[Any]:
        def lifted(points: NDArray[Any]) -> NDArray[Any]:
            return origin + points @ axes[:2]

        caps = [lifted(np.array(ear)) for ear in _ears([tuple(point) for point in flat])]
        triangles = [cap[::-1] for cap in caps] + [cap + vector for cap in caps]
        for start, end in pairwise(lifted(np.vstack([flat, flat[:1]]))):
            triangles += [np.array([start, end, end + vector]), np.array([start, end + vector, start + vector])]
        split: list[Any] = []
        for triangle in triangles:
            centre = self._random.dirichlet([4, 4, 4]) @ triangle
            fan = [np.array([triangle[index], triangle[(index + 1) % 3], centre]) for index in range(3)]
            split += fan if self._random.random() < 0.5 else [triangle]
        return [split[index] for index in self._random.permutation(len(split))]

    def mesh(
        self, ifc_class: str, name: str, faces: Sequence[Points], material: Layers = None, closed: bool = True
    ) -> Any:
        new, known = self.file.create_entity, dict[tuple[float, ...], Any]()

        def corner(point: Sequence[float]) -> Any:
            key = tuple(np.round(point, 9))
            return known[key] if key in known else known.setdefault(key, self._point(point))

        made = [
            new("IfcFace", [new("IfcFaceOuterBound", new("IfcPolyLoop", list(map(corner, face))), True)])
            for face in faces
        ]
        lowest = min(point[2] for face in faces for point in face)
        if closed:
            return self._product(
                ifc_class, name, new("IfcFacetedBrep", new("IfcClosedShell", made)), "Brep", lowest, material
            )
        surface = new("IfcShellBasedSurfaceModel", [new("IfcOpenShell", made)])
        return self._product(ifc_class, name, surface, "SurfaceModel", lowest, material)

    def _product(self, ifc_class: str, name: str, item: Any, kind: str, lowest: float, material: Layers) -> Any:
        new = self.file.create_entity
        shape = new(
            "IfcProductDefinitionShape",
            None,
            None,
            [new("IfcShapeRepresentation", self._context, "Body", kind, [item])],
        )
        product = self._root(ifc_class, name, ObjectPlacement=self._placed(), Representation=shape)
        below = [storey for level, storey in self._storeys if level <= lowest + 0.8]
        home = below[-1] if below else self._storeys[0][1] if self._storeys else self._home
        if ifc_class == "IfcSpace":
            self.aggregate(home, [product])
        elif ifc_class != "IfcOpeningElement":
            if home.id() in self._contents:
                self._contents[home.id()].RelatedElements += (product,)
            else:
                self._contents[home.id()] = self._root(
                    "IfcRelContainedInSpatialStructure", RelatedElements=[product], RelatingStructure=home
                )
        if material:
            self._root("IfcRelAssociatesMaterial", RelatedObjects=[product], RelatingMaterial=self._material(material))
        return product

    def _material(self, material: str | Sequence[tuple[str, float]]) -> Any:
        new = self.file.create_entity
        if str(material) not in self._materials:
            self._materials[str(material)] = (
                new("IfcMaterial", material)
                if isinstance(material, str)
                else new(
                    "IfcMaterialLayerSet",
                    [new("IfcMaterialLayer", self._material(n), t * self._scale) for n, t in material],
                )
            )
        return self._materials[str(material)]

    def slab(
        self, ifc_class: str, name: str, plan: Points, bottom: float, top: float, material: Layers = "C30 混凝土"
    ) -> Any:
        return self.prism(ifc_class, name, [(x, y, bottom) for x, y in plan], (0, 0, top - bottom), material)

    def box(
        self, ifc_class: str, name: str, low: Sequence[float], high: Sequence[float], material: Layers = "C30 混凝土"
    ) -> Any:
        return self.slab(ifc_class, name, rectangle(low[0], low[1], high[0], high[1]), low[2], high[2], material)

    def walls(
        self,
        name: str,
        plan: Points,
        bottom: float,
        top: float,
        thickness: float = 0.2,
        material: Layers = "C30 混凝土",
    ) -> list[Any]:
        """Mitred walls inside an anticlockwise outline, named `name`0, `name`1, ... along it."""
        outer = np.array(plan, float)
        runs = np.roll(outer, -1, axis=0) - outer
        inward = np.column_stack([-runs[:, 1], runs[:, 0]]) / np.linalg.norm(runs, axis=1, keepdims=True)
        before = np.roll(inward, 1, axis=0)
        inner = outer + thickness * (inward + before) / (1 + (inward * before).sum(axis=1, keepdims=True))
        sides = zip(outer, np.roll(outer, -1, axis=0), np.roll(inner, -1, axis=0), inner, strict=True)
        return [
            self.slab("IfcWall", f"{name}{n}", np.array(side).tolist(), bottom, top, material)
            for n, side in enumerate(sides)
        ]

    def opening(
        self, wall: Any, low: Sequence[float], high: Sequence[float], filler: str | None = None, name: str = ""
    ) -> Any:
        """Cuts a box out of a wall. A `filler` class gets a leaf 60 mm thick in the middle of it."""
        void = self.box("IfcOpeningElement", "opening", low, high, None)
        self._root("IfcRelVoidsElement", RelatingBuildingElement=wall, RelatedOpeningElement=void)
        if filler is None:
            return void
        first, last = np.array(low, float), np.array(high, float)
        thin = int(np.argmin(last - first))
        first[thin], last[thin] = (first[thin] + last[thin]) / 2 + np.array([-0.03, 0.03])
        leaf = self.box(filler, name, first.tolist(), last.tolist(), None)
        self._root("IfcRelFillsElement", RelatingOpeningElement=void, RelatedBuildingElement=leaf)
        return leaf

    def space(self, name: str, low: Sequence[float], high: Sequence[float]) -> Any:
        space = self.box("IfcSpace", str(self._count), low, high, None)
        space.LongName, space.CompositionType = name, "ELEMENT"
        if self.export.schema == "IFC2X3":
            space.InteriorOrExteriorSpace = "INTERNAL"
        return space

    def text(self) -> str:
        """The file, without the time and the library version that would make it differ from run to run."""
        whole = str(self.file.to_string())
        header = "FILE_NAME('','2026-01-01T00:00:00',(''),(''),'ifc-loads samples','ifc-loads samples','');\n"
        return whole[: whole.index("FILE_NAME")] + header + whole[whole.index("FILE_SCHEMA") :]


def rectangle(left: float, bottom: float, right: float, top: float) -> list[tuple[float, float]]:
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def i_section(depth: float, width: float, web: float, flange: float) -> Any:
    """From millimetres, about its centre."""
    gap = centred(width - web, depth - 2 * flange)
    sides = shapely.union(*(shapely.affinity.translate(gap, sense * width / 2000) for sense in (1, -1)))
    return centred(width, depth).difference(sides)


def box_section(depth: float, width: float, wall: float) -> Any:
    return centred(width, depth).difference(centred(width - 2 * wall, depth - 2 * wall))


def centred(width: float, depth: float) -> Any:
    """A rectangle, from millimetres."""
    return shapely.box(-width / 2000, -depth / 2000, width / 2000, depth / 2000)


def _ears(ring: list[tuple[float, ...]]) -> list[list[tuple[float, ...]]]:
    """Triangles of a simple polygon, by clipping ears."""
    whole, triangles = shapely.Polygon(ring).buffer(1e-9), []
    while len(ring) > 3:
        for index in range(len(ring)):
            ear = [ring[index - 2], ring[index - 1], ring[index]]
            rest = [point for point in ring if point != ear[1]]
            if (
                shapely.Polygon(ear).area > 1e-9
                and whole.contains(shapely.Polygon(ear))
                and shapely.Polygon(rest).is_valid
            ):
                triangles.append(ear)
                ring, whole = rest, shapely.Polygon(rest).buffer(1e-9)
                break
        else:
            raise ValueError("The outline is not a simple polygon.")
    return [*triangles, ring]
