"""The checks of one span of a steel beam, column or brace."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import pi
from typing import Literal

import numpy as np

from ifc_loads_tables import Traced

from ..records import Check, rated, unchecked
from ..standard import Array
from .buckling import axial_phi, beam_column_phi, curves, lateral_phi
from .sections import DOUBLY_SYMMETRIC, YOUNG, Steel, SteelSection, plasticity, rule, section_class, step

_NEGLIGIBLE = 0.05  # share of the resistance under which an action does not change which clause applies


@dataclass(frozen=True)
class Forces:
    """Design forces by combination and station. Tension and sagging are positive; pairs as in the section."""

    axial: Array
    moments: tuple[Array, Array]
    shears: tuple[Array, Array]


@dataclass(frozen=True)
class Restraint:
    kind: Literal["beam", "column", "brace"]
    lengths: tuple[float, float]  # effective, for flexural buckling
    sagging_length: float  # of the top flange between restraints; 0 where a deck holds it
    hogging_lengths: Array  # of the bottom flange in compression, for each combination
    whole_span: bool = False  # the top flange is free from support to support


class SteelMember:
    def __init__(self, section: SteelSection, steel: Steel, restraint: Restraint, forces: Forces) -> None:
        self._section, self._steel, self._restraint, self._forces = section, steel, restraint, forces
        self._f = steel.f.value
        self._push = np.maximum(-forces.axial, 0).max(axis=1)
        self._peaks = [np.abs(moment).max(axis=1) for moment in forces.moments]
        self._slenderness = [restraint.lengths[axis] / section.radius(axis) for axis in (0, 1)]
        named = zip(self._slenderness, curves(section, steel.nominal), strict=True)
        self._phi = [axial_phi(slenderness, steel.nominal, curve) for slenderness, curve in named]
        self._buckling = min(phi.value for phi in self._phi) * section.area * self._f
        self._is_strut = restraint.kind == "column" or self._push.max() > _NEGLIGIBLE * self._buckling
        self._class = section_class(section, steel.epsilon, self._gradient() if self._is_strut else None)
        self._gamma = plasticity(section, self._class.value)

    def _gradient(self) -> float:
        """α0 of the web, the lower of that under the greatest stress and that under the greatest thrust."""
        section = self._section
        even = self._push / section.area
        bending = self._peaks[0] * (section.depth / 2 - section.flange) / section.inertia[0]
        gradients = 2 * bending / np.maximum(even + bending, 1e-9)
        return float(min(gradients[np.argmax(even + bending)], gradients[np.argmax(even)]))

    def checks(self) -> Iterator[Check]:
        if self._class.value == 5:
            yield unchecked(
                "section class", "Class S5 needs an effective section, which is not available.", self._class
            )
        else:
            yield Check("section class", "pass", None, "", (self._class,))
        yield from self._strength()
        yield from self._lateral_buckling()
        if self._is_strut and self._is_rod:
            yield unchecked(
                "compression", "This slender brace takes compression here; tension-only action is not modelled."
            )
        elif self._is_strut:
            yield from self._stability()
        yield from self._slenderness_limit()

    @property
    def _is_rod(self) -> bool:
        return self._restraint.kind == "brace" and max(self._slenderness) > 1.75 * rule("slenderness")["strut"]

    def _strength(self) -> Iterator[Check]:
        section, forces, f = self._section, self._forces, self._f
        bending = sum(np.abs(forces.moments[n]) / (self._gamma[n] * section.modulus[n]) for n in (0, 1))
        stress = np.abs(forces.axial) / section.area + bending
        at = np.unravel_index(np.argmax(stress), stress.shape)
        inputs = {"N": forces.axial[at], "Mx": forces.moments[0][at], "My": forces.moments[1][at], "A": section.area}
        inputs |= {"γx": self._gamma[0], "Wx": section.modulus[0], "γy": self._gamma[1], "Wy": section.modulus[1]}
        found = step("σ", stress[at], "N/mm²", "6.1.1, 8.1.1", "N/A + Mx/(γx·Wx) + My/(γy·Wy)", **inputs)
        yield rated("bending" if self._restraint.kind == "beam" else "strength", found.value / f, self._steel.f, found)
        if section.shape in ("angle", "general") and np.max(bending) > 2 * _NEGLIGIBLE * f:
            yield unchecked(
                "bending", "Bending of an angle or an irregular section about its principal axes is not covered."
            )
        shears = [np.abs(forces.shears[n]) / section.shear_area[n] for n in (0, 1)]
        axis = int(shears[1].max() > shears[0].max())
        inputs = {"V": np.abs(forces.shears[axis]).max(), "I·tw/S": section.shear_area[axis]}
        found = step("τ", shears[axis].max(), "N/mm²", "6.1.3", "V·S/(I·tw)", **inputs)
        yield rated("shear", found.value / self._steel.fv.value, self._steel.fv, found)
        if section.shape in ("I", "channel", "box"):
            edge = np.abs(forces.moments[0]) * (section.depth / 2 - section.flange) / section.inertia[0]
            normal = edge + np.abs(forces.axial) / section.area
            combined = np.sqrt(normal**2 + 3 * shears[0] ** 2)
            at = np.unravel_index(np.argmax(combined), combined.shape)
            inputs = {"σ": float(normal[at]), "τ": float(shears[0][at]), "f": f}
            found = step("σ", combined[at], "N/mm²", "6.1.5", "√(σ² + 3τ²) ≤ 1.1·f", verified=False, **inputs)
            yield rated("web edge", found.value / (1.1 * f), found)
        if (pull := forces.axial.max()) > _NEGLIGIBLE * section.area * f or self._restraint.kind == "brace":
            inputs = {"N": max(float(pull), 0.0), "A": section.area}
            found = step(
                "σ", inputs["N"] / section.area, "N/mm²", "7.1.1", "N/A, without holes", verified=False, **inputs
            )
            yield rated("tension", found.value / f, found)

    def _lateral_buckling(self) -> Iterator[Check]:
        section, restraint, major = self._section, self._restraint, self._forces.moments[0]
        if restraint.kind == "column" or section.shape in ("box", "tube", "circle"):
            return
        minor = self._peaks[1] / (self._gamma[1] * section.modulus[1])
        cases = [(major.max(axis=1), np.full(len(major), restraint.sagging_length), restraint.whole_span)]
        for moments, lengths, on_top in (*cases, ((-major).max(axis=1), restraint.hogging_lengths, False)):
            loaded = (moments > _NEGLIGIBLE * section.modulus[0] * self._f / 5) & (lengths > 0)
            if section.shape != "I" and (moments[loaded] > 2 * _NEGLIGIBLE * section.modulus[0] * self._f).any():
                yield unchecked("lateral buckling", "φb is available for I sections only, and this flange is not held.")
            for length in np.unique(lengths[loaded]) if section.shape == "I" else ():
                phi = lateral_phi(section, float(length), self._steel.epsilon, on_top)
                stress = np.where(loaded & (lengths == length), moments / (phi.value * section.modulus[0]) + minor, 0)
                worst = int(np.argmax(stress))
                found = step(
                    "σ",
                    stress[worst],
                    "N/mm²",
                    "6.2.2",
                    "Mx/(φb·Wx) + My/(γy·Wy)",
                    Mx=moments[worst],
                    Wx=section.modulus[0],
                    My=self._peaks[1][worst],
                    Wy=section.modulus[1],
                )
                yield rated("lateral buckling", found.value / self._f, phi, found)

    def _stability(self) -> Iterator[Check]:
        section, push, weakest = self._section, self._push, min(self._phi, key=lambda phi: phi.value)
        found = step(
            "σ", push.max() / (weakest.value * section.area), "N/mm²", "7.2.1", "N/(φ·A)", N=push.max(), A=section.area
        )
        yield rated("compression", found.value / self._f, weakest, found)
        if section.shape not in DOUBLY_SYMMETRIC and found.value > _NEGLIGIBLE * self._f:
            yield unchecked("compression", "Flexural-torsional buckling of a section like this is not available.")
        eta, phi_b = (
            0.7 if section.shape in ("box", "tube") else 1.0,
            Traced("φb", 1.0, "", "GB 50017 8.2.1", "not an I"),
        )
        if section.shape == "I":
            phi_b = beam_column_phi(section, self._restraint.lengths[1], self._steel.epsilon)
        for axis, name in enumerate(("in-plane stability", "out-of-plane stability")):
            euler = pi**2 * YOUNG * section.area / (1.1 * self._slenderness[axis] ** 2)
            remaining = np.maximum(1 - 0.8 * push / euler, 1e-6)
            own = self._peaks[axis] / (self._gamma[axis] * section.modulus[axis] * remaining)
            other = eta * self._peaks[1 - axis] / (section.modulus[1 - axis] * (phi_b.value if axis else 1.0))
            stress = push / (self._phi[axis].value * section.area) + own + other
            worst = int(np.argmax(stress))
            formula = "N/(φ·A) + M/(γ·W·(1 − 0.8N/N'E)) + η·M'/(φb·W'), with βm = βt = 1"
            inputs = {"N": push[worst], "Mx": self._peaks[0][worst], "My": self._peaks[1][worst], "N'E": euler}
            found = step("σ", stress[worst], "N/mm²", "8.2.1, 8.2.5", formula, **inputs)
            yield rated(name, found.value / self._f, self._phi[axis], *[phi_b] * axis, found)

    def _slenderness_limit(self) -> Iterator[Check]:
        kind = self._restraint.kind
        if (kind == "beam" and not self._is_strut) or (self._is_rod and self._section.shape == "circle"):
            return
        pushed = self._is_strut and not self._is_rod
        limit = rule("slenderness")["column" if kind == "column" else "strut" if pushed else "tie"]
        found = rule("slenderness").trace("λ", max(self._slenderness), "", "l0/i", limit=limit)
        yield rated("slenderness", found.value / limit, found)


def deflection(kind: str, span: float, total: float, variable: float) -> Check:
    """`span` is already doubled for a cantilever."""
    limits = rule("deflection")
    steps = [
        limits.trace("v", value, "mm", f"{name}, against L/{ratio}", L=span)
        for name, value, ratio in zip(("all loads", "variable loads"), (total, variable), limits[kind], strict=True)
    ]
    return rated(
        "deflection", max(one.value * ratio / span for one, ratio in zip(steps, limits[kind], strict=True)), *steps
    )
