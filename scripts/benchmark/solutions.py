"""The five solutions against textbook C++, and against a plain loop over the input."""

import filecmp
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from measure import (
    ROOT,
    Contender,
    Result,
    Settings,
    duration,
    execute,
    measure,
    print_table,
)

HERE = Path(__file__).resolve().parent
# The table of shapes stops repeating a program after this many seconds.
PATIENCE = 1.5


@dataclass(frozen=True)
class Target:
    problem: str
    # The generator's arguments.
    shape: str
    description: str
    speedup: int
    memory_mib: int
    # How many times the floor it may take, where reading is much of the work.
    most_floors: float | None = None


TARGETS = [
    Target(
        "trucking", "complete 5 1000", "5 complete graphs of 1000 cities", 8, 32, 1.8
    ),
    Target("mr-hu", "random 10 10000", "10 cases, n = 10⁴, m = 10⁵", 5, 32, 2),
    Target("escape-plan", "chain 1 100", "goal behind long tunnels, T = 100", 30, 32),
    Target("escape-plan", "chain 1 5", "goal behind long tunnels, T = 5", 30, 32),
    Target("caravan", "random 100000 1000000", "n = 10⁵, m = 10⁶", 10, 64, 6),
    Target("jills-tour-paths", "complete 1 11", "11 villages, 986,410 routes", 8, 16),
]

# Generator arguments; each generator's header says what they mean.
SHAPES = {
    "trucking": [
        "level 5 1000",
        "low-bridge 5 1000",
        "cut-off 5 1000",
        "path 500 1000",
        "star 500 1000",
        "tiny 50000 8",
    ],
    "mr-hu": [
        "equal 10 10000",
        "alley 10 10000",
        "path 50 10000",
        "star 50 10000",
        "tiny 50000 8",
    ],
    "escape-plan": [
        "random 10 100",
        "random 100 3",
        "random 20 0",
        "cut-off 1 5",
        "locked 1 8",
        "locked 1 0",
        "ring 1 0",
        "tiny 5000 100",
    ],
    "caravan": [
        f"{shape} 100000 1000000"
        for shape in ["equal", "split", "path", "star", "ties"]
    ],
    "jills-tour-paths": [
        "level 1 11",
        "band 1 18",
        "limited 1 12",
        "dead-end 1 12",
        "tiny 20000 20",
    ],
}


def report_targets(settings: Settings) -> None:
    rows = []
    for target in TARGETS:
        results = race(settings, target.problem, target.shape)
        ours, textbook = results["solution"], results["textbook"]
        speedup = textbook.seconds / ours.seconds
        met = speedup >= target.speedup and ours.memory_mib <= target.memory_mib
        goal = f"{target.speedup}×, {target.memory_mib} MiB"
        floors = ours.seconds / results["floor"].seconds
        if target.most_floors:
            met = met and floors <= target.most_floors
            goal += f", {target.most_floors}× the floor"
        rows.append(
            [
                target.problem,
                target.description,
                str(textbook),
                duration(results["floor"].seconds),
                str(ours),
                f"{speedup:.1f}×",
                f"{floors:.2f}×" if target.most_floors else "–",
                f"{goal}: {'met' if met else '**missed**'}",
            ]
        )
    header = ["problem", "input", "textbook C++", "floor", "ours", "faster"]
    header += ["over the floor", "target"]
    print_table("The solutions", header, rows)


def report_shapes(settings: Settings) -> None:
    rows = []
    for problem, shapes in SHAPES.items():
        for shape in shapes:
            results = race(settings, problem, shape, PATIENCE)
            ours, textbook = results["solution"], results["textbook"]
            speedup = f"{textbook.seconds / ours.seconds:.1f}×"
            rows.append([problem, f"`{shape}`", str(textbook), str(ours), speedup])
    header = ["problem", "generator arguments", "textbook C++", "ours", "faster"]
    print_table("Other shapes of input", header, rows)


def race(
    settings: Settings, problem: str, shape: str, patience: float = float("inf")
) -> dict[str, Result]:
    """Measures all three programs on one input, and requires the two answers to agree."""
    folder = ROOT / "problems" / problem
    generator = build_rust(
        settings, folder / "tools/generator.rs", f"{problem}-generator"
    )
    solution = build_rust(settings, folder / "src/main.rs", problem)
    floor = build_rust(settings, HERE / "programs/scan_floor.rs", "floor")
    case = settings.scratch / f"{problem} {shape}.in"
    answer = case.with_suffix(".out")
    execute([generator, *shape.split()], stdout=case)

    def agrees(output: Path) -> bool:
        # The textbook program runs first, and so sets the answer.
        if not answer.exists():
            output.rename(answer)
            return True
        filecmp.clear_cache()
        return filecmp.cmp(output, answer, shallow=False)

    contenders = [
        Contender("textbook", [build_textbook(settings, problem)], case, check=agrees),
        Contender("solution", [solution], case, check=agrees),
        Contender("floor", [floor], case),
    ]
    results = measure(settings, contenders, patience)
    case.unlink()
    answer.unlink()
    return results


@cache
def build_rust(settings: Settings, source: Path, name: str) -> Path:
    binary = settings.scratch / name
    execute(
        [settings.rustc, "-O", "--edition=2021", source, "-o", binary],
        environment={"JUDGE_HELPERS": str(ROOT / "judge/helpers")},
    )
    return binary


@cache
def build_textbook(settings: Settings, problem: str) -> Path:
    binary = settings.scratch / f"{problem}-textbook"
    execute(
        ["g++", "-O2", "-std=c++17", HERE / f"textbook/{problem}.cpp", "-o", binary]
    )
    return binary
