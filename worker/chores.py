"""Work that repeats in the background and must outlive any outage."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from worker.database.engine import DATABASE_DOWN
from worker.store import StoreDown

_STOP_PATIENCE_S = 5

logger = logging.getLogger(__name__)


@contextmanager
def repeating(name: str, chore: Callable[[], None], *, every_s: float) -> Iterator[None]:
    """Runs `chore` on a thread of its own for as long as the block lasts."""
    done = threading.Event()

    def loop() -> None:
        in_outage = False
        while not done.is_set():
            try:
                chore()
                in_outage = False
            except (*DATABASE_DOWN, StoreDown) as error:
                if not in_outage:
                    logger.warning("chore put off", extra={"chore": name, "reason": str(error.__cause__ or error)})
                in_outage = True
            except Exception:
                logger.exception("chore failed", extra={"chore": name})
            done.wait(every_s)

    thread = threading.Thread(target=loop, name=name, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join(_STOP_PATIENCE_S)
