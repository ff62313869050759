import shutil

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook
from typer.testing import CliRunner

from rarelab.checks import CheckFailed
from rarelab.classroom.selfcheck.outcomes import Outcome
from rarelab.cli import app
from tests import labs

LAB = "tp01_inversion"


@pytest.fixture(autouse=True, scope="module")
def course(tmp_path_factory):
    """The released labs, without what an instructor has added."""
    folder = tmp_path_factory.mktemp("course")
    for lab in labs.LABS:
        (folder / lab).mkdir()
        nbformat.write(labs.released(lab), folder / lab / f"{lab}.ipynb")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("rarelab.classroom.selfcheck.outcomes.released_course", lambda: folder)
        yield folder


def check(path, *options):
    result = CliRunner().invoke(app, ["check", str(path), *options], catch_exceptions=False)
    rows = (line.split(maxsplit=1) for line in result.output.splitlines() if line.startswith("  "))
    return result.exit_code, dict(rows), result.output


def test_a_solved_lab_passes_whatever_its_name_and_encoding(tmp_path):
    path = tmp_path / "mon TP (1).ipynb"
    path.write_text(nbformat.writes(labs.solved(LAB)), encoding="utf-16")
    before = path.read_bytes()
    assert check(path)[:2] == (0, dict.fromkeys(labs.exercises(LAB), "passed"))
    assert path.read_bytes() == before


def test_each_exercise_gets_its_line_even_with_its_check_cell_gone(tmp_path):
    notebook = labs.released(LAB)
    labs.cell(notebook, "exponential").source = labs.answers(LAB, "exponential")[0].source
    labs.cell(notebook, "cauchy").source = "def cauchy(n, rng): return np.tan(rng.random(n) - 0.5)"
    labs.cell(notebook, "laplace_check").source = "pass"
    notebook.cells.remove(labs.cell(notebook, "cauchy_check"))
    nbformat.write(notebook, tmp_path / "lab.ipynb")
    code, rows, output = check(tmp_path / "lab.ipynb")
    assert (code, rows["exponential"], rows["laplace"]) == (1, "passed", "not attempted")
    assert rows["cauchy"].startswith("failed") and "Is pi missing?" in rows["cauchy"]
    assert "still blank: why_one_minus_u" in output


def test_an_error_and_its_cause_read_as_two_sentences():
    failure = CheckFailed("f", "NameError: no 'u'", line="return u", cause="Did you draw it?")
    assert Outcome("f", "failed", str(failure)).gist == "NameError: no 'u'. Did you draw it?"


def test_a_folder_shows_progress_through_the_course(course, tmp_path):
    shutil.copytree(course, tmp_path, dirs_exist_ok=True)
    notebook = labs.solved(LAB, cauchy="def cauchy(n, rng): return rng.random(n)")
    nbformat.write(notebook, tmp_path / LAB / f"{LAB}.ipynb")
    code, rows, output = check(tmp_path)
    assert code == 1 and list(rows) == ["cauchy"]
    here, total = len(labs.exercises(LAB)), sum(len(labs.exercises(lab)) for lab in labs.LABS)
    assert "✓✗".ljust(here, "✓") in output and output.count("not started") == len(labs.LABS) - 1
    assert f"{here - 1} of {total} exercises pass" in output


def test_a_dead_kernel_passes_nothing_after_it(tmp_path):
    notebook = labs.solved(LAB, cauchy="import os\nos._exit(0)")
    nbformat.write(notebook, tmp_path / "lab.ipynb")
    code, rows, _ = check(tmp_path / "lab.ipynb")
    assert (code, rows["exponential"]) == (1, "passed")
    assert "kernel died" in rows["cauchy"] and "kernel died" in rows["poisson"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "Cannot read"),
        ("", "empty"),
        ('{"cells": [', "not a notebook"),
        ("[1, 2]", "not a notebook"),
        (nbformat.writes(new_notebook(cells=[new_code_cell("1")])), "has no checks"),
    ],
    ids=["missing", "empty", "cut short", "other JSON", "not a lab"],
)
def test_a_file_that_is_not_a_lab_is_named(tmp_path, content, message):
    if content is not None:
        (tmp_path / "odd.ipynb").write_text(content)
    code, _, output = check(tmp_path / "odd.ipynb")
    assert code == 1 and message in output and "odd.ipynb" in output
