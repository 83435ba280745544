"""LLL at delta 0.99 and eta 0.51, on integer bases and on ideals."""
import os
import subprocess
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import fmean, geometric_mean

from benchmarks import inputs
from benchmarks.harness import GP, Bench, Command, Run, figure, print_table

OURS = ["certlat", "certlat-path"]
PEERS = ["fplll", "fplll-proved", "flint", "pari"]


def generated(arguments: str) -> Callable[[int], str]:
    return partial(inputs.latticegen, arguments=arguments)


BASES: dict[str, Callable[[int], str]] = {
    "knapsack-40x400": generated("r 40 400"),
    "uniform-100x200": generated("u 100 200"),
    "knapsack-100x1000": generated("r 100 1000"),
    "knapsack-64x2000": generated("r 64 2000"),
    "knapsack-64x20000": generated("r 64 20000"),
    "goldstein-mayer-100": generated("q 100 1 1000 p"),
    "ajtai-60": generated("t 60 1.2"),
    "ntru-128": generated("n 64 12289 q"),
    "qary-128": generated("q 128 64 631 q"),
    "qary-100x100": generated("q 100 50 100 b"),
    "coppersmith-31": partial(inputs.coppersmith, dimension=31, modulus_bits=2048,
                              unknown_bits=495),
    "qary-256": generated("q 256 128 829561 q"),
    "qary-512": generated("q 512 256 829561 q"),
}
SMALL = ["knapsack-40x400", "uniform-100x200"]
# One exchange after another takes many minutes on these, so only the default mode runs.
LARGE = ["qary-256", "qary-512"]
IDEALS = {"ideal-30": (30, 600), "ideal-60": (60, 1200), "ideal-100": (100, 1000)}


@dataclass(frozen=True)
class Result:
    run: Run
    hermite_factor: float | None = None  # Known if the check passed.
    objection: str = ""

    def __str__(self) -> str:
        return f"{self.run} ({self.objection})" if self.objection else str(self.run)


Row = dict[str, Result]  # By program.


def judge(bench: Bench, run: Run, given: Path, gram: Command) -> Result:
    if not run.finished:
        return Result(run)
    check = subprocess.run([bench.tool("check_basis"), given, bench.write("output", run.output),
                            *gram], stdout=subprocess.PIPE, text=True, check=False)
    if check.returncode != 0:
        return Result(run, objection=check.stdout.strip() or "not checked")
    return Result(run, float(check.stdout))


def compare(bench: Bench, name: str, commands: dict[str, tuple[Command, Path]], given: Path,
            gram: Command = ()) -> Row:
    """Runs each command on its standard input, and checks the basis that it prints."""
    row = {}
    for program, (command, stdin) in commands.items():
        if bench.wants_program(program) and (name not in LARGE or program == "certlat"):
            run = bench.time(f"{name}, {program}", command, stdin)
            row[program] = judge(bench, run, given, gram)
            if program in OURS and (problem := run.error or row[program].objection):
                bench.fault(f"{program} on {name}: {problem}")
    return row


def reduce_basis(bench: Bench, name: str) -> Row:
    text = BASES[name](bench.seed)
    given = bench.write(name, text)
    matrix = inputs.parse(text)
    flint = f"{len(matrix)} {len(matrix[0])} " + text.replace("[", " ").replace("]", " ")
    pari = f"{inputs.GP_SHOW}B = {inputs.to_gp(matrix)}~; show((B * qflll(B))~);\n"
    return compare(bench, name, {
        "certlat": ([bench.certlat, "reduce"], given),
        "certlat-path": ([bench.certlat, "reduce", "--certify", "path"], given),
        "fplll": (["fplll"], given),
        "fplll-proved": (["fplll", "-m", "proved"], given),
        "flint": ([bench.tool("flint_lll")], bench.write("flint", flint)),
        "pari": (GP, bench.write("pari", pari)),
    }, given)


def reduce_ideal(bench: Bench, name: str) -> Row:
    """certlat starts from the two generators. PARI gets the Hermite basis, and 512 bits."""
    ideal = inputs.random_ideal(bench.seed, *IDEALS[name])
    basis = ideal.hermite_basis()
    ours: Command = [bench.certlat, "ideal", "--field", ideal.polynomial, "--order", "power",
                     str(ideal.prime), f"x - {ideal.root}"]
    pari = (f"{inputs.GP_SHOW}{ideal.gp_embeddings(512)}"
            f"B = {inputs.to_gp(basis)}~; show((B * qflll(E * B))~);\n")
    return compare(bench, name, {
        "certlat": (ours, Path(os.devnull)),
        "certlat-path": ([*ours, "--certify", "path"], Path(os.devnull)),
        "pari": (GP, bench.write("pari", pari)),
    }, bench.write(name, inputs.brackets(basis)), [bench.write("gram", ideal.gram(1024))])


def lead(row: Row, ours: str, peers: list[str]) -> float | None:
    """How many times faster we are than the fastest of `peers`. A capped peer counts at the cap."""
    times = [row[peer].run.seconds for peer in peers if peer in row and not row[peer].run.error]
    if not times or ours not in row or not row[ours].run.finished:
        return None
    return min(times) / row[ours].run.seconds


def describe_leads(rows: dict[str, Row], ours: str, peers: list[str]) -> str:
    leads = {name: ratio for name, row in rows.items() if (ratio := lead(row, ours, peers))}
    if not leads:
        return ""
    worst = min(leads, key=lambda name: leads[name])
    text = (f"{figure(geometric_mean(leads.values()))}x over {len(leads)} inputs; least "
            f"{figure(leads[worst])}x, on {worst}")
    unfinished = [name for name, row in rows.items() if ours in row and not row[ours].run.finished]
    return text + "".join(f"; {name} unfinished and left out" for name in unfinished)


def measures(rows: dict[str, Row]) -> Iterator[tuple[str, str]]:
    def finished(name: str, program: str = "certlat") -> Run | None:
        result = rows.get(name, {}).get(program)
        return result.run if result and result.run.finished else None

    bases = {name: row for name, row in rows.items() if name in BASES}
    middling = {name: row for name, row in bases.items()
                if "fplll" in row and 0.5 <= row["fplll"].run.seconds <= 60}
    small = {name: row for name, row in bases.items() if name in SMALL}
    for title, chosen, ours, peers in [
        ("Default mode against fplll, where that takes 0.5 s to 60 s", middling, "certlat",
         ["fplll"]),
        ("The same against the fastest peer on each input", middling, "certlat", PEERS),
        ("Default mode against fplll on the small inputs", small, "certlat", ["fplll"]),
        ("Path mode against `fplll -m proved`", bases, "certlat-path", ["fplll-proved"]),
        ("Path mode against fplll's default", bases, "certlat-path", ["fplll"]),
    ]:
        if text := describe_leads(chosen, ours, peers):
            yield title, text
    for name in IDEALS:
        if ratio := lead(rows.get(name, {}), "certlat", ["pari"]):
            yield f"{name} against PARI at 512 bits", f"{figure(ratio)}x"
    if (large := finished("qary-256")) and (unit := finished("qary-128", "fplll")):
        yield "qary-256, in fplll's times for qary-128", figure(large.seconds / unit.seconds)
    if largest := finished("qary-512"):
        yield "qary-512", f"{largest} s, {largest.mebibytes:.0f} MiB"
    if (short := finished("knapsack-64x2000")) and (long := finished("knapsack-64x20000")):
        yield "Ten times the bits", (f"{figure(long.seconds / short.seconds)} times the time, "
                                     f"{figure(long.mebibytes / short.mebibytes)} times the memory")
    pairs = [(row["certlat"].hermite_factor, row["fplll"].hermite_factor)
             for row in bases.values() if "certlat" in row and "fplll" in row]
    if gaps := [mine - theirs for mine, theirs in pairs if mine and theirs]:
        yield "Root Hermite factor less fplll's, mean", f"{fmean(gaps):+.5f}"


def run(bench: Bench) -> None:
    rows = {name: (reduce_basis if name in BASES else reduce_ideal)(bench, name)
            for name in [*BASES, *IDEALS] if bench.wants_input(name)}
    programs = [program for program in OURS + PEERS if any(program in row for row in rows.values())]

    def cells(row: Row, show: Callable[[Result], str]) -> list[str]:
        return [show(row[program]) if program in row else "" for program in programs]

    def ratio(row: Row, ours: str, peers: list[str]) -> str:
        return f"{figure(times)}x" if (times := lead(row, ours, peers)) else ""

    def footprint(result: Result) -> str:
        factor = f", {result.hermite_factor:.4f}" if result.hermite_factor else ""
        return f"{result.run.mebibytes:.0f}{factor}" if result.run.finished else ""

    print_table("Reduction: seconds",
                ["Input", *programs, "fplll / certlat", "best peer / certlat", "proved / path"],
                ([name, *cells(row, str), ratio(row, "certlat", ["fplll"]),
                  ratio(row, "certlat", PEERS), ratio(row, "certlat-path", ["fplll-proved"])]
                 for name, row in rows.items()))
    print_table("Reduction: peak MiB, root Hermite factor", ["Input", *programs],
                ([name, *cells(row, footprint)] for name, row in rows.items()))
    print_table("Reduction: summary, with geometric means", ["Measure", "Result"], measures(rows))
