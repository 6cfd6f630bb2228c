"""Runs many jobs at once, each in its own process, on this machine or on a dask cluster."""

import os
import pickle
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from .._errors import InputError
from .._language import translator
from .._version import program_version
from .records import Outcome
from .worker import Job

Runner = Callable[[Job], Outcome]

_WORKER = "from ifc_loads._gate.worker import main; main()"
_CONNECTING = 20  # seconds
_QUEUEING = 600  # seconds that a job may wait on a cluster, beyond its own time


def run_batch(jobs: Sequence[Job], timeout: float, parallel: int | None, scheduler: str | None) -> Iterator[Outcome]:
    """The outcomes, in the order of the jobs."""
    with _on_cluster(scheduler, timeout) if scheduler else _here(timeout) as (runner, room):
        pool = ThreadPoolExecutor(parallel or room)
        try:
            yield from pool.map(runner, jobs)
        finally:
            pool.shutdown(wait=False, cancel_futures=True)


def isolated(job: Job, timeout: float, version: str) -> Outcome:
    """A plain child process, since a pool loses all its work to one crash and dask's workers may not have a pool."""
    if version != program_version():
        return _lost(job, f"The worker has ifc-loads {program_version()}, and this command {version}.")
    started = time.monotonic()
    with tempfile.TemporaryDirectory(prefix="ifc-loads-", ignore_cleanup_errors=True) as folder:
        answer = Path(folder) / "outcome"
        command = [sys.executable, "-P", "-c", _WORKER, str(answer)]  # -P: nothing is imported from among the models
        try:
            done = subprocess.run(command, input=pickle.dumps(job), capture_output=True, timeout=timeout, check=False)
        except subprocess.TimeoutExpired:
            outcome = _lost(job, f"It was stopped after {timeout:g} s. Allow more with --timeout.")
        else:
            said = "".join(done.stderr.decode(errors="replace").strip().splitlines()[-1:])
            crash = f"Its process ended with code {done.returncode}. {said}".strip()
            outcome = _lost(job, crash) if done.returncode else pickle.loads(answer.read_bytes())
    return replace(outcome, seconds=time.monotonic() - started)


def _lost(job: Job, message: str) -> Outcome:
    say = translator(job.language)
    return Outcome.of_error(job.path, say("The calculation did not finish"), say(message))


@contextmanager
def _here(timeout: float) -> Iterator[tuple[Runner, int]]:
    yield lambda job: isolated(job, timeout, program_version()), min(os.cpu_count() or 1, 4)


@contextmanager
def _on_cluster(address: str, timeout: float) -> Iterator[tuple[Runner, int]]:
    try:
        import distributed  # an extra
    except ImportError:
        raise InputError('--scheduler needs dask. Install it with: pip install ".[cluster]"') from None
    try:
        client = distributed.Client(address, timeout=_CONNECTING, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler {address}: cannot connect: {error}") from None

    def remote(job: Job) -> Outcome:
        try:
            sent = replace(job, content=Path(job.path).read_bytes())
        except OSError:
            return isolated(job, timeout, program_version())  # which words the fault as it does for any model
        try:
            future = client.submit(isolated, sent, timeout, program_version(), pure=False)
            outcome: Outcome = future.result(timeout + _QUEUEING)
        except Exception as error:  # whatever the cluster raises must cost this model alone
            return _lost(job, f"The cluster lost it: {type(error).__name__} {error}")
        return outcome

    with client:
        try:
            client.wait_for_workers(1, timeout=_CONNECTING)
        except TimeoutError:
            raise InputError(f"--scheduler {address}: the cluster has no workers.") from None
        yield remote, sum(client.nthreads().values())
