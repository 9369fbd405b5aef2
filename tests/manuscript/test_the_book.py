"""What the book's own sources must satisfy."""

import pytest
from manuscript.citations import MAIN_THEOREM, RESULTS, Citations, cited
from manuscript.hypotheses import FAILS, slug
from manuscript.main_proof import marked_map, steps
from manuscript.numbering import read_pages

BOOK = Citations(read_pages())
EXERCISES = [
    pytest.param(page, block, id=block.label)
    for page in BOOK.pages.values()
    for block in page.top_blocks()
    if block.kind == "exercise"
]


def test_the_road_is_sound_and_every_reference_has_a_target():
    assert BOOK.faults() == []
    for page in BOOK.pages.values():
        labels = {label for block in page.blocks() for label in cited(block)}
        assert labels <= set(BOOK.labelled), page.name
        assert not any("**Optional" in block.text for block in page.blocks())


def test_the_main_proof_runs_through_chapters_4_to_9_and_proves_each_step():
    rows = steps(BOOK)
    assert {step.page.number for step in rows} == set("456789")
    assert rows[-1].label == MAIN_THEOREM
    for step in rows:
        assert BOOK.statements[step.label].proof, step.label
        assert 0 < len(step.title) <= 23 and "$" not in step.title, step.label
    assert BOOK.statements[MAIN_THEOREM].block.kind in RESULTS


@pytest.mark.parametrize(
    "label",
    [
        "thm-conservative-error",
        "conj-between-all",
        "thm-between-entropy",
        "cor-line-angle",
    ],
)
def test_a_late_result_is_on_a_map_of_its_page_without_the_road(label):
    page = BOOK.statements[label].page
    marks = [block.text for block in page.blocks() if block.kind == "mark"]
    rows = [step for mark in marks for step in marked_map(BOOK, mark)]
    assert [step.label for step in rows].count(label) == 1
    assert not {step.page.name for step in rows} & {p.name for p in BOOK.road()}


@pytest.mark.parametrize("label", ["thm-no-such", "lem-harten"])
def test_a_map_needs_a_result_beyond_the_road(label):
    with pytest.raises(ValueError, match="beyond the main road"):
        marked_map(BOOK, f"map: {label}")


def test_each_hypothesis_of_the_theorem_has_one_experiment_without_it():
    marks = [
        b.text for p in BOOK.pages.values() for b in p.blocks() if b.kind == "mark"
    ]
    dropped = [slug(found[1]) for mark in marks if (found := FAILS.fullmatch(mark))]
    assumed = map(slug, BOOK.hypotheses_of(MAIN_THEOREM))
    assert sorted(dropped) == sorted(assumed) == ["cfl", "hb", "hw"]


@pytest.mark.parametrize("page, exercise", EXERCISES)
def test_an_exercise_has_a_folded_hint(page, exercise):
    blocks = page.top_blocks()
    hint = blocks[blocks.index(exercise) + 1]
    assert hint.has_class("hint") and hint.has_class("dropdown") and hint.children


@pytest.mark.parametrize("page, exercise", EXERCISES)
def test_a_check_rejects_the_starter_and_accepts_the_solution(page, exercise):
    """These are stored outputs, which nbval compares with a fresh run."""
    verdicts = [
        (cell.metadata.tags, cell.outputs[-1].text.splitlines()[-1].split(":")[0])
        for cell, _ in page.cells
        if cell.cell_type == "code" and f'"{exercise.label}"' in cell.source
    ]
    expected = [(["starter"], "Not yet"), (["solution"], "Right.")]
    assert verdicts == (expected if "keyboard" in exercise.text else [])
