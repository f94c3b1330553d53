"""The `workbench` command. Each command imports what it needs, so that none waits for another's libraries."""

import copy
import gc
import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

import workbench
from workbench import limits, registry
from workbench.commands import BAD_INPUT, STOPPED, AsJson, File, Frames, Settings, opened, print_json, warn
from workbench.errors import AssemblyError, InputError, WorkbenchError, did_you_mean
from workbench.plugin import Command

app = typer.Typer(
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    help="Draw mechanisms, watch them move, and export them. With no command, or just a FILE, it opens the window.",
)


@app.command("open")
def open_window(file: Annotated[Path | None, typer.Argument(help="A .mech file.")] = None) -> None:
    """Open the window."""
    gc.disable()  # a tenth of the start would go on collecting; the window then collects for itself
    from workbench.ui.app import run

    raise typer.Exit(run(file))


Table = Annotated[Path | None, typer.Option("--output", "-o", help="Write every channel to a CSV or XLSX file.")]


@app.command()
def solve(
    file: File, frames: Frames = 361, settings: Settings = None, output: Table = None, as_json: AsJson = False
) -> None:
    """Solve the motion, and the forces where there are loads or masses, from 0 to the duration."""
    document = opened(file, settings)
    _check_table_size(document, frames)
    _give_motion(lambda: workbench.solve(document, frames), output, as_json)


@app.command()
def simulate(
    file: File, frames: Frames = 361, settings: Settings = None, output: Table = None, as_json: AsJson = False
) -> None:
    """As solve, but the freedoms that have no motor move under the loads."""
    document = opened(file, settings)
    _check_table_size(document, frames)
    _give_motion(lambda: workbench.simulate(document, frames), output, as_json)


@app.command()
def settle(
    file: File,
    output: Annotated[Path, typer.Option("--output", "-o", help="The .mech file to write.")],
    settings: Settings = None,
) -> None:
    """Write the mechanism sketched where it comes to rest under its springs, weight and loads."""
    document = opened(file, settings)
    from workbench.model.edits.geometry import sketched_in
    from workbench.solver.dynamics.equilibrium import settled
    from workbench.solver.mechanism import Mechanism

    workbench.save(sketched_in(document, settled(Mechanism(document))), output)


def _check_table_size(document: "workbench.Document", frames: int) -> None:
    """The commands give every channel, where a script reads only those that it wants."""
    most = limits.TABLE_VALUES // (10 * (len(document.points) + len(document.bodies)) + 1)
    if frames > most:
        raise InputError(f"{frames:,} frames of every channel would not fit in memory; the limit here is {most:,}")


def _give_motion(find: Callable[[], "workbench.Motion"], output: Path | None, as_json: bool) -> None:
    from workbench.tables.summary import as_data, summary
    from workbench.tables.workbook import save_table
    from workbench.tables.writing import channel_rows

    try:
        motion = find()
    except AssemblyError as error:
        if as_json:
            failure = {"type": "assembly", "t": 0, "message": str(error)}
            print_json({"mobility": None, "redundant": None, "channels": {}, "units": {}, "events": [failure]})
        raise
    if output:
        save_table(output, channel_rows(motion, motion.units), "Channels")
    if as_json:
        print_json(as_data(motion))
    elif not output:
        print(summary(motion))
    for event in motion.events:
        if event.type != "change_point":
            warn(event.message)
    raise typer.Exit(0 if motion.complete else STOPPED)


@app.command()
def examples(folder: Annotated[Path, typer.Argument(help="Where to put them.")] = Path()) -> None:
    """Copy the gallery's examples into a folder. Files that are already there are left as they are."""
    import workbench_resources

    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from error
    for source in workbench_resources.examples():
        if not (target := folder / source.name.partition("-")[2]).exists():
            workbench.save(workbench.load(source), target)
            print(target)


@app.command()
def schema() -> None:
    """Print the JSON Schema of the .mech file."""
    from workbench.model.files import schema

    print(json.dumps(schema(), indent=2))


def _late_commands() -> dict[str, Command]:
    own = (
        Command("export", "Write a drawing, a cutting sheet or an animation.", "workbench.export_command:export"),
        Command("report", "Write a calculation report as PDF or XLSX.", "workbench.report_command:report"),
        Command("sweep", "Take measures over a grid of parameter values.", "workbench.study.commands:sweep_command"),
        Command(
            "optimize", "Find the parameters that make a measure least.", "workbench.study.commands:optimize_command"
        ),
        Command("tolerance", "Find what errors in the dimensions do.", "workbench.study.commands:tolerance_command"),
    )
    return registry.installed().commands() | {command.name: command for command in own}


def _with_late_commands(wanted: str) -> typer.Typer:
    """Only the command that is run is loaded; the others stand in the list of commands by their summary."""
    whole = copy.copy(app)
    whole.registered_commands = list(app.registered_commands)
    for name, command in _late_commands().items():
        function = registry.resolve(command.target) if name == wanted else lambda: None
        whole.command(name, short_help=command.summary)(function)
    return whole


def _with_command(arguments: list[str]) -> list[str]:
    """`workbench` and `workbench FILE` mean `workbench open`."""
    names = [command.name or getattr(command.callback, "__name__", "") for command in app.registered_commands]
    names += _late_commands()
    if not arguments:
        return ["open"]
    first = arguments[0]
    if first in names or first.startswith("-"):
        return arguments
    if len(arguments) == 1 and (Path(first).suffix or Path(first).exists()):
        return ["open", first]
    raise WorkbenchError(f"there is no command or file '{first}'{did_you_mean(first, names)}")


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="backslashreplace")  # a console may lack a letter of someone's name for a part
    try:
        arguments = _with_command(sys.argv[1:] if arguments is None else arguments)
        _with_late_commands(arguments[0])(arguments, prog_name="workbench")
    except WorkbenchError as error:
        warn(str(error))
        sys.exit(STOPPED if isinstance(error, AssemblyError) else BAD_INPUT)
    finally:
        for problem in registry.installed().problems:
            warn(problem)
