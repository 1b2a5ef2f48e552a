"""Times Pingcha beside EPANET in one run, and prints the ratios.

python -m benchmarks.solver FOLDER    (the folder that holds BWSN_Network_2.inp)
"""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from importlib.resources import files
from pathlib import Path

from epanet import toolkit as epanet

import hydraulics
from hydraulics import reference
from tests.networks import grid_inp

RUNS = 9
_PEAK_MEMORY = (
    "import hydraulics, sys; hydraulics.calculate(hydraulics.read(sys.argv[1])).to_json(); "
    "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
)


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def epanet_seconds(path: Path) -> tuple[float, float]:
    """EPANET's time to open a file, and then for openH, initH and runH."""
    started = time.perf_counter()
    with reference.opened(path) as project:
        opening = time.perf_counter() - started
        solving = seconds(lambda: reference.run(project))
        epanet.closeH(project)
    return opening, solving


def report(what: str, pairs: list[tuple[float, float]], target: float) -> None:
    ours, theirs = (statistics.median(times) for times in zip(*pairs, strict=True))
    times = f"{1000 * ours:7.1f} ms against {1000 * theirs:6.1f} ms"
    print(f"{what:44}{times}  ratio {ours / theirs:.2f} (target {target})")


def time_solve(path: Path, target: float) -> None:
    arrays = hydraulics.to_arrays(hydraulics.read(path))
    pairs = [
        (seconds(lambda: hydraulics.solve(arrays)), epanet_seconds(path)[1]) for _ in range(RUNS)
    ]
    report(f"solve, {path.stem}", pairs, target)


def time_whole(path: Path, target: float) -> None:
    def whole() -> None:
        hydraulics.calculate(hydraulics.read(path)).to_json()

    pairs = [(seconds(whole), sum(epanet_seconds(path))) for _ in range(RUNS)]
    report(f"read, calculate and write JSON, {path.stem}", pairs, target)


def main(folder: Path) -> None:
    city = folder / "BWSN_Network_2.inp"
    with tempfile.TemporaryDirectory() as scratch:
        grid, huge = Path(scratch, "grid 70 x 70.inp"), Path(scratch, "huge.inp")
        grid.write_text(grid_inp(70))
        huge.write_text(grid_inp(225))
        time_solve(city, 0.6)
        time_solve(grid, 0.2)
        time_whole(city, 6)
        peak_kb = int(subprocess.check_output([sys.executable, "-c", _PEAK_MEMORY, huge]))
        print(f"peak memory, 100,801-pipe grid: {peak_kb / 1024:.0f} MB (target 1024)")
    for example in ("washroom-ring.json", "hill-zone.json"):
        command = [
            sys.executable,
            "-m",
            "config",
            "calc",
            str(files("hydraulics") / "examples" / example),
        ]
        starts = [seconds(lambda: subprocess.check_output(command)) for _ in range(5)]  # noqa: B023
        print(f"pingcha calc {example}, new process: {statistics.median(starts):.2f} s")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
