"""Work out from their paths whose files these are."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from rarelab.classroom.collect.entries import Entry

_MOODLE = re.compile(r"(?P<name>.*?)_(?P<number>\d+)_assignsubmission_.*")
_CANVAS = re.compile(
    r"(?:(?:LATE_)?anon_(?P<anonymous>[A-Za-z0-9]+)|(?P<name>[^\W_]\w*?)(?:_LATE)?_(?P<number>\d+))"
    r"_(?:(?P<attachment>\d+)_.+|text\.html|link\.html)"
)
_COPY = re.compile(r"(\s*\(\d+\)|[- ]+cop(y|ie) ?\d*)+$", re.IGNORECASE)
_NOBODY = re.compile(
    r"([\W\d_]|tp|lab|v|version|final|draft|old|new|cop(y|ie)|untitled|notebook|rendu|work|my"
    r"|solutions?|submission|answers?|homework|backup)*",
    re.IGNORECASE,
)
_HANDED_IN = (".ipynb", ".pdf", ".html", ".docx", ".odt", ".zip", ".rar", ".7z", ".gz", ".tar")


@dataclass(frozen=True)
class Owner:
    """`number` is Moodle's participant id, which holds for one assignment, or Canvas's user id."""

    system: Literal["moodle", "canvas", "folder", "file"]
    name: str
    number: str = ""


@dataclass
class Batch:
    """The files of each owner, and those that are nobody's."""

    files: dict[Owner, list[Entry]] = field(default_factory=lambda: defaultdict(list))
    strays: list[Entry] = field(default_factory=list)


def sort_out(entries: list[Entry], labs: Collection[str]) -> Batch:
    entries = _unwrapped(entries, labs)
    batch, on_canvas = Batch(), _is_canvas({entry.parts[0] for entry in entries})
    loose, wrappers = [], set[str]()
    for entry in entries:
        if found := _from_lms(entry.parts, on_canvas):
            batch.files[found[0]].append(entry)
            wrappers.update(entry.parts[: found[1]][:1])
        else:
            loose.append(entry)
    files = [e for e in loose if len(e.parts) == 1 and not e.is_folder]
    names = _names_of_files([e for e in files if _is_hand_in(e)], labs)
    for entry in loose:
        if entry.parts[0] in wrappers or (entry.parts[0].startswith(".") and entry not in names):
            batch.strays += [entry] * (not entry.is_folder)
        elif entry in names:
            batch.files[Owner("file", names[entry])].append(entry)
        elif entry in files:
            batch.strays.append(entry)
        else:
            is_zip = entry.parts[0].lower().endswith(".zip")
            name = _bare(entry.parts[0][:-4], labs) if is_zip else entry.parts[0]
            batch.files[Owner("folder", name or entry.parts[0][:-4])].append(entry)
    return batch


def attachment(parts: Sequence[str]) -> int:
    """Canvas numbers uploads in the order that they came."""
    found = next(filter(None, map(_CANVAS.fullmatch, parts)), None)
    return int(found["attachment"] or 0) if found else 0


def is_notebook(entry: Entry) -> bool:
    return not entry.is_folder and (
        entry.name.lower().endswith(".ipynb") or entry.starts_with(b"{")
    )


def without_copy_mark(name: str) -> str:
    return _COPY.sub("", name)


def _from_lms(parts: tuple[str, ...], on_canvas: bool) -> tuple[Owner, int] | None:
    """The owner, and how deep in the path it is named."""
    if on_canvas and (found := _CANVAS.fullmatch(parts[0])):
        if found["anonymous"]:
            return Owner("canvas", f"anon_{found['anonymous']}", f"anon_{found['anonymous']}"), 0
        return Owner("canvas", found["name"], found["number"]), 0
    for depth, part in enumerate(parts):
        if found := _MOODLE.fullmatch(part):
            return Owner("moodle", found["name"].strip(), found["number"]), depth
    return None


def _is_canvas(names: Collection[str]) -> bool:
    """Not if "ann_2026_01_x" and "bob_2026_01_x", or "tp_1_2_ann" and "tp_1_2_bob", are there."""
    found = [match for match in map(_CANVAS.fullmatch, names) if match]
    users = Counter(number for number, _ in {(m["number"], m["name"]) for m in found} if number)
    uploads = {(m["number"], m["attachment"], m["anonymous"]) for m in found}
    is_likely = 2 * len(found) >= len(names) and 2 * len(uploads) > len(found)
    return is_likely and max(users.values(), default=1) == 1


def _unwrapped(entries: list[Entry], labs: Collection[str]) -> list[Entry]:
    """Step into a folder or zip that wraps the whole class."""
    while True:
        tops = {e.parts[0] for e in entries if len(e.parts) > 1 or _is_hand_in(e)}
        if "submitted" in tops and any(e.parts == ("nbgrader_config.py",) for e in entries):
            tops = {"submitted"}
            entries = [entry for entry in entries if entry.parts[0] == "submitted"]
        inner = [replace(e, parts=e.parts[1:]) for e in entries if len(e.parts) > 1]
        if len(tops) != 1 or not inner or _MOODLE.fullmatch(top := tops.pop()):
            return entries
        if _CANVAS.fullmatch(top) or not (top == "submitted" or _is_a_class(inner, labs)):
            return entries
        entries = inner


def _is_a_class(entries: list[Entry], labs: Collection[str]) -> bool:
    """As against one student's folder."""
    tops = {entry.parts[0] for entry in entries if is_notebook(entry)}
    if any(_MOODLE.fullmatch(top) or _CANVAS.fullmatch(top) for top in tops):
        return True
    if len(tops) == 1 and all(len(entry.parts) > 1 for entry in entries if is_notebook(entry)):
        inner = [replace(e, parts=e.parts[1:]) for e in entries if len(e.parts) > 1]
        return tops == {"submitted"} or _is_a_class(inner, labs)
    names = {_bare(without_copy_mark(top.removesuffix(".ipynb")), labs) for top in tops}
    return sum(not _NOBODY.fullmatch(name) or name.isdigit() for name in names) > max(
        1, len(names) // 2
    )


def _is_hand_in(entry: Entry) -> bool:
    return not entry.is_folder and (entry.name.lower().endswith(_HANDED_IN) or is_notebook(entry))


def _names_of_files(files: list[Entry], labs: Collection[str]) -> dict[Entry, str]:
    """Each notebook is one student: "martin" and "martin (1)" may well be two people."""
    stems = {e: re.sub(r"(\.ipynb)?(\.\w{1,5})?$", "", e.name, count=1) or e.name for e in files}
    stems |= {e: e.name.rpartition(".ipynb")[0] for e in files if ".ipynb" in e.name[1:]}
    bare = {stem: _bare(stem, labs) for stem in stems.values()}
    counts = Counter(bare.values())
    return {
        entry: bare[stem] if counts[bare[stem]] == 1 and without_copy_mark(bare[stem]) else stem
        for entry, stem in stems.items()
    }


def _bare(stem: str, labs: Collection[str]) -> str:
    """ "alice" for "tp01_inversion-alice", so that she is one student in every lab."""
    for lab in labs:
        for spelling in (lab, lab.partition("_")[0]):
            pattern = rf"(^|[ _.-]+){re.escape(spelling)}($|[ _.-]+)"
            stem = re.sub(pattern, "_", stem, flags=re.IGNORECASE).strip(" _-")
    return stem
