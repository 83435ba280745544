from harness import ProgramTest

# Is the span of the elements E the ideal of the generators, and is it reduced under T2?
# K[5][2] is a real matrix whose columns have the T2 inner products of the integral basis.
GP_CHECK = """
default(realprecision, 200); K = nfinit({field}); E = {elements}; n = #E;
I0 = fold((a, b) -> idealadd(K, a, b), apply(g -> idealhnf(K, g), {generators}));
B = matconcat(apply(e -> nfalgtobasis(K, e), E));
R = matqr(K[5][2] * B)[2];
size = prod(j = 2, n, prod(i = 1, j - 1, abs(R[i, j] / R[i, i]) <= 0.51));
lovasz = prod(i = 2, n, R[i, i]^2 + R[i - 1, i]^2 >= 0.99 * R[i - 1, i - 1]^2);
print([mathnf(B * denominator(B)) / denominator(B) == I0, size, lovasz]);
"""


class IdealTest(ProgramTest):
    def assert_pari_agrees(self, field, *generators):
        answer = self.json("ideal", "--field", field, *generators)
        script = GP_CHECK.format(field=field, elements=f"[{', '.join(answer['elements'])}]",
                                 generators=f"[{', '.join(generators or '1')}]")
        self.assertEqual(self.execute("gp", "-q", "-f", stdin=script).stdout, "[1, 1, 1]\n")
        return answer

    def test_a_prime_ideal_of_a_mixed_field(self):
        answer = self.assert_pari_agrees("x^3 - 2", "31", "x - 4")
        self.assertEqual((answer["real_places"], answer["complex_places"]), (1, 1))

    def test_the_maximal_order_is_the_default(self):
        self.assertEqual(self.assert_pari_agrees("t^2 - 5")["norms"], ["2", "3"])
        self.assertEqual(self.json("ideal", "--field", "t^2 - 5", "--order", "power")["norms"],
                         ["2", "10"])

    def test_generators_may_be_fractional_and_start_with_a_minus(self):
        self.assert_pari_agrees("x^4 - x - 1", "-x^2/3 + 5", "-7")
        self.assert_pari_agrees("q^3 - 2", "-q+4", "31")

    def test_an_order_and_a_basis_from_files(self):
        order = self.write("order", "1, (1 + x)/2")
        self.assertEqual(self.json("ideal", "--field", "x^2 + 3", "--order", order)["norms"],
                         ["2", "2"])
        self.assertEqual(self.json("ideal", "--field", "x^2 + 1", "--basis",
                                   self.write("basis", "5, x + 2"))["norms"], ["10", "10"])

    def test_a_file_named_like_an_element_is_not_read(self):
        self.write("2", "x")
        self.write("x", "2")
        self.assertEqual(self.json("ideal", "--field", "x^2 + 1", "2")["norms"], ["8", "8"])
        self.assertEqual(self.json("ideal", "--field", "x^2 + 1", "x")["norms"], ["2", "2"])

    def test_a_discriminant_that_will_not_factor(self):
        self.assert_fails(3, "--order power", "ideal", "--timeout", 2, "--field",
                          "x^2 - (2^521 - 1)*(2^607 - 1)")

    def test_bad_fields(self):
        self.assert_fails(2, "reducible", "ideal", "--field", "x^2 - 1")
        self.assert_fails(2, "--field", "ideal", "5")
