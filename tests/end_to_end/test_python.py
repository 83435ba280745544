"""The Python package, against real servers."""
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from math import isqrt

import certlat
import exact
from harness import ProgramTest, knapsack


def root_form(accuracy):
    """The lower triangle of a form that is nearly singular: (p + q sqrt(2))^2 + 2^-200 q^2."""
    return [[1 << accuracy], [isqrt(2 << 2 * accuracy), (2 << accuracy) + (1 << accuracy >> 200)]]


class PythonTest(ProgramTest):
    def failure(self, kind, reason, *arguments, **options):
        with self.assertRaises(kind) as caught:
            certlat.reduce(*arguments, **options)
        self.assertEqual(caught.exception.reason.name, reason)
        return caught.exception

    def test_integers_of_every_size_and_sign_survive(self):
        row = [sign * (2**bits + offset) for bits in (0, 7, 8, 63, 64, 20000)
               for offset in (-1, 0, 1) for sign in (1, -1)]
        self.assertEqual(certlat.reduce([row]).basis, [row])

    def test_transform_and_relations(self):
        rows = knapsack(5, 90) + [[0] * 6]
        answer = certlat.reduce(rows, transform=True, certify="path", delta=Fraction(3, 4), eta=0.5)
        self.assert_reduces(rows, answer.basis, delta=Fraction(3, 4), eta=Fraction(1, 2))
        self.assertEqual(exact.multiply(answer.transform + answer.relations, rows),
                         answer.basis + [[0] * 6])
        self.assertEqual((answer.guarantee, answer.trace[-1].end), ("path", "proved"))
        self.assertIsNone(certlat.reduce(rows).transform)
        self.assertEqual(certlat.reduce([]).basis, [])

    def test_a_gram_matrix(self):
        gram = exact.inner_products(knapsack(4, 30))
        self.assert_reduces(exact.identity(4), certlat.reduce(gram=gram).basis, gram)

    def test_an_oracle_is_asked_until_the_proof_holds(self):
        answer = certlat.reduce(oracle=root_form)
        (a,), (b, c) = root_form(2000)
        self.assert_reduces(exact.identity(2), answer.basis, [[a, b], [b, c]])
        self.assertGreater(answer.accuracy, 200)

    def test_an_oracle_may_refuse(self):
        error = self.failure(certlat.Undecided, "ACCURACY_LIMIT",
                             oracle=lambda n: root_form(n) if n <= 100 else certlat.Refusal(100))
        self.assertEqual(error.trace[-1].accuracy, 100)

    def test_an_oracles_exception_reaches_the_caller(self):
        with self.assertRaises(ZeroDivisionError):
            certlat.reduce([[1]], oracle=lambda n: 1 // 0)
        self.assertEqual(certlat.reduce([[2]]).basis, [[2]])

    def test_verify(self):
        self.assertTrue(certlat.verify([[1, 32], [40, 1]]))
        verdict = certlat.verify([[5, 0], [0, 1]])
        self.assertFalse(verdict)
        self.assertEqual(verdict.violation, certlat.Violation("lovasz", 1, 0))

    def test_bad_input_names_its_reason(self):
        self.failure(certlat.BadInput, "INVALID_INPUT", [[1, 2], [3]])
        self.failure(certlat.BadInput, "INVALID_INPUT", [[1]], delta=2)
        self.failure(certlat.BadInput, "INVALID_INPUT", gram=[[2, 1], [0, 2]])
        self.failure(certlat.BadInput, "ORACLE_FAILED", [[1, 0]], oracle=lambda n: [[1 << n]])
        error = self.failure(certlat.BadInput, "NOT_POSITIVE", gram=[[-1]])
        self.assertIn(error.witness, ([1], [-1]))
        self.assertEqual(pickle.loads(pickle.dumps(error)).witness, error.witness)
        with self.assertRaisesRegex(TypeError, "integers"):
            certlat.reduce([[0.5]])

    def test_a_time_limit(self):
        self.failure(certlat.Undecided, "TIME_LIMIT", knapsack(40, 50000), certify="path",
                     options=certlat.JobOptions(timeout=0.05))

    def test_large_messages_pass_up_to_the_servers_limit(self):
        with certlat.Client(self.serve("--max-message", str(8 << 20))) as client:
            rows = [[entry << 1_000_000 for entry in row] for row in exact.identity(40)]
            self.assertEqual(certlat.reduce(rows, client=client).basis, rows)
            self.failure(certlat.Undecided, "SIZE_LIMIT", rows * 8, client=client)

    def test_threads_share_a_client(self):
        lattices = [knapsack(4, 50, seed) for seed in range(12)]
        with certlat.Client(self.serve()) as client, ThreadPoolExecutor(4) as pool:
            answers = pool.map(lambda rows: certlat.reduce(rows, client=client), lattices)
            for rows, answer in zip(lattices, answers, strict=True):
                self.assert_reduces(rows, answer.basis)

    def test_mutual_tls_and_a_token(self):
        address = self.serve_securely()
        tls = certlat.Tls(self.folder / "server.pem", self.folder / "client.pem",
                          self.folder / "client.key", server_name="server.test")
        with certlat.Client(address, tls=tls, token="sesame") as client:
            self.assertEqual(certlat.reduce([[3]], client=client).basis, [[3]])
        with certlat.Client(address, tls=tls, token="barley") as client:
            self.failure(certlat.ServerError, "REFUSED", [[3]], client=client)
        with certlat.Client(address, token="sesame") as client:
            self.failure(certlat.ServerError, "UNAVAILABLE", [[3]], client=client)

    def test_the_private_server_ends_with_a_killed_python(self):
        script = ("import certlat; client = certlat.Client(); "
                  "print(client._supervisor.pid, flush=True); input()")
        python = self.start(sys.executable, "-c", script, stdin=subprocess.PIPE,
                            stdout=subprocess.PIPE)
        supervisor = python.stdout.readline().strip()
        python.kill()
        alive = f"grep -qs '^State:.[^Z]' /proc/{supervisor}/status"  # It waits for the server.
        self.execute("sh", "-c", f"while {alive}; do sleep 0.05; done")
