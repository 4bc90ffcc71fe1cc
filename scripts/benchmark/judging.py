"""Measures the judge against oj and against the floors that no judge can beat."""

import os
import shutil
import subprocess
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from measure import (
    ROOT,
    Command,
    Contender,
    Result,
    Settings,
    duration,
    execute,
    print_table,
)
from workspace import JUDGE, Workspace, compiled, editor, outcome, program

LINES_IN_50_MB = 5_000_000
MEMORY_TARGET_MIB = 32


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


def one_wrong_line(settings: Settings, spaced: bool = False) -> dict[str, Result]:
    """The line is near the end, or `cmp` would stop the solution early.

    With `spaced`, the judge's answer, but not the floor's, ends each line in a space.
    """
    space = Workspace.make(settings, [LINES_IN_50_MB])
    line = LINES_IN_50_MB - 1000
    with (space.cases / "0.out").open("r+b") as answer:
        answer.seek(10 * (line - 1))
        answer.write(b"9")
    others = [space.pipe_floor(status=1), *space.oj(status=1)]
    if spaced:
        plain = shutil.copytree(space.cases, space.root / "plain")
        others = [space.pipe_floor(status=1, cases=plain)]
        text = (plain / "0.out").read_bytes()
        (space.cases / "0.out").write_bytes(text.replace(b"\n", b" \n"))
    # Caches the checked build, so that the memory measured is not rustc's.
    execute([JUDGE], cwd=space.root, exit_status=1)
    judge = replace(space.judge("WA", f"line {line}:", status=1), until=b"rerun")
    return space.run(judge, *others)


def edit_to_verdict(settings: Settings) -> dict[str, Result]:
    space = Workspace.make(settings, [3])
    return after_edit(space, space.judge("AC"))


def edit_to_diff(settings: Settings) -> dict[str, Result]:
    """A real solution, on its sample with a wrong answer."""
    space = Workspace.make(settings, [3])
    shutil.copy(ROOT / "problems/trucking/src/main.rs", space.source)
    shutil.copy(ROOT / "testdata/trucking/sample.in", space.cases / "0.in")
    judge = space.judge("WA", "diff", status=1)
    return after_edit(space, replace(judge, until=b"rerun"))


def after_edit(space: Workspace, judge: Contender) -> dict[str, Result]:
    rustc: Command = ["rustc", "-O", "--edition=2021", "-o", "alone", space.source]
    floor = Contender("floor", rustc, cwd=space.root)
    return space.run(replace(judge, prepare=editor(space.source)), floor)


def dialogue(settings: Settings, at_once: int = 1) -> dict[str, Result]:
    space = Workspace.make(settings, [3] * at_once)
    space.source.write_text(program("asker"))
    space.add_tool("interactor.rs", program("replier"))
    script = ""
    for index in range(at_once):
        (space.cases / f"{index}.in").write_text("50000\n")
        os.mkfifo(space.root / f"pipe{index}")
        script += f'"$0" < pipe{index} | "$1" "$2" > pipe{index} & last{index}=$!\n'
    script += " && ".join(f"wait $last{index}" for index in range(at_once))
    sides = [compiled(settings, name) for name in ("asker", "replier")]
    floor: Command = ["sh", "-c", script, *sides, space.cases / "0.in"]
    # Waking other cores would take the solution past this limit.
    judge = space.judge("AC", command=["run", "--time-limit=1s"])
    return space.run(judge, Contender("floor", floor, cwd=space.root))


def crowded_dialogue(settings: Settings) -> dict[str, Result]:
    with subprocess.Popen(["sh", "-c", "while :; do :; done"]) as neighbour:
        try:
            return dialogue(settings)
        finally:
            neighbour.kill()


def stress(settings: Settings) -> dict[str, Result]:
    """`count.rs` stands in for the validator and the brute: only their cost matters."""
    space, inputs = Workspace.make(settings, [3]), "1000"
    tools = {"generator": "tiny_generator", "validator": "count", "brute": "count"}
    for role, name in tools.items():
        space.add_tool(f"{role}.rs", program(name))
    call = ["stress", "p0", "--seed=0", "--seconds=600", "--inputs"]
    execute([JUDGE, *call, "1"], cwd=space.root)
    programs = [compiled(settings, name) for name in (*tools.values(), "count")]
    floor = Contender(
        "floor", [compiled(settings, "spawn_floor"), "stress", inputs, *programs]
    )
    return space.run(space.judge(f"in {inputs} inputs", command=[*call, inputs]), floor)


def against_floor(
    most: float | None, bounds_memory: bool = False
) -> Callable[[dict[str, Result]], list[str]]:
    def cells(results: dict[str, Result]) -> list[str]:
        ratio = results["judge"].seconds / results["floor"].seconds
        if most is None:
            return [f"{ratio:.2f}× the floor", "", ""]
        fits = not bounds_memory or results["judge"].memory_mib < MEMORY_TARGET_MIB
        target = f"{most}×" + (f", {MEMORY_TARGET_MIB} MiB" if bounds_memory else "")
        return [f"{ratio:.2f}× the floor", target, outcome(ratio <= most and fits)]

    return cells


def against_floor_and_oj(results: dict[str, Result]) -> list[str]:
    ratio, target, met = against_floor(3)(results)
    if "oj" not in results:
        return [ratio, target, met]
    lead = results["oj"].seconds / results["judge"].seconds
    return [
        f"{ratio}; {lead:.0f}× faster than oj",
        f"{target}; 10× faster",
        f"{met}; {outcome(lead >= 10)}",
    ]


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
        ("one tiny case", one_case, against_floor_and_oj),
        ("1000 tiny cases, 2 jobs", many_cases, against_floor(1.2)),
        ("a right output of 50 MB", large_output, against_floor(1.5, True)),
        (
            "one wrong line in it, until the diff",
            one_wrong_line,
            against_floor(1.3, True),
        ),
        (
            "the same wrong line, and a space after each",
            partial(one_wrong_line, spaced=True),
            against_floor(None),
        ),
        ("edit one file, get its verdict", edit_to_verdict, against_floor(1.2)),
        ("edit trucking's solution, until the diff", edit_to_diff, against_floor(1.15)),
        ("50,000 exchanges with an interactor", dialogue, against_floor(1.25)),
        ("the same beside a busy program", crowded_dialogue, against_floor(None)),
        (
            "two such dialogues at once",
            partial(dialogue, at_once=2),
            against_floor(None),
        ),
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
