"""The error that stands for unusable input."""


class InputError(Exception):
    """Input that cannot be used. The message is one sentence that names the cause and the cure."""

    def __init__(self, message: str, *, line: int | None = None) -> None:
        super().__init__(message)
        self.line = line
