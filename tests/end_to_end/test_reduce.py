import json
from fractions import Fraction

import exact
from harness import EXAMPLE_ORACLE, ProgramTest, knapsack

BASIS = knapsack(6, 60)


class ReduceTest(ProgramTest):
    def test_standard_output_is_the_basis_alone(self):
        done = self.certlat("reduce", stdin="[[201 37] [1648 297]]")
        self.assertRegex(done.stdout, r"\A[-\[\]\d\s]+\Z")
        self.assert_reduces([[201, 37], [1648, 297]], exact.parse(done.stdout))
        self.assertIn("Proved: a basis of rank 2, (99/100, 51/100)-reduced.", done.stderr)

    def test_quiet_says_nothing_else(self):
        self.assertEqual(self.certlat("reduce", "-q", stdin=BASIS).stderr, "")

    def test_json_has_the_guarantee_asked_for(self):
        for guarantee in ("result", "path"):
            answer = self.json("reduce", "--certify", guarantee, stdin=BASIS)
            self.assertEqual((answer["guarantee"], answer["rank"]), (guarantee, 6))
            self.assertIsInstance(answer["basis"][0][0], str)
            self.assert_reduces(BASIS, [exact.numbers(row) for row in answer["basis"]])
            last = answer["trace"][-1]
            self.assertEqual((last["certified"], last["end"]), (True, "proved"))

    def test_the_path_at_one_half_is_textbook_lll(self):
        for precision in (20, 53, 200):
            basis = self.matrix("reduce", "--certify", "path", "-e", "0.5", "-d", "3/4",
                                "--initial-precision", precision, stdin=BASIS)
            self.assertEqual(basis, exact.textbook_lll(BASIS, Fraction(3, 4)))

    def test_fplll_spellings(self):
        flags = ["reduce", "-a", "lll", "-d", "0.75", "-e", "0.6", self.write("in", BASIS)]
        basis = self.matrix(*flags, "-of", "b")
        transform = self.matrix(*flags, "-of", "u")
        self.assert_reduces(BASIS, basis, delta=Fraction(3, 4), eta=Fraction(3, 5))
        self.assertEqual(exact.multiply(transform, BASIS), basis)
        self.assertEqual(self.matrix(*flags, "-of", "bu"), basis + transform)

    def test_each_format_reads_back(self):
        basis = self.matrix("reduce", stdin=BASIS)
        texts = {name: self.certlat("reduce", "--format", name, stdin=BASIS).stdout
                 for name in ("fplll", "pari", "sage", "json", "csv")}
        self.assertEqual(len(set(texts.values())), 5)
        for text in texts.values():
            self.assertEqual(self.matrix("reduce", "--certify", "path", stdin=text), basis)
        self.assertEqual([exact.numbers(row) for row in json.loads(texts["json"])], basis)

    def test_columns_follow_pari(self):
        columns = exact.transpose(BASIS)
        basis = self.matrix("reduce", "--columns", "--transform", "u", stdin=columns)
        self.assert_reduces(BASIS, exact.transpose(basis))
        self.assertEqual(exact.multiply(columns, exact.parse(self.read("u"))), basis)

    def test_a_gram_matrix_with_and_without_coordinates(self):
        gram = exact.inner_products(BASIS)
        flags = ["reduce", "--gram", self.write("gram", gram)]
        self.assert_reduces(exact.identity(6), self.matrix(*flags, stdin="unread"), gram)
        rows = [[1, 2, 3, 4, 5, 6], [0, 7, 0, 1, 0, 2]]
        self.assert_reduces(rows, self.matrix(*flags, "-", stdin=rows), gram)

    def test_an_outside_oracle_is_asked_for_more_accuracy(self):
        answer = self.json("reduce", "--oracle", EXAMPLE_ORACLE, "--initial-accuracy", 1)
        self.assertEqual(answer["accuracy"], answer["trace"][-1]["accuracy"])
        gram = self.execute("sh", "-c", EXAMPLE_ORACLE + " 500").stdout
        self.assert_reduces(exact.identity(4), [exact.numbers(row) for row in answer["basis"]],
                            [exact.numbers(line.split()) for line in gram.splitlines()])

    def test_a_failing_oracle_is_bad_input(self):
        rows = self.write("rows", "[[1 0] [0 1]]")
        self.assert_fails(2, "status 1", "reduce", rows, "--oracle", "false")
        self.assert_fails(2, "status 1", "reduce", "--oracle", "false")

    def test_the_time_limit_ends_a_silent_oracle(self):
        for basis in ([], [self.write("rows", "[[1 0] [0 1]]")]):
            answer = self.json("reduce", *basis, "--oracle", "sleep 600", "--timeout", 0.1,
                               status=3)
            self.assertEqual(answer["failure"]["reason"], "time-limit")

    def test_real_entries_are_printed_to_the_digits_asked(self):
        basis = self.matrix("reduce", "--digits", 4, "--transform", "u", stdin="[[1 0] [pi 1/10]]")
        transform = exact.parse(self.read("u"))
        self.assertEqual(abs(transform[0][0]), 3)
        self.assertEqual([abs(x) for x in basis[0]], [Fraction("0.1416"), Fraction("0.1")])

    def test_uncertain_decimals_need_enough_digits(self):
        clear, close = "[[1.000 0] [0.100 2.000]]", "[[1.0 1.4] [1.4 2.0]]"
        self.assertEqual(self.json("reduce", "--uncertain", stdin=clear)["rank"], 2)
        self.assertEqual(self.json("reduce", stdin=close)["rank"], 2)
        self.assert_fails(3, "digit", "reduce", "--uncertain", stdin=close)

    def test_the_thread_count_does_not_change_the_answer(self):
        rows = self.write("rows", knapsack(40, 400))
        self.assertEqual(self.matrix("reduce", rows, "--threads", 1),
                         self.matrix("reduce", rows, "--threads", 3))


class StepsTest(ProgramTest):
    def replay(self, rows):
        """Applies each step, and checks that exact LLL allows each exchange."""
        basis = self.matrix("reduce", "--steps", "steps", stdin=rows)
        header, *lines = self.read("steps").splitlines()
        self.assertEqual(header, "certlat-steps 1")
        rows = list(rows)
        for line in lines:
            kind, *operands = line.split()
            row, *others = map(int, operands)
            if kind == "subtract":
                rows[row - 1] = exact.subtract(rows[row - 1], others[1], rows[others[0] - 1])
            elif kind == "move":
                for k in range(row - 1, others[0] - 1, -1):
                    mu, lengths = exact.gram_schmidt(rows[:k + 1])
                    self.assertLess(lengths[k], (exact.DELTA - mu[k][k - 1] ** 2) * lengths[k - 1])
                    rows[k - 1], rows[k] = rows[k], rows[k - 1]
            else:
                self.assertEqual(kind, "drop")
                self.assertFalse(any(rows.pop(row - 1)))
        self.assertEqual(rows, basis)
        self.assertTrue(exact.is_reduced(basis))
        return {line.split()[0] for line in lines}

    def test_a_basis(self):
        self.assertEqual(self.replay(BASIS), {"subtract", "move"})

    def test_dependent_generators(self):
        rows = [[0, 0, 0], [1009, 0, 0], [0, 1009, 0], [0, 0, 1009], [1, 345, 678], [2, 690, 347]]
        self.assertEqual(self.replay(rows), {"subtract", "move", "drop"})
