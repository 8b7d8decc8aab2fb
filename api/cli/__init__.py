"""The command line. Commands import what they need when they run, so that `--help` is instant."""

import atexit
import gc
import sys
from pathlib import Path
from typing import Annotated

import typer

from api.choices import ALL_STEPS_HELP, FORCES_HELP, FORMATS_HELP, USUAL_FORMATS, parse_formats
from api.cli.exits import errors_as_exit_statuses
from api.cli.files import last_file
from worker.request import Language, Mode, Request

app = typer.Typer(
    help="Verifies and designs timber and reinforced-concrete structures from IFC models.",
    epilog="Exit status of check, design and submit: 0 pass, 1 fail, 2 unusable input, 3 incomplete, "
    "4 an error of Portante's own.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["--help", "-h"]},
)

Model = Annotated[Path, typer.Argument(metavar="MODEL", help="An .ifc or .ifczip file.")]
BriefFile = Annotated[list[Path] | None, typer.Option(metavar="FILE", help="The brief, in YAML or JSON.")]
ForcesFile = Annotated[list[Path] | None, typer.Option(metavar="FILE", help=FORCES_HELP)]
OutFolder = Annotated[Path, typer.Option(metavar="DIR", help="Where the artifacts go.")]
Formats = Annotated[str, typer.Option(metavar="LIST", help=FORMATS_HELP)]
Lang = Annotated[Language, typer.Option(help="The language of the reports.")]
AllSteps = Annotated[bool, typer.Option("--all-steps", help=ALL_STEPS_HELP)]
DataFolder = Annotated[
    Path | None, typer.Option(metavar="DIR", help="Where jobs and their files are kept.  [default: portante-data]")
]


def main() -> None:
    atexit.register(gc.freeze)  # or the interpreter's last act is a search of all its modules for cycles
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="replace")  # a name may hold letters that the terminal's encoding lacks
    with errors_as_exit_statuses():
        app(prog_name="portante")


def _show_version(asked: bool) -> None:
    if asked:
        from services.reports.software import version

        print(f"portante {version()}")
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")] = (
        False
    ),
) -> None:
    pass


@app.command("design", help="Propose sections and bars, then verify the proposal.")
@app.command("check", help="Verify a model, and write the results and reports.")
def check_or_design(
    context: typer.Context,
    model: Model,
    brief: BriefFile = None,
    forces: ForcesFile = None,
    out: OutFolder = Path("out"),
    formats: Formats = USUAL_FORMATS,
    lang: Lang = "en",
    all_steps: AllSteps = False,
) -> None:
    from api.cli.local import run_here

    mode: Mode = "design" if context.info_name == "design" else "check"
    request = Request(
        model=model,
        brief=last_file("--brief", brief),
        forces=last_file("--forces", forces),
        out=out,
        mode=mode,
        formats=parse_formats(formats),
        lang=lang,
        all_steps=all_steps,
    )
    raise typer.Exit(run_here(request))


@app.command()
def init(
    model: Model,
    out: Annotated[Path, typer.Option(metavar="FILE", help="Where the brief goes; - prints it.")] = Path("brief.yaml"),
    force: Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")] = False,
) -> None:
    """Write a starter brief for a model."""
    from api.cli.local import start_brief

    start_brief(model, out, overwrite=force)


@app.command()
def example(
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="Without it, the examples are listed.")] = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Where it goes.  [default: NAME]")] = None,
) -> None:
    """Copy out a bundled example."""
    from api.cli.examples import copy_example, list_examples

    if name is None:
        list_examples()
    else:
        copy_example(name, out)


@app.command()
def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD", help="The earlier result.json, or its folder.")],
    new: Annotated[Path, typer.Argument(metavar="NEW", help="The later one.")],
    tolerance: Annotated[
        float | None,
        typer.Option(min=0, max=1, help="Smaller changes in utilisation are not listed.  [default: 0.005]"),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON instead of tables.")] = False,
) -> None:
    """Compare the results of two revisions."""
    from api.cli.revisions import show_diff

    show_diff(old, new, tolerance=tolerance, as_json=as_json)


@app.command()
def schema() -> None:
    """Print the brief's JSON Schema."""
    import json

    from services.brief.reader import brief_schema

    print(json.dumps(brief_schema(), indent=2))


@app.command()
def ids() -> None:
    """Print the IDS that tells a modeller what Portante needs."""
    from api.examples import modelling_requirements

    sys.stdout.buffer.write(modelling_requirements())


@app.command()
def serve(
    host: Annotated[str, typer.Option(metavar="H", help="Any but a loopback address needs API keys.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(metavar="N", min=0, max=65_535, help="0 takes a free one.")] = 8000,
    data_dir: DataFolder = None,
    workers: Annotated[int, typer.Option(metavar="N", min=0, help="Jobs that run at once; 0 for the API alone.")] = 2,
) -> None:
    """Run the HTTP API, the web page and a worker."""
    from api import server
    from worker.settings import load_settings

    server.serve(load_settings(data_dir=data_dir), host=host, port=port, workers=workers)


@app.command()
def worker(
    data_dir: DataFolder = None,
    concurrency: Annotated[int, typer.Option(metavar="N", min=1, help="Jobs that run at once.")] = 1,
    probe: Annotated[bool, typer.Option("--probe", help="Only tell whether a worker on this host is alive.")] = False,
) -> None:
    """Run one more worker, for a scaled-out deployment."""
    from worker.process import is_alive_here, run_worker
    from worker.settings import load_settings

    settings = load_settings(data_dir=data_dir)
    if probe:
        raise typer.Exit(0 if is_alive_here(settings) else 1)
    run_worker(settings, concurrency)


@app.command()
def submit(
    model: Model,
    url: Annotated[str, typer.Option("--url", metavar="URL", envvar="PORTANTE_URL", help="The service's address.")],
    brief: BriefFile = None,
    forces: ForcesFile = None,
    out: OutFolder = Path("out"),
    mode: Annotated[Mode, typer.Option(help="What to do with the model.")] = "check",
    formats: Formats = USUAL_FORMATS,
    lang: Lang = "en",
    all_steps: AllSteps = False,
    key: Annotated[str, typer.Option("--key", metavar="KEY", envvar="PORTANTE_API_KEY", help="The API key.")] = "",
    patience: Annotated[
        float, typer.Option(metavar="SECONDS", min=0, help="How long to keep trying a service that is down.")
    ] = 60,
) -> None:
    """Run a job on a service, and download its artifacts."""
    from api.cli.remote import run_there
    from api.cli.service_client import ServiceClient

    request = Request(
        model=model,
        brief=last_file("--brief", brief),
        forces=last_file("--forces", forces),
        out=out,
        mode=mode,
        formats=parse_formats(formats),
        lang=lang,
        all_steps=all_steps,
    )
    with ServiceClient(url, key, patience_s=patience) as service:
        raise typer.Exit(run_there(request, service))
