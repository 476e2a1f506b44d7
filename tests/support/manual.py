"""The pages of the manual, and the blocks in them."""

import re

from support.cli import ROOT

PAGES = {
    path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8")
    for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
}


def blocks(text, opening):
    return re.findall(rf"^```{opening}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


def write_example_files(folder, page="docs/csv.md"):
    for name, text in blocks(PAGES[page], r"(?:csv|lp) (\S+)"):
        (folder / name).write_text(text)
