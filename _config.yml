title: Springs, Fusees and Flywheels
author: The book's contributors
copyright: "2026"
exclude_patterns: [".*", "**/.*", _build, build, notebooks, tests, docs, "*.egg-info"]

repository:
  # The book's public address, such as https://github.com/OWNER/NAME. It turns on the Binder and
  # Colab buttons. Left empty, it is the publishing workflow's repository or a github.com remote.
  # After setting it, run `make notebooks`: they then install mechlib from there on Colab.
  url: ""
  branch: main

execute:
  execute_notebooks: cache
  timeout: 300
  stderr_output: error

parse:
  myst_enable_extensions: [dollarmath]

sphinx:
  extra_extensions: [sphinx_exercise, sphinx-mathjax-offline]
  local_extensions:
    booktools.site.extension: .
  recursive_update: true
  config:
    language: en
    myst_heading_anchors: 3
    nb_execution_raise_on_error: true
    nb_render_markdown_format: myst
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    # Explorers draw themselves, so the site needs no widget manager from the web.
    nb_ipywidgets_js: {}
    nb_mime_priority_overrides:
      - [html, application/vnd.jupyter.widget-view+json, null]
    html_theme_options:
      navbar_persistent: []  # without this the menu does not open on phones
      use_download_button: false  # its notebook holds raw MyST; each page links a clean one
