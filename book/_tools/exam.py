"""Write a two-hour exam on the main road, and its marking scheme, as PDFs.

The same seed gives the same exam, to anyone: choose a phrase that nobody can guess.
"""

import argparse
import hashlib
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import sympy
from exam_questions import Question, questions
from pages import ROOT

PREAMBLE = r"""\documentclass[11pt,a4paper]{article}
\usepackage[margin=24mm]{geometry}
\usepackage{amsmath}
\renewcommand{\labelenumi}{(\alph{enumi})}
\newcommand{\worth}[1]{\unskip\hspace*{1em plus 1fill}\mbox{[#1 marks]}}
\relpenalty=10000 \binoppenalty=10000
\raggedright
\begin{document}
"""
RUBRIC = r"""Two hours. Answer all questions, and show your reasoning. No books or
calculators. Grids are periodic, and their nodes are numbered from $0$. We write
$\Delta_+a_j=a_{j+1}-a_j$, $\Delta_-a_j=a_j-a_{j-1}$, $D_\pm=\Delta_\pm/\Delta x$,
$\lambda=\Delta t/\Delta x^2$, $w^{n+\theta}=\theta w^{n+1}+(1-\theta)w^n$,
$\|a\|_1=\Delta x\sum_j|a_j|$ and $|a|_{BV}=\sum_j|\Delta_+a_j|$."""
ADVICE = """Not for students. A bold number gives the marks for the step before it.
Accept any other correct argument, and charge for a slip only once."""


def as_tex(fact: object) -> str:
    if isinstance(fact, list):
        return r"\bigl(" + r",\ ".join(map(as_tex, fact)) + r"\bigr)"
    return fact if isinstance(fact, str) else sympy.latex(fact, ln_notation=True)


def question_tex(number: int, question: Question, with_answers: bool) -> str:
    lines = [rf"\subsection*{{{number}. {question.title}}}", question.setting]
    lines.append(r"\begin{enumerate}")
    for marks, task, answer in question.parts:
        lines.append(rf"\item {task} \worth{{{marks}}}")
        if with_answers:
            steps = re.sub(r"\s+\[(\d)\]", r"~\\textbf{[\1]}", answer)
            lines.append(rf"\par\emph{{Answer.}} {steps}")
    lines.append(r"\end{enumerate}")
    text = re.sub(
        r"@([A-Za-z]+)",
        lambda match: as_tex(question.facts[match[1]]) + "{}",
        "\n".join(lines),
    )
    return rf"\par\bigskip\parbox{{\textwidth}}{{\raggedright {text}}}"


def paper_code(seed: str) -> str:
    """Return what matches an exam to its scheme, without showing the seed."""
    return hashlib.sha256(seed.encode()).hexdigest()[:6]


def document(seed: str, with_answers: bool) -> str:
    drawn = questions(seed)
    total = sum(part.marks for question in drawn for part in question.parts)
    title = "marking scheme" if with_answers else "exam"
    return "\n".join(
        [
            rf"{PREAMBLE}\section*{{The Variational Heat Equation: {title}}}",
            rf"Paper \texttt{{{paper_code(seed)}}}. {total} marks.\par\medskip",
            ADVICE if with_answers else RUBRIC,
            *(question_tex(i, q, with_answers) for i, q in enumerate(drawn, 1)),
            r"\end{document}",
        ]
    )


def typeset(source: str, target: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "paper.tex").write_text(source, "utf-8")
        command = ["xelatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex"]
        result = subprocess.run(command, cwd=scratch, capture_output=True)
        if result.returncode:
            log = result.stdout.decode(errors="replace")
            sys.exit(f"{log[-1000:]}\nNo PDF was made: TeX failed.")
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(Path(scratch, "paper.pdf"), target)


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seed", help="any text")
    parser.add_argument(
        "--out",
        type=Path,
        default=ROOT / "course" / "exams",
        help="the folder (default: %(default)s, which Git ignores)",
    )
    options = parser.parse_args(arguments)
    if not (seed := options.seed.strip()):
        parser.error('give a seed, as in: make exam SEED="words that only you know"')
    if not shutil.which("xelatex"):
        sys.exit("The exam needs xelatex: install texlive-xetex, TeX Live or MacTeX.")
    for name, with_answers in (("exam", False), ("marking-scheme", True)):
        target = options.out / f"{name}-{paper_code(seed)}.pdf"
        try:
            typeset(document(seed, with_answers), target)
        except OSError as error:
            sys.exit(f"No PDF was made: {error}")
        print(f"Wrote {target}")


if __name__ == "__main__":
    main()
