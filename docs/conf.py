"""How Sphinx builds the manual. `make docs` runs it, and it needs no network."""

import os
import sys
import sysconfig
from pathlib import Path

from pygments.lexers import TextLexer
from sphinx.highlighting import lexers

import quakesource

sys.path.insert(0, str(Path(__file__).parent / "_ext"))
# The examples call the command of the environment that builds them.
os.environ["PATH"] = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]

project = "quakesource"
author = copyright = "The quakesource developers"
release = quakesource.__version__

extensions = [
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "sphinx_copybutton",
    "option_tables",
    "public_names",
]
exclude_patterns = ["**/.ipynb_checkpoints", "examples/examples"]
myst_heading_anchors = 3
# Smart quotes would turn the two hyphens of a flag into a dash.
smartquotes = False
highlight_language = "text"
lexers["csv"] = TextLexer()

nb_execution_mode = "force"
nb_execution_in_temp = True
nb_execution_raise_on_error = True
nb_execution_timeout = 300
nb_merge_streams = True

default_role = "code"
autodoc_default_options = {"members": True, "inherited-members": "list,tuple,Sequence"}
autodoc_member_order = "bysource"
autodoc_typehints = "none"
napoleon_google_docstring = False
napoleon_use_ivar = True
napoleon_use_rtype = False
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"quakesource {release}"
html_static_path = ["_static"]
html_css_files = ["manual.css"]
html_show_sourcelink = False
