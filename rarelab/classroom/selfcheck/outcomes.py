"""Run a notebook's visible checks in a fresh kernel, as `rarelab check` does."""

import os
import re
import subprocess
from contextlib import suppress
from pathlib import Path
from typing import Literal, NamedTuple

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import DeadKernelError
from nbformat import NotebookNode, v4

from rarelab.classroom import ClassroomError
from rarelab.classroom.notebooks import grade_id, has_code, labs_in, read_notebook, released_course

_SECONDS_PER_CELL = 120


class Outcome(NamedTuple):
    exercise: str
    status: Literal["passed", "failed", "not attempted"]
    message: str = ""

    @property
    def gist(self) -> str:
        """The problem and its likely cause, on one line."""
        rows = re.findall(r"^(?:Problem|Likely cause) +(.*(?:\n .*)*)", self.message, re.MULTILINE)
        sentences = [row if row.endswith((".", "?", "!")) else f"{row}." for row in rows]
        return " ".join(" ".join(sentences or [self.message]).split())


class Progress(NamedTuple):
    outcomes: list[Outcome]
    unanswered: list[str]

    @property
    def passed(self) -> int:
        return sum(outcome.status == "passed" for outcome in self.outcomes)


def check_notebook(path: Path) -> Progress:
    """The outcome of each exercise, and the written questions still blank. `path` is only read.

    Check cells come from the released lab, so one that was edited or deleted still counts.
    """
    notebook = read_notebook(path)
    twin = _released_twin(notebook)
    checks = _checks(notebook) | _checks(twin)
    if not checks:
        raise ClassroomError(f"{path} has no checks: it is not one of the labs.")
    cells, placed = [], dict[str, NotebookNode]()
    for cell in notebook.cells:
        if (name := grade_id(cell)) in checks:
            cells.append(placed.setdefault(name, v4.new_code_cell(checks[name])))
        elif _is_needed(cell):
            cells.append(v4.new_code_cell(cell.source))
    for name in [name for name in checks if name not in placed]:
        cells.append(placed.setdefault(name, v4.new_code_cell(checks[name])))
    if twin is not notebook and _code(twin) == _code(notebook):  # untouched: spare a kernel
        outcomes = [Outcome(name.removesuffix("_check"), "not attempted") for name in placed]
    else:
        finished = _execute(cells, path.parent)
        outcomes = [
            _outcome(name.removesuffix("_check"), cell, cell.id in finished)
            for name, cell in placed.items()
        ]
    blank = [
        grade_id(cell)
        for cell in notebook.cells
        if cell.cell_type == "markdown" and cell.source.strip() == "YOUR ANSWER HERE"
    ]
    return Progress(outcomes, blank)


def notebooks_in(folder: Path) -> list[Path]:
    """The labs in a copy of the course, in a repository, or in a folder of notebooks."""
    for course in (folder, folder / "rarelab-course", folder / "course"):
        if course.is_dir() and (labs := labs_in(course)):
            return labs
    if loose := sorted(set(folder.glob("*.ipynb")) - {folder / "index.ipynb"}):
        return loose
    raise ClassroomError(f"There is no lab in {folder}.")


def _code(notebook: NotebookNode) -> list[str]:
    return [cell.source for cell in notebook.cells if _is_needed(cell) and cell.source.strip()]


def _checks(notebook: NotebookNode) -> dict[str, str]:
    return {grade_id(cell): cell.source for cell in notebook.cells if _is_check(cell)}


def _is_check(cell: NotebookNode) -> bool:
    """Any test cell that students see, whatever its author called it."""
    flags, name = cell.metadata.get("nbgrader") or {}, grade_id(cell)
    is_test = flags.get("grade") and not flags.get("solution") and not name.endswith("_hidden")
    is_visible = is_test and has_code(cell.source)
    return cell.cell_type == "code" and bool(is_visible or name.endswith("_check"))


def _released_twin(notebook: NotebookNode) -> NotebookNode:
    """The lab that shares most of its cells with `notebook`, or else `notebook` itself."""
    marks = {mark for cell in notebook.cells for mark in (grade_id(cell), cell.source)}

    def shared(lab: NotebookNode) -> float:
        return sum(grade_id(c) in marks or c.source in marks for c in lab.cells) / len(lab.cells)

    labs = (lab for lab in map(read_notebook, labs_in(released_course())) if lab.cells)
    return max((lab for lab in labs if shared(lab) > 1 / 2), key=shared, default=notebook)


def _is_needed(cell: NotebookNode) -> bool:
    explores = "explore" in (cell.metadata.get("tags") or [])
    return cell.cell_type == "code" and not explores and not grade_id(cell).endswith("_hidden")


def _execute(cells: list[NotebookNode], folder: Path) -> set[str]:
    """Fill in the outputs of `cells`, and return the ids of those that ran to their end."""
    finished = set[str]()
    # With no folders to search, the only kernel is this very Python, which has rarelab.
    manager = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    client = NotebookClient(
        NotebookNode(v4.new_notebook(), cells=cells),
        km=manager,
        allow_errors=True,
        timeout=_SECONDS_PER_CELL,
        interrupt_on_timeout=True,
        error_on_timeout={"ename": "Timeout", "evalue": "", "traceback": []},
        shutdown_kernel="immediate",
    )

    def record(cell: NotebookNode, execute_reply: NotebookNode, **_: object) -> None:
        if execute_reply["content"].get("ename") != "Timeout":
            finished.add(cell.id)

    client.on_cell_executed = record
    environment = os.environ | {"NBGRADER_EXECUTION": "validate"}
    silent = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with suppress(DeadKernelError):
        client.execute(cwd=str(folder), env=environment, cleanup_kc=True, **silent)
    return finished


def _outcome(exercise: str, cell: NotebookNode, finished: bool) -> Outcome:
    error = next((output for output in cell.outputs if output.output_type == "error"), None)
    if error is None and finished:
        return Outcome(exercise, "passed")
    if error is None:
        return Outcome(exercise, "failed", "The kernel died or hung here, or in a cell above.")
    if error.ename == "NotImplementedError":  # through a plain assertion
        return Outcome(exercise, "not attempted")
    if error.ename != "CheckFailed":
        return Outcome(exercise, "failed", f"{error.ename}: {error.evalue}")
    headline, _, details = error.evalue.partition("\n")
    if "not attempted" in headline:
        return Outcome(exercise, "not attempted")
    return Outcome(exercise, "failed", details)
