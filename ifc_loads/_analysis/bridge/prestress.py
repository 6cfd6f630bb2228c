"""The stress in each tendon at each station of a line, after its losses (JTG 3362 6.2)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ifc_loads_checks.jtg3362 import losses
from ifc_loads_checks.jtg3362.materials import Concrete, concrete, rule, step, tendon_steel
from ifc_loads_checks.jtg3362.sections import Tendon
from ifc_loads_geometry.bridge import Line
from ifc_loads_geometry.planar import Array
from ifc_loads_tables import Traced

from ..._settings.bridge import Bridge as BridgeKeys
from .tendons import TendonPath, soffit_of


@dataclass(frozen=True, eq=False)
class Prestress:
    """By (span, station). Moments are the primary ones, in kN·m, about the section that is stressed."""

    tendons: list[list[tuple[Tendon, ...]]]
    first_moment: Array
    final_moment: Array
    creep_strain: float  # the mean, along the line
    steps: tuple[Traced, ...]


def _immediate(path: TendonPath, curvature: float) -> tuple[Array, Array]:
    """σl1 and σl2 at the points of a path. Stressed from both ends, each point keeps the greater stress."""
    data, runs = path.data, np.diff(path.points, axis=0)
    lengths = np.linalg.norm(runs, axis=1)
    modulus, along = tendon_steel(data.kind, data.strength).modulus, 1e3 * np.r_[0, np.cumsum(lengths)]
    if data.method == "pre":  # the bed is at least as long as the member
        return 0 * along, np.full(len(along), data.slip * modulus / along[-1])
    wobble, *frictions = rule("ducts")[data.duct]
    friction = frictions[data.kind == "bar"] if data.friction is None else data.friction
    bends = np.diff(runs / lengths[:, None], axis=0)
    bends[:, 1] += curvature * (lengths[1:] + lengths[:-1]) / 2
    bends = np.r_[0, np.linalg.norm(bends, axis=1), 0]
    turns = np.cumsum(bends) - bends / 2
    found = []
    for end in ("start", "end"):
        if data.stressed_from in (end, "both"):
            way = slice(None, None, 1 if end == "start" else -1)
            from_jack, turned = np.abs(along - along[way][0])[way], np.abs(turns - turns[way][0])[way]
            rubbed = losses.friction_loss(path.stress, from_jack, turned, wobble, friction)
            found.append(np.array([rubbed[way], losses.set_loss(from_jack, rubbed, data.slip, modulus)[way]]))
    best = np.where(found[0].sum(axis=0) <= found[-1].sum(axis=0), found[0], found[-1])
    return best[0], best[1]


def _developed(path: TendonPath, s: Array, grade: float, column: str, stress: float) -> Array:
    """The share of its stress that a pretensioned tendon has built up, with a sudden release."""
    if path.data.method != "pre":
        return np.ones(len(s))
    table = rule("transfer_length")
    length = table.interpolate("grade", grade, column) * path.data.strand_size * stress / 1e3
    lost = 0.25 * table.interpolate("grade", grade, "transfer") * path.data.strand_size / 1e3
    return np.clip((np.minimum(s - path.points[0, 0], path.points[-1, 0] - s) - lost) / length, 0, 1)


def prestress_of(
    line: Line, paths: Sequence[TendonPath], made_of: Concrete, keys: BridgeKeys, curvature: float, moment: Array
) -> Prestress:
    """`moment` is that of self-weight with the secondary moment, by (span, station). Sections are gross."""
    s, profiles = line.stations.ravel(), [one for span in line.precast or line.profiles for one in span]
    area, inertia = 1e6 * np.array([one.area for one in profiles]), 1e12 * np.array([one.inertia for one in profiles])
    centroid = 1e3 * np.array([one.outline.centroid.y for one in profiles])
    steels = [tendon_steel(path.data.kind, path.data.strength) for path in paths]

    def at_stations(path: TendonPath, values: Array) -> Array:
        return np.interp(s, path.points[:, 0], values)

    there = np.array([(s >= path.points[0, 0] - 0.05) & (s <= path.points[-1, 0] + 0.05) for path in paths])
    areas = there * np.array([[path.area] for path in paths])
    heights = 1e3 * np.array([at_stations(path, path.points[:, 2]) - soffit_of(line, s) for path in paths])
    grade = np.gradient(soffit_of(line, line.supports[[0, -1]]), line.supports[[0, -1]])[0]
    slopes = np.array([at_stations(path, np.gradient(path.points[:, 2], path.points[:, 0])) - grade for path in paths])
    rubbed, slipped = np.array([[at_stations(p, loss) for loss in _immediate(p, curvature)] for p in paths]).transpose(
        1, 0, 2
    )
    jacked, is_pre = (
        np.array([[path.stress] for path in paths]),
        np.array([[path.data.method == "pre"] for path in paths]),
    )
    cured = is_pre * np.array([[2 * path.data.curing] for path in paths])
    young = concrete(made_of.grade * keys.transfer_strength)
    modular = np.array([[steel.modulus / made_of.modulus] for steel in steels])

    def relaxed(stress: Array) -> Array:
        bars = [path.data.kind == "bar" for path in paths]
        return np.array([
            [losses.relaxation_loss(path.stress if bar else one, steel, bar, path.data.low_relaxation) for one in row]
            for path, steel, bar, row in zip(paths, steels, bars, stress, strict=True)
        ])  # fmt: skip

    def pressed(stress: Array, at: Array) -> Array:
        forces = areas * stress
        return forces.sum(axis=0) / area + (forces * (heights - centroid)).sum(axis=0) * (at - centroid) / inertia

    early = is_pre * relaxed(jacked - slipped) / 2
    seated = jacked - rubbed - slipped - cured - early
    count = np.maximum((there * np.array([[path.count] for path in paths])).sum(axis=0), 1)
    shortened = (
        np.where(is_pre, 1, (count - 1) / (2 * count))
        * modular
        * made_of.modulus
        / young.modulus
        * pressed(seated, heights).clip(0)
    )
    first = seated - shortened
    late = np.where(is_pre, early, relaxed(first))
    size = 2e3 * line.middle.area / line.middle.outline.length
    shrunk, crept = (law(made_of, keys.humidity, size, keys.stressing_age) for law in (losses.shrinkage, losses.creep))
    lasting = (pressed(first, heights) + 1e6 * moment.ravel() * (heights - centroid) / inertia).clip(
        0, 0.5 * young.grade
    )
    ratio, arm = areas.sum(axis=0) / area, (heights - centroid) / np.sqrt(inertia / area)
    long_term = np.array([
        [losses.long_term_loss(steel, m[0], shrunk.value, crept.value, *values) for values in zip(own, ratio, arms,
         strict=True)]
        for steel, m, own, arms in zip(steels, modular, lasting, arm, strict=True)
    ])  # fmt: skip
    final = first - late - long_term
    built = np.array(
        [
            _developed(p, s, young.grade, "transfer", float(row.max()) / 1000)
            for p, row in zip(paths, final, strict=True)
        ]
    )
    anchored = [
        _developed(p, s, made_of.grade, "anchorage", steel.fd / 1260) for p, steel in zip(paths, steels, strict=True)
    ]
    first, final = first * built, final * built
    released = final + np.where(is_pre, shortened * built, modular * pressed(final, heights))
    columns = areas, heights, slopes, first, final, released, long_term, np.array(anchored)
    tendons = [
        tuple(
            Tendon(a, h, slope, steels[n], *rest)
            for n, (a, h, slope, *rest) in enumerate(np.array([c[:, k] for c in columns]).T.tolist())
            if a
        )
        for k in range(len(s))
    ]
    k = int(np.argmax((areas * final * (centroid - heights)).sum(axis=0)))

    def mean(symbol: str, values: Array, clause: str, formula: str) -> Traced:
        return step(
            symbol,
            np.average(np.broadcast_to(values, areas.shape)[:, k], weights=areas[:, k] + 1e-9),
            "N/mm²",
            clause,
            formula,
            s=s[k],
        )

    steps = (
        mean("σcon", jacked, "6.1.4", ""),
        mean("σl1", rubbed, "6.2.2", "σcon·(1 − e^−(μ·θ + k·x))"),
        mean("σl2", slipped, "6.2.3", "2·Δσd·(lf − x)"),
        *[mean("σl3", cured, "6.2.4", "2·Δt")] * bool(cured.any()),
        mean("σl4", shortened, "6.2.5", "αEP·σpc" if is_pre.all() else "(m − 1)/(2m)·αEP·σpc"),
        mean("σl5", early + late, "6.2.6", "ψ·ζ·(0.52·σpe/fpk − 0.26)·σpe"),
        shrunk,
        crept,
        mean("σl6", long_term, "6.2.7", "0.9·(Ep·εcs + αEP·σpc·φ)/(1 + 15·ρ·ρps)"),
        mean("σpe", final, "6.1.6", "σcon − Σσl"),
    )
    shape, per_span = line.stations.shape, line.stations.shape[1]
    moments = [(areas * stress * (heights - centroid)).sum(axis=0).reshape(shape) / 1e6 for stress in (first, final)]
    strain = float(np.mean((areas * final).sum(axis=0) / area)) * crept.value / made_of.modulus
    return Prestress(
        [tendons[n : n + per_span] for n in range(0, len(s), per_span)], moments[0], moments[1], strain, steps
    )
