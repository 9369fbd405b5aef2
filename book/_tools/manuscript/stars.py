"""Find the starred parts of a page: those that are off the main road."""

from .myst import Block

SECTION, PASSAGE, END = "starred section", "starred:", "end starred"


def mark_stars(cells: list[list[Block]]) -> None:
    """Set ``starred`` on each block in a starred part, and give a section its END."""
    heading = Block("heading", "# ")
    level: int | None = None  # that of the open section, or 0 for an open passage
    for blocks in cells:
        for block in list(blocks):
            mark = block.text if block.kind == "mark" else ""
            if block.kind == "heading":
                if level == 0:
                    raise ValueError(f"'% {END}' is missing before {block.text!r}")
                if level and block.level <= level:
                    blocks.insert(blocks.index(block), Block("mark", END))
                    level = None
                heading = block
            elif mark == SECTION or mark.startswith(PASSAGE):
                if level is not None:
                    raise ValueError(f"stars are nested under {heading.text!r}")
                level = heading.level if mark == SECTION else 0
                heading.starred |= mark == SECTION
            elif mark == END:
                if level != 0:
                    raise ValueError(f"'% {END}' ends nothing under {heading.text!r}")
                level = None
            for part in block.walk():
                part.starred = level is not None
                if part is not block and part.kind == "mark":
                    raise ValueError(f"'% {part.text}' must stand outside any box")
    if level == 0:
        raise ValueError(f"'% {END}' is missing under {heading.text!r}")
    if level:
        cells[-1].append(Block("mark", END))
