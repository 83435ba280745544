"""shortest, closest, relation and BKZ, from the command line and from Python."""
import json
import math
import random
import subprocess
from decimal import Decimal
from fractions import Fraction

import certlat
import exact
from certlat._job import encode_lattice, run_job
from certlat.v1 import search_pb2
from harness import ProgramTest, knapsack

HEXAGONAL = [[2, -1], [-1, 2]]
# The hexagonal lattice again, but only an oracle can tell.
REAL_HEXAGONAL = "[[1 0] [1/2 sqrt(3)/2]]"
PI_E_LOG2 = ["3.141592653589793", "2.718281828459045", "0.6931471805599453"]


def root_of(square):
    return lambda accuracy: math.isqrt(square << 2 * accuracy)


class ShortestTest(ProgramTest):
    def test_norms_are_in_the_terms_of_the_input(self):
        answer = self.json("shortest", stdin="[[0.5 0] [0.25 3]]")
        self.assertEqual(answer["vector"], ["0.5", "0"])
        self.assertEqual(answer["squared_norm"], {"lower": "0.25", "upper": "0.25"})
        self.assertEqual(self.certlat("shortest", "--bound", "1", stdin="[[0.5 0] [0 3]]").stdout,
                         "[[0.5 0]\n[1 0]]\n")

    def test_the_kernel_of_a_singular_form_counts_as_zero_and_that_is_said(self):
        singular = self.write("singular", [[2, 1, 3], [1, 2, 3], [3, 3, 6]])
        told = self.certlat("shortest", "--gram", singular, "--bound", "2").stderr
        self.assertIn("It has 3 pairs", told)
        self.assertIn("kernel", told)
        regular = self.write("regular", HEXAGONAL)
        self.assertNotIn("kernel", self.certlat("shortest", "--gram", regular).stderr)

    def test_a_streamed_list_is_written_as_a_whole_one_is(self):
        for name in ("fplll", "pari", "sage", "json", "csv"):
            for rows in ([[2, 0]], [[1, 0]], [[1, 0], [0, 1]]):
                listed = self.certlat("shortest", "--bound", 1, "--format", name, stdin=rows)
                whole = self.certlat("reduce", "--format", name,
                                     stdin=[[0, 0]] if rows == [[2, 0]] else rows)
                self.assertEqual(listed.stdout, whole.stdout)

    def test_a_long_list_arrives_whole_from_a_server(self):
        rows = self.matrix("shortest", "--bound", 20000, "--server", self.serve(),
                           stdin=[[1, 0], [7, 1]])
        disc = [[x, y] for x in range(142) for y in range(-141, 142)
                if x * x + y * y <= 20000 and (x, y) > (0, 0)]
        self.assertEqual(sorted(rows), disc)

    def test_a_list_that_is_cut_short_is_not_closed(self):
        done = self.certlat("shortest", "--bound", "1e14", "--timeout", 0.2, stdin=[[1, 0], [0, 1]],
                            status=3)
        self.assertFalse(done.stdout.endswith("]]\n"))

    def test_a_list_is_not_repeated_when_its_server_dies(self):
        server = self.start("certlatd", "--listen", "127.0.0.1:0", stdout=subprocess.PIPE,
                            stderr=subprocess.DEVNULL)
        client = self.start("certlat", "shortest", self.write("plane", [[1, 0], [0, 1]]), "--bound",
                            "1e14", "--server", server.stdout.readline().split()[-1],
                            stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        self.assertEqual(client.stdout.readline(), "[[1 0]\n")
        server.kill()
        self.assertIn("part way", client.communicate()[1])
        self.assertEqual(client.returncode, 4)

    def test_ties_of_a_real_form(self):
        answer = self.json("shortest", stdin=REAL_HEXAGONAL)
        self.assertEqual((answer["tied"], len(answer["vectors"])), (True, 3))
        self.assertLess(Decimal(answer["squared_norm"]["lower"]), 1)
        self.assertGreater(Decimal(answer["squared_norm"]["upper"]), 1)
        done = self.certlat("shortest", "-q", "--max-accuracy", 40, stdin=REAL_HEXAGONAL, status=3)
        self.assertIn("3 vectors are tied", done.stderr)
        listed = self.json("shortest", "--bound", 3, stdin=REAL_HEXAGONAL)
        self.assertEqual((len(listed["vectors"]), listed["borderline"]), (6, 3))

    def test_ideals(self):
        units = self.json("ideal", "--field", "x^4 + x^3 + x^2 + x + 1", "--bound", 4)
        self.assertEqual(len(units["elements"]), 5)
        answer = self.json("ideal", "--field", "x^3 - 2", "--shortest")
        self.assertEqual((answer["elements"], answer["tied"]), (["1"], False))
        # Reducing this ideal under a Gram matrix of 128 bits gives 2.8e30.
        answer = self.json("ideal", "--field", "x^4 + x^2 + 712312*x + 131001238", "--shortest",
                           "7^30", "x - 8377974177723021250840394")
        for bound in answer["squared_norm"].values():
            self.assertAlmostEqual(float(bound) / 8.006985677232e18, 1, places=11)
        self.assert_fails(2, "print no basis", "ideal", "--field", "x^3 - 2", "--shortest",
                          "--transform", "u")

    def test_bad_input(self):
        self.assert_fails(2, "rank 0", "shortest", stdin=[[0, 0]])
        self.assert_fails(2, "not negative", "shortest", "--bound=-1", stdin=[[1]])
        self.assert_fails(2, "not positive", "shortest", "--gram", "-", stdin=[[1, 2], [2, 1]])

    def test_python(self):
        self.assertEqual(certlat.shortest(gram=HEXAGONAL).vector, [1, 1])
        tied = certlat.shortest(oracle=lambda n: [[x << n for x in row] for row in HEXAGONAL])
        self.assertEqual(tied.vectors, [[1, 1], [1, 0], [0, 1]])
        self.assertTrue(tied.lower < 2 < tied.upper and not tied.out_of_accuracy)
        batches = []
        listing = certlat.short_vectors(gram=HEXAGONAL, bound="13/2", on_vectors=batches.extend)
        self.assertEqual((len(batches), listing.count, listing.vectors), (6, 6, []))
        with self.assertRaises(certlat.BadInput):
            certlat.short_vectors(gram=HEXAGONAL, bound="many")


class ClosestTest(ProgramTest):
    def test_a_target_outside_the_span(self):
        done = self.certlat("closest", "--target", self.write("target", "[2 -1]"), stdin=[[3, -2]])
        self.assertEqual(done.stdout, "[3 -2]\n")

    def test_fractions_and_real_bases(self):
        answer = self.json("closest", "--target", "[1/3 0]", stdin="[[1/4 0] [0 5] [1/2 5]]")
        self.assertEqual(answer["vector"], ["1/4", "0"])
        self.assertEqual(answer["squared_distance"]["upper"], "1/144")
        done = self.certlat("closest", "--target", "[10.4 0.9]", "--digits", 4,
                            stdin=REAL_HEXAGONAL)
        self.assertEqual(done.stdout, "[10.50 0.8660]\n")

    def test_bad_input(self):
        self.assert_fails(2, "--target", "closest", stdin=[[1]])
        self.assert_fails(2, "standard input", "closest", "--target", "-", stdin=[[1]])
        self.assert_fails(2, "--target", "closest", "--target", "[1 2]", stdin=[[1]])

    def test_python(self):
        rows = knapsack(12, 60)
        planted = exact.multiply([list(range(12))], rows)[0]
        answer = certlat.closest(rows, target=[x + Fraction(1, 3) for x in planted])
        self.assertEqual((answer.vector, answer.upper), (planted, Fraction(13, 9)))


class BlocksTest(ProgramTest):
    def test_a_full_block_begins_with_a_shortest_vector(self):
        rows = knapsack(30, 300)
        answer = self.json("reduce", "-b", 30, "-of", "bu", stdin=rows)
        self.assertEqual((answer["block_size"], answer["blocks_proved"]), (30, True))
        basis, transform = ([list(map(int, row)) for row in answer[key]]
                            for key in ("basis", "transform"))
        self.assertEqual(exact.multiply(transform, rows), basis)
        self.assert_reduces(rows, basis)
        self.assertLessEqual(Fraction(99, 100) * sum(x * x for x in basis[0]),
                             certlat.shortest(rows).upper)
        self.assertEqual(certlat.reduce(rows, block_size=30).basis, basis)

    def test_the_time_limit_leaves_a_reduced_basis(self):
        numbers = random.Random(1)
        rows = [[numbers.randrange(100) for _ in range(80)] for _ in range(80)]
        for seconds in (0.5, 2, 8, 32):
            done = self.certlat("reduce", "-b", 80, "--json", "--timeout", seconds, stdin=rows,
                                status=3)
            answer = json.loads(done.stdout)
            if "basis" in answer:
                break
        self.assertFalse(answer["blocks_proved"])
        self.assertIn("Not proved: the BKZ condition", done.stderr)
        self.certlat("verify", stdin=answer["basis"])

    def test_bad_input(self):
        self.assert_fails(2, "--block-size", "reduce", "-b", 1, stdin=[[1]])
        self.assert_fails(2, "block size", "reduce", "-a", "bkz", stdin=[[1]])
        self.assert_fails(2, "path", "reduce", "-b", 2, "--certify", "path", stdin=[[1]])


class RelationTest(ProgramTest):
    def test_the_polynomial_of_degree_16(self):
        answer = self.json("relation", "sqrt(2)+sqrt(3)+sqrt(5)+sqrt(7)", "--degree", 16)
        self.assertEqual(answer["polynomial"],
                         "x^16 - 136*x^14 + 6476*x^12 - 141912*x^10 + 1513334*x^8 - 7453176*x^6"
                         " + 13950764*x^4 - 5596840*x^2 + 46225")

    def test_the_outcomes_stay_apart(self):
        self.assertEqual(self.certlat("relation", "-log(6)", "log(2)", "log(3)").stdout,
                         "[1 1 1]\n")
        self.assert_fails(1, "Proved: no relation", "relation", *PI_E_LOG2)
        self.assertGreater(int(self.json("relation", *PI_E_LOG2, status=1)["norm_bound"]), 10000)
        self.assert_fails(3, "Too few digits", "relation", *PI_E_LOG2, "--max-norm", "1e9")
        self.assert_fails(3, "Too few digits", "relation", "1.5", "2.5")
        self.assert_fails(3, "Too few digits", "relation", "1.5e9", "2.5")
        self.assert_fails(3, "[-2 0 1] fits with only", "relation", "1.4142136", "--degree", 2)
        self.assertEqual(self.certlat("relation", "--exact", "1.5", "2.5").stdout, "[5 -3]\n")

    def test_bad_input(self):
        self.assert_fails(2, "at least two", "relation", "pi")
        self.assert_fails(2, "exactly one", "relation", "pi", "e", "--degree", 2)
        self.assert_fails(2, "number 2", "relation", "pi", "1/0")

    def test_python(self):
        self.assertEqual(certlat.relation([root_of(2), root_of(8)]).coefficients, [2, -1])
        self.assertEqual(certlat.relation([root_of(10**9)], degree=9).coefficients,
                         [-10**9, 0, 1] + [0] * 7)
        self.assertEqual(certlat.relation([3, "5/2"]).coefficients, [5, -6])
        self.assertEqual(certlat.relation([1.5, Decimal("2.5")]).outcome, "too-few-digits")
        none = certlat.relation(PI_E_LOG2)
        self.assertEqual((bool(none), none.outcome, none.coefficients), (False, "none", None))

        def limited(accuracy):
            return root_of(2)(accuracy) if accuracy <= 90 else certlat.Refusal(90)
        answer = certlat.relation([limited], degree=2)
        self.assertEqual(answer.coefficients, [-2, 0, 1])
        self.assertLess(answer.accuracy, 90)
        with self.assertRaises(certlat.BadInput):
            certlat.relation([1])


class ProtocolTest(ProgramTest):
    def test_malformed_tasks_are_refused(self):
        def fractions(numerators, denominator):
            return {"numerators": {"decimal": numerators}, "denominator": {"decimal": denominator}}
        targets = [("1 2", "0"), ("1 2", "-1"), ("1 2", "1 1"), ("1", "1"), ("x", "1")]
        tasks = [("closest", search_pb2.ClosestTask(target=fractions(*each))) for each in targets]
        tasks += [("short_vectors", search_pb2.ShortVectorsTask(bound=fractions(*bound)))
                  for bound in (("", "1"), ("1 2", "1"), ("-1", "1"))]
        tasks += [("relation", search_pb2.RelationTask())]  # It has no oracle.
        for name, task in tasks:
            with self.subTest(task=str(task)), self.assertRaises(certlat.BadInput):
                run_job({name: task}, encode_lattice(HEXAGONAL, None, None), None,
                        certlat.JobOptions(), None)
