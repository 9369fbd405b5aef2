"""From a learning platform's archive to marks, for ``mark.py``.

``archive`` finds each student's files, ``rebuild`` lays them on the ``assignment``,
and ``runner`` has a ``worker`` process run them before the ``judge``. ``records``
keeps the result in nbgrader's gradebook; ``returns`` and ``worksheet`` hand it back.
"""


class Refusal(Exception):
    """Input that cannot be used. The message tells the lecturer why."""
