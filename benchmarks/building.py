"""Sizes and calculates 5,000 fixtures: python -m benchmarks.building"""

import timeit

import hydraulics
from tests.buildings import tower

TARGET_S = 2.0


def main() -> None:
    free = tower(25, 20)
    needed = hydraulics.calculate(free).summary.required_head_m
    for name, network in (("head found", free), ("pipes enlarged", tower(25, 20, needed - 2.5))):
        count = sum(sum((node.fixtures or {}).values()) for node in network.nodes)
        seconds = min(timeit.repeat(lambda n=network: hydraulics.calculate(n), number=1, repeat=5))
        print(f"{count} fixtures, {name}: {seconds:.2f} s, {seconds / TARGET_S:.2f} of the target")


if __name__ == "__main__":
    main()
