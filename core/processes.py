"""A second Python process, for work that holds the GIL: drawing pictures, and compiling kernels.

It only saves time. Where it cannot be had, or fails, the same function is called in this process.
"""

import contextlib
import functools
import importlib
import os
import pickle  # nosec B403
import subprocess  # nosec B404
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from .threads import settle_threads

_PACKAGE = Path(__file__).resolve().parents[1]


class SideProcess:
    """Calls the functions of one of our modules, which it begins to import at once. They must not log or report.

    `multiprocessing` would run a user's script again, and its processes outlive a parent that is killed.
    """

    def __init__(self, module: str, wanted: bool = True) -> None:
        self._module = module
        self._process = _started(module) if wanted else None
        self._messenger = ThreadPoolExecutor(1)

    @property
    def is_apart(self) -> bool:
        """Whether there is a second process."""
        return self._process is not None

    def submit(self, function: str, *arguments: Any) -> Callable[[], Any]:
        """Begin a call, and return the function that awaits its result. Without a process, the call is made now."""
        if self._process is not None:
            with contextlib.suppress(pickle.PicklingError, AttributeError, TypeError):  # arguments that cannot be sent
                answer = self._messenger.submit(_exchange, self._process, pickle.dumps((function, arguments)))
                return functools.partial(self._awaited, answer.result, function, arguments)
        result = self._call_here(function, arguments)
        return lambda: result

    def wait(self) -> None:
        """Wait until all calls have ended, well or not. No more can be made."""
        self._messenger.shutdown()

    def close(self) -> None:
        """End the process. Later calls are made here."""
        if self._process:
            self._process.kill()
            self._messenger.shutdown(cancel_futures=True)
            with contextlib.suppress(OSError), self._process:  # closes the pipes, and waits
                self._process = None

    def _awaited(self, answer: Callable[[], Any], function: str, arguments: tuple[Any, ...]) -> Any:
        with contextlib.suppress(OSError, EOFError, pickle.UnpicklingError):
            return answer()
        return self._call_here(function, arguments)  # if the function is at fault, its error is raised here

    def _call_here(self, function: str, arguments: tuple[Any, ...]) -> Any:
        return getattr(importlib.import_module(self._module), function)(*arguments)


def serve(module: str) -> None:
    """Be the second process, until the standard input ends."""
    with open(os.dup(sys.stdout.fileno()), "wb") as answers, contextlib.suppress(EOFError):
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # so that nothing that a library prints gets into an answer
        functions = importlib.import_module(module)
        while True:
            function, arguments = pickle.load(sys.stdin.buffer)  # nosec B301
            pickle.dump(getattr(functions, function)(*arguments), answers)
            answers.flush()


def _started(module: str) -> subprocess.Popen[bytes] | None:
    is_python = Path(sys.executable or "").stem.lower().startswith("python")  # and not a host, such as QGIS
    if is_python and settle_threads(None) > 1:
        with contextlib.suppress(OSError):
            return subprocess.Popen(  # nosec B603
                [sys.executable, str(_PACKAGE), "--bridge", "serve", module],
                env={name: text for name, text in os.environ.items() if name != "TERRAQUILT_PROTOCOL"},
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
    return None


def _exchange(process: Any, request: bytes) -> Any:
    process.stdin.write(request)
    process.stdin.flush()
    return pickle.load(process.stdout)  # nosec B301
