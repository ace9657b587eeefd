"""Plotly figures. They are transparent, and the browser gives them the theme's text colour."""
