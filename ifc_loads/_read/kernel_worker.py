"""What runs in the kernel's process. It imports nothing of ours, so that it can also be started as a script."""

import faulthandler
import os
import pickle
import signal
import sys
from collections.abc import Iterator
from typing import IO, Any, NamedTuple


class Task(NamedTuple):
    """With `threads`, the kernel's iterator does them all at once; without, each is tried alone, body by body."""

    bodies: dict[int, list[int]]  # the step ids of each product's representations, the likeliest first
    threads: int
    patience: float  # seconds
    curves: bool = False  # the keys of `bodies` are curves, whose points are wanted


def messages(file: Any, task: Task) -> Iterator[tuple[Any, ...]]:
    """("shape", product, key, matrix, vertices, faces), with a key's buffers sent once, and ("done", products, log).

    For curves, (curve, coordinates).
    """
    import ifcopenshell.geom

    settings = ifcopenshell.geom.settings()
    settings.set("no-normals", True)
    sent = set()

    def message(number: int, shape: Any) -> tuple[Any, ...]:
        geometry = shape.geometry
        buffers = (None, None) if geometry.id in sent else (geometry.verts_buffer, geometry.faces_buffer)
        sent.add(geometry.id)
        return "shape", number, geometry.id, tuple(shape.transformation.matrix), *buffers

    ifcopenshell.get_log()
    if task.curves:
        settings.set("dimensionality", ifcopenshell.ifcopenshell_wrapper.CURVES_SURFACES_AND_SOLIDS)
        settings.set("mesher-angular-deflection", 0.02)
        for number in task.bodies:
            try:
                yield number, tuple(ifcopenshell.geom.create_shape(settings, file.by_id(number)).verts)
            except RuntimeError:
                yield number, ()
        return
    if task.threads:
        products = [file.by_id(number) for number in task.bodies]
        for shape in ifcopenshell.geom.iterate(settings, file, task.threads, include=products):
            yield message(shape.id, shape)
        yield "done", list(task.bodies), ifcopenshell.get_log()
        return
    for number, representations in task.bodies.items():
        for representation in representations:
            try:
                shape = ifcopenshell.geom.create_shape(settings, file.by_id(number), file.by_id(representation))
            except (RuntimeError, ValueError, AttributeError):
                continue
            sent.clear()
            yield message(number, shape)
        yield "done", [number], ifcopenshell.get_log()


def serve(file: Any, task: Task, stream: IO[bytes]) -> None:
    def send(message: tuple[Any, ...]) -> None:
        pickle.dump(message, stream)
        stream.flush()
        _end_after(2 * task.patience + 5)

    send(("ready",))
    for message in messages(file, task):
        send(message)


def _end_after(seconds: float) -> None:
    """A hung kernel must not outlive a parent that was killed. Neither way needs the interpreter to respond."""
    if sys.platform == "win32":
        faulthandler.dump_traceback_later(seconds, exit=True)
    else:
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(int(seconds))


def _main() -> None:
    stream = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # the kernel may print
    sys.path[:], text, task = pickle.load(sys.stdin.buffer)
    import ifcopenshell

    serve(ifcopenshell.file.from_string(text), Task(*task), stream)
    os._exit(0)


if __name__ == "__main__":
    _main()
