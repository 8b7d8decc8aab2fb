"""Starts the service on its embedded defaults, sends it the timber mezzanine, and leaves the artifacts in out/demo."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

PORTANTE = Path(sys.executable).with_name("portante")
EXAMPLE = Path(__file__).with_name("timber-mezzanine")
OUT = Path("out/demo")
VERDICTS = (0, 1, 3)  # exit statuses that mean that the job ran: pass, fail, incomplete


def main() -> int:
    defaults = {name: value for name, value in os.environ.items() if not name.startswith("PORTANTE_")}
    with tempfile.TemporaryDirectory(prefix="portante-demo-") as data:
        serve = [PORTANTE, "serve", "--port", "0", "--workers", "1", "--data-dir", data]
        quiet = defaults | {"PORTANTE_LOG_LEVEL": "warning"}
        with subprocess.Popen(serve, env=quiet, stdout=subprocess.PIPE, text=True) as service:
            try:
                greeting = service.stdout.readline()
                if not greeting:
                    return service.wait() or 1
                print(f"{greeting}Sending it {EXAMPLE.name}, for its Celery worker to verify.\n", flush=True)
                files = [EXAMPLE / "model.ifc", "--brief", EXAMPLE / "brief.yaml", "--out", OUT]
                status = subprocess.call([PORTANTE, "submit", *files, "--url", greeting.split()[-1]], env=defaults)
            finally:
                service.terminate()
    if status not in VERDICTS:
        return status
    print(f"\nThe service has stopped. Open {(OUT / 'report.html').resolve()}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
