"""BCF 2.1: a topic for each problem that fails the gate or is to be mended."""

import io
import re
import uuid
import zipfile
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path

from lxml import etree
from lxml.builder import E

from .._language import Translate
from .._report.explain import one_line
from .records import Outcome, Problem, Subject, Vector, View
from .text import described

_NAMESPACE = uuid.UUID("0d0f5f0e-3c55-4d0b-8a57-6f3f6c1b2a90")
_GLOBAL_ID = re.compile(r"[0-9A-Za-z_$]{22}")
_LISTED = 50


def bcf_archive(outcomes: Sequence[Outcome], say: Translate) -> bytes:
    stream, now = io.BytesIO(), datetime.now(UTC).isoformat(timespec="seconds")
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("bcf.version", _xml(E.Version(E.DetailedVersion("2.1"), VersionId="2.1")))
        for outcome in outcomes:
            for problem in (problem for problem in outcome.problems if problem.needs_action):
                # The same problem keeps its identity, so that a viewer updates the topic instead of repeating it.
                guid = uuid.uuid5(_NAMESPACE, one_line(f"{Path(outcome.name).as_posix()} {problem.key}"))
                seen = str(uuid.uuid5(guid, "viewpoint"))
                markup = E.Markup(_header(outcome), _topic(outcome, problem, str(guid), now, say))
                archive.writestr(f"{guid}/", b"")
                if view := problem.view:
                    markup.append(E.Viewpoints(E.Viewpoint("viewpoint.bcfv"), E.Snapshot("snapshot.png"), Guid=seen))
                    archive.writestr(f"{guid}/viewpoint.bcfv", _xml(_viewpoint(problem.subjects, view, seen)))
                    archive.writestr(f"{guid}/snapshot.png", view.png)
                archive.writestr(f"{guid}/markup.bcf", _xml(markup))
    return stream.getvalue()


def _xml(root: etree._Element) -> bytes:
    return bytes(etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True))


def _header(outcome: Outcome) -> etree._Element:
    project = {"IfcProject": outcome.project} if _GLOBAL_ID.fullmatch(outcome.project) else {}
    return E.Header(E.File(E.Filename(one_line(Path(outcome.name).name)), project, isExternal="true"))


def _topic(outcome: Outcome, problem: Problem, guid: str, now: str, say: Translate) -> etree._Element:
    named = f": {problem.subjects[0].name}" if len(problem.subjects) == 1 else ""
    return E.Topic(
        E.Title(one_line(problem.title + named)),
        E.Priority("High" if problem.fails else "Normal"),
        E.Labels(problem.kind),
        E.CreationDate(now),
        E.CreationAuthor("ifc-loads"),
        E.Description("\n".join([*described(problem, _LISTED, say), one_line(outcome.name)])),
        Guid=guid,
        TopicType="Error" if problem.fails else "Warning",
        TopicStatus="Open",
    )


def _viewpoint(subjects: Sequence[Subject], view: View, guid: str) -> etree._Element:
    selection = [E.Selection(*map(_component, subjects))] if subjects else []
    hints = E.ViewSetupHints(SpacesVisible="false", SpaceBoundariesVisible="false", OpeningsVisible="false")
    camera = E.OrthogonalCamera(
        _vector("CameraViewPoint", view.eye),
        _vector("CameraDirection", view.direction),
        _vector("CameraUpVector", view.up),
        E.ViewToWorldScale(f"{view.height:.4f}"),
    )
    plane = E.ClippingPlane(_vector("Location", (*view.eye[:2], view.cut)), _vector("Direction", (0, 0, 1)))
    cut = [E.ClippingPlanes(plane)] if subjects else []
    components = E.Components(hints, *selection, E.Visibility(DefaultVisibility="true"))
    return E.VisualizationInfo(components, camera, *cut, Guid=guid)


def _component(subject: Subject) -> etree._Element:
    if _GLOBAL_ID.fullmatch(subject.global_id):
        return E.Component(IfcGuid=subject.global_id)
    return E.Component(E.OriginatingSystem("IFC step id"), E.AuthoringToolId(str(subject.id)))


def _vector(tag: str, vector: Vector) -> etree._Element:
    return E(tag, *(E(axis, f"{value:.6f}") for axis, value in zip("XYZ", vector, strict=True)))
