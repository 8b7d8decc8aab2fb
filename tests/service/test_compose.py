"""docker-compose.yml without Docker: its commands, settings and health checks run as processes."""

import re
import subprocess
import sys
from pathlib import Path

import yaml

from tests.service.tools import BEAM, KEYS, MODEL, assert_succeeds_once
from tests.support.deployment import PORTANTE, Deployment, environment
from tests.support.loaded_beam import BRIEF
from tests.support.servers import LOOPBACK, Redis, find_program

ROOT = Path(__file__).parents[2]
COMPOSE = (ROOT / "docker-compose.yml").read_text()
VARIABLE = re.compile(r"\$\{(\w+):([-?])([^}]*)\}")


def services_on_loopback(variables, addresses, ports):
    """The file's services, with containers' addresses and paths replaced by those of this machine."""
    text = re.sub("|".join(ports), lambda port: str(ports[port[0]]), COMPOSE)
    for theirs, ours in addresses.items():
        assert theirs in text
        text = text.replace(theirs, ours)
    text = VARIABLE.sub(lambda use: variables[use[1]] if use[2] == "?" else variables.get(use[1], use[3]), text)
    return yaml.safe_load(text)["services"]


def settings_of(service):
    return {name.removeprefix("PORTANTE_").lower(): value or "" for name, value in service["environment"].items()}


def is_healthy(service):
    kind, *command = service["healthcheck"]["test"]
    if kind == "CMD-SHELL":
        command = ["sh", "-c", *command]
    ours = {"python": sys.executable, "portante": PORTANTE}
    program = ours.get(command[0]) or find_program(command[0], "postgresql")
    variables = environment() | {name: value or "" for name, value in service["environment"].items()}
    return subprocess.run([program, *command[1:]], env=variables, capture_output=True).returncode == 0


def test_no_secret_has_a_default():
    defaults = {name: default for name, kind, default in VARIABLE.findall(COMPOSE) if kind == "-" and default}
    required = {name for name, kind, _ in VARIABLE.findall(COMPOSE) if kind == "?"}
    assert defaults == {"PORTANTE_PORT": "8000"}
    assert required == {"PORTANTE_API_KEYS", "POSTGRES_PASSWORD", "REDIS_PASSWORD"}


def test_image_runs_as_a_plain_user_and_copies_only_what_exists():
    lines = [line.split() for line in (ROOT / "Dockerfile").read_text().splitlines() if line]
    assert [line[1] for line in lines if line[0] == "USER"] == ["10001"]
    sent_to_docker = (ROOT / ".dockerignore").read_text().split()
    for source in (source for line in lines if line[0] == "COPY" for source in line[1:-1]):
        assert (ROOT / source).exists()
        assert f"!{source}" in sent_to_docker


def test_commands_and_settings_make_a_healthy_service_that_runs_a_job(tmp_path, postgresql):
    postgresql.new_database("portante")
    redis, deployment = Redis(), Deployment(tmp_path)
    secrets = {
        "PORTANTE_API_KEYS": f"office:{KEYS['office']}",
        "POSTGRES_PASSWORD": postgresql.password,
        "REDIS_PASSWORD": redis.password,
    }
    addresses = {
        "@postgres:": f"@{LOOPBACK}:",
        "@redis:": f"@{LOOPBACK}:",
        "0.0.0.0": LOOPBACK,
        "/data/": f"{tmp_path}/",
    }
    ports = {"5432": postgresql.port, "6379": redis.port, "8000": deployment.port}
    services = services_on_loopback(secrets, addresses, ports)
    redis.command = lambda: [
        find_program("redis-server", "redis-server"),
        *services["redis"]["command"][1:],
        "--bind",
        LOOPBACK,
    ]
    with redis, deployment:
        assert not is_healthy(services["worker"])
        for name in ("api", "worker", "worker"):
            deployment.start(*services[name]["command"][1:], **settings_of(services[name]))
        deployment.wait_for_workers(2)
        assert [name for name, service in services.items() if not is_healthy(service)] == []
        client = deployment.client(KEYS["office"])
        assert_succeeds_once(deployment, client, client.submit(MODEL, BRIEF), BEAM)
        assert [program.stop() for program in deployment.programs] == [0, 0, 0]
