"""The judge's binary, and the small workspaces in which it is measured."""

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

from measure import ROOT, Command, Contender, Result, Settings, execute, measure

PROGRAMS = Path(__file__).parent / "programs"
JUDGE = ROOT / "target/release/judge"
# One run of oj on a wrong 50 MB output takes about a minute, so it is not repeated.
PATIENCE_SECONDS = 30


@cache
def compiled(settings: Settings, name: str) -> Path:
    binary = settings.scratch / name
    execute(["rustc", "-O", "--edition=2021", "-o", binary, PROGRAMS / f"{name}.rs"])
    return binary


@cache
def build_judge() -> None:
    execute(["cargo", "build", "--release", "--package=judge"], cwd=ROOT)


def program(name: str) -> str:
    return (PROGRAMS / f"{name}.rs").read_text()


def editor(source: Path) -> Callable[[], object]:
    """Each call changes the file, as a save would."""
    edits = itertools.count()
    return lambda: source.write_text(f"{source.read_text()}// {next(edits)}\n")


def outcome(is_met: bool) -> str:
    return "met" if is_met else "**missed**"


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

    @property
    def source(self) -> Path:
        return self.root / "problems/p0/src/main.rs"

    def add_tool(self, name: str, text: str, problem: str = "p0") -> None:
        tools = self.root / f"problems/{problem}/tools"
        tools.mkdir(exist_ok=True)
        (tools / name).write_text(text)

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

    def pipe_floor(self, status: int = 0, cases: Path | None = None) -> Contender:
        script = '"$0" < "$1/0.in" | cmp - "$1/0.out"'
        command: Command = [
            "sh",
            "-c",
            script,
            compiled(self.settings, "count"),
            cases or self.cases,
        ]
        return Contender("floor", command, exit_status=status)

    def run(self, *contenders: Contender) -> dict[str, Result]:
        return measure(self.settings, contenders, PATIENCE_SECONDS)
