"""Pick one student's notebook for a lab from among their files, by content."""

import json
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice

from rarelab.classroom import code
from rarelab.classroom.collect.entries import Entry, Refused, TooLarge
from rarelab.classroom.collect.owners import attachment, is_notebook
from rarelab.classroom.files import digest
from rarelab.classroom.lab import Lab
from rarelab.classroom.repair.cells import Cell, read_cells
from rarelab.classroom.repair.matching import likeness, plain
from rarelab.classroom.store.records import Status

NOTEBOOK_BYTES = 50 * 10**6
_MODULE_BYTES, _MOST_NOTEBOOKS = 10**6, 60
_FROM_NBGRADER = ("timestamp.txt", "submission_secret.txt")


@dataclass
class HandIn:
    """A notebook to grade if `status` is "pending", and otherwise the `reason` why not.

    `extras` are the modules beside it that it imports, and the files that nbgrader adds.
    `other_lab` names the lab of the course that was handed in by mistake, if one was.
    """

    status: Status
    reason: str = ""
    path: str = ""
    data: bytes = b""
    extras: dict[str, bytes] = field(default_factory=dict)
    repairs: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    other_lab: str = ""


@dataclass
class _Look:
    """What one file turned out to be."""

    entry: Entry
    status: Status
    reason: str = ""
    work: str = ""  # a digest of what the student wrote, or "" for an untouched lab
    other_lab: str = ""

    @property
    def path(self) -> str:
        return "/".join(self.entry.parts)

    @property
    def order(self) -> tuple[int, float, int]:
        copy = re.findall(r"(?:\(|copy|[a-z]-)(\d{1,2})\)?\.\w+$", self.entry.name.lower())
        return attachment(self.entry.parts), self.entry.time, int(copy[0]) if copy else 0


class Chooser:
    """Knows every lab of the course, to tell this one from the others."""

    def __init__(self, lab: Lab, others: Mapping[str, list[Cell]]) -> None:
        self._lab, self._others = lab.name, others
        self._released = read_cells(json.dumps(lab.released).encode())
        self._texts = {plain(cell.source) for cell in self._released}

    def choose(self, entries: list[Entry]) -> HandIn:
        files = [entry for entry in entries if not entry.is_folder]
        candidates = [entry for entry in files if entry.problem or is_notebook(entry)]
        candidates.sort(key=lambda entry: self._lab not in "/".join(entry.parts))
        looks = sorted(map(self._look_at, candidates[:_MOST_NOTEBOOKS]), key=lambda x: x.order)
        usable = [look for look in looks if look.status == "pending"]
        # In nbgrader's layout, what lies in the folder of another lab was not meant for this one.
        faults = [x for x in looks if x.status != "pending" and not self._is_elsewhere(x.entry)]
        faults = [x for x in faults if x.status != "no notebook"]
        if not usable:
            return self._nothing(faults, [e for e in files if not self._is_elsewhere(e)], files)
        worked = [look for look in usable if look.work]
        chosen = (worked or usable)[-1]
        data = chosen.entry.read(NOTEBOOK_BYTES)
        hand_in = HandIn("pending", "", chosen.path, data, _extras(chosen.entry, data, files))
        # A file that lies in no folder has to be named after its student.
        ending = f"{self._lab}.ipynb" if len(chosen.entry.parts) > 1 else ".ipynb"
        if not chosen.entry.name.endswith(ending):
            hand_in.repairs.append(f"{chosen.entry.name} was recognised by its content.")
        if encoding := _odd_encoding(data):
            hand_in.repairs.append(f"The file was read as {encoding}.")
        if rivals := [look.path for look in worked if look.work != chosen.work]:
            hand_in.doubts.append(
                f"Different versions were handed in. The latest, {chosen.path}, was graded, "
                f"and not {', '.join(rivals)}."
            )
        elif len(usable) > 1:
            hand_in.repairs.append(f"Of {len(usable)} copies of the lab, {chosen.path} was graded.")
        if len(candidates) > _MOST_NOTEBOOKS:
            hand_in.doubts.append(f"Only {_MOST_NOTEBOOKS} of {len(candidates)} files were read.")
        hand_in.doubts += [
            f"Another file was left aside. {look.reason}"
            for look in faults
            if look.status != "wrong lab"
        ]
        return hand_in

    def _nothing(self, faults: list[_Look], here: list[Entry], files: list[Entry]) -> HandIn:
        if faults:
            worst = max(reversed(faults), key=lambda look: look.status != "wrong lab")
            hand_in = HandIn(worst.status, worst.reason, worst.path, other_lab=worst.other_lab)
            with suppress(Refused):
                if worst.status != "too large":
                    hand_in.data = worst.entry.read(NOTEBOOK_BYTES)
            return hand_in
        if files and not here:
            return HandIn("missing", "Nothing was handed in for this lab.")
        names = ", ".join(islice((entry.name for entry in here), 5))
        return HandIn(
            "no notebook", f"No notebook was handed in, only: {names or 'an empty folder'}."
        )

    def _is_elsewhere(self, entry: Entry) -> bool:
        return len(entry.parts) > 2 and entry.parts[1] in self._others

    def _look_at(self, entry: Entry) -> _Look:
        try:
            if entry.size > NOTEBOOK_BYTES and not entry.problem:
                limit = NOTEBOOK_BYTES / 1e6
                raise TooLarge(f"it is {entry.size / 1e6:,.1f} MB, and the limit is {limit:g} MB")
            data = entry.read(NOTEBOOK_BYTES)
            cells = read_cells(data)
        except TooLarge as error:
            return _Look(entry, "too large", f"{entry.name} was refused: {error}.")
        except ValueError as error:
            if "no cells" in str(error) and not entry.name.endswith(".ipynb"):
                return _Look(entry, "no notebook")
            return _Look(entry, "unreadable", f"{entry.name} is not a readable notebook: {error}.")
        ours = likeness(cells, self._released)
        theirs = {name: likeness(cells, lab) for name, lab in self._others.items()}
        closest = max(theirs, key=theirs.__getitem__, default="")
        if theirs.get(closest, 0) > ours:
            return _Look(
                entry,
                "wrong lab",
                f"{entry.name} is {closest}, not {self._lab}.",
                other_lab=closest,
            )
        if 2 * ours <= sum(bool(cell.grade_id) for cell in cells):
            return _Look(entry, "wrong lab", f"{entry.name} is a notebook, but not {self._lab}.")
        work = [text for cell in cells if (text := plain(cell.source)) not in self._texts]
        return _Look(entry, "pending", work=digest(repr(work)) if work else "")


def _extras(notebook: Entry, data: bytes, files: list[Entry]) -> dict[str, bytes]:
    beside = [e for e in files if e.parts[:-1] == notebook.parts[:-1] and e.size < _MODULE_BYTES]
    wanted, extras = set(_FROM_NBGRADER), {}
    if any(entry.name.endswith(".py") for entry in beside):
        imported = {name for cell in read_cells(data) for name in code.imports(cell.source)}
        wanted |= {f"{name}.py" for name in imported - {"rarelab", "numpy", "scipy"}}
    for entry in beside:
        with suppress(Refused):
            if entry.name in wanted:
                extras[entry.name] = entry.read(_MODULE_BYTES)
    return extras


def _odd_encoding(data: bytes) -> str:
    encoding = json.detect_encoding(data)
    if encoding != "utf-8":
        return encoding.upper().replace("-SIG", " with a byte-order mark")
    try:
        data.decode()
    except UnicodeDecodeError:
        return "Windows-1252"
    return ""
