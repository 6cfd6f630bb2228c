"""Brings the scene's colours and overlay into line with the panel, and takes them away once the result is stale."""

from functools import lru_cache

import bpy

from .._report.colouring import Colouring, Quantity, colouring
from . import bonsai_link, painting, runs, sheets
from .overlays import OVERLAYS, Overlay


@lru_cache(maxsize=8)
def colouring_of(run: runs.Run, quantity: Quantity) -> Colouring:
    return colouring(run.result, quantity)


@lru_cache(maxsize=3)
def overlay_of(run: runs.Run, kind: str) -> Overlay:
    return OVERLAYS[kind](run.assessment)


def synchronise(scene: bpy.types.Scene) -> None:
    """Does nothing where the scene already shows what it should, so it can be called at any time."""
    chosen, run = scene.ifc_loads, runs.current(scene)
    colours = f"{chosen.token} {chosen.colour}" if run and chosen.colour != "none" else ""
    if colours != chosen.shown_colours:
        painting.restore(scene)
        if run and colours:
            painting.paint(scene, colouring_of(run, chosen.colour).swatches)
        chosen.shown_colours = colours
    painting.show_object_colours(bool(colours))

    offset = bonsai_link.offset(scene) if run and chosen.overlay != "none" else None
    overlay = f"{chosen.token} {chosen.overlay} {offset}" if offset else ""
    if overlay != chosen.shown_overlay:
        sheets.remove(scene)
        if run and offset:
            sheets.add(scene, overlay_of(run, chosen.overlay), offset)
        chosen.shown_overlay = overlay


def forget() -> None:
    runs.forget()
    colouring_of.cache_clear()
    overlay_of.cache_clear()
