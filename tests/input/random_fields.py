"""Reduces ideals of random number fields with certlat, and has PARI/GP confirm each answer.

The first 119 fields have each signature of degree 2 to 20 once, in a random order.
"""
import argparse
import json
import random
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

LIBRARY = Path(__file__).with_suffix(".gp")
SIGNATURES = [(d - 2 * r2, r2) for d in range(2, 21) for r2 in range(d // 2 + 1)]
CYCLOTOMIC_DEGREES = [2, 4, 6, 8, 10, 12, 16, 18, 20]


def output_of(command, text=""):
    done = subprocess.run(command, input=text, capture_output=True, text=True, timeout=300)
    if done.returncode != 0 or done.stderr:
        sys.exit(f"{command} failed on {text}\n{done.stderr}")
    return done.stdout


def gp(program):
    return output_of(["gp", "-q", "-f", "-s", "256M", LIBRARY], program).splitlines()


def gp_list(items):
    return "[" + ", ".join(gp_list(x) if isinstance(x, list) else x for x in items) + "]"


def check(certlat, folder, seed, signature, is_cm):
    """Returns the kind of order used."""
    case = gp(f"setrand({seed}); make_case({signature[0]}, {signature[1]}, {int(is_cm)})")
    field, kind, order, generators = case
    (folder / "order").write_text(order)
    proof = folder / "proof.json"
    answer = json.loads(output_of(
        [certlat, "ideal", "-q", "--json", "--field", field, "--certificate", proof,
         "--order", folder / "order" if kind == "file" else kind, generators]))
    output_of([certlat, "verify", "-q", "--certificate", proof])

    parts = ", ".join(gp_list(answer[key]) for key in ("order_basis", "basis", "elements", "norms"))
    verdicts = gp(f"judge_thrice({field}, {order}, {generators}, {parts})")
    if verdicts != ["confirmed", "another ideal", "not reduced"]:
        sys.exit(f"PARI says {verdicts} of {case}")
    if (answer["real_places"], answer["complex_places"]) != signature:
        sys.exit(f"the signature is wrong for {case}")
    if (is_cm or signature[1] == 0) and json.loads(proof.read_text())["form"] != "exact":
        sys.exit(f"the form is not exact for {case}")
    return kind


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("certlat")
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()

    chance = random.Random(arguments.seed)
    cases = [(signature, False) for signature in chance.sample(SIGNATURES, len(SIGNATURES))]
    while len(cases) < arguments.count:
        degree = chance.randint(2, 20)
        is_cm = degree in CYCLOTOMIC_DEGREES and chance.random() < 0.5
        real = 0 if is_cm else degree % 2 + 2 * chance.randint(0, 1)
        cases.append(((real, (degree - real) // 2), is_cm))
    cases = cases[:arguments.count]

    with tempfile.TemporaryDirectory() as folder:
        kinds = Counter(check(arguments.certlat, Path(folder), chance.randrange(1, 2**60), *case)
                        for case in cases)
    print(f"PARI confirmed {len(cases)} ideals in {len({case[0] for case in cases})} signatures, "
          f"{sum(case[1] for case in cases)} of them in cyclotomic fields; orders: {dict(kinds)}")


if __name__ == "__main__":
    main()
