"""Runs solves on Dask, and yields each answer as it arrives. Only this process touches the disk."""

import logging
import os
import queue
import tempfile
from collections.abc import Generator, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from itertools import islice

import dask
from dask.system import CPU_COUNT
from distributed import Client, Future, KilledWorker, LocalCluster

from endplate.connection.errors import InputError
from endplate.errors import Unavailable
from endplate.studies import worker
from endplate.studies.solver_process import Answer, Request

_LOOPBACK = "127.0.0.1"
_MOST_SUBMITTED = 1000  # at a time, so that a large study starts at once
_SECONDS_TO_CONNECT = 15
_LOCAL_SETTINGS = {
    "distributed.scheduler.http.routes": [],
    "distributed.worker.http.routes": [],
    # No worker holds a second case while another has none.
    "distributed.scheduler.worker-saturation": 1.0,
    # These workers only wait on their solver processes, so there is nothing to profile.
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "500ms",
}


def solve_all(
    requests: Mapping[str, Request], workers: int | None, scheduler: str | None, timeout: float
) -> Generator[tuple[str, Answer] | None]:
    """Yields a key and its answer, or None after a second without one, to move a progress bar."""
    run = os.urandom(8).hex()
    count = min(workers or CPU_COUNT, len(requests))
    with _remote(scheduler, run) if scheduler else _local(count, run) as client:
        waiting = enumerate(requests.items())
        submitted: dict[Future, str] = {}
        finished: queue.SimpleQueue[Future] = queue.SimpleQueue()
        while True:
            for place, (key, request) in islice(waiting, _MOST_SUBMITTED - len(submitted)):
                task = worker.solve_case, run, request, timeout
                future = client.submit(*task, key=f"endplate-{run}{key}", priority=-place)
                submitted[future] = key
                future.add_done_callback(finished.put)
            if not submitted:
                return
            try:
                future = finished.get(timeout=1)
            except queue.Empty:
                if client.status != "running":
                    raise _lost("the connection to the scheduler was lost") from None
                yield None
            else:
                yield submitted.pop(future), _answer(future)
                future.release()


def _answer(future: Future) -> Answer:
    try:
        answer: Answer = future.result()
    except KilledWorker:
        return Answer(reason="each worker that took this case died")
    except Exception as error:
        raise _lost(f"{type(error).__name__}: {error}") from error
    if answer.fault == "unavailable":
        raise Unavailable(answer.reason)
    return answer


def _lost(cause: str) -> Unavailable:
    return Unavailable(
        f"The cluster failed ({cause}). The scheduler and every worker need the same endplate "
        "installed. Finished cases are stored; run the same command to go on."
    )


@contextmanager
def _local(workers: int, run: str) -> Iterator[Client]:
    """The workers are threads here, since each solves in its own process. So nothing is forked,
    and a script that calls `sweep` needs no `__main__` guard."""
    with ExitStack() as stack:
        scratch = stack.enter_context(tempfile.TemporaryDirectory(prefix="endplate-"))
        stack.enter_context(dask.config.set(_LOCAL_SETTINGS | {"temporary-directory": scratch}))
        cluster = LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            processes=False,
            # Dask's in-process protocol would look for this host's outside address.
            protocol="tcp",
            host=_LOOPBACK,
            # Dask always opens a web port; it is put on loopback, with no dashboard and no pages.
            dashboard_address=f"{_LOOPBACK}:0",
            scheduler_kwargs={"dashboard": False},
            memory_limit=0,
            silence_logs=logging.CRITICAL,
        )
        stack.enter_context(cluster)
        client = Client(cluster, set_as_default=False)
        stack.callback(client.close)
        stack.callback(worker.end_run, run)
        yield client


@contextmanager
def _remote(address: str, run: str) -> Iterator[Client]:
    try:
        client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (ValueError, TypeError) as error:
        raise InputError(f"--scheduler: write {address!r} as tcp://HOST:PORT ({error})") from None
    except OSError as error:
        raise Unavailable(f"No Dask scheduler answers at {address}: {error}") from error
    try:
        yield client
    finally:
        with suppress(Exception):  # a cluster that has gone has nothing to clear up
            if client.status == "running":
                client.run(worker.end_run, run, on_error="ignore", callback_timeout=10)
        with suppress(Exception):
            client.close(timeout=5)
