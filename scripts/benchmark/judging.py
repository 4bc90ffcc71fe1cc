"""Measures the judge against oj and against the floors that no judge can beat."""

import itertools
import json
import os
import shlex
import shutil
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from measure import (
    ROOT,
    BenchmarkError,
    Command,
    Contender,
    Result,
    Settings,
    duration,
    execute,
    measure,
    print_table,
)

PROGRAMS = Path(__file__).parent / "programs"
JUDGE = ROOT / "target/release/judge"
LINES_IN_50_MB = 5_000_000
MEMORY_TARGET_MIB = 32
# One run of oj on a wrong 50 MB output takes minutes, so it is not repeated.
PATIENCE_SECONDS = 30


@cache
def compiled(settings: Settings, name: str) -> Path:
    binary = settings.scratch / name
    execute(["rustc", "-O", "--edition=2021", "-o", binary, PROGRAMS / f"{name}.rs"])
    return binary


@cache
def build_judge() -> None:
    execute(["cargo", "build", "--release", "--package=judge"], cwd=ROOT)


def says(*words: str) -> Callable[[Path], bool]:
    def check(output: Path) -> bool:
        text = output.read_text(errors="replace")
        return all(word in text for word in words)

    return check


@dataclass(frozen=True)
class Workspace:
    """Problems that `count.rs` solves. Their answers are computed here."""

    settings: Settings
    root: Path

    @staticmethod
    def make(
        settings: Settings, counts: Sequence[int], problems: int = 1
    ) -> "Workspace":
        build_judge()
        root = settings.scratch / "workspace"
        shutil.rmtree(root, ignore_errors=True)
        for number in range(problems):
            source, cases = (
                root / f"problems/p{number}/src",
                root / f"testdata/p{number}",
            )
            source.mkdir(parents=True)
            cases.mkdir(parents=True)
            shutil.copy(PROGRAMS / "count.rs", source / "main.rs")
            for index, count in enumerate(counts):
                (cases / f"{index}.in").write_text(f"{count}\n")
                with (cases / f"{index}.out").open("w") as answer:
                    answer.writelines(f"{10**8 + line}\n" for line in range(count))
        limits = '[defaults]\ntime_limit = "60s"\noutput_limit = "1GiB"\n'
        (root / "judge.toml").write_text(limits)
        workspace = Workspace(settings, root)
        execute([JUDGE], cwd=root)
        return workspace

    @property
    def cases(self) -> Path:
        return self.root / "testdata/p0"

    def judge(
        self, *words: str, command: Command = ("run",), status: int = 0
    ) -> Contender:
        call: Command = [JUDGE, *command, "-j2"]
        return Contender(
            "judge", call, cwd=self.root, exit_status=status, check=says(*words)
        )

    def oj(self, status: int = 0) -> list[Contender]:
        """Nothing where oj is not installed."""
        if not shutil.which("oj"):
            return []
        # A fresh record of its last look for updates keeps oj offline.
        cache_folder = self.settings.scratch / "cache"
        (cache_folder / "online-judge-tools").mkdir(parents=True, exist_ok=True)
        fresh = {"time": int(time.time()), "version": "0.0.0"}
        record = {"online-judge-tools": fresh, "online-judge-api-client": fresh}
        (cache_folder / "online-judge-tools/pypi.json").write_text(json.dumps(record))
        os.environ["XDG_CACHE_HOME"] = str(cache_folder)
        solution = shlex.quote(str(compiled(self.settings, "count")))
        command: Command = ["oj", "test", "-j2", "-c", solution, "-d", self.cases]
        return [Contender("oj", command, cwd=self.root, exit_status=status)]

    def spawn_floor(self, count: int) -> Contender:
        floor, solution = (
            compiled(self.settings, name) for name in ("spawn_floor", "count")
        )
        return Contender("floor", [floor, "cases", str(count), solution, self.cases])

    def pipe_floor(self, status: int = 0) -> Contender:
        script = '"$0" < "$1/0.in" | cmp - "$1/0.out"'
        command: Command = [
            "sh",
            "-c",
            script,
            compiled(self.settings, "count"),
            self.cases,
        ]
        return Contender("floor", command, exit_status=status)

    def run(self, *contenders: Contender) -> dict[str, Result]:
        return measure(self.settings, contenders, PATIENCE_SECONDS)


def one_case(settings: Settings) -> dict[str, Result]:
    space = Workspace.make(settings, [3])
    return space.run(space.judge("AC", "1 case"), space.spawn_floor(1), *space.oj())


def many_cases(
    settings: Settings, count: int = 1000, peers: bool = True
) -> dict[str, Result]:
    space = Workspace.make(settings, [index % 10 for index in range(count)])
    others = [space.spawn_floor(count), *space.oj()] if peers else []
    return space.run(space.judge("AC", f"{count} cases"), *others)


def large_output(
    settings: Settings, lines: int = LINES_IN_50_MB, peers: bool = True
) -> dict[str, Result]:
    space = Workspace.make(settings, [lines])
    others = [space.pipe_floor(), *space.oj()] if peers else []
    return space.run(space.judge("AC"), *others)


def one_wrong_line(settings: Settings) -> dict[str, Result]:
    """The line is near the end, or `cmp` would stop the solution early."""
    space = Workspace.make(settings, [LINES_IN_50_MB])
    line = LINES_IN_50_MB - 1000
    with (space.cases / "0.out").open("r+b") as answer:
        answer.seek(10 * (line - 1))
        answer.write(b"9")
    # Caches the checked build, so that the memory measured is not rustc's.
    execute([JUDGE], cwd=space.root, exit_status=1)
    judge = space.judge("WA", f"line {line}:", status=1)
    return space.run(judge, space.pipe_floor(status=1), *space.oj(status=1))


def edit_to_verdict(settings: Settings) -> dict[str, Result]:
    space = Workspace.make(settings, [3])
    source, edits = space.root / "problems/p0/src/main.rs", itertools.count()

    def edit() -> None:
        source.write_text(f"{source.read_text()}// {next(edits)}\n")

    judge = Contender("judge", [JUDGE], cwd=space.root, check=says("AC"), prepare=edit)
    rustc: Command = ["rustc", "-O", "--edition=2021", "-o", "alone", source]
    return space.run(judge, Contender("floor", rustc, cwd=space.root))


def stress(settings: Settings) -> dict[str, Result]:
    """`count.rs` stands in for the validator and the brute: only their cost matters."""
    space, inputs = Workspace.make(settings, [3]), "1000"
    tools = {"generator": "tiny_generator", "validator": "count", "brute": "count"}
    (space.root / "problems/p0/tools").mkdir()
    for role, name in tools.items():
        shutil.copy(
            PROGRAMS / f"{name}.rs", space.root / f"problems/p0/tools/{role}.rs"
        )
    call = ["stress", "p0", "--seed=0", "--seconds=600", "--inputs"]
    execute([JUDGE, *call, "1"], cwd=space.root)
    programs = [compiled(settings, name) for name in (*tools.values(), "count")]
    floor = Contender(
        "floor", [compiled(settings, "spawn_floor"), "stress", inputs, *programs]
    )
    return space.run(space.judge(f"in {inputs} inputs", command=[*call, inputs]), floor)


def outcome(is_met: bool) -> str:
    return "met" if is_met else "**missed**"


def against_oj(results: dict[str, Result]) -> list[str]:
    if "oj" not in results:
        return ["", "10× faster than oj", "not measured"]
    ratio = results["oj"].seconds / results["judge"].seconds
    return [f"{ratio:.1f}× faster than oj", "10× faster", outcome(ratio >= 10)]


def against_floor(
    most: float, bounds_memory: bool = False
) -> Callable[[dict[str, Result]], list[str]]:
    def cells(results: dict[str, Result]) -> list[str]:
        ratio = results["judge"].seconds / results["floor"].seconds
        fits = not bounds_memory or results["judge"].memory_mib < MEMORY_TARGET_MIB
        target = f"{most}×" + (f", {MEMORY_TARGET_MIB} MiB" if bounds_memory else "")
        return [f"{ratio:.2f}× the floor", target, outcome(ratio <= most and fits)]

    return cells


def report_targets(settings: Settings) -> None:
    if not shutil.which("oj"):
        print("oj is not installed: `pip install online-judge-tools setuptools`.\n")
    works: list[
        tuple[
            str,
            Callable[[Settings], dict[str, Result]],
            Callable[[dict[str, Result]], list[str]],
        ]
    ] = [
        ("one tiny case", one_case, against_oj),
        ("1000 tiny cases, 2 jobs", many_cases, against_floor(1.4)),
        ("a right output of 50 MB", large_output, against_floor(1.5, True)),
        ("the same with one wrong line", one_wrong_line, against_floor(2, True)),
        ("edit one file, get its verdict", edit_to_verdict, against_floor(1.2)),
        ("`stress`, 1000 tiny inputs", stress, against_floor(1.5)),
    ]
    rows = []
    for title, work, target in works:
        results = work(settings)
        # The memory of the others is that of rustc or of the solution, where it is not their own.
        shows_memory = "50 MB" in title or "wrong line" in title
        cells = [
            "–"
            if result is None
            else str(result)
            if shows_memory and name != "floor"
            else duration(result.seconds)
            for name, result in (
                (name, results.get(name)) for name in ("judge", "oj", "floor")
            )
        ]
        rows.append([title, *cells, *target(results)])
    print_table(
        "The judge", ["work", "judge", "oj", "floor", "ratio", "target", ""], rows
    )


def many_problems(settings: Settings, count: int) -> dict[str, Result]:
    space = Workspace.make(settings, [1, 2, 3, 4, 5], problems=count)
    return space.run(space.judge(f"All {count} problems accepted"))


def report_growth(settings: Settings) -> None:
    works: list[tuple[str, int, Callable[[int], dict[str, Result]]]] = [
        ("cases", 1000, lambda count: many_cases(settings, count, peers=False)),
        ("problems of 5 cases", 20, lambda count: many_problems(settings, count)),
        (
            "MB of output",
            50,
            lambda size: large_output(settings, size * 100_000, peers=False),
        ),
    ]
    rows = []
    for unit, size, work in works:
        small, large = work(size)["judge"], work(10 * size)["judge"]
        ratio = large.seconds / small.seconds
        rows.append(
            [f"{size} → {10 * size} {unit}", str(small), str(large), f"{ratio:.1f}×"]
        )
    print_table("Growth", ["ten times the work", "small", "large", "time"], rows)


def report_first_run(settings: Settings) -> None:
    """One run each, of the last commit, with the crates already downloaded."""
    clone, output = settings.scratch / "clone", settings.scratch / "output"
    execute(["git", "clone", ROOT, clone])
    execute(["cargo", "fetch"], cwd=clone)
    steps: list[tuple[str, Command]] = [
        ("first `cargo judge`: compiling the judge", ["cargo", "judge", "--version"]),
        (
            "first `cargo judge`: solutions, tools, generated inputs and cases",
            ["cargo", "judge"],
        ),
        ("second `cargo judge`", ["cargo", "judge"]),
    ]
    rows = [
        [title, duration(execute(command, cwd=clone, stdout=output))]
        for title, command in steps
    ]
    if not says("problems accepted")(output):
        raise BenchmarkError("`cargo judge` does not accept a fresh clone")
    print_table("A fresh clone", ["step", "time"], rows)
