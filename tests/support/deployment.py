"""Portante's own processes, started as an operator starts them, and a client for them."""

import json
import os
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import httpx
import psutil

from tests.support.servers import LOOPBACK, free_port
from tests.support.waiting import PATIENCE_S, eventually

PORTANTE = Path(sys.executable).with_name("portante")


def environment(**settings):
    """This process's environment, with these settings of Portante and no others."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("PORTANTE_")}
    inherited.pop("PYTHONDONTWRITEBYTECODE", None)  # or each of many processes would compile everything again
    return inherited | {f"PORTANTE_{name.upper()}": str(value) for name, value in settings.items()}


def run_command(*arguments, cwd, program=PORTANTE, **settings):
    command = [program, *map(str, arguments)]
    return subprocess.run(command, cwd=cwd, env=environment(**settings), capture_output=True, text=True, timeout=600)


def is_gone(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def job_processes(parent):
    """The processes below `parent` that run a job: those that write to a job's scratch folder."""
    found = []
    for process in parent.children(recursive=True):
        with suppress(psutil.Error, OSError):
            if any(file.path.endswith("output.log") for file in process.open_files()):
                found.append(process)
    return found


class Program:
    """One `portante` command that keeps running, in a process group of its own."""

    def __init__(self, command, folder, log, settings):
        self.command, self.folder, self.log, self.settings = command, folder, log, settings
        self.start()

    def start(self):
        variables = environment(**self.settings) | {"TMPDIR": str(self.folder)}
        with self.log.open("ab") as log:
            self.process = psutil.Popen(
                self.command, cwd=self.folder, env=variables, stdout=subprocess.DEVNULL, stderr=log, process_group=0
            )

    def is_running(self):
        return self.process.poll() is None

    def kill(self):
        """kill -9 of this process alone. Returns those that were below it."""
        orphans = self.process.children(recursive=True)
        self.process.kill()
        self.process.wait()
        return orphans

    def kill_group(self):
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()

    def stop(self):
        """Asks it to stop, and returns its exit status."""
        self.process.terminate()
        return self.process.wait(PATIENCE_S)

    def events(self):
        """Its log. A line that is not JSON is an error."""
        complete_lines = self.log.read_text().split("\n")[:-1]
        return [json.loads(line) for line in complete_lines]


class Deployment:
    """Processes that share their settings. None outlives the `with` block."""

    def __init__(self, folder, *, program=PORTANTE, **settings):
        self.folder, self.program, self.settings = folder, program, settings
        self.port = free_port()
        self.url = f"http://{LOOPBACK}:{self.port}"
        self.programs, self._clients = [], []

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for client in self._clients:
            client.close()
        for program in self.programs:
            if program.is_running():
                program.kill_group()

    def start(self, *arguments, **settings):
        log = self.folder / f"{arguments[0]}-{len(self.programs)}.log"
        command = [self.program, *map(str, arguments)]
        self.programs.append(Program(command, self.folder, log, self.settings | settings))
        return self.programs[-1]

    def serve(self, *, workers, **settings):
        return self.start("serve", "--port", self.port, "--workers", workers, **settings)

    def client(self, key=None, url=None):
        self._clients.append(Client(url or self.url, key))
        return self._clients[-1]

    def wait_for(self, path="/readyz"):
        with Client(self.url) as client:

            def answers():
                assert any(map(Program.is_running, self.programs)), self.programs[-1].log.read_text()
                with suppress(httpx.TransportError):
                    return client.get(path).is_success

            eventually(answers, every=0.2)

    def wait_for_workers(self, count):
        self.wait_for("/healthz")
        with Client(self.url) as client:
            eventually(lambda: client.metric("portante_workers") >= count, every=0.2)

    def events(self, job_id, *messages):
        everything = (event for program in self.programs for event in program.events())
        return [event for event in everything if event.get("job_id") == job_id and event["message"] in messages]


class Client(httpx.Client):
    def __init__(self, url, key=None):
        headers = {"Authorization": f"Bearer {key}"} if key else {}
        super().__init__(
            base_url=url, headers=headers, timeout=PATIENCE_S, verify=False
        )  # plain HTTP: spares loading CAs

    def send_job(self, model, brief=None, *, forces=None, name="model.ifc", headers=None, **fields):
        given = {"model": (name, model), "brief": ("brief.yaml", brief), "forces": ("forces.csv", forces)}
        files = {role: file for role, file in given.items() if file[1] is not None}
        return self.post("/v1/jobs", files=files, data={"formats": "json", **fields}, headers=headers)

    def submit(self, *files, **fields):
        """The id of the job, which must be accepted."""
        response = self.send_job(*files, **fields)
        assert response.status_code == 202, response.text
        return response.json()["id"]

    def job(self, job_id):
        return self.get(f"/v1/jobs/{job_id}").raise_for_status().json()

    def ended(self, job_id, *, within=PATIENCE_S):
        def final():
            with suppress(httpx.TransportError):
                response = self.get(f"/v1/jobs/{job_id}")
                if response.status_code != 503 and response.raise_for_status().json()["finished_at"]:
                    return response.json()
            return None

        return eventually(final, within=within, every=0.1)

    def artifact(self, job_id, name):
        return self.get(f"/v1/jobs/{job_id}/artifacts/{name}").raise_for_status()

    def metric(self, name):
        samples = dict(line.rsplit(" ", 1) for line in self.get("/metrics").text.splitlines() if line[0] != "#")
        return float(samples.get(name, "nan"))
