"""Timing whole processes. Needs a Unix, for a child's peak memory."""

import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

Command = Sequence[str | Path]
_AS_INSTALLED = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
"""pip compiles what it installs, so a checkout must be allowed to keep its bytecode too."""


class Timing(NamedTuple):
    seconds: float
    megabytes: float
    """The peak of the largest single process."""
    finished: bool = True

    def __str__(self) -> str:
        return f"{'' if self.finished else 'unfinished after '}{self.seconds:.2f} s, {self.megabytes:,.0f} MB"


def tool(line: str) -> Command:
    """A call of one of our executables, from the environment that runs the benchmark."""
    name, *words = line.split()
    return [Path(sys.executable).parent / name, *words]


def timed(command: Command, folder: Path, *, limit: float = 3600, repeats: int = 1) -> Timing:
    """The run with the median wall time."""
    return timed_in_turns([command], folder, limit=limit, repeats=repeats)[0]


def timed_in_turns(commands: Sequence[Command], folder: Path, *, limit: float = 3600, repeats: int) -> list[Timing]:
    """Each command's median run. They take turns, so that a slow spell of the machine meets them all."""
    rounds = [[_once(command, folder, limit) for command in commands] for _ in range(repeats)]
    return [sorted(runs)[repeats // 2] for runs in zip(*rounds, strict=True)]


def _once(command: Command, folder: Path, limit: float) -> Timing:
    with tempfile.TemporaryFile() as messages:
        started = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, env=_AS_INSTALLED, stdout=messages, stderr=messages)
        timer = threading.Timer(limit, process.kill)
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        timer.cancel()
        process.returncode = status
        if status and seconds < limit:
            messages.seek(0)
            raise RuntimeError(f"{command[0]} failed: {messages.read().decode(errors='replace')[-2000:]}")
    return Timing(seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10), not status)
