"""Compares the direct meshers with OpenCASCADE, solid by solid, and exits 1 if any differs.

python -m benchmarks.kernel MODEL.ifc [MODEL.ifc ...]
"""

import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import ifcopenshell.geom
import ifcopenshell.util.unit
import numpy as np

from ifc_loads._read import open_source
from ifc_loads._read.direct import DirectMesher
from ifc_loads._read.kinds import takes_part
from ifc_loads._read.representations import solid_representations
from ifc_loads_geometry import Mesh, tidy_mesh

SHARE, DISTANCE = 1e-4, 2e-5  # of a volume or an area; m


@dataclass
class Comparison:
    differences: list[str]
    solids: int = 0
    direct: int = 0
    compared: int = 0
    direct_seconds: float = 0.0
    kernel_seconds: float = 0.0


def compare(file: Any, every: int = 1, most_triangles: int = 10**9) -> Comparison:
    """`every` and `most_triangles` thin out the solids, for a quick test."""
    found = Comparison([])
    mesher = DirectMesher(file, ifcopenshell.util.unit.calculate_unit_scale(file))
    patterns: dict[int, Mesh | None] = {}
    products = [product for product in file.by_type("IfcProduct") if takes_part(product)]
    for product in products[::every]:
        for body in solid_representations(product)[:1]:
            start = time.process_time()
            shape = mesher.build(product, body) if mesher.may_build(product, body) else None
            if not mesher.may_build(product, body) and (pattern := mesher.pattern_for(product, body)):
                if pattern not in patterns:
                    patterns[pattern] = _reference(file.by_id(pattern), solid_representations(file.by_id(pattern))[0])
                if mesh := patterns[pattern]:
                    shape = mesher.stretcher.stretched(product.id(), pattern, (mesh, np.eye(4)))
            found.solids, found.direct = found.solids + 1, found.direct + bool(shape)
            middle = time.process_time()
            found.direct_seconds += middle - start
            if shape and len(shape[0].faces) <= most_triangles:
                differences = _differences(shape[0].transformed(shape[1]), _reference(product, body))
                found.differences += [f"#{product.id()} {product.is_a()}: {one}" for one in differences]
                found.compared += 1
                found.kernel_seconds += time.process_time() - middle
    return found


def _reference(product: Any, body: Any) -> Mesh | None:
    settings = ifcopenshell.geom.settings()
    settings.set("no-normals", True)
    try:
        shape: Any = ifcopenshell.geom.create_shape(settings, product, body)
    except RuntimeError:
        return None
    mesh = tidy_mesh(np.reshape(shape.geometry.verts, (-1, 3)), np.reshape(shape.geometry.faces, (-1, 3)))
    return mesh and mesh.transformed(np.reshape(shape.transformation.matrix, (4, 4)).T)


def _differences(ours: Mesh, theirs: Mesh | None) -> Iterator[str]:
    if theirs is None:
        yield "the kernel builds nothing"
        return
    if ours.closed != theirs.closed:
        yield f"closed {ours.closed} against {theirs.closed}"
    for name, measure in {
        "volume": lambda mesh: mesh.volume if mesh.closed else mesh.volume_if_mended or 0.0,
        "area": lambda mesh: mesh.areas.sum(),
    }.items():
        if abs(measure(ours) - measure(theirs)) > SHARE * abs(measure(theirs)):
            yield f"{name} {measure(ours):.6g} against {measure(theirs):.6g}"
    if np.linalg.norm(ours.areas @ ours.normals - theirs.areas @ theirs.normals) > SHARE * theirs.areas.sum():
        yield "faces turned the other way"
    gap = max(np.abs(end(ours.vertices, axis=0) - end(theirs.vertices, axis=0)).max() for end in (np.min, np.max))
    if gap > DISTANCE:
        yield f"bounds {gap:.3g} m apart"


def main(paths: list[Path]) -> int:
    differing = 0
    for path in paths:
        found = compare(open_source(path).file)
        print(
            f"{path.stem:30} {found.direct:5} of {found.solids:5} direct, in {found.direct_seconds:5.2f} s "
            f"against {found.kernel_seconds:5.2f} s; {len(found.differences)} differences",
            *found.differences[:8],
            sep="\n    ",
            flush=True,
        )
        differing += len(found.differences)
    return int(differing > 0)


if __name__ == "__main__":
    sys.exit(main([Path(argument) for argument in sys.argv[1:]]))
