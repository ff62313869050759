"""A student's own copy of the course, and JupyterLab opened on it."""

import os
import sysconfig
from collections.abc import Sequence
from pathlib import Path

from rarelab.classroom import ClassroomError, files
from rarelab.classroom.notebooks import released_course


def copy_course(folder: Path) -> tuple[int, int]:
    """Add the files that `folder` lacks, and touch no other. Return how many of each."""
    added = kept = 0
    for relative, content in files.files_in(released_course()).items():
        target = folder / relative
        if os.path.lexists(target):
            kept += 1
            continue
        try:
            files.write(target, content)  # half a file would be kept for ever
        except OSError as error:
            reason = (
                "a file is in the way" if isinstance(error, FileExistsError) else error.strerror
            )
            raise ClassroomError(f"Cannot write the course in {folder}: {reason}.") from None
        added += 1
    return added, kept


def open_jupyterlab(folder: Path, page: str, jupyter_args: Sequence[str]) -> None:
    """Serve `folder` until the user stops it, and open a browser on the URL path `page`."""
    from jupyterlab.labapp import LabApp

    os.chdir(folder)
    # So that JupyterLab's terminals find `rarelab`, and nbgrader its `alembic`.
    os.environ["PATH"] = sysconfig.get_path("scripts") + os.pathsep + os.environ.get("PATH", "")
    options = [f"--LabApp.default_url={page}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:  # as in most containers
        options.append("--allow-root")
    given = {argument.partition("=")[0] for argument in jupyter_args}
    options = [option for option in options if option.partition("=")[0] not in given]
    LabApp.launch_instance([*options, *jupyter_args])
