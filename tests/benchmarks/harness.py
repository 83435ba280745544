"""What every suite needs: choosing, timing and tabulating runs."""
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fnmatch import fnmatch
from pathlib import Path

Command = Sequence[str | Path]

GP = ["gp", "-q", "-f", "-s", "256M", "-D", "parisizemax=8G", "-D", "debugmem=0"]
REPEATS = 7  # A short run is repeated, up to this often and for up to a second; the best counts.


@dataclass(frozen=True)
class Run:
    seconds: float
    mebibytes: float = 0  # Peak resident memory.
    output: str = ""
    capped: bool = False  # It was stopped, so `seconds` is a lower bound.
    error: str = ""  # Empty if it exited with status 0 or was stopped.

    @property
    def finished(self) -> bool:
        return not self.capped and not self.error

    def __str__(self) -> str:
        return "failed" if self.error else ">" * self.capped + figure(self.seconds)


@dataclass
class Bench:
    build: Path
    scratch: Path
    seed: int
    cap: float
    input_patterns: list[str]
    program_patterns: list[str]
    faults: list[str] = field(default_factory=list)

    @property
    def certlat(self) -> Path:
        return self.build / "bin" / "certlat"

    def tool(self, name: str) -> Path:
        """A program that the CMake target benchmark_tools builds."""
        return self.build / "tests" / "bin" / name

    def wants_input(self, name: str) -> bool:
        return any(fnmatch(name, pattern) for pattern in self.input_patterns)

    def wants_program(self, name: str) -> bool:
        return any(fnmatch(name, pattern) for pattern in self.program_patterns)

    def fault(self, text: str) -> None:
        """Records a wrong answer of certlat's, which fails the benchmark."""
        self.faults.append(text)

    def write(self, name: str, text: str) -> Path:
        path = self.scratch / name
        path.write_text(text)
        return path

    def time(self, label: str, command: Command, stdin: Path = Path(os.devnull)) -> Run:
        runs = [self._time_once(command, stdin)]
        while runs[-1].finished and len(runs) < REPEATS and sum(run.seconds for run in runs) < 1:
            runs.append(self._time_once(command, stdin))
        best = min(runs, key=lambda run: run.seconds) if runs[-1].finished else runs[-1]
        print(f"{label}: {best} {best.error}", file=sys.stderr)
        return best

    def _time_once(self, command: Command, stdin: Path) -> Run:
        # GNU time measures the memory, because a child of ours would inherit our own peak.
        memory = self.scratch / "memory"
        with stdin.open() as source:
            started = time.perf_counter()
            process = subprocess.Popen(["time", "-q", "-f", "%M", "-o", memory, *command],
                                       stdin=source, stdout=subprocess.PIPE,
                                       stderr=subprocess.PIPE, text=True, start_new_session=True)

        def stop() -> None:
            if process.returncode is None:
                with suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)

        timer = threading.Timer(self.cap, stop)
        timer.start()
        try:
            output, errors = process.communicate()
            seconds = time.perf_counter() - started
        finally:
            timer.cancel()
            stop()
        if process.returncode == -signal.SIGKILL and seconds >= self.cap:
            return Run(self.cap, capped=True)
        if process.returncode != 0:
            return Run(seconds, error=f"status {process.returncode}: {errors.strip()[-200:]}")
        return Run(seconds, int(memory.read_text()) / 1024, output)


def output_of(command: Command, stdin: str = "") -> str:
    return subprocess.run(command, input=stdin, stdout=subprocess.PIPE, text=True,
                          check=True).stdout


def figure(value: float) -> str:
    return f"{value:.0f}" if value >= 100 else f"{value:.3g}"


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Prints a Markdown section, unless it has no rows."""
    lines = ["| " + " | ".join(map(str, row)) + " |" for row in rows]
    if lines:
        print(f"### {title}\n", "| " + " | ".join(header) + " |", "|---" * len(header) + "|",
              *lines, "", sep="\n", flush=True)
