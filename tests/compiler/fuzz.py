"""`make fuzz`: compare the engines on many random programs, then see that planted faults are found."""

import argparse
import multiprocessing
import os
import tempfile
import time
from collections import Counter
from unittest import mock

from hypothesis import HealthCheck, Phase, given, seed, settings

from distsim.compiler import llvm
from tests.compiler.planted_faults import FAULTS, planted
from tests.compiler.random_programs import compare, differs, programs, shrunk

FOUND = 3  # an exit status


def drawn(count, first_seed):
    sources = []

    @seed(first_seed)
    @settings(
        max_examples=count, phases=[Phase.generate], suppress_health_check=list(HealthCheck), deadline=None
    )
    @given(programs)
    def draw(source):
        sources.append(source)

    draw()
    return list(dict.fromkeys(sources))


def search(sources, shrink):
    endings, compiled, differences = Counter(), 0, 0
    for number, source in enumerate(sources, 1):
        try:
            # LLVM's optimiser would take half of the time, which is better spent on more programs.
            with mock.patch.object(llvm, "OPTIMISATION", 0 if number % 4 else 2):
                ends = compare(source)
            endings.update(ends)
            compiled += not all(end.startswith("refused") for end in ends)
        except AssertionError as difference:
            differences += 1
            print(
                f"The engines differ:\n{shrunk(source) if shrink else source}{str(difference)[:2000]}\n",
                flush=True,
            )
        if number % 50 == 0 or number == len(sources):
            print(
                f"{number} programs: {compiled} ran compiled and agreed, {differences} differed", flush=True
            )
    for ending, count in endings.most_common():
        print(f"{count:6} {ending}")
    return differences


def try_planted(name, sources, tried):
    with planted(name), mock.patch.object(llvm, "OPTIMISATION", 0):
        for source in sources:
            tried.value += 1
            if differs(source):
                raise SystemExit(FOUND)


def missed_faults(sources, names):
    """Each in a process of its own, as a fault may be found by a crash."""
    missed = 0
    for name in names:
        likely = [source for source in sources if FAULTS[name].mark in source]
        tried = multiprocessing.Value("i")
        process = multiprocessing.Process(target=try_planted, args=(name, likely, tried))
        process.start()
        process.join()
        found = process.exitcode == FOUND or process.exitcode < 0
        print(f"{name}: {'found by' if found else 'missed up to'} program {tried.value}", flush=True)
        missed += not found
    return missed


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--programs", type=int, default=3000)
    parser.add_argument("--seed", type=int, default=int(time.time()))
    parser.add_argument("--only", choices=["search", "planted"])
    parser.add_argument("--fault", action="append", choices=FAULTS, metavar="NAME", help="plant only these")
    parser.add_argument("--no-shrinking", action="store_true")
    arguments = parser.parse_args()
    print(f"seed {arguments.seed}", flush=True)
    sources = drawn(arguments.programs, arguments.seed)
    with tempfile.TemporaryDirectory() as os.environ["DISTSIM_CACHE"]:
        differences = arguments.only != "planted" and search(sources, not arguments.no_shrinking)
        missed = arguments.only != "search" and missed_faults(sources, arguments.fault or FAULTS)
    return bool(differences or missed)


if __name__ == "__main__":
    raise SystemExit(main())
