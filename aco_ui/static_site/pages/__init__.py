"""The site's pages. They run in the browser, on Pyodide, and so may need NumPy alone."""
