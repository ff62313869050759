"""What rarelab changes in nbgrader's own commands and pages.

The nbgrader_config.py of every class names this module, so it must stay where it is.
"""

import os
import secrets
from itertools import pairwise
from pathlib import Path
from typing import Any

from nbconvert.preprocessors import Preprocessor
from nbformat import v4
from nbgrader.coursedir import CourseDirectory
from nbgrader.preprocessors import ClearHiddenTests, ClearMarkScheme

from rarelab.classroom.notebooks import grade_id, read_notebook

COURSE_ID = "rarelab"
_BOX = '<div class="alert alert-success">\n\n{}\n\n</div>'


def configure(c: Any, root: Path) -> None:
    """The settings that the instructor's clone shares with every class folder."""
    c.CourseDirectory.course_id = COURSE_ID
    c.CourseDirectory.root = str(root)
    # On a shared machine or a JupyterHub, name a folder that every student can write to.
    exchange = Path(os.environ.get("RARELAB_EXCHANGE", root / "exchange"))
    exchange.mkdir(parents=True, exist_ok=True)
    c.Exchange.root = str(exchange)
    # The judge stops an answer by processor time. This limit, by the clock, allows for a busy host.
    c.Execute.timeout = 120
    c.HTMLExporter.preprocessors = [f"{__name__}.TrimForMarking"]
    guard(c)


def guard(c: Any) -> None:
    """The settings that any nbgrader course needs, to grade these labs safely."""
    # A module handed in beside a notebook would be imported in place of the real one.
    c.CourseDirectory.ignore = [".*", "*.pyc", "__pycache__", "feedback"] + [
        f"{module}{ending}" for module in ("rarelab", "numpy", "scipy") for ending in ("", ".*")
    ]
    # A test cell that is skipped earns full marks, so no tag that a student can know may skip one.
    c.Execute.skip_cells_with_tag = secrets.token_hex()
    c.GenerateFeedback.preprocessors = [
        "nbgrader.preprocessors.GetGrades",
        f"{__name__}.WithholdHiddenTests",
        "nbconvert.preprocessors.CSSHTMLHeaderPreprocessor",
    ]


class WithholdHiddenTests(ClearHiddenTests):  # type: ignore[misc]
    """nbgrader clears the source of a hidden test, but its traceback shows it all the same."""

    def preprocess_cell(self, cell: Any, resources: Any, cell_index: int) -> tuple[Any, Any]:
        flags = _flags(cell)
        if flags.get("task"):
            ClearMarkScheme().preprocess_cell(cell, resources, cell_index)
        if (
            flags.get("grade")
            and not flags.get("solution")
            and self._remove_hidden_test_region(cell)
        ):
            failed = any(output.output_type == "error" for output in cell.get("outputs", []))
            verdict = "A hidden test failed." if failed else "The hidden tests passed."
            cell.outputs = [v4.new_output("stream", text=verdict)]
        return cell, resources


class TrimForMarking(Preprocessor):
    """In formgrader: written answers first, each with its mark scheme, and no lesson."""

    def preprocess(self, nb: Any, resources: Any) -> tuple[Any, Any]:
        if "submission_id" not in resources:  # feedback for students goes through here too
            return nb, resources
        course = CourseDirectory(config=self.config)
        folder = course.format_path(course.source_directory, ".", resources["assignment_id"])
        path = Path(folder, f"{resources['notebook_id']}.ipynb")
        lab = read_notebook(path).cells if path.is_file() else []
        sections = _questions(nb.cells, lab)
        sections.sort(key=lambda cells: not any(map(_is_marked_by_hand, cells)))
        nb.cells = [cell for cells in sections for cell in cells]
        return nb, resources


def _questions(cells: list[Any], lab: list[Any]) -> list[list[Any]]:
    """The statement, the student's work, the tests and any mark scheme of each question."""
    lesson = {cell.source for cell in lab}
    statements = {above.source for above, cell in pairwise(lab) if _flags(cell).get("solution")}
    models = {grade_id(cell): cell.source for cell in lab if _is_marked_by_hand(cell)}
    sections: list[list[Any]] = [[]]
    for cell in cells:
        if _has_a_box(cell) or cell.source not in lesson:
            sections[-1].append(cell)
        elif cell.source in statements and cell.cell_type == "markdown":
            cell.source = "".join(cell.source.rpartition("\n### ")[1:])
            sections.append([cell])
        if model := models.get(grade_id(cell)):
            model = f"```python\n{model}\n```" if cell.cell_type == "code" else model
            sections[-1].append(v4.new_markdown_cell(_BOX.format(model)))
    return sections


def _flags(cell: Any) -> Any:
    return cell.metadata.get("nbgrader") or {}


def _has_a_box(cell: Any) -> bool:
    """For a score or a comment."""
    return any(map(_flags(cell).get, ("grade", "solution", "task")))


def _is_marked_by_hand(cell: Any) -> bool:
    return all(map(_flags(cell).get, ("grade", "solution")))
