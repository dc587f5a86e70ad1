"""What every command's output shares: the console, progress, and the JSON envelope."""

import json
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager

from rich.console import Console, RenderableType
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn

SCHEMA = 1
_WIDTH_WHEN_PIPED = 140

VERDICT_STYLES = {
    "confirmed": "green",
    "corrected": "yellow",
    "supported": "cyan",
    "refuted": "bold red",
    "undecided": "magenta",
}


def console() -> Console:
    """Standard output. Markup is off, so a user's brackets stay brackets; style with `rich.text.Text`."""
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="replace")
    width = None if sys.stdout.isatty() else _WIDTH_WHEN_PIPED
    return Console(markup=False, highlight=False, emoji=False, width=width)


def show(*parts: RenderableType) -> None:
    """Print to standard output, without the spaces that pad a table's lines."""
    screen = console()
    with screen.capture() as drawn:
        for part in parts:
            screen.print(part)
    print("\n".join(line.rstrip() for line in drawn.get().splitlines()))


def print_json(fields: Mapping[str, object]) -> None:
    print(json.dumps({"schema": SCHEMA, **fields}, indent=2, allow_nan=False))


@contextmanager
def progress(title: str, total: int) -> Iterator[Callable[[], None]]:
    """A bar on standard error, shown only on a terminal. Call the result once per finished item."""
    columns = (TextColumn(title, markup=False), BarColumn(), MofNCompleteColumn())
    with Progress(
        *columns,
        console=Console(stderr=True),
        transient=True,
        # No refresh thread: worker processes may be forked while the bar is up.
        auto_refresh=False,
        redirect_stdout=False,
        disable=not sys.stderr.isatty(),
    ) as bar:
        task = bar.add_task(title, total=total)
        yield lambda: bar.update(task, advance=1, refresh=True)
