import json

from harness import EXAMPLE_ORACLE, ProgramTest, knapsack


class VerifyTest(ProgramTest):
    def test_each_verdict(self):
        self.assertEqual(self.certlat("verify", stdin="[[1 32] [40 1]]").stdout, "reduced\n")
        for rows, words, violation in [
            ("[[2 0] [2 5]]", "|mu(2, 1)|", {"kind": "size", "row": 2, "column": 1}),
            ("[[5 0] [0 1]]", "vectors 1 and 2", {"kind": "lovasz", "row": 2, "column": 1}),
            ("[[0 0]]", "vector 1 is zero", {"kind": "dependent", "row": 1}),
        ]:
            self.assertIn(words, self.certlat("verify", stdin=rows, status=1).stdout)
            self.assertEqual(self.json("verify", stdin=rows, status=1)["violation"], violation)

    def test_an_oracle_form(self):
        basis = self.certlat("reduce", "--oracle", EXAMPLE_ORACLE).stdout
        self.certlat("verify", "-", "--oracle", EXAMPLE_ORACLE, stdin=basis)
        self.certlat("verify", "--oracle", EXAMPLE_ORACLE, status=1)

    def test_a_real_tie_is_undecided(self):
        gram = self.write("gram", "[[100*pi 0] [0 99*pi]]")
        self.assert_fails(3, "accuracy", "verify", "--gram", gram, "--max-accuracy", 512)

    def test_certificates_are_accepted_until_the_basis_changes(self):
        for job in (["reduce", self.write("rows", knapsack(5, 40))],
                    ["reduce", "--oracle", EXAMPLE_ORACLE, "--plot", "plot.svg"],
                    ["ideal", "--field", "x^3 - 2", "31", "x - 4"]):
            self.certlat(*job, "--certificate", "proof.json")
            self.assertTrue(self.json("verify", "--certificate", "proof.json")["accepted"])
            proof = json.loads(self.read("proof.json"))
            proof["basis"][0][0] = str(int(proof["basis"][0][0]) + 1)
            done = self.certlat("verify", "--certificate", self.write("forged", json.dumps(proof)),
                                status=1)
            self.assertTrue(done.stdout.startswith("rejected\n"))

    def test_a_certificate_stands_alone(self):
        self.certlat("reduce", "--certificate", "proof.json", stdin="[[1]]")
        for extra in (["rows"], ["--delta", "0.999"], ["--gram", "gram"], ["--server", "a:1"]):
            self.assert_fails(2, "alone", "verify", "--certificate", "proof.json", *extra)
