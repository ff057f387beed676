"""A new study, copied from one of those that are shipped."""

import re
import shutil
from pathlib import Path

from reporter.errors import InputError, suggest
from reporter.messages import _
from reporter.publish.output import require_empty, unwritable
from reporter.resources import shipped_folder
from reporter.study.files import STUDY_FILE
from reporter.study.schema import PRINTED_FIGURES

USUAL_EXAMPLE = "dos-censos"

# What makes a study the regeneration of one publication, and would be false of a new one.
_OF_THE_ORIGINAL = re.compile(r"^based_on = .*\n|^# -+ The audit.*(?s:.*)", re.MULTILINE)


def examples() -> list[str]:
    return sorted(file.parent.name for file in shipped_folder("inputs").glob(f"*/{STUDY_FILE}"))


def start_study(folder: Path, like: str) -> Path:
    """Copy an example, or the only one whose name begins so, into a new or empty folder."""
    matching = [name for name in examples() if name.startswith(like)]
    if len(matching) != 1:
        raise InputError(
            None, _('there is no example "{name}".', name=like), suggest(like, examples())
        )
    example = shipped_folder("inputs") / matching[0]
    try:
        require_empty(folder)
        shutil.copytree(
            example,
            folder,
            ignore=shutil.ignore_patterns(PRINTED_FIGURES, STUDY_FILE, "__pycache__"),
            copy_function=shutil.copyfile,
            dirs_exist_ok=True,
        )
        text = _OF_THE_ORIGINAL.sub("", (example / STUDY_FILE).read_text(encoding="utf-8"))
        (folder / STUDY_FILE).write_text(text, encoding="utf-8")
    except OSError as error:
        raise unwritable(folder, error) from None
    return folder / STUDY_FILE
