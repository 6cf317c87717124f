"""A user's own Dask cluster, on loopback, with the stand-in solver."""

import psutil
import pytest
from distributed import Client, LocalCluster

import endplate
from endplate.studies import cluster


@pytest.fixture
def client(bench):
    """Its cluster has no workers yet."""
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp"}
    options |= {"n_workers": 0, "threads_per_worker": 1, "processes": False, "memory_limit": 0}
    options |= {"local_directory": bench.home, "scheduler_kwargs": {"dashboard": False}}
    with LocalCluster(**options) as local, Client(local, set_as_default=False) as client:
        yield client


def test_a_study_says_that_it_has_no_workers_and_goes_on_when_one_comes(
    bench, client, caplog, monkeypatch
):
    def progress(stage, done):
        if "no workers" in stage:
            client.cluster.scale(1)

    monkeypatch.setattr(cluster, "_SECONDS_TO_WARN", 1)
    result = endplate.sweep(bench.study(10), scheduler=client, progress=progress)
    assert result.complete and "the cluster has no workers" in caplog.text
    assert client.submit(abs, -1).result() == 1


def test_an_interrupted_study_leaves_no_task_on_the_users_cluster(bench, client):
    def progress(stage, done):
        if "no workers" in stage:
            raise KeyboardInterrupt

    result = endplate.sweep(bench.study(10, 11), scheduler=client, progress=progress)
    assert result.counts == {"pending": 2}
    bench.until(lambda: not client.cluster.scheduler.tasks)


def test_what_is_no_running_client_is_refused(bench, client):
    client.close()
    for scheduler, cause in ((client, "closed"), (8786, "not int")):
        with pytest.raises(endplate.InputError, match=cause):
            endplate.sweep(bench.study(10), scheduler=scheduler)


def test_the_memory_limit_counts_the_solvers_process(bench, client):
    client.cluster.scale(1)
    client.wait_for_workers(1)
    (worker,) = client.cluster.workers.values()

    def progress(stage, done):
        if bench.started():  # room for the worker, which is this process, and not for its solver
            worker.memory_manager.memory_limit = psutil.Process().memory_info().rss + 5e6

    bench.stage("wait-10")
    result = endplate.sweep(bench.study(10), scheduler=client, progress=progress, timeout=120)
    (case,) = result.cases
    assert case.status == "crashed" and "over its memory limit" in case.reason
    assert not psutil.pid_exists(bench.started()[0][1])
