"""Measures whole processes."""

import os
import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path | int | float]


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float  # peak resident memory
    finished: bool  # False if it was stopped at the time limit


def measure(command: Command, output: Path | None = None, limit: float | None = None) -> Cost:
    """Runs a command, which must succeed, with its stdout in the output file."""
    words = [str(word) for word in command]
    with open(output or os.devnull, "wb") as stdout, tempfile.TemporaryFile() as stderr:
        start = time.perf_counter()
        child = subprocess.Popen(words, stdout=stdout, stderr=stderr)
        timer = threading.Timer(limit or threading.TIMEOUT_MAX, child.kill)
        timer.start()
        try:
            _, status, usage = os.wait4(child.pid, 0)
        finally:
            timer.cancel()
        seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        stopped = limit is not None and seconds >= limit
        if child.returncode != 0 and not stopped:
            stderr.seek(0)
            raise SystemExit(f"{' '.join(words)} failed:\n{stderr.read().decode(errors='replace')[-2000:]}")
    return Cost(seconds, usage.ru_maxrss * 1024 / 1e6, not stopped)


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """Prints a Markdown table, as the docs hold them."""
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(row) + " |")
    print(flush=True)


def named(arguments: list[str]) -> str:
    return f"`{' '.join(arguments)}`"
