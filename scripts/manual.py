"""Write the manual as HTML pages into a folder: `manual.py FOLDER`. Each tool gets a page, for its Help button."""

import html
import re
import shutil
import sys
from pathlib import Path

from markdown_it import MarkdownIt
from toolbox import ROOT, tools

# The page that tells how to use each workflow. A tool of the engine names its own.
GUIDES = {
    "boreholestosection": "aquifer",
    "fillandsummarize": "gaps",
    "tuneandexplore": "optimization",
    "stacktocapturezone": "capture",
    "setupengine": "qgis",
    "simulatebymethod": "qgis",
    "selectandsimulate": "selection",
    "imageorfit": "qgis",
    "probabilitymap": "tutorial",
}
AT_THE_ROOT = ("LICENSE", "requirements.txt", "constraints.txt")
PAGE = """<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>{title}</title><style>
body {{ font: 16px/1.5 system-ui, sans-serif; max-width: 60rem; margin: 1.5rem auto; padding: 0 1rem; color: #222 }}
img {{ max-width: 100% }} table {{ border-collapse: collapse; display: block; overflow-x: auto }}
td, th {{ border: 1px solid #ccc; padding: .3rem .6rem; text-align: left; vertical-align: top }}
pre {{ background: #f4f4f4; padding: .7rem; overflow-x: auto }} a {{ color: #0062a0 }}
</style></head><body>
<nav><a href="start.html">Where to start</a> · <a href="index.html">About</a> ·
<a href="tutorial.html">Tutorial</a> · <a href="tools.html">Tools</a> ·
<a href="glossary.html">Glossary</a></nav>
{body}</body></html>
"""


def page_name(source):
    """Return the page of a Markdown file. The pages lie in one folder, so one from a subfolder takes its name too."""
    if source.name == "README.md":
        return "index.html"
    folder = "" if source.parent in (ROOT, ROOT / "docs") else f"{source.parent.name}-"
    return f"{folder}{source.stem.lower()}.html"


def linked(target, folder):
    """Return where a link of a source in `folder` leads among the pages."""
    path, mark, anchor = target.partition("#")
    name = Path(path).name
    if name.endswith(".md"):
        return f"{page_name((folder / path).resolve())}{mark}{anchor}"
    return f"images/{name}" if name.endswith(".png") else f"../{name}" if name in AT_THE_ROOT else target


def heading(found):
    words = re.sub(r"[^\w\- ]", "", html.unescape(re.sub("<.*?>", "", found[2])).lower())
    return f'<h{found[1]} id="{words.replace(" ", "-")}">{found[2]}</h{found[1]}>'


def rendered(text, folder):
    text = re.sub(r"<!--.*?-->", "", text, flags=re.DOTALL)
    body = MarkdownIt("commonmark", {"html": False}).enable("table").render(text)
    body = re.sub(r"<h(\d)>(.*?)</h\d>", heading, body)
    body = re.sub(r'(href|src)="([^":]*)"', lambda found: f'{found[1]}="{linked(found[2], folder)}"', body)
    return PAGE.format(title=html.escape(re.search(r"^# (.*)", text, re.MULTILINE)[1]), body=body)


def tool_pages():
    """Yield each tool's name, and its section of the reference with a way on to its guide."""
    reference = (ROOT / "docs" / "tools.md").read_text(encoding="utf-8")
    for tool in tools():
        section = re.split(r"^##+ ", reference.partition(f"\n### {tool.name}\n")[2], flags=re.MULTILINE)[0]
        guide = tool.guide or GUIDES[tool.name]
        title = (ROOT / "docs" / f"{guide}.md").read_text(encoding="utf-8").partition("\n")[0].removeprefix("# ")
        opening = f"# {tool.label}\n\n`terraquilt:{tool.name}`. For how to use it, read [{title}]({guide}.md).\n"
        yield tool.name, opening + section.replace("](#", "](tools.md#").replace(f"**{tool.label}.** ", "", 1)


def write(folder):
    shutil.copytree(ROOT / "docs" / "images", folder / "images")
    for site in ("aquifer", "valley"):
        shutil.copytree(ROOT / "docs" / site, folder / site, ignore=shutil.ignore_patterns("*.py", "__pycache__"))
    for source in (ROOT / "README.md", ROOT / "CHANGELOG.md", *ROOT.glob("docs/**/*.md")):
        page = rendered(source.read_text(encoding="utf-8"), source.parent)
        (folder / page_name(source)).write_text(page, encoding="utf-8")
    for tool, text in tool_pages():
        (folder / f"tool-{tool}.html").write_text(rendered(text, ROOT / "docs"), encoding="utf-8")


if __name__ == "__main__":
    write(Path(sys.argv[1]))
