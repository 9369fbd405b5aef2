title: The Variational Heat Equation
author: The vhe-lite authors
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", _build, build, course, dist, notebooks]

# The numbers of the chapters that your edition leaves out, such as [8, 15].
leave_out: []

# The public address of the repository, such as https://github.com/OWNER/NAME.
# It switches on the Binder and source buttons. On GitHub Actions it is found
# automatically.
repository:
  url: ""
  branch: main

execute:
  execute_notebooks: cache
  timeout: 900
  stderr_output: warn

parse:
  myst_enable_extensions: [colon_fence, deflist, dollarmath, linkify]

html:
  # The address of the published site, to which downloaded notebooks link. On GitHub
  # Actions it is found automatically.
  baseurl: ""
  favicon: book/_static/logo.svg
  extra_footer: Text under CC BY 4.0, code under the MIT licence.

latex:
  latex_engine: xelatex
  use_jupyterbook_latex: false
  latex_documents:
    targetname: book.tex

sphinx:
  recursive_update: true
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx.ext.viewcode
    - sphinx_proof
    - sphinx_exercise
  local_extensions:
    vhe_book: book/_ext
  config:
    language: en
    include_patterns: ["book/**"]
    myst_heading_anchors: 3
    myst_linkify_fuzzy_links: false
    nb_execution_raise_on_error: true
    nb_execution_show_tb: true
    nb_merge_streams: true
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    nb_render_markdown_format: myst
    nb_ipywidgets_js: {}
    nb_mime_priority_overrides:
      - [html, application/vnd.jupyter.widget-view+json, null]
      - [latex, text/html, 35]
    autodoc_member_order: bysource
    autodoc_typehints: none
    napoleon_google_docstring: false
    napoleon_use_rtype: false
    napoleon_use_ivar: true
    default_role: literal
    html_static_path: [book/_static]
    html_css_files: [book.css, explorer.css]
    html_js_files: [book.js, explorer.js]
    html_theme_options:
      navbar_persistent: []
      use_fullscreen_button: false
      pygments_light_style: a11y-high-contrast-light
      pygments_dark_style: a11y-high-contrast-dark
