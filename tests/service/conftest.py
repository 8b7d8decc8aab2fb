import os
from contextlib import ExitStack

import pytest

from tests.service.tools import KEYS, QUICK
from tests.support.deployment import Deployment
from tests.support.servers import S3, MissingProgram, PostgreSql, Redis, find_program


def _installed(start):
    """In CI a missing program is a failure. Elsewhere the tests that need it are skipped, and say why."""
    try:
        return start()
    except MissingProgram as missing:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(str(missing))


def _running(server):
    with ExitStack() as stack:
        yield _installed(lambda: stack.enter_context(server))


@pytest.fixture(scope="session")
def redis():
    yield from _running(Redis())


@pytest.fixture(scope="session")
def postgresql():
    yield from _running(PostgreSql())


@pytest.fixture(scope="session")
def s3():
    yield from _running(S3())


@pytest.fixture(scope="session")
def chromium():
    return _installed(lambda: find_program("chromium", "chromium"))


@pytest.fixture(scope="session")
def service(tmp_path_factory):
    """`portante serve` on its embedded defaults, with keys."""
    keys = ",".join(f"{name}:{key}" for name, key in KEYS.items())
    with Deployment(tmp_path_factory.mktemp("service"), api_keys=keys) as deployment:
        deployment.serve(workers=1)
        deployment.wait_for()
        yield deployment


@pytest.fixture(scope="session")
def client(service):
    return service.client(KEYS["office"])


@pytest.fixture(scope="session")
def keyless(tmp_path_factory):
    """An API without keys or workers, and with small limits."""
    limits = {"max_upload_mb": 0.1, "max_brief_mb": 0.01, "max_queued_jobs": 2}
    with Deployment(tmp_path_factory.mktemp("keyless"), **limits) as deployment:
        deployment.serve(workers=0)
        deployment.wait_for("/healthz")
        yield deployment


@pytest.fixture
def deployment(tmp_path):
    """Nothing runs in it yet."""
    with Deployment(tmp_path, **QUICK) as empty:
        yield empty
