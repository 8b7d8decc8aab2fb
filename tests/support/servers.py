"""Real Redis and PostgreSQL servers and an S3 emulator, each on a free loopback port and with a folder of its own."""

import os
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

import httpx
import psycopg
import redis

from tests.support.waiting import eventually

LOOPBACK = "127.0.0.1"


class MissingProgram(Exception):
    pass


def find_program(name, package):
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin"), key=lambda folder: -float(folder.parent.name))
    found = shutil.which(name, path=os.pathsep.join([os.environ["PATH"], *map(str, debian)]))
    if not found:
        raise MissingProgram(f"{name} is not installed: `make test` installs it, or install the package {package}")
    return found


def free_port():
    with socket.create_server((LOOPBACK, 0)) as probe:
        return probe.getsockname()[1]


class Server:
    """It can be stopped and started again on the same port."""

    stop_signal = signal.SIGTERM
    run_as = {}

    def __init__(self):
        self.port = free_port()
        self.password = secrets.token_hex(12)
        self.process = None

    def __enter__(self):
        self.folder = Path(tempfile.mkdtemp(prefix="portante-test-"))
        try:
            self.prepare()
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self.folder)

    def prepare(self):
        pass

    def start(self):
        if self.process:
            return
        log = self.folder / "log"
        with log.open("ab") as output:
            self.process = subprocess.Popen(
                self.command(), cwd=self.folder, stdout=output, stderr=output, **self.run_as
            )

        def is_up():
            assert self.process.poll() is None, log.read_text()
            return self.answers()

        eventually(is_up)

    def stop(self):
        if self.process:
            self.process.send_signal(self.stop_signal)
            self.process.wait()
            self.process = None


class Redis(Server):
    def command(self):
        options = ["--bind", LOOPBACK, "--port", str(self.port), "--save", "", "--requirepass", self.password]
        return [find_program("redis-server", "redis-server"), *options]

    def url(self, database=0):
        return f"redis://:{self.password}@{LOOPBACK}:{self.port}/{database}"

    def client(self, database=0):
        return redis.Redis.from_url(self.url(database))

    def answers(self):
        try:
            with self.client() as client:
                return client.ping()
        except redis.ConnectionError:
            return False


class PostgreSql(Server):
    stop_signal = signal.SIGQUIT  # at once, as in a crash
    run_as = {"user": "nobody", "group": 65534, "extra_groups": []} if os.geteuid() == 0 else {}  # it refuses root

    def prepare(self):
        (self.folder / "password").write_text(self.password)
        if self.run_as:
            for path in (self.folder, self.folder / "password"):
                shutil.chown(path, self.run_as["user"])
        options = ["--username=portante", "--pwfile=password", "--auth=scram-sha-256", "--encoding=UTF8", "--no-locale"]
        command = [find_program("initdb", "postgresql"), *options, "--no-sync", "data"]
        subprocess.run(command, cwd=self.folder, check=True, capture_output=True, **self.run_as)

    def command(self):
        # fsync guards against the machine's crash, not the server's.
        options = ["-h", LOOPBACK, "-p", str(self.port), "-k", "", "-c", "fsync=off"]
        return [find_program("postgres", "postgresql"), "-D", "data", *options]

    def url(self, database="postgres"):
        return f"postgresql://portante:{self.password}@{LOOPBACK}:{self.port}/{database}"

    def new_database(self, name=None):
        name = name or f"test_{secrets.token_hex(4)}"
        with psycopg.connect(self.url(), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return self.url(name)

    def answers(self):
        try:
            psycopg.connect(self.url()).close()
        except psycopg.OperationalError:
            return False
        return True


class S3(Server):
    def command(self):
        return [sys.executable, "-m", "moto.server", "-H", LOOPBACK, "-p", str(self.port)]

    def settings(self):
        return {
            "store_url": "s3://portante/service",
            "s3_endpoint": f"http://{LOOPBACK}:{self.port}",
            "s3_access_key_id": "portante",
            "s3_secret_access_key": self.password,
        }

    def answers(self):
        """Also creates the bucket."""
        try:
            return httpx.put(f"http://{LOOPBACK}:{self.port}/portante", timeout=60).is_success
        except httpx.TransportError:
            return False
