"""Where each student stands in a lab: our record, joined to the gradebook as it is now."""

from dataclasses import dataclass

from rarelab.classroom.lab import Lab, Question
from rarelab.classroom.store.folder import ClassFolder
from rarelab.classroom.store.gradebook import Book, Marks
from rarelab.classroom.store.records import PENDING, Record
from rarelab.classroom.store.roster import Roster, Student


@dataclass
class Result:
    """`marks` is None unless the status is "graded"."""

    student: Student
    record: Record
    marks: Marks | None

    @property
    def label(self) -> str:
        name, id_ = self.student.name, self.student.id
        return name if name == id_ else f"{name} ({id_})"

    @property
    def score(self) -> float | None:
        return self.marks.total if self.marks else None

    @property
    def is_late(self) -> bool:
        return self.record.late or bool(self.marks and self.marks.is_late)

    @property
    def repairs(self) -> list[str]:
        return self.record.file_repairs + self.record.repairs

    @property
    def attention(self) -> list[str]:
        """What the instructor should look at."""
        record, marks = self.record, self.marks
        notes = [record.reason] * (record.status not in ("graded", "missing"))
        notes += record.file_doubts + record.doubts
        if marks and marks.to_review:
            notes.append(f"Changed since you marked it: {', '.join(marks.to_review)}.")
        if marks and record.answers.keys() <= set(record.blank):
            notes.append("Nothing is answered. Was the notebook saved before it was handed in?")
        return notes

    def points(self, question: Question) -> float | None:
        """None if there is no score, or the question is not yet marked."""
        cells = [part.name for part in question.parts if part.points is not None]
        scores = [self.marks.scores.get(name) for name in cells] if self.marks else [None]
        return None if None in scores else round(sum(score or 0 for score in scores), 6)


def results_of(folder: ClassFolder, lab: Lab, book: Book) -> list[Result]:
    """One for every student of the class, whether or not they handed this lab in."""
    records, results = folder.records(lab.name), []
    for student in sorted(Roster(folder).students.values(), key=lambda s: s.id.casefold()):
        record = records.get(student.id)
        record = record or Record(student.id, "missing", "Nothing was handed in for this lab.")
        marks = book.marks(student.id) if record.status == "graded" else None
        if record.status == "graded" and marks is None:
            record.without_score("pending", PENDING)
        results.append(Result(student, record, marks))
    return results
