from contextlib import nullcontext
from fractions import Fraction
from pathlib import Path
from typing import Annotated, Literal

import typer

import endplate
from endplate.commands import streams
from endplate.commands.options import JointFile, Json, Mesh, ShowWork
from endplate.commands.progress import progress_bar
from endplate.connection.joint import Joint
from endplate.connection.units import INCH, show


def design(
    joint: JointFile,
    method: Annotated[
        str, typer.Option(metavar="ID", help="A built-in method, or MODULE:FUNCTION.")
    ],
    moment: Annotated[
        str | None,
        typer.Option(
            metavar="M",
            help="In the joint's units, or with its own. The working moment for hendrick, else "
            "the factored one. seismic-4e and aisc-358 can find it from the beam.",
        ),
    ] = None,
    framing: Annotated[
        Literal["I", "III"] | None,
        typer.Option(case_sensitive=False, help="hendrick: rigid, or semi-rigid (the default)."),
    ] = None,
    service_moment: Annotated[
        str | None, typer.Option(metavar="M", help="wheeler: also check serviceability.")
    ] = None,
    first: Annotated[
        Literal["plate", "bolt"] | None,
        typer.Option(help="The part to make least, if not the one that the method starts from."),
    ] = None,
    plate: Annotated[
        list[str] | None,
        typer.Option(metavar="T", help="A thickness to try, in place of the stock; repeatable."),
    ] = None,
    verify: Annotated[
        bool, typer.Option("--verify", help="Solve the chosen joint by finite elements.")
    ] = False,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="With --verify: save results and a report.")
    ] = None,
    mesh: Mesh = "normal",
    show_work: ShowWork = False,
    json: Json = False,
) -> None:
    """Find the thinnest stock plate and smallest bolt that pass."""
    with progress_bar() if verify else nullcontext() as progress:
        result = endplate.design(
            joint,
            moment,
            method,
            framing=framing,
            service_moment=service_moment,
            first=first,
            plates=plate or None,
            verify=verify,
            out=out,
            mesh=mesh,
            progress=progress,
        )
    if json:
        streams.print_json(result.to_json())
    else:
        _print(result, show_work)
    solved = result.verification
    if not result.passes:
        streams.tell("error: no stock plate and bolt pass")
        raise typer.Exit(1)
    if solved is None:
        return
    streams.warn(solved.warnings)
    if not solved.complete:
        streams.tell(f"error: the solve is unfinished: {solved.solution.reason}")
    if not solved.complete or (out and solved.report is None):
        raise typer.Exit(1)


def _print(result: "endplate.DesignResult", show_work: bool) -> None:
    from endplate.commands import terminal
    from endplate.postprocess.results.display import Display

    sizing, screen = result.sizing, terminal.Screen()
    display = Display.of(sizing.joint)

    task = f"{result.method}, for {show(sizing.moment, 'moment', sizing.joint.units)}"
    if result.passes:
        screen.line(f"{task}: {_sizes(sizing.joint)}", "bold")
    else:
        screen.line(f"{task}: NOTHING PASSES. The closest is {_sizes(sizing.joint)}", "bold red")
    checks = [
        (
            check.name,
            terminal.answer(check.required, check.quantity, display),
            terminal.answer(check.provided, check.quantity, display),
            display.unit(check.quantity),
            "passes" if check.passes else "FAILS",
        )
        for check in sizing.checks
    ]
    screen.table(["Check", ">Required", ">Provided", "Unit", ""], checks)
    screen.items("What would have to change", sizing.advice)
    screen.items("Warnings", sizing.warnings, "yellow")
    screen.items("Not checked", sizing.prediction.not_checked, "dim")
    if show_work and sizing.steps:
        terminal.print_steps(screen, "Procedure", sizing.steps, display)
    screen.line()
    if result.verification:
        terminal.print_verification(result.verification, show_work)
    else:
        terminal.print_predictions(result.predicted, show_work)


def _sizes(joint: Joint) -> str:
    bolts, thickness = joint.bolts, show(joint.plate.thickness, "length", joint.units)
    sixteenths = round(16 * joint.plate.thickness / INCH, 6)
    if joint.units == "US" and sixteenths.is_integer():
        whole, part = divmod(Fraction(int(sixteenths), 16), 1)
        thickness = " ".join([*(str(term) for term in (whole, part) if term), "in"])
    size = bolts.size if bolts.size.startswith("M") else f"{bolts.size} in"
    return f"plate {thickness}, bolts {size} {bolts.grade}"
