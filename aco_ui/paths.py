"""Where the dashboard's files are, in a checkout or in an installed wheel."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent

WEB = _PACKAGE / "web"
SITE = _PACKAGE / "site" if (_PACKAGE / "site").is_dir() else _PACKAGE.parent
"""Holds app.py, pages/ and .streamlit/."""
