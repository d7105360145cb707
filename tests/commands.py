"""Run the command from tests: in this process, or in one of its own."""

import shlex
import subprocess
import sys
import time
from pathlib import Path

import pytest

from terraquilt.core.cli.main import main

ROOT = Path(__file__).resolve().parents[1]
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs the rights, programs or file names of POSIX")


def succeeds(line):
    assert main(shlex.split(line)) == 0


def refusal(line, capsys):
    """Return the message of a command that fails as it should: without a traceback, and leaving no file."""
    before = sorted(Path().iterdir())
    capsys.readouterr()
    assert main(shlex.split(line)) != 0
    message = capsys.readouterr().err
    assert "Traceback" not in message and sorted(Path().iterdir()) == before, message
    return message


def start(line, before=(), **settings):
    """Start the command, behind the programs in `before`, with both its streams in `stdout`."""
    arguments = [*before, sys.executable, ROOT, *shlex.split(line)]
    return subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, **settings)


def finish(process):
    """Return the exit code and the messages."""
    try:
        messages = process.communicate(timeout=600)[0]
    finally:
        process.kill()
    assert "Traceback" not in messages
    return process.returncode, messages


def soon(condition, seconds=20):
    """Whether `condition` comes true within a while. On Windows, a draft goes only after its process has."""
    deadline = time.monotonic() + seconds
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


def names_allowed(*names):
    """Return those of the file names that this system allows."""
    return [name for name in names if sys.platform != "win32" or not set(name) & set('<>:"|?*')]
