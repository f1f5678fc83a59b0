title: Lot sizes beyond EOQ
author: the gtoqirr developers
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", _build, docs, booktools, "**/.ipynb_checkpoints"]

execute:
  execute_notebooks: force  # of each page that is read; website/rebuild.py says which those are
  timeout: 300
  stderr_output: error

parse:
  myst_enable_extensions: [colon_fence, deflist, dollarmath]

bibtex_bibfiles: [chapters/references.bib]

html:
  baseurl: ""  # where you publish the site; with it, each lesson is also offered alone
  home_page_in_navbar: true
  extra_footer: >-
    An independent replication of Ullah and Kang (2014). Text under CC BY 4.0, code under MIT.

launch_buttons:
  binderhub_url: ""

sphinx:
  extra_extensions:
    - booktools.kernels  # first, before any extension imports matplotlib
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx_exercise
    - sphinx-mathjax-offline
    - booktools.website.exercises
    - booktools.student_notebooks.extension
    - booktools.website.pages
    - booktools.website.rebuild
    - booktools.website.hosting
    - booktools.website.citation
    - booktools.website.licences
    - booktools.website.explorer_assets
  recursive_update: true
  config:
    html_static_path: [booktools/website/assets]
    html_css_files: [book.css]
    html_js_files: [answers.js, tables.js, theme.js]
    html_theme_options:
      navbar_persistent: []  # without this the sidebar toggle is dead and search shows twice
      use_fullscreen_button: false
    html_context: {default_mode: auto}
    html_show_search_summary: false  # excerpts need fetch(), which file:// forbids
    exercise_style: solution_follow_exercise
    nb_execution_raise_on_error: true
    nb_render_markdown_format: myst
    autodoc_typehints: none
    add_module_names: false
    toc_object_entries: false
    myst_heading_anchors: 2
    bibtex_default_style: plain
