"""An office of any size as IFC4 text: a frame, slabs, a facade with windows, partitions with doors, and rooms.

The STEP text is written directly, because building it through IfcOpenShell takes longer than assessing it.
"""

from collections import defaultdict
from itertools import product

import ifcopenshell.guid

BAY, STOREY, SLAB, WALL, COLUMN = 6.0, 3.6, 0.12, 0.2, 0.6
BEAM_WIDTH, BEAM_DEPTH = 0.3, 0.6
ROOMS = ("Office", "Office", "Meeting room", "Corridor", "Archive")
Triple = tuple[float, float, float]


class _Text:
    def __init__(self) -> None:
        self.lines: list[str] = []
        self.materials: dict[str, list[str]] = defaultdict(list)
        self.elements = 0
        self.up = self.add("IFCDIRECTION((0.,0.,1.))")
        self.world = self._axes((0.0, 0.0, 0.0))
        self.context = self.add(f"IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,{self.world},$)")

    def add(self, entity: str) -> str:
        self.lines.append(f"#{len(self.lines) + 1}={entity};")
        return f"#{len(self.lines)}"

    def rooted(self, ifc_class: str, rest: str) -> str:
        return self.add(f"{ifc_class}('{ifcopenshell.guid.compress(f'{len(self.lines):032x}')}',$,{rest})")

    def _axes(self, at: Triple) -> str:
        point = self.add(f"IFCCARTESIANPOINT(({at[0]:.3f},{at[1]:.3f},{at[2]:.3f}))")
        return self.add(f"IFCAXIS2PLACEMENT3D({point},$,$)")

    def box(self, ifc_class: str, name: str, low: Triple, size: Triple, rest: str = "$,$") -> str:
        """Every box has a solid of its own, as from an exporter that shares nothing."""
        profile = self.add(f"IFCRECTANGLEPROFILEDEF(.AREA.,$,$,{size[0]:.3f},{size[1]:.3f})")
        solid = self.add(f"IFCEXTRUDEDAREASOLID({profile},{self.world},{self.up},{size[2]:.3f})")
        body = self.add(f"IFCSHAPEREPRESENTATION({self.context},'Body','SweptSolid',({solid}))")
        shape = self.add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({body}))")
        place = self.add(f"IFCLOCALPLACEMENT($,{self._axes((low[0] + size[0] / 2, low[1] + size[1] / 2, low[2]))})")
        return self.rooted(ifc_class, f"'{name}',$,$,{place},{shape},{rest}")

    def element(self, ifc_class: str, name: str, low: Triple, size: Triple, material: str, rest: str = "$,$") -> str:
        self.elements += 1
        self.materials[material].append(element := self.box(ifc_class, name, low, size, rest))
        return element

    def wall(self, name: str, low: Triple, along: int, length: float, height: float, filling: str) -> list[str]:
        """A wall along x or y, with a window or a door in its middle."""

        def part(start: float, inset: float, sill: float, wide: float, deep: float, high: float) -> list[Triple]:
            x, y = (inset, start) if along else (start, inset)
            return [(low[0] + x, low[1] + y, low[2] + sill), (deep, wide, high) if along else (wide, deep, high)]

        wide, sill, high, material = (1.0, 0.0, 2.1, "Timber") if filling == "Door" else (2.4, 0.9, 1.8, "Glass")
        start = (length - wide) / 2
        at, size = part(0, 0, 0, length, WALL, height)
        wall = self.element("IFCWALL", name, at, size, "Aerated concrete block")
        at, size = part(start, -0.05, sill, wide, WALL + 0.1, high)
        opening = self.box("IFCOPENINGELEMENT", "Opening", at, size)
        at, size = part(start, 0.09, sill, wide, 0.02, high)
        filler = self.element(f"IFC{filling.upper()}", filling, at, size, material, "$,$,$,$,$,$")
        self.rooted("IFCRELVOIDSELEMENT", f"$,$,{wall},{opening}")
        self.rooted("IFCRELFILLSELEMENT", f"$,$,{opening},{filler}")
        return [wall, filler]


def _frame(text: _Text, long: int, deep: int, floor: float) -> list[str]:
    made, half, clear, soffit = [], COLUMN / 2, BAY - COLUMN, floor + STOREY - BEAM_DEPTH
    for i, j in product(range(long + 1), range(deep + 1)):
        x, y = i * BAY, j * BAY
        parts = [("Column", (x - half, y - half, floor), (COLUMN, COLUMN, STOREY))]
        if i < long:
            parts.append(("Beam", (x + half, y - BEAM_WIDTH / 2, soffit), (clear, BEAM_WIDTH, BEAM_DEPTH)))
        if j < deep:
            parts.append(("Beam", (x - BEAM_WIDTH / 2, y + half, soffit), (BEAM_WIDTH, clear, BEAM_DEPTH)))
        if i < long and j < deep:
            parts.append(("Slab", (x, y, floor + STOREY - SLAB), (BAY, BAY, SLAB)))
        made += [text.element(f"IFC{name.upper()}", name, low, size, "C30 concrete") for name, low, size in parts]
    return made


def _walls(text: _Text, long: int, deep: int, floor: float) -> list[str]:
    made, clear, height = [], BAY - COLUMN, STOREY - BEAM_DEPTH
    for i, j in product(range(long), (0, deep)):
        made += text.wall("Facade", (i * BAY + COLUMN / 2, j * BAY - WALL / 2, floor), 0, clear, height, "Window")
    for i, j in product(range(long + 1), range(deep)):
        name, filling = ("Facade", "Window") if i in (0, long) else ("Partition", "Door")
        made += text.wall(name, (i * BAY - WALL / 2, j * BAY + COLUMN / 2, floor), 1, clear, height, filling)
    return made


def grid_for(elements: int) -> tuple[int, int, int]:
    """Bays along, bays across and storeys. The building grows in all three, as real ones do."""

    def count(long: int, deep: int, storeys: int) -> int:
        return storeys * ((long + 1) * (deep + 1) + long * (deep + 5) + 3 * deep * (long + 1) + long * deep)

    side = (elements / 12) ** (1 / 3)
    deep, storeys = max(1, round(0.9 * side)), max(1, round(1.1 * side))
    return min(range(1, 200), key=lambda long: abs(count(long, deep, storeys) - elements)), deep, storeys


def building_text(elements: int) -> tuple[str, int]:
    """The file and the number of elements in it, which is near that asked for. Openings and rooms come on top."""
    text, (long, deep, storeys) = _Text(), grid_for(elements)
    units = text.add(f"IFCUNITASSIGNMENT(({text.add('IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)')}))")
    project = text.rooted("IFCPROJECT", f"'Office',$,$,$,$,({text.context}),{units}")
    building = text.rooted("IFCBUILDING", "'Office',$,$,$,$,$,.ELEMENT.,$,$,$")
    text.rooted("IFCRELAGGREGATES", f"$,$,{project},({building})")
    for level in range(storeys):
        floor = level * STOREY
        point = text.add(f"IFCCARTESIANPOINT((0.,0.,{floor:.3f}))")
        place = text.add(f"IFCLOCALPLACEMENT($,{text.add(f'IFCAXIS2PLACEMENT3D({point},$,$)')})")
        storey = text.rooted("IFCBUILDINGSTOREY", f"'{level + 1}F',$,$,{place},$,$,.ELEMENT.,{floor:.3f}")
        made = _frame(text, long, deep, floor) + _walls(text, long, deep, floor)
        if not level:
            made.append(
                text.element("IFCSLAB", "Ground slab", (0, 0, -0.3), (long * BAY, deep * BAY, 0.3), "C30 concrete")
            )
        size = (BAY - WALL, BAY, STOREY - SLAB)
        rooms = [
            text.box("IFCSPACE", ROOMS[(i + j) % len(ROOMS)], (i * BAY + WALL / 2, j * BAY, floor), size, "$,$,$,$")
            for i, j in product(range(long), range(deep))
        ]
        text.rooted("IFCRELAGGREGATES", f"$,$,{building},({storey})")
        text.rooted("IFCRELAGGREGATES", f"$,$,{storey},({','.join(rooms)})")
        text.rooted("IFCRELCONTAINEDINSPATIALSTRUCTURE", f"$,$,({','.join(made)}),{storey}")
    for name, made in text.materials.items():
        material = text.add(f"IFCMATERIAL('{name}',$,$)")
        text.rooted("IFCRELASSOCIATESMATERIAL", f"$,$,({','.join(made)}),{material}")
    header = (
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('office.ifc','',(''),(''),'','','');\n"
        "FILE_SCHEMA(('IFC4'));\nENDSEC;\nDATA;\n"
    )
    return header + "\n".join(text.lines) + "\nENDSEC;\nEND-ISO-10303-21;\n", text.elements
