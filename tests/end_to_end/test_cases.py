"""Small inputs, most from public bug reports, on which other tools hang or answer wrongly."""
from fractions import Fraction

import exact
from harness import SAMPLES, ProgramTest


class Cases:
    """Each is run in both modes."""

    def reduce(self, *arguments, **given):
        answer = self.json("reduce", "--certify", self.guarantee, "-of", "bu", *arguments, **given)
        return [[exact.numbers(row) for row in answer[key]]
                for key in ("basis", "transform", "relations")]

    def failure(self, gram, status):
        return self.json("reduce", "--certify", self.guarantee, "--gram", self.write("gram", gram),
                         status=status)["failure"]

    def test_an_ideal_that_128_bits_reduce_wrongly(self):
        ideal = ["ideal", "--certify", self.guarantee, "7^30", "x - 8377974177723021250840394",
                 "--field", self.write("quartic.poly", "x^4 + x^2 + 712312*x + 131001238\n")]
        maximal, power = self.json(*ideal), self.json(*ideal, "--order", "power")
        self.assertEqual(maximal["rank"], 4)
        self.assertAlmostEqual(min(map(float, maximal["norms"])) / 8.006985677232e18, 1, places=11)
        self.assertNotEqual(maximal["order_basis"], power["order_basis"])
        self.assertNotEqual(maximal["norms"], power["norms"])

    def test_a_lovasz_tie_is_already_reduced(self):
        gram = self.write("gram", "[[100 0] [0 99]]")
        self.assertEqual(self.reduce("--gram", gram)[0], exact.identity(2))
        self.assertEqual(self.certlat("verify", "--gram", gram).stdout, "reduced\n")
        self.certlat("verify", "--gram", gram, "--delta", "0.99 + 2^-900", status=1)

    def test_a_size_tie_gives_the_same_unit_vectors_each_time(self):
        bases = [self.reduce(stdin="[[2 3] [1 2]]")[0] for _ in range(3)]
        self.assertEqual(exact.inner_products(bases[0]), exact.identity(2))
        self.assertEqual(bases, [bases[0]] * 3)

    def test_dependent_rows(self):
        rows = [[i - j for j in range(4)] for i in range(4)]
        basis, transform, relations = self.reduce(stdin=rows)
        self.assert_reduces(rows, basis)
        self.assertEqual(exact.multiply(transform + relations, rows), basis + [[0] * 4] * 2)
        self.assertTrue(exact.same_lattice(transform + relations, exact.identity(4)))

    def test_no_rows_and_zero_rows(self):
        self.assertEqual(self.reduce(stdin="[]"), [[], [], []])
        self.assertEqual(self.certlat("reduce", stdin="[[0 0] [0 0]]").stdout.split(), ["[]"])

    def test_the_transform_gives_the_output(self):
        rows = [[3329, 0, 0, 0, 2, 2, 2, 1], [0, 3329, 0, 0, -2, 2, -1, 2],
                [0, 0, 3329, 0, -1, 2, 2, 2], [0, 0, 0, 3329, -2, -1, -2, 2],
                [0, 0, 0, 0, 3, 0, 2, -2], [0, 0, 0, 0, 0, 3, 2, 2],
                [0, 0, 0, 0, 2, 2, 3, 0], [0, 0, 0, 0, -2, 2, 0, 3]]
        basis, transform, _ = self.reduce("--transform", "u", stdin=rows)
        self.assert_reduces(rows, basis)
        self.assertEqual(exact.multiply(transform, rows), basis)
        self.assertEqual(exact.parse(self.read("u")), transform)

    def test_a_crystal_cell_with_three_equal_lengths(self):
        cell = [["7.37924194" if i == j else "2.76721573" for j in range(3)] for i in range(3)]
        text = self.certlat("reduce", "--certify", self.guarantee, stdin=cell).stdout
        self.assertIn("4.61202621", text)
        self.assert_reduces([exact.numbers(row) for row in cell], exact.parse(text))

    def test_a_semidefinite_gram_matrix(self):
        gram = [[2, 1, 3], [1, 2, 3], [3, 3, 6]]
        basis, _, relations = self.reduce("--gram", self.write("gram", gram), "--relations", "r")
        self.assertIn(relations, ([[1, 1, -1]], [[-1, -1, 1]]))
        self.assertEqual(exact.parse(self.read("r")), relations)
        self.assertTrue(exact.is_reduced(basis, gram))
        self.assertTrue(exact.same_lattice(basis + relations, exact.identity(3)))

    def test_forms_that_are_not_positive(self):
        for gram in (exact.parse((SAMPLES / "indefinite-16.gram").read_text()),
                     [[-1, 0], [0, -1]], [[2, 3], [3, 2]]):
            failure = self.failure(gram, status=2)
            witness = exact.numbers(failure["witness"])
            self.assertEqual(failure["reason"], "not-positive")
            self.assertTrue(any(witness))
            self.assertLessEqual(exact.inner_products([witness], gram)[0][0], 0)
        self.assert_fails(2, "A vector of norm <= 0: [", "reduce", "--gram", "gram")

    def test_a_singular_real_form(self):
        failure = self.failure("[[1 sqrt(2)] [sqrt(2) 2]]", status=3)
        p, q = exact.numbers(failure["witness"])
        self.assertEqual(failure["reason"], "accuracy-limit")
        self.assertLess(p * q, 0)
        self.assertLess(abs(Fraction(p, q) ** 2 - 2), Fraction(1, 2**1000))


class ResultCases(Cases, ProgramTest):
    guarantee = "result"


class PathCases(Cases, ProgramTest):
    guarantee = "path"
