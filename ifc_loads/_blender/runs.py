"""The results of recent runs, and whether one still describes the model.

The scene holds only a run's token. Undo and redo restore the token, and so choose among the runs kept here.
"""

import uuid
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import bpy

from .._api import Progress, assess_source, checked_settings
from .._errors import Finding, InputError
from .._model import Assessment
from .._read import from_open_file
from .._result import ElementResult, Result
from . import bonsai_link

_RUNS_KEPT = 4
_RAW_TEXT = Finding(
    "warning",
    "raw-text",
    "The file holds unescaped text, which Bonsai may have dropped. Materials and room uses can then be wrong. "
    "Open the model that ifc-loads run writes, in which the text is repaired.",
)


@dataclass(frozen=True)
class Site:
    """What the user has asked for."""

    city: str | None
    terrain: str | None
    settings: Path | None
    settings_time: int | None


@dataclass(eq=False)
class Run:
    assessment: Assessment
    site: Site
    file: Any
    last_edit: Any
    digest: int
    is_altered: bool = False
    elements: dict[int, ElementResult] = field(init=False)

    def __post_init__(self) -> None:
        self.elements = {element.id: element for element in self.result.elements}

    @property
    def result(self) -> Result:
        return self.assessment.result


_runs: dict[str, Run] = {}
_touched: set[str] = set()  # names of the objects that may be ahead of the file


def site_of(scene: bpy.types.Scene) -> Site:
    chosen = scene.ifc_loads
    typed = chosen.settings.strip().strip('"')  # Windows copies a path with its quotes
    path = Path(bpy.path.abspath(typed)) if typed else None
    try:
        time = path.stat().st_mtime_ns if path else None
    except OSError:
        time = None
    return Site(chosen.city.strip() or None, None if chosen.terrain == "SETTINGS" else chosen.terrain, path, time)


def compute(scene: bpy.types.Scene, site: Site, progress: Progress) -> Assessment:
    """Changes nothing."""
    file = bonsai_link.require_file()
    if not (site.city or site.settings):
        raise InputError("Name a city, or choose a settings file.")
    settings = checked_settings(site.settings, site.city, site.terrain)
    bpy.context.view_layer.update()
    if ahead := [obj.name for obj in scene.objects if bonsai_link.is_ahead_of_file(obj)]:
        raise InputError(
            f"Objects moved or edited in Blender but not yet in the model: {len(ahead)}, such as {ahead[0]}. "
            "Save the IFC project or update their representations, then run again."
        )
    assessment = assess_source(from_open_file(file), settings, progress)
    if not _has_raw_text(Path(bonsai_link.file_path())):
        return assessment
    return replace(assessment, result=replace(assessment.result, findings=(_RAW_TEXT, *assessment.result.findings)))


def keep(scene: bpy.types.Scene, assessment: Assessment, site: Site) -> None:
    """Makes this the scene's run, for the model as it now is."""
    file = bonsai_link.live_file()
    scene.ifc_loads.token = token = uuid.uuid4().hex
    _runs[token] = Run(assessment, site, file, _last_edit(file), _digest(file))
    for old in list(_runs)[:-_RUNS_KEPT]:
        del _runs[old]


def forget() -> None:
    _runs.clear()
    _touched.clear()


def note_touched(obj: bpy.types.Object) -> None:
    if _runs:
        _touched.add(obj.name)


def why_stale(scene: bpy.types.Scene) -> str:
    """Why the scene's run may not be shown, or nothing if it may. Quick enough for every redraw."""
    run = _runs.get(scene.ifc_loads.token)
    if run is None or run.file is not bonsai_link.live_file():
        return "There is no result for this model yet."
    if run.is_altered or _last_edit(run.file) is not run.last_edit or _any_object_ahead():
        return "The model has changed since the run. Run again."
    if site_of(scene) != run.site:
        return "The site or the settings have changed since the run. Run again."
    return ""


def current(scene: bpy.types.Scene) -> Run | None:
    return None if why_stale(scene) else _runs[scene.ifc_loads.token]


def verified(scene: bpy.types.Scene) -> Run | None:
    """As `current`, but reads the whole model, and so finds what a script has changed outside a transaction."""
    if run := current(scene):
        run.is_altered = _digest(run.file) != run.digest
    return current(scene)


def _any_object_ahead() -> bool:
    if _touched:
        objects = {obj.name: obj for obj in bpy.data.objects if obj.name in _touched}
        _touched.intersection_update({name for name, obj in objects.items() if bonsai_link.is_ahead_of_file(obj)})
    return bool(_touched)


def _last_edit(file: Any) -> Any:
    """Many of Bonsai's operators leave a transaction with nothing in it."""
    return next((step for step in (file.transaction, *file.history[::-1]) if step and step.operations), None)


def _digest(file: Any) -> int:
    """Without the header, which saving changes, and regardless of order, which undo changes."""
    return sum(hash(line) for line in file.to_string().splitlines() if line.startswith("#"))


def _has_raw_text(path: Path) -> bool:
    try:
        return path.suffix.lower() == ".ifc" and not path.read_bytes().partition(b"DATA;")[2].isascii()
    except OSError:
        return False
