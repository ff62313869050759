"""Each lab has the form of a lab, and its released copy gives nothing away.

What an instructor adds need only be released, which `rarelab release` refuses if it leaks.
"""

import ast
import json
import re

import pytest

from rarelab.classroom.release import release
from tests import labs
from tests.additions import is_own_lab, own_cells
from tests.labs import nbgrader

ALL = sorted(path.parent.name for path in labs.ROOT.glob("solutions/*/*.ipynb"))
own_labs = pytest.mark.parametrize("lab", list(filter(is_own_lab, ALL)))


def solution(lab):
    return own_cells(labs.solution(lab))


def released(lab):
    return own_cells(labs.released(lab))


def exercises(lab):
    cells = solution(lab).cells
    return [c.id for c in cells if c.cell_type == "code" and nbgrader(c).get("solution")]


def written(notebook):
    return [c for c in notebook.cells if c.cell_type == "markdown" and nbgrader(c).get("solution")]


@pytest.mark.parametrize("lab", ALL)
def test_the_released_copy_is_fresh(lab):
    assert release(labs.ROOT, [lab], write=False) == [], "run `rarelab release`"


@own_labs
def test_the_released_copy_holds_no_answer_or_hidden_test(lab):
    source, student = solution(lab), released(lab)
    assert not re.search("SOLUTION|HIDDEN TESTS|Model answer|Mark scheme", json.dumps(student))
    assert [c.source for c in written(student)] == ["YOUR ANSWER HERE"] * len(written(source))
    for name in exercises(lab):
        function = ast.parse(labs.cell(student, name).source).body[-1]
        assert function.name == name
        assert ast.unparse(function.body[-1]) == "raise NotImplementedError()"
        assert ast.parse(labs.cell(student, f"{name}_hidden").source).body == []
    assert [path.name for path in (labs.ROOT / "course" / lab).glob("[!.]*")] == [f"{lab}.ipynb"]


@own_labs
def test_the_source_is_clean(lab):
    cells = solution(lab).cells
    assert len({c.id for c in cells}) == len(cells)
    assert not any(c.get("outputs") or c.get("execution_count") for c in cells)
    assert all(nbgrader(c)["grade_id"] == c.id for c in cells if nbgrader(c))
    assert not any("explore" in c.metadata.get("tags", []) for c in cells if nbgrader(c))


@own_labs
def test_twenty_points_of_which_at_least_fourteen_are_automatic(lab):
    notebook = solution(lab)
    assert sum(nbgrader(c).get("points", 0) for c in notebook.cells) == 20
    assert sum(nbgrader(c)["points"] for c in written(notebook)) <= 6
    assert len(written(notebook)) in (2, 3)
    for answer in written(notebook):
        assert "Model answer" in answer.source and "Mark scheme" in answer.source


@own_labs
def test_each_exercise_has_a_statement_two_hints_and_three_cells(lab):
    cells = solution(lab).cells
    ids = [c.id for c in cells]
    for name in exercises(lab):
        i = ids.index(name)
        assert ids[i + 1 : i + 3] == [f"{name}_check", f"{name}_hidden"]
        statement = cells[i - 1].source.rpartition("### Exercise")[2]
        points = nbgrader(cells[i + 1])["points"] + nbgrader(cells[i + 2])["points"]
        assert f"({points:g} point" in statement
        assert statement.count("<details>") == 2
        assert f"`{name}({ast.unparse(ast.parse(cells[i].source).body[-1].args)})`" in statement


@own_labs
def test_the_first_code_cell_holds_the_imports(lab):
    first, *rest = (c for c in solution(lab).cells if c.cell_type == "code")
    assert first.id == "setup"
    for c in rest:
        assert nbgrader(c).get("grade") or not re.search(r"^\s*(import|from) ", c.source, re.M)


@own_labs
def test_the_lab_fits_two_hours_and_has_its_closing_sections(lab):
    text = "\n".join(c.source for c in released(lab).cells if c.cell_type == "markdown")
    assert sum(map(int, re.findall(r"^\*(\d+) minutes", text, re.M))) in range(100, 121)
    assert re.findall("^## (Recap|Challenge|Hand in|Sources)", text, re.M) == [
        "Recap",
        "Challenge",
        "Hand in",
        "Sources",
    ]
