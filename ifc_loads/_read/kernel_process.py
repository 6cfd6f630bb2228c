"""Runs the kernel in a process of its own, where a crash or a hang cannot take the run with it."""

import contextlib
import faulthandler
import gc
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, Any

from . import kernel_worker
from .kernel_worker import Task

_START_SECONDS = 600  # a new interpreter has the whole model to parse
Child = tuple[IO[bytes], Callable[[], None]]  # what it says, and how to end it


def can_fork() -> bool:
    """A fork shares the parsed model and costs milliseconds. macOS and Blender hold locks that make it unsafe."""
    return sys.platform == "linux" and "bpy" not in sys.modules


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
    if sys.platform == "win32":
        raise OSError("no fork")
    reading, writing = os.pipe()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # of other threads, whose locks the child never takes
            child = os.fork()
    except OSError:
        os.close(reading)
        os.close(writing)
        raise
    if not child:
        try:
            gc.disable()  # a collection would copy every page of the parent
            faulthandler.disable()
            os.close(reading)
            kernel_worker.serve(file, task, os.fdopen(writing, "wb"))
        finally:
            os._exit(0)
    os.close(writing)

    def end() -> None:
        with contextlib.suppress(OSError):
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)

    return os.fdopen(reading, "rb"), end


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
