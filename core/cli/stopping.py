"""End the process at once, leaving no draft, on a signal or when the program that started it is gone.

Python runs signal handlers between statements of the main thread, which may be deep in a kernel. So threads watch.
"""

import contextlib
import os
import signal
import socket
import sys
import threading
import time
from typing import NoReturn

from ..io.output import abandon
from ..io.programs import end_programs, remove_after_exit
from ..io.resuming import say_what_is_kept

_SECONDS_TO_SPEAK = 0.1

_answers = threading.Semaphore(0)


def watch(with_stdin: bool) -> None:
    """Stop on Ctrl-C, SIGTERM and SIGHUP, and if `with_stdin` at the end of the standard input."""
    listener, speaker = socket.socketpair()
    speaker.setblocking(False)
    signal.set_wakeup_fd(speaker.detach())
    numbers = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]
    for number in numbers:
        if signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
            signal.signal(number, lambda number, frame: None)
    threading.Thread(target=_await_signal, args=(listener, numbers), daemon=True).start()
    if with_stdin:
        threading.Thread(target=_await_end_of_stdin, daemon=True).start()


def await_answer() -> None:
    """Wait for a line on the standard input, which `watch` reads."""
    _answers.acquire()


def end(code: int) -> NoReturn:
    """Remove unfinished outputs and exit."""
    end_programs()
    farewell = threading.Thread(target=say_what_is_kept, daemon=True)  # a full pipe must not hold up the end
    farewell.start()
    farewell.join(_SECONDS_TO_SPEAK)
    if left := abandon():
        remove_after_exit(left)
    if threading.current_thread() is threading.main_thread():  # another thread could block on a full pipe
        for stream in (sys.stdout, sys.stderr):
            with contextlib.suppress(OSError):
                stream.flush()
    os._exit(code)


def _await_signal(listener: socket.socket, numbers: list[int]) -> None:
    while (number := listener.recv(1)[0]) not in numbers:
        pass
    end(128 + number)


def _await_end_of_stdin() -> None:
    with contextlib.suppress(OSError):
        while text := _read_stdin():
            for _ in range(text.count(b"\n")):
                _answers.release()
    end(128 + signal.SIGTERM)


def _read_stdin() -> bytes:
    if sys.platform == "win32":  # a blocked read would hang the loading of libraries there
        import _winapi
        import msvcrt

        while not _winapi.PeekNamedPipe(msvcrt.get_osfhandle(0), 0)[0]:
            time.sleep(0.05)
    return os.read(0, 4096)
