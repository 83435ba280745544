"""The command line of ./dev bench."""
import argparse
import os
import platform
import re
import sys
import tempfile
from pathlib import Path

import benchmarks
from benchmarks import overhead, reduction, search
from benchmarks.harness import Bench

# A suite prints its tables, and calls Bench.fault for each wrong answer of ours.
SUITES = {
    "reduction": reduction.run,
    "enumeration": search.run_enumeration,
    "bkz": search.run_bkz,
    "overhead": overhead.run,
}

EXAMPLES = """examples:
  ./dev bench --programs certlat fplll --cap 30
  ./dev bench reduction --inputs 'knapsack-*' qary-128 --seed 7
"""


def processor() -> str:
    name = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return name[1] if name else platform.machine()


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev bench", description=benchmarks.__doc__,
                                     epilog=EXAMPLES,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("suites", nargs="*", metavar="SUITE",
                        help=f"any of {', '.join(SUITES)} (default: all)")
    parser.add_argument("--inputs", nargs="+", default=["*"], metavar="PATTERN",
                        help="run only the inputs whose names match")
    parser.add_argument("--programs", nargs="+", default=["*"], metavar="PATTERN",
                        help="run only these of certlat, certlat-path, certlat-1, fplll, "
                             "fplll-proved, flint and pari")
    parser.add_argument("--cap", type=float, default=150, metavar="SECONDS",
                        help="stop any one run after this long (default: %(default)s)")
    parser.add_argument("--seed", type=int, default=1, help="(default: %(default)s)")
    parser.add_argument("--build-dir", type=Path, default=Path("build"), help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if unknown := set(arguments.suites) - set(SUITES):
        parser.error(f"no suite is called {unknown.pop()}; choose from {', '.join(SUITES)}")

    sys.set_int_max_str_digits(0)
    print(f"Whole-process seconds on {os.cpu_count()} cores of {processor()}, seed "
          f"{arguments.seed}. `>` marks a run stopped after {arguments.cap:g} s.\n")
    with tempfile.TemporaryDirectory(prefix="certlat-bench-") as scratch:
        bench = Bench(arguments.build_dir.resolve(), Path(scratch), arguments.seed, arguments.cap,
                      arguments.inputs, arguments.programs)
        for name in arguments.suites or SUITES:
            SUITES[name](bench)
    for fault in bench.faults:
        print(f"**Wrong:** {fault}\n")
    return 1 if bench.faults else 0


if __name__ == "__main__":
    sys.exit(main())
