"""Watch a run, and report on it. Nothing here changes its result."""
