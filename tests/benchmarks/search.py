"""Shortest and closest vectors, and BKZ."""
import math
import operator
import random
import subprocess
from pathlib import Path
from statistics import linear_regression

from benchmarks import inputs
from benchmarks.harness import GP, Bench, Command, Run, output_of, print_table

Commands = dict[str, tuple[Command, Path]]  # By program, each with its standard input.

BKZ_BASES = {"bkz-goldstein-mayer-100": "q 100 1 1000 p", "bkz-knapsack-100": "r 100 1000",
             "bkz-qary-100": "q 100 50 30 b"}


def goldstein_mayer(bench: Bench, dimension: int) -> str:
    return inputs.latticegen(bench.seed, f"q {dimension} 1 {10 * dimension} p")


def run_all(bench: Bench, name: str, commands: Commands) -> dict[str, Run]:
    runs = {program: bench.time(f"{name}, {program}", command, stdin)
            for program, (command, stdin) in commands.items() if bench.wants_program(program)}
    if "certlat" in runs and runs["certlat"].error:
        bench.fault(f"certlat on {name}: {runs['certlat'].error}")
    return runs


def nearest_row(bench: Bench, name: str, commands: Commands, basis: inputs.Matrix,
                target: list[int]) -> list[object]:
    """Each program prints a vector. Ours must be in the lattice, and no other may be nearer."""
    runs = run_all(bench, name, commands)
    vectors = {program: inputs.parse(run.output)[0]
               for program, run in runs.items() if run.finished}
    distances = {program: sum((x - t) ** 2 for x, t in zip(vector, target))
                 for program, vector in vectors.items()}
    least = min(distances.values(), default=0)
    if "certlat" in vectors:
        solution = f"matsolve({inputs.to_gp(basis)}~, {vectors['certlat']}~)"
        if output_of(GP, f"print(denominator({solution}))") != "1\n":
            bench.fault(f"certlat on {name}: the vector is not in the lattice")
        if distances["certlat"] != least or least == 0:
            bench.fault(f"certlat on {name}: the vector is not the best")
    return [name, *(f"{runs.get(program, '')}" + " (not the best)" * (
        distances.get(program, least) > least) for program in commands)]


def shortest_row(bench: Bench, name: str, dimension: int) -> list[object]:
    text = goldstein_mayer(bench, dimension)
    given, basis = bench.write(name, text), inputs.parse(text)
    pari = (f"B = {inputs.to_gp(basis)}~; B = B * qflll(B); v = qfminim(B~ * B, , 1, 2)[3][, 1];"
            'print("[", strjoin(B * v, " "), "]");\n')
    return nearest_row(bench, name, {
        "certlat": ([bench.certlat, "shortest"], given),
        "certlat-1": ([bench.certlat, "shortest", "--threads", "1"], given),
        "fplll": (["fplll", "-a", "svp"], given),
        "pari": (GP, bench.write("pari", pari)),
    }, basis, [0] * dimension)


def closest_row(bench: Bench, name: str, dimension: int) -> list[object]:
    text = goldstein_mayer(bench, dimension)
    numbers = random.Random(bench.seed)
    target = [numbers.getrandbits(40) for _ in range(dimension)]
    written = "[" + " ".join(map(str, target)) + "]\n"
    return nearest_row(bench, name, {
        "certlat": ([bench.certlat, "closest", "--target", bench.write("target", written)],
                    bench.write(name, text)),
        "fplll": (["fplll", "-a", "cvp"], bench.write("fplll", text + written)),
    }, inputs.parse(text), target)


def run_enumeration(bench: Bench) -> None:
    print_table("Shortest vectors of Goldstein-Mayer lattices",
                ["input", "certlat", "certlat, one thread", "fplll -a svp", "PARI qfminim"],
                [shortest_row(bench, name, dimension) for dimension in (40, 45, 50)
                 if bench.wants_input(name := f"shortest-{dimension}")])
    print_table("Closest vectors to a random target", ["input", "certlat", "fplll -a cvp"],
                [closest_row(bench, name, dimension) for dimension in (36, 42)
                 if bench.wants_input(name := f"closest-{dimension}")])


def slope(basis: inputs.Matrix) -> float:
    """Of the line that best fits log2 of the Gram-Schmidt lengths; flatter is better."""
    units: list[list[float]] = []
    logs = []
    for row in basis:
        rest = list(map(float, row))
        for unit in units:
            along = sum(map(operator.mul, rest, unit))
            rest = [x - along * u for x, u in zip(rest, unit)]
        length = math.hypot(*rest)
        units.append([x / length for x in rest])
        logs.append(math.log2(length))
    return linear_regression(range(len(logs)), logs).slope


def bkz_row(bench: Bench, name: str) -> list[object]:
    given = bench.write(name, inputs.latticegen(bench.seed, BKZ_BASES[name]))
    commands: Commands = {"certlat": ([bench.certlat, "reduce", "--block-size", "20"], given),
                          "fplll": (["fplll", "-a", "bkz", "-b", "20"], given)}
    runs = run_all(bench, name, commands)
    row: list[object] = [name]
    for program in commands:
        run = runs.get(program)
        quality = ["", ""]
        if run and run.finished:
            output = bench.write("output", run.output)
            check = subprocess.run([bench.tool("check_basis"), given, output],
                                   stdout=subprocess.PIPE, text=True, check=False)
            quality = [check.stdout.strip(), f"{slope(inputs.parse(run.output)):.4f}"]
            if check.returncode != 0 and program == "certlat":
                bench.fault(f"certlat on {name}: {check.stdout.strip()}")
        row += [run or "", *quality]
    return row


def run_bkz(bench: Bench) -> None:
    print_table("BKZ-20 until no block improves",
                ["input", "certlat", "root Hermite factor", "slope", "fplll", "root Hermite factor",
                 "slope"], [bkz_row(bench, name) for name in BKZ_BASES if bench.wants_input(name)])
