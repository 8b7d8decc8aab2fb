"""`portante example`."""

import shutil
from pathlib import Path

from api.cli.terminal import check_command, say
from api.examples import bundled_examples
from services.model.errors import InputError


def list_examples() -> None:
    for name, example in bundled_examples().items():
        say(f"{name:<20}{example.title}")


def copy_example(name: str, out: Path | None) -> None:
    examples = bundled_examples()
    if name not in examples:
        raise InputError(f"There is no example '{name}': choose among {', '.join(examples)}.")
    out = out or Path(name)
    files = examples[name].files
    if taken := [out / file.name for file in files if (out / file.name).exists()]:
        raise InputError(f"{taken[0]} exists already: name another folder with --out.")
    out.mkdir(parents=True, exist_ok=True)
    for file in files:
        shutil.copyfile(file, out / file.name)
    say(f"Copied to {out}. Run: {check_command(out / 'model.ifc', out / 'brief.yaml')}")
