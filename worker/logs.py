"""Logs as one JSON object a line, on standard error."""

import json
import logging
from datetime import UTC, datetime

# What every record has, and what uvicorn and Celery add for their own formatters.
_NOT_FIELDS = {*vars(logging.makeLogRecord({})), "message", "color_message", "data"}
_TALKATIVE = ("alembic", "celery", "httpcore", "httpx", "kombu", "python_multipart", "uvicorn")


class _JsonLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        entry = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "pid": record.process,
            "message": record.getMessage(),
            **{key: value for key, value in vars(record).items() if key not in _NOT_FIELDS},
        }
        if record.exc_info:
            entry["exception"] = self.formatException(record.exc_info)
        return json.dumps(entry, default=str)


def configure_logs(level: str) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_JsonLines())
    logging.basicConfig(level=level.upper(), handlers=[handler], force=True)
    logging.captureWarnings(True)
    for name in _TALKATIVE:
        logging.getLogger(name).setLevel(max(logging.WARNING, logging.root.level))
