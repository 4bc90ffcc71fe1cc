"""Runs contenders in turn, and reports their median time and peak memory."""

import math
import os
import platform
import shlex
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

Command = Sequence[str | Path]


class BenchmarkError(Exception):
    """A missing tool, a failed command or a wrong answer: no figure can be trusted."""


@dataclass(frozen=True)
class Settings:
    scratch: Path
    runs: int
    rustc: str


@dataclass(frozen=True)
class Contender:
    name: str
    command: Command
    stdin: Path = Path(os.devnull)
    cwd: Path | None = None
    exit_status: int = 0
    # Says whether the file that holds a run's standard output is right.
    check: Callable[[Path], bool] | None = None
    # Runs before each run, outside the measured time.
    prepare: Callable[[], object] | None = None
    # The clock stops when these bytes have been printed, and not at the end.
    until: bytes | None = None


@dataclass(frozen=True)
class Result:
    seconds: float
    memory_mib: float

    def __str__(self) -> str:
        return f"{duration(self.seconds)}, {self.memory_mib:.0f} MiB"


def measure(
    settings: Settings, contenders: Sequence[Contender], patience: float = math.inf
) -> dict[str, Result]:
    """Takes turns, so that a slow spell of the machine hits every contender alike.

    The first run of each measures memory and warms the caches. A contender is not
    repeated once its timed runs have taken `patience` seconds.
    """
    memory = {each.name: peak_memory_mib(settings, each) for each in contenders}
    times: dict[str, list[float]] = {each.name: [] for each in contenders}
    for _ in range(settings.runs):
        for contender in contenders:
            if sum(times[contender.name]) < patience:
                times[contender.name].append(run_once(settings, contender))
    return {
        name: Result(statistics.median(times[name]), memory[name]) for name in times
    }


def peak_memory_mib(settings: Settings, contender: Contender) -> float:
    """Asks GNU time, because a child's `ru_maxrss` starts from its parent's size."""
    report = settings.scratch / "memory"
    run_once(settings, contender, wrapper=["time", "--format=%M", f"--output={report}"])
    return int(report.read_text().split()[-1]) / 1024


def run_once(settings: Settings, contender: Contender, wrapper: Command = ()) -> float:
    """Runs and checks a contender, and returns its wall time in seconds."""
    output = settings.scratch / "output"
    if contender.prepare:
        contender.prepare()
    seconds = execute(
        [*wrapper, *contender.command],
        stdin=contender.stdin,
        stdout=output,
        cwd=contender.cwd,
        exit_status=contender.exit_status,
        until=contender.until,
    )
    if contender.check and not contender.check(output):
        raise BenchmarkError(f"{contender.name} is wrong on {contender.stdin.name}")
    return seconds


def execute(
    command: Command,
    *,
    stdin: Path = Path(os.devnull),
    stdout: Path = Path(os.devnull),
    cwd: Path | None = None,
    environment: Mapping[str, str] | None = None,
    exit_status: int = 0,
    until: bytes | None = None,
) -> float:
    """Runs a command that must end with `exit_status`, and returns its wall time."""
    with (
        stdin.open("rb") as source,
        stdout.open("wb") as sink,
        tempfile.TemporaryFile() as errors,
    ):
        started = time.perf_counter()
        try:
            process = subprocess.Popen(
                command,
                stdin=source,
                stdout=subprocess.PIPE if until else sink,
                stderr=errors,
                cwd=cwd,
                env={**os.environ, **environment} if environment else None,
            )
        except FileNotFoundError as error:
            raise BenchmarkError(f"{command[0]} is not installed") from error
        seen = None
        for line in process.stdout or ():
            if until and until in line and seen is None:
                seen = time.perf_counter()
            sink.write(line)
        process.wait()
        seconds = (seen or time.perf_counter()) - started
        errors.seek(0)
        if process.returncode != exit_status:
            raise BenchmarkError(
                f"`{shlex.join(map(str, command))}` ended with status {process.returncode}\n"
                + errors.read().decode(errors="replace")
            )
    return seconds


def duration(seconds: float) -> str:
    if seconds >= 1:
        return f"{seconds:.2f} s"
    return f"{seconds * 1000:.{0 if seconds >= 0.01 else 1}f} ms"


def print_table(
    title: str, header: Sequence[str], rows: Sequence[Sequence[str]]
) -> None:
    lines = [f"| {' | '.join(cells)} |" for cells in [header, *rows]]
    lines.insert(1, "|---" * len(header) + "|")
    print(f"## {title}\n", *lines, "", sep="\n", flush=True)


def hardware(settings: Settings) -> str:
    """The machine, the compilers and the method, in a line."""
    processor = platform.machine()
    cpuinfo = Path("/proc/cpuinfo")
    for line in cpuinfo.read_text().splitlines() if cpuinfo.exists() else []:
        if line.startswith("model name"):
            processor = line.partition(":")[2].strip()
    memory_gib = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    version = settings.scratch / "version"
    execute([settings.rustc, "--version"], stdout=version)
    rustc = version.read_text().split()[1]
    execute(["g++", "-dumpfullversion", "-dumpversion"], stdout=version)
    return (
        f"{processor}, {os.cpu_count()} cores, {memory_gib:.0f} GiB, {platform.system()}; "
        f"rustc {rustc}, g++ {version.read_text().strip()}. "
        f"Median wall time of {settings.runs} runs, and peak resident memory."
    )
