"""The pinned Pandoc. pypandoc itself would prefer a newer one, if the machine had it."""

from importlib.metadata import distribution

PANDOC = str(distribution("pypandoc-binary").locate_file("pypandoc/files/pandoc"))
