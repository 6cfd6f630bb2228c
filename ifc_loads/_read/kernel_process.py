"""Runs the kernel in a process of its own, where a crash or a hang cannot take the run with it."""

import contextlib
import faulthandler
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

from ifc_loads_geometry.cores import Child, can_fork, forked

from . import kernel_worker
from .kernel_worker import Task

_START_SECONDS = 600  # a new interpreter has the whole model to parse


@contextlib.contextmanager
def started(file: Any, task: Task) -> Iterator[Iterator[tuple[Any, ...]]]:
    """The work begins at once. Its messages end early if the kernel crashes or falls silent."""
    try:
        stream, end = _forked(file, task) if can_fork() else _spawned(file, task)
    except OSError:
        yield kernel_worker.messages(file, task)
        return
    inbox: queue.SimpleQueue[tuple[Any, ...] | None] = queue.SimpleQueue()

    def listen() -> None:
        try:
            with stream, contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
                while True:
                    inbox.put(pickle.load(stream))
        finally:
            inbox.put(None)

    def receive(seconds: float) -> tuple[Any, ...] | None:
        for _ in range(int(seconds * 4) + 1):  # in short waits, which Ctrl+C can interrupt on Windows
            with contextlib.suppress(queue.Empty):
                return inbox.get(timeout=0.25)
        return None

    def heard() -> Iterator[tuple[Any, ...]]:
        if receive(_START_SECONDS) is None:  # no element is to blame, and an unguarded answer is better than none
            yield from kernel_worker.messages(file, task)
            return
        while (message := receive(task.patience)) is not None:
            yield message

    listener = threading.Thread(target=listen, daemon=True)
    try:
        listener.start()
        yield heard()
    finally:
        end()
        listener.join(1)


def _forked(file: Any, task: Task) -> Child:
    def speak(stream: IO[bytes]) -> None:
        faulthandler.disable()
        kernel_worker.serve(file, task, stream)

    return forked(speak)


def _spawned(file: Any, task: Task) -> Child:
    if not Path(sys.executable or "").name.lower().startswith("python"):
        raise OSError("embedded in a program that is no interpreter")
    order = pickle.dumps((sys.path, file.to_string(), tuple(task)))
    child = subprocess.Popen(
        [sys.executable, "-P", kernel_worker.__file__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )
    assert child.stdin and child.stdout
    with contextlib.suppress(OSError), child.stdin:
        child.stdin.write(order)

    def end() -> None:
        child.kill()
        child.wait()

    return child.stdout, end
