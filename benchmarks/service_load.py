"""Many jobs from many clients, on Redis and PostgreSQL servers of the run's own.

    python -m benchmarks.service_load [--jobs 200] [--clients 20] [--workers 1 2] [--formats json,ifc]

Each job is a beam under a load of its own, and its result is held against the closed form.
"""

import argparse
import statistics
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from api.examples import bundled_examples
from tests.support.deployment import Client, Deployment
from tests.support.loaded_beam import BRIEF, LoadedBeam
from tests.support.servers import PostgreSql, Redis

POLL_S = 0.25  # as `portante submit` does
JOB_PATIENCE_S = 900


@dataclass(frozen=True)
class Run:
    right: int
    jobs_per_minute: float
    status_p95_ms: float


def run_load(deployment: Deployment, *, jobs: int, clients: int, formats: str) -> Run:
    beams = [LoadedBeam(1 + 30 * number / jobs) for number in range(jobs)]
    orders = [(beam, beam.ifc()) for beam in beams]
    latencies: list[float] = []
    work = partial(_act_as_client, deployment.url, formats, latencies)
    start = time.perf_counter()
    with ThreadPoolExecutor(clients) as pool:
        right = sum(pool.map(work, [orders[first::clients] for first in range(clients)]))
    minutes = (time.perf_counter() - start) / 60
    return Run(right, jobs / minutes, statistics.quantiles(latencies, n=20)[-1] * 1e3)


def _act_as_client(url: str, formats: str, latencies: list[float], orders: list[tuple[LoadedBeam, bytes]]) -> int:
    """Runs its jobs one after another, and counts the right results."""
    right = 0
    with Client(url) as client:
        for beam, model in orders:
            job = _follow(client, client.submit(model, BRIEF, formats=formats), latencies)
            right += job["state"] == "succeeded" and beam.is_answered_by(
                client.artifact(job["id"], "result.json").json()
            )
    return right


def _follow(client: Client, job_id: str, latencies: list[float]) -> dict:
    deadline = time.monotonic() + JOB_PATIENCE_S
    while True:
        time.sleep(POLL_S)
        asked = time.perf_counter()
        job = client.job(job_id)
        latencies.append(time.perf_counter() - asked)
        if job["finished_at"] or time.monotonic() > deadline:
            return job


def mezzanine_seconds() -> float:
    """From submit to all six artifacts downloaded, on `portante serve` with its defaults: the median of five."""
    example = bundled_examples()["timber-mezzanine"].folder
    files = [(example / name).read_bytes() for name in ("model.ifc", "brief.yaml")]
    times = []
    with tempfile.TemporaryDirectory() as folder, Deployment(Path(folder)) as deployment:
        deployment.serve(workers=1)
        deployment.wait_for()
        client = deployment.client()
        for _ in range(5):
            start = time.perf_counter()
            job = client.ended(client.submit(*files, formats="json,ifc,html,pdf,bcf,xlsx"))
            assert len([client.artifact(job["id"], name) for name in job["artifacts"]]) == 6, job
            times.append(time.perf_counter() - start)
    return statistics.median(times)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--jobs", type=int, default=200)
    parser.add_argument("--clients", type=int, default=20)
    parser.add_argument("--workers", type=int, nargs="+", default=[1, 2])
    parser.add_argument("--formats", default="json,ifc")
    options = parser.parse_args()
    all_right = True
    print(f"{options.jobs} jobs ({options.formats}) from {options.clients} clients")
    print("workers  right results  jobs per minute  status latency, 95th percentile")
    for workers in options.workers:
        with Redis() as redis, PostgreSql() as postgresql, tempfile.TemporaryDirectory() as folder:
            backends = {"database_url": postgresql.new_database(), "broker_url": redis.url()}
            with Deployment(Path(folder), **backends) as deployment:
                deployment.serve(workers=0)
                for _ in range(workers):
                    deployment.start("worker")
                deployment.wait_for_workers(workers)
                run = run_load(
                    deployment, jobs=options.jobs, clients=options.clients, formats=f"json,{options.formats}"
                )
        print(f"{workers:>7}  {run.right:>13}  {run.jobs_per_minute:>15.0f}  {run.status_p95_ms:>28.0f} ms", flush=True)
        all_right &= run.right == options.jobs
    print(f"The mezzanine, from submit to all artifacts: {mezzanine_seconds():.1f} s")
    return 0 if all_right else 1


if __name__ == "__main__":
    raise SystemExit(main())
