PYTHON ?= python3
BIN := .venv/bin
# Each worker has one core, and a second thread of linear algebra would spin on the other's.
# The tests start many Pythons, which should not each compile mechlib again.
PYTEST := OPENBLAS_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE= $(BIN)/pytest -n 2 --dist worksteal
READY := .venv/.installed
TOOLS := .venv/.test-tools

.PHONY: book run chapter look sketch notebooks pdf lab test test-all lint bench binder floors colab pins clean

book: $(READY)  ## Build the site
	$(BIN)/jupyter-book build . --warningiserror --keep-going
	@echo "Open $(CURDIR)/_build/html/index.html in a browser."

run: $(READY)  ## Run one page and print its outputs as text: make run NAME=damping
	@$(BIN)/python -m booktools.authoring.run $(NAME)

chapter: $(READY)  ## Build one page alone: make chapter NAME=damping
	@$(BIN)/python -m booktools.authoring.chapter $(NAME)

look: $(TOOLS) chapter  ## Build one page, try its explorers and take screenshots: make look NAME=damping
	@$(BIN)/python -m booktools.look $(NAME) $(WITH)

sketch: $(TOOLS)  ## Photograph one page's pictures, without building it: make sketch NAME=damping
	@$(BIN)/python -m booktools.authoring.sketch $(NAME) $(WITH)

notebooks: $(READY)  ## Regenerate notebooks/ from book/
	$(BIN)/python -m booktools.site.notebooks $(NAME)

pdf: $(TOOLS) book  ## Print the whole book, with the Chromium found on PATH
	$(BIN)/python -m booktools.site.pdf

lab: $(READY)  ## Open the live notebooks
	$(BIN)/jupyter lab notebooks/index.ipynb --notebook-dir=.

lint: $(TOOLS)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --num-workers 2
	$(BIN)/oxlint --deny-warnings mechlib booktools

test: lint book  ## Lint, build, and run every kind of test
	$(PYTEST) -m "not sweep"

test-all: test  ## That, and the sweeps over every page, check and problem set
	$(PYTEST) -m sweep

bench: $(TOOLS) book  ## Measure speed and memory
	$(BIN)/python -m booktools.bench $(NAME)

binder:  ## Install from the committed files alone into a new environment, and run the notebooks
	$(PYTHON) -m booktools.install.binder

floors: $(TOOLS)  ## Run the tests and the notebooks on the lowest versions that pyproject.toml allows
	$(BIN)/python -m booktools.install.floors $(NAME)

colab: $(TOOLS)  ## Only make _build/floors/student, which has Colab's ipywidgets and IPython
	$(BIN)/python -m booktools.install.floors --install-only student

pins:  ## Rewrite the pins from pyproject.toml, and check them for every platform
	@test -x $(BIN)/uv || $(MAKE) $(TOOLS)
	$(BIN)/python -m booktools.install.pins $(OPTIONS)

clean:
	rm -rf _build

$(READY): requirements.txt
	@test -x $(BIN)/pip || { $(PYTHON) booktools/install/python_range/setup.py && $(PYTHON) -m venv .venv; }
	$(BIN)/python -m pip install --requirement requirements.txt
	touch $@

$(TOOLS): requirements-test.txt $(READY)
	$(BIN)/python -m pip install --requirement requirements-test.txt
	touch $@
