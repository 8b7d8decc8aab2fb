"""`portante serve`: the API, with a worker beside it unless the workers run elsewhere."""

import logging
import multiprocessing
import signal
import socket
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from multiprocessing.process import BaseProcess

import uvicorn

from api.app import behind_gate, create_app
from api.gate import is_loopback
from api.keys import Keys
from services.model.errors import InputError
from worker.backend import open_backend
from worker.chores import repeating
from worker.logs import configure_logs
from worker.process import run_worker
from worker.settings import Settings

_REQUEST_GRACE_S = 3  # event streams stay open until they are cut
_WORKER_EXIT_S = 20
_SUPERVISION_S = 2

logger = logging.getLogger(__name__)


def serve(settings: Settings, *, host: str, port: int, workers: int) -> None:
    """Serves until SIGTERM or SIGINT."""
    keys = Keys(settings.api_keys.get_secret_value())
    if not keys and not is_loopback(host):
        raise InputError(f"Without keys anyone who reaches {host} could read the models: set PORTANTE_API_KEYS first.")
    configure_logs(settings.log_level)
    # Having stopped, uvicorn raises the signal again, and by default that would leave the worker behind.
    for stop in (signal.SIGTERM, signal.SIGINT):
        signal.signal(stop, lambda *_: sys.exit(0))
    with ExitStack() as stack:
        listener = stack.enter_context(_listen(host, port))
        backend = open_backend(settings)
        if workers:
            stack.enter_context(_worker_beside(settings, workers))
        app = behind_gate(create_app(backend, keys))
        config = uvicorn.Config(
            app,
            interface="asgi3",
            ws="none",
            log_config=None,
            access_log=False,
            server_header=False,
            timeout_graceful_shutdown=_REQUEST_GRACE_S,
        )
        address = f"[{host}]" if ":" in host else host
        print(f"Portante is at http://{address}:{listener.getsockname()[1]}", flush=True)
        uvicorn.Server(config).run([listener])


def _listen(host: str, port: int) -> socket.socket:
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        raise InputError(f"Port {port} of {host} cannot be used ({error.strerror}): choose another.") from error
    # Connections inherit this. Without it, each answer's body would wait 40 ms for its head to be acknowledged.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


@contextmanager
def _worker_beside(settings: Settings, concurrency: int) -> Iterator[None]:
    """Keeps a worker process alive for as long as the block lasts."""

    def start() -> BaseProcess:
        process = multiprocessing.get_context("spawn").Process(target=run_worker, args=(settings, concurrency))
        process.start()
        return process

    worker = start()

    def restart_if_dead() -> None:
        nonlocal worker
        if not worker.is_alive():
            logger.warning("worker ended", extra={"exit_status": worker.exitcode})
            worker = start()

    try:
        with repeating("supervision", restart_if_dead, every_s=_SUPERVISION_S):
            yield
    finally:
        worker.terminate()
        worker.join(settings.stop_grace_s + _WORKER_EXIT_S)
        worker.kill()
        worker.join()
