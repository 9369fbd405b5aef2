# Each target creates the environment in .venv if it is missing.
PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
ENV := $(VENV)/.installed

export PATH := $(BIN):$(PATH)
export OPENBLAS_NUM_THREADS ?= 1

.PHONY: help book notebooks lab edit test test-all lint lint-js refresh slides pdf course mark exam site bench references clean
.NOTPARALLEL:

help: ## list the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / {printf "make %-11s %s\n", $$1, $$2}' Makefile

$(ENV): requirements.txt pyproject.toml
	@$(PYTHON) book/_tools/install.py "$(VENV)"

book: $(ENV) ## build the website: _build/html/index.html
	"$(BIN)/jupyter-book" build --warningiserror --keep-going .

notebooks: $(ENV) ## write the students' notebooks to notebooks/, keeping edited ones
	"$(BIN)/python" book/_tools/student_notebooks.py

lab: notebooks ## open the students' notebooks in JupyterLab
	"$(BIN)/jupyter" labextension disable jupyterlab-myst
	"$(BIN)/jupyter" lab --notebook-dir=. $(ARGS) notebooks/index.ipynb

edit: $(ENV) ## open the book's sources in JupyterLab, as an author
	"$(BIN)/jupyter" labextension enable jupyterlab-myst
	"$(BIN)/jupyter" lab --notebook-dir=. $(ARGS) book/index.ipynb

test: $(ENV) ## run the tests, the doctests and every notebook
	"$(BIN)/pytest" --doctest-modules --nbval --numprocesses=auto --maxprocesses=4 --dist=loadfile --no-loadscope-reorder $(ARGS)

test-all: ## add the slow tests: website, JupyterLab, slides, PDF, installation
	$(MAKE) test ARGS="--slow $(ARGS)"

lint: $(ENV) ## check style and types
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	"$(BIN)/mypy"
	"$(BIN)/lint-imports" --no-cache

lint-js: ## check the JavaScript's style and types; needs Node.js
	.ci/js/check

refresh: $(ENV) ## store new outputs in all notebooks, or in NOTEBOOKS=...
	"$(BIN)/python" book/_tools/refresh.py $(NOTEBOOKS)

slides: book ## build the slides: _build/slides/index.html
	"$(BIN)/python" book/_tools/slides.py

pdf: $(ENV) ## build _build/downloads/book.pdf; SOLUTIONS=none leaves solutions out
	"$(BIN)/python" book/_tools/pdf.py $(if $(SOLUTIONS),--solutions $(SOLUTIONS))

course: $(ENV) ## write the students' assignments to course/
	"$(BIN)/python" book/_tools/course.py

mark: $(ENV) ## mark ASSIGNMENT=... from ARCHIVE=..., and fill in WORKSHEET=...
	$(if $(and $(ASSIGNMENT),$(ARCHIVE)),,$(error give ASSIGNMENT=1-differences ARCHIVE=FILE.zip))
	@"$(BIN)/python" book/_tools/mark.py "$$ASSIGNMENT" "$$ARCHIVE" \
		$(if $(COURSE),--course "$$COURSE") $(if $(WORKSHEET),--worksheet "$$WORKSHEET") \
		$(if $(COLUMN),--column "$$COLUMN") $(if $(LIMIT),--seconds "$$LIMIT")

exam: $(ENV) ## write an exam and its marking scheme to course/exams/, from SEED=...
	@"$(BIN)/python" book/_tools/exam.py -- "$$SEED"

site: book slides pdf course ## gather all four for publishing: _build/site/
	"$(BIN)/python" book/_tools/publish.py

bench: $(ENV) ## install other solvers and compare with them
	"$(BIN)/python" -m pip install --quiet -c requirements.txt -e ".[bench]"
	"$(BIN)/python" benchmarks/run.py $(ARGS)

references: $(ENV) ## recompute the two fine reference solutions
	"$(BIN)/python" -m vhe_lite.paper.regenerate

clean: ## remove all that was built, and the cache of executed notebooks
	rm -rf _build
