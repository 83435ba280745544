"""The benchmark runs, and its checker objects to wrong answers."""
import os
import sys

from harness import ROOT, ProgramTest


class BenchmarkTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.build = os.environ["CERTLAT_BUILD_DIR"]

    def check(self, *matrices):
        files = [self.write(f"matrix{i}", matrix) for i, matrix in enumerate(matrices)]
        checker = f"{self.build}/tests/bin/check_basis"
        return self.execute(checker, *files, status=None).stdout.strip()

    def test_the_checker(self):
        given = [[201, 37], [1648, 297]]
        self.assertAlmostEqual(float(self.check(given, [[1, 32], [40, 1]])),
                               (1025 / 1279) ** 0.25, places=5)
        for output in ([[2, 64], [80, 2]], [[1, 0], [0, 1]], [[1, 32]], [[1, 32], [1, 32]]):
            self.assertEqual(self.check(given, output), "another lattice")
        for output in (given, [[40, 1], [1, 32]], [[1, 32], [41, 33]]):
            self.assertEqual(self.check(given, output), "not reduced")
        self.assertEqual(self.check(given, [[1, 32], [40, 1]], [[1000, 0], [0, 9000]]),
                         "not reduced")

    def test_a_short_run(self):
        done = self.execute(sys.executable, "-B", "-m", "benchmarks", "--build-dir", self.build,
                            "reduction", "overhead", "--programs", "certlat", "flint", "--inputs",
                            "knapsack-40x400", "latency", env={"PYTHONPATH": str(ROOT / "tests")})
        self.assertRegex(done.stdout, r"\| knapsack-40x400 \| [\d.]+ \| [\d.]+ \|")
        self.assertRegex(done.stdout, r"\| knapsack-40x400 \| \d+, 1\.01\d+ \| \d+, 1\.01\d+ \|")
        self.assertIn("10-dimensional", done.stdout)
