"""What `grade`, `mark` and `export` print."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from rich import progress as bars
from rich.console import Console

from rarelab.classroom.running.outputs import clean

if TYPE_CHECKING:
    from rarelab.classroom.grading.grader import Summary
    from rarelab.classroom.sheets.export import Exported


@contextmanager
def progress(console: Console) -> Iterator[Callable[[int, int], None]]:
    """A bar on a terminal, and a line for each tenth of the way in a log."""
    columns = [bars.TextColumn("{task.description}"), bars.BarColumn(), bars.MofNCompleteColumn()]
    with bars.Progress(
        *columns,
        bars.TimeRemainingColumn(),
        console=console,
        transient=True,
        disable=not console.is_terminal,
        refresh_per_second=2,
    ) as bar:
        task = bar.add_task("Collecting", total=None)

        def advance(done: int, total: int) -> None:
            bar.update(task, description="Grading", completed=done, total=total)
            if not console.is_terminal and done and 10 * done // total > 10 * (done - 1) // total:
                console.print(f"Graded {done} of {total}")

        yield advance


def show_summary(summary: "Summary", console: Console) -> None:
    lab, folder, results = summary.lab.name, summary.folder, summary.results
    statuses = Counter(result.record.status for result in results)
    counts = ", ".join(f"{count} {status}" for status, count in statuses.most_common())
    console.print(f"{lab}: {counts}. Notebooks run this time: {len(summary.ran)}.", style="bold")
    for result in results:
        for note in result.attention:
            console.print(clean(f"  {result.label}: {note}"))
    if repaired := sum(bool(result.repairs) for result in results):
        console.print(f"Notebooks repaired: {repaired}. The class page says how.")
    for warning in summary.warnings:
        console.print(clean(f"Warning: {warning}"), style="yellow")
    console.print(f"Grades      {folder.summary(lab, '.csv')}")
    console.print(f"Class page  {folder.summary(lab, '.html')}")
    console.print(f"Feedback    {folder.root / 'feedback'}")
    if unmarked := sum(len(result.marks.unmarked) for result in results if result.marks):
        console.print(
            f"Written answers to mark: {unmarked}. Next: rarelab mark --class {folder.root}"
        )


def show_export(report: "Exported", output: str, console: Console) -> None:
    headline = f"Grades written to {output}, in the column {report.column}: {report.filled}."
    console.print(clean(headline), style="bold")
    for heading, lines in report.remarks.items():
        console.print(f"{heading}:", style="yellow")
        for line in lines:
            console.print(clean(f"  {line}"))
    console.print(f"Upload {output} for the grades, and {report.parcel} for the feedback.")
