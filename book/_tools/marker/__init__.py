"""From a learning platform's archive to marks, for ``mark.py``.

``archive`` finds each student's files, and ``batch`` has ``assess`` mark them:
``rebuild`` lays the cells on the ``assignment``, and ``runner`` has a ``worker``
process run them before the ``judge``. ``records`` keeps the result in nbgrader's
gradebook; ``returns`` and ``worksheet`` hand it back.
"""

from pathlib import Path

SECONDS = 60  # for a check
NOTEBOOK_MULTIPLE = 5  # of that, for the whole notebook


class Refusal(Exception):
    """Input that cannot be used. The message tells the lecturer why."""


def released_names(course: Path) -> list[str]:
    paths = course.glob("release/*/*.ipynb")
    return sorted(path.stem for path in paths if path.stem == path.parent.name)
