"""A class folder in format 1 must stay usable.

format1.json is such a folder, file by file, with its gradebook as SQL. Never make it again: a
change of format gets a new number, a migration, and a fixture of its own.
"""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from rarelab.classroom.reports.writing import refresh
from rarelab.classroom.store.folder import ClassFolder
from tests.classroom import tiny
from tests.classroom.tiny import LAB, WRONG, Work, moodle

FILES = json.loads(Path(__file__).with_name("format1.json").read_text(encoding="utf-8"))


@pytest.fixture
def root(tmp_path):
    root = tiny.folder(tmp_path / "class", {name: text.encode() for name, text in FILES.items()})
    with closing(sqlite3.connect(root / "gradebook.db")) as database:
        database.executescript(FILES["gradebook.sql"])
    return root


def test_it_is_read_without_the_clone(root):
    folder = ClassFolder.existing(root)
    results = refresh(folder, folder.lab("tp90"))
    assert [(r.student.id, r.record.status, r.score) for r in results] == [
        ("al-bee", "unreadable", None),
        ("zoe-roy", "graded", 5.5),
    ]
    assert "Did you square it?" in tiny.page(root, "zoe-roy")


def test_it_is_graded_again_with_its_ids_marks_and_parked_marks(root, grade, tmp_path):
    grade(tiny.archive(tmp_path / "in.zip", {moodle("Al Bee", 2): Work(double=WRONG)}))
    assert {name: row["score"] for name, row in tiny.table(root).items()} == {
        "al-bee": "6",
        "zoe-roy": "5.5",
    }
    assert "Nearly." in tiny.page(root, "zoe-roy")


def test_a_new_class_is_laid_out_in_the_same_way(grade, tmp_path):
    root = grade(tiny.archive(tmp_path / "in.zip", {moodle("Zoé Roy", 1): Work()})).folder.root
    for name in FILES:
        if not any(word in name for word in ("al-bee", "originals/", ".sql")):
            assert (root / name).is_file()
    for name in ["rarelab.json", "records/students.json"]:
        new, old = json.loads((root / name).read_bytes()), json.loads(FILES[name])
        assert new == old or new[0] in old
    record = f"records/{LAB}/students/zoe-roy.json"
    assert json.loads((root / record).read_bytes()).keys() >= json.loads(FILES[record]).keys()
