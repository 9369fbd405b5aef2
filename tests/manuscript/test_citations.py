"""Stars, citations and the map, in a book of a few lines."""

import pytest
from manuscript.citations import MAIN_THEOREM, TOOLS, Citations
from manuscript.main_proof import hypothesis_table, steps
from manuscript.myst import parse
from manuscript.numbering import Page
from manuscript.reading import duration, words
from manuscript.stars import mark_stars


def result(label, *cited, says="True."):
    references = " ".join(f"{{prf:ref}}`{other}`" for other in cited)
    statement = f":::{{prf:lemma}}\n:label: {label}\n{says}\n:::\n\n"
    return statement + f":::{{prf:proof}}\nBy {references}.\n:::\n\n"


def starred(text):
    return f"% starred: Aside\n\n{text}\n\n% end starred\n\n"


def page(text, name="book/chapters/01-one"):
    blocks = parse(text)
    mark_stars([blocks])
    return Page(name, "1", [(None, blocks)])


def book(text, tools="", later=""):
    return Citations([page(text), page(later, "later"), page(tools, TOOLS)])


def test_a_starred_section_ends_at_the_next_heading_of_its_level():
    text = (
        "# T\na\n## S\n% starred section\nb\n### U\nc\n## V\nd\n" + starred("e") + "f"
    )
    prose = {b.text: b.starred for b in page(text).blocks() if b.kind == "prose"}
    assert prose == {"a": 0, "b": 1, "c": 1, "d": 0, "e": 1, "f": 0}


@pytest.mark.parametrize(
    "text, complaint",
    [
        ("% starred: A\na", "is missing"),
        ("% starred: A\n## B\n% end starred", "is missing before '## B'"),
        ("% end starred", "ends nothing"),
        ("## A\n% starred section\n" + starred("a"), "nested"),
        (":::{note}\n% starred: A\n:::", "outside any box"),
    ],
)
def test_a_starred_part_without_a_clear_end_is_refused(text, complaint):
    with pytest.raises(ValueError, match=complaint):
        page(text)


def test_an_equation_stands_for_its_statement_and_a_pointer_is_no_use():
    text = result("a", says="$$ x=1 $$ (eq-a)") + "See {prf:ref}`b`.\n\n"
    citations = book(text + result("b", says="By {eq}`eq-a`."))
    assert citations.uses == {"a": [], "b": ["a"]}
    assert citations.used_by("a") == ["b"]


def test_a_proof_may_come_later_or_fill_a_section():
    text = result("a") + result("b") + result("c")
    text += "% proves: a\n:::{prf:proof}\n{prf:ref}`b`\n:::\n"
    text += "## Proof\n% proves: b\n" + result("d") + "### End\n{prf:ref}`d`\n"
    text += "## Next\n{prf:ref}`c`"
    assert book(text).uses == {"a": ["b"], "b": ["d"], "c": [], "d": []}


def test_a_circle_is_named():
    (fault,) = book(result("a", "c") + result("b", "a") + result("c", "b")).faults()
    assert "circle" in fault and "b, which uses a" in fault


@pytest.mark.parametrize(
    "parts, complaint",
    [
        ({"text": starred(result("a"))}, "cites a, off it"),
        ({"tools": starred(result("a"))}, "cites a, off it"),
        ({"later": result("a")}, "cites a, off it"),
        (
            {
                "text": result("a").replace(":::{prf:p", "% starred: P\n:::{prf:p")
                + "% end starred\n"
            },
            "needs a, so star none of it",
        ),
    ],
)
def test_the_road_may_not_lean_on_what_is_off_it(parts, complaint):
    text = parts.get("text", "") + result(MAIN_THEOREM, "a")
    assert complaint in " ".join(book(**parts | {"text": text}).faults())


def test_a_starred_part_may_use_the_road_and_a_tool_may_have_a_starred_proof():
    tool = ":::{prf:lemma}\n:label: a\nTrue.\n:::\n" + starred(
        ":::{prf:proof}\nSo.\n:::"
    )
    text = result(MAIN_THEOREM, "a") + starred(result("b", MAIN_THEOREM))
    assert book(text, tools=tool).faults() == []


def test_the_map_has_what_the_theorem_needs_in_order_and_no_line_hits_a_stranger():
    text = result(MAIN_THEOREM, "a", "c", "d") + result("a") + result("b", "a")
    rows = steps(book(text + result("c", "b") + result("d", "a") + result("unused")))
    drawn = {step.label: [rows[i].label for i in step.sources] for step in rows}
    assert list(drawn.items()) == [
        ("a", []),
        ("b", ["a"]),
        ("c", ["b"]),
        ("d", ["a"]),
        (MAIN_THEOREM, ["c", "d"]),
    ]
    for row, step in enumerate(rows):
        for source in step.sources:
            for passed in rows[source + 1 : row]:
                assert passed.lane != rows[source].lane


def test_the_table_ticks_what_each_statement_names():
    text = "**(HA)** One.\n\n**(HB)** Two.\n\n% fails: (HB)\n\n"
    text += result("a", says="If (HB).") + result(MAIN_THEOREM, "a", says="(HA), (HB).")
    lines = hypothesis_table(book(text)).splitlines()
    cells = [[cell.strip() for cell in line.split("|")[2:-1]] for line in lines]
    assert cells[0] == ["(HA)", "(HB)"]
    assert cells[2:] == [
        ["", "needs"],
        ["needs", "needs"],
        ["", "{ref}`Chapter 1 <without-hb>`"],
    ]


def test_the_reading_time_counts_a_formula_as_a_word_and_leaves_out_exercises():
    text = "Let $a + b$ be\n\n$$ c = d $$\n\n" + starred("one two") + "## Exercises\nx"
    assert [words(page(text), starred=star) for star in (False, True)] == [4, 2]
    times = [duration(count) for count in (1, 1300, 1950)]
    assert times == ["15 minutes", "1 hour", "1½ hours"]
