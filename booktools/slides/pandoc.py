"""Run Pandoc on a deck. Its warnings, such as a formula that it cannot read, are faults."""

import subprocess
from collections.abc import Callable

from booktools.pandoc import PANDOC
from booktools.slides.source import DeckError, Slide

# Without raw HTML and TeX, whatever is not Markdown stays text, and does so in both forms.
DIALECT = "markdown-raw_html-raw_tex-citations-fancy_lists-auto_identifiers-implicit_figures"


def run(markdown: str, *options: str) -> bytes:
    command = [PANDOC, "--from", DIALECT, "--fail-if-warnings", "--output=-"]
    done = subprocess.run([*command, *options], input=markdown.encode(), capture_output=True)
    if done.returncode:
        raise DeckError(f"Pandoc says: {done.stderr.decode(errors='replace').strip()}")
    return done.stdout


def convert(slides: list[Slide], body: Callable[[Slide], list[str]], *options: str) -> bytes:
    """Convert the slides, with `body` giving the Markdown under each title."""
    parts = [part for s in slides for part in (f"# {s.title} {{.{s.kind}}}", *body(s))]
    return run("\n\n".join(parts), "--slide-level=1", *options)
