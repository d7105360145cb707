"""The manual is true to the product: its examples run, its options exist, and its links lead somewhere."""

import os
import re
import shlex
import subprocess
import sys

import pytest
from commands import ROOT

from terraquilt import definitions

PAGES = {str(path.relative_to(ROOT)): path for path in sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")])}
BLOCK = re.compile(r"(<!-- run -->\s*)?^ *```(\w*)\n(.*?)^ *```", re.MULTILINE | re.DOTALL)
SHELLS = ("sh", "bash", "shell")


def text_of(page):
    return PAGES[page].read_text("utf-8")


@pytest.mark.parametrize("page", [page for page in PAGES if "<!-- run -->" in text_of(page)])
def test_the_examples_run(page, tmp_path, monkeypatch):
    """Run the blocks that follow `<!-- run -->`, in order and in one empty folder."""
    for folder in ("bin", "work"):
        (tmp_path / folder).mkdir()
    command = tmp_path / "bin" / "terraquilt"
    command.write_text(f'#!/bin/sh\nexec {shlex.join([sys.executable, str(ROOT)])} "$@"\n')
    command.chmod(0o755)
    monkeypatch.setenv("PATH", str(command.parent), prepend=os.pathsep)
    monkeypatch.chdir(tmp_path / "work")
    examples, names = [(language, code) for mark, language, code in BLOCK.findall(text_of(page)) if mark], {}
    assert examples
    for language, code in examples:
        if language == "python":
            exec(compile(code, page, "exec"), names)
        else:
            assert language in SHELLS
            done = subprocess.run(["bash", "-e", "-o", "pipefail", "-c", code], capture_output=True, text=True)
            assert done.returncode == 0, f"{code}\n{done.stderr}"


def test_every_command_shown_has_real_options():
    shown = [
        (page, *found)
        for page in PAGES
        for _, language, code in BLOCK.findall(text_of(page))
        for found in re.findall(r"(?:^|\s)terraquilt ([a-z]+) ([^\n|&;#]*)", code.replace("\\\n", " "))
        if language in SHELLS
    ]
    assert shown
    for page, tool, options in shown:
        flags = {"--help", *(parameter.flag for parameter in definitions.tool(tool).parameters)}
        assert set(re.findall(r"(?<!\S)--[a-z-]+", options.replace("--no-", "--"))) <= flags, (page, tool)


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!\w+:)([^)#\s]*)#?([^)\s]*)\)", BLOCK.sub("", text_of(page))):
        path = PAGES[page].parent / target if target else PAGES[page]
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
            assert anchor in {re.sub(r"[^\w\- ]", "", text.lower()).replace(" ", "-") for text in headings}, anchor
