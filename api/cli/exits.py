"""Exit statuses, and one sentence in place of a traceback."""

import os
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

from services.model.errors import InputError
from worker.failures import Crashed, Interrupted

EXIT_OF_VERDICT = {"pass": 0, "fail": 1, "incomplete": 3}
UNUSABLE_INPUT = 2
OWN_ERROR = 4


@contextmanager
def errors_as_exit_statuses() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        _leave(UNUSABLE_INPUT, str(error))
    except Crashed as error:
        _leave(OWN_ERROR, str(error), error.details)
    except Interrupted as error:
        _leave(OWN_ERROR, str(error))
    except OSError as error:
        if error.filename:
            _leave(UNUSABLE_INPUT, f"{error.filename} cannot be used: {error.strerror}.")
        _leave(OWN_ERROR, f"The system refused: {error}.", traceback.format_exc())
    except Exception as error:  # Python's own status for this is 1, which here means that the structure fails
        sentence = f"Portante met an error of its own ({type(error).__name__}): please report it."
        _leave(OWN_ERROR, sentence, traceback.format_exc())


def _leave(status: int, sentence: str, details: str = "") -> NoReturn:
    from services.reports.printing import printable

    if details and os.environ.get("PORTANTE_LOG_LEVEL") == "debug":
        print(*map(printable, details.splitlines()), sep="\n", file=sys.stderr)
    elif details:
        sentence += " PORTANTE_LOG_LEVEL=debug shows the details."
    print(printable(sentence), file=sys.stderr)
    sys.exit(status)
