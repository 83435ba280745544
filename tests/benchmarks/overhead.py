"""What a tiny job costs: as a process, and on a running server."""
import subprocess

from benchmarks.harness import Bench, figure, output_of, print_table


def run(bench: Bench) -> None:
    rows = []
    if bench.wants_input("start-up"):
        tiny = bench.write("tiny", "[[201 37] [1648 297]]")
        for program, command in (("certlat", [str(bench.certlat), "reduce"]), ("fplll", ["fplll"])):
            if (timed := bench.time(f"start-up, {program}", command, tiny)).finished:
                rows.append((f"{program} on a 2 x 2 basis", figure(1000 * timed.seconds)))
    if bench.wants_input("latency"):
        with subprocess.Popen([bench.certlat.with_name("certlatd"), "--listen", "127.0.0.1:0"],
                              stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                              text=True) as server:
            try:
                assert server.stdout is not None
                address = server.stdout.readline().split()[-1]
                medians = output_of([bench.tool("latency"), address, str(bench.seed)])
            finally:
                server.terminate()
        empty, job = map(float, medians.split())
        rows += [("An empty call to a running server, median", figure(empty)),
                 ("A 10-dimensional knapsack of 32 bits on it, median", figure(job))]
    print_table("Overhead", ["Measure", "Milliseconds"], rows)
