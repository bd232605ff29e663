"""Build the site, the notebooks and the PDF from the pages under `book/`."""
