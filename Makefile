PYTHON ?= python3
BIN := .venv/bin

# The extras that the checks need.
CHECKING := test lint site browser marks

COURSE = $(if $(EDITION),--edition "$(EDITION)")
YES_OR_NO = $(if $(filter-out yes no,$(SOLUTIONS)),$(error SOLUTIONS must be yes or no))
BOOK = $(if $(filter no,$(SOLUTIONS)),--no-solutions) $(YES_OR_NO)

# Each worker has one core, so numpy's own threads would only compete.
PYTEST = OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest \
	--nbval --nbval-current-env -n auto --dist loadgroup --no-loadscope-reorder
EVERY_CASE := -m "" --hypothesis-profile full
# The suites that plain pytest leaves out. The longest come first, so that no core ends up idle.
OUTER := tests/browser tests/install tests/releases

.DEFAULT_GOAL := help
.PHONY: $(shell sed -n 's/^\([a-z-]*\):.*/\1/p' Makefile)
.PRECIOUS: .venv/has-%

# Their kernels must find `lib` even if the clone has moved since it was installed.
notebooks verdict test test-all site pdf edition homework marks exam bench: export PYTHONPATH := $(CURDIR)

help: ## List these targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / {printf "  make %-14s %s\n", $$1, $$2}' Makefile

lab: .venv/has-course ## Open your own copy, in my-course (ARGS="--solutions --notes" adds those)
	$(BIN)/python -m lib start my-course $(ARGS)

edit: .venv/has-course ## Open the paired sources in notebooks, to change the course
	$(BIN)/python -m lib start notebooks $(ARGS)

test: .venv/has-test .venv/has-marks ## Test the models and re-run every notebook
	$(PYTEST) $(ARGS)

notebooks: .venv/has-course ## Rebuild the .ipynb twins from their .md sources (ONLY=file.md for one)
	$(BIN)/python -m tools.twins $(ONLY)

slides: .venv/has-site .venv/has-browser ## Check that slides fit, with pictures in build/slides (ONLY=file.md for one deck)
	$(BIN)/python -m tools.slides $(ONLY)

verdict: .venv/has-course ## Recompute the stored results of chapter 16 (several minutes)
	$(BIN)/python -m tools.verdict

lint: $(CHECKING:%=.venv/has-%) ## Run ruff on all code and mypy on the source
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/python -m tools.lint_sources
	$(BIN)/python -m mypy

site: .venv/has-site .venv/has-browser ## Build the book and slides in build/site (SOLUTIONS=no leaves those out)
	$(BIN)/python -m tools.site.build $(BOOK)

pdf: .venv/has-site .venv/has-browser ## Print the book to build/course.pdf with Chromium (SOLUTIONS=no too)
	$(BIN)/python -m tools.site.pdf $(BOOK)

edition: .venv/has-site .venv/has-browser ## Build your edition's wheel, site and PDF (FROM=folder; SOLUTIONS=yes adds those)
	$(BIN)/python -m tools.edition "$(or $(FROM),my-edition)" $(if $(filter yes,$(SOLUTIONS)),--solutions) $(YES_OR_NO) $(ARGS)

homework: .venv/has-course ## Write the students' homework to build/homework (EDITION=folder for yours)
	$(BIN)/python -m tools.homework $(COURSE) $(ARGS)

marks: .venv/has-marks ## Mark FROM=folder-or-zip into build/marks.csv (ROSTER=class.csv, EDITION=folder)
	$(BIN)/python -m tools.marks $(if $(FROM),"$(FROM)") $(if $(ROSTER),--roster "$(ROSTER)") $(COURSE) $(ARGS)

grader: .venv/has-marks ## Open nbgrader's grader, to mark the written parts
	$(BIN)/python -m tools.marks.grader $(ARGS)

exam: .venv/has-site .venv/has-browser ## Print an exam and its marking scheme to build/exam (VERSIONS=4, EDITION=folder)
	$(BIN)/python -m tools.exam $(if $(VERSIONS),--versions "$(VERSIONS)") $(COURSE) $(ARGS)

bench: .venv/has-browser .venv/has-bench ## Time the solvers, chapters and sliders (ONLY=household for one group)
	$(BIN)/python -m tools.bench $(ONLY)

test-outer: $(CHECKING:%=.venv/has-%) ## Run the everyday cases of the next three
	$(PYTEST) $(OUTER) $(ARGS)

test-browser: .venv/has-test .venv/has-site .venv/has-browser ## Test JupyterLab and the site in Chromium
	$(PYTEST) $(EVERY_CASE) tests/browser $(ARGS)

test-install: .venv/has-test .venv/has-marks ## Install the wheel afresh and run it (FROM=git, PYTHON=python3.13)
	COURSE_PYTHON="$(PYTHON)" COURSE_FROM="$(FROM)" $(PYTEST) $(EVERY_CASE) tests/install $(ARGS)

test-releases: .venv/has-test ## Run each release's notebooks, from git history, on today's lib
	$(PYTEST) $(EVERY_CASE) tests/releases $(ARGS)

test-all: $(CHECKING:%=.venv/has-%) ## Run every case of every test
	$(PYTEST) $(EVERY_CASE) $(ARGS)
	$(PYTEST) $(EVERY_CASE) $(OUTER) $(ARGS)

test-oldest: BIN := build/oldest/bin
test-oldest: .venv/bin/uv ## Run `make test` on the oldest dependencies that pyproject.toml allows
	$< venv --quiet --clear --seed --python .venv/bin/python build/oldest
	$< pip compile --quiet --python $(BIN)/python --resolution lowest-direct --no-deps \
		pyproject.toml --output-file build/oldest/floors.txt
	$< pip install --quiet --python $(BIN)/python --constraint build/oldest/floors.txt \
		--editable ".[test,marks]"
	$(PYTEST) $(ARGS)

test-lock: .venv/bin/uv ## Check that each pin has a wheel for both kinds of Mac, Windows and Linux
	for platform in aarch64-apple-darwin x86_64-apple-darwin windows linux; do \
		for python in 3.11 3.12 3.13 3.14; do echo "$$platform, Python $$python"; \
			$< pip compile pyproject.toml --quiet --all-extras --constraint requirements.lock \
				--only-binary :all: --python-platform $$platform --python-version $$python \
				>/dev/null || exit; \
		done; \
	done

setup: .venv/has-checking ## Install all that the checks need, in one go

lock: .venv/bin/uv ## Pin every dependency in requirements.lock
	$(BIN)/uv pip compile pyproject.toml --quiet --all-extras --universal --python-version 3.11 \
		--only-binary :all: --no-annotate --custom-compile-command "make lock" --output-file requirements.lock

.venv/bin/uv: | .venv/created
	.venv/bin/python -m pip install --quiet uv

.venv/created:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit( \
		"The course needs Python 3.11 or later. Name one, as in: make lab PYTHON=python3.12")'
	$(PYTHON) -m venv --clear .venv
	@touch $@

comma := ,
EXTRAS = $(patsubst checking,$(CHECKING),$(filter-out course,$*))

# A stamp is written only after pip succeeds. A leftover .started file means that pip was cut
# short and may have left a package half written, so the next run installs over it.
.venv/has-%: .venv/created pyproject.toml requirements.lock
	@repair=$$(test -e $@.started && echo --force-reinstall); touch $@.started; \
		echo "Installing the $* packages into .venv ..."; \
		$(BIN)/python -m pip install $$repair --constraint requirements.lock \
		--editable ".$(if $(EXTRAS),[$(subst $() ,$(comma),$(EXTRAS))])"
	$(if $(filter marks,$(EXTRAS)),@$(BIN)/python -m tools.plain_lab)
	@mv $@.started $@ && touch $@ .venv/has-course $(EXTRAS:%=.venv/has-%)
