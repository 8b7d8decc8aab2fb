"""The ways in which work ends without a result, besides unusable input. Each message is a sentence for the user."""

from services.model.errors import InputError


class OverLimit(InputError):
    """The job needs more time or memory than it may have."""


class Crashed(Exception):
    """A fault of Portante or of a library, which the same input would bring about again."""

    def __init__(self, message: str, details: str = "") -> None:
        super().__init__(message)
        self.details = details  # for the log, not for the user


class Interrupted(Exception):
    """The surroundings failed, not the job: another try may succeed."""
