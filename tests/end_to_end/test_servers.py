"""The two programs, over loopback TCP."""
import os
import socket

import exact
from harness import EXAMPLE_ORACLE, ProgramTest, knapsack


class ServerTest(ProgramTest):
    def dead_address(self):
        """A port that we hold, and where nothing listens."""
        holder = self.enterContext(socket.socket())
        holder.bind(("127.0.0.1", 0))
        return "127.0.0.1:%d" % holder.getsockname()[1]

    def test_remote_and_embedded_answers_are_the_same(self):
        server = self.serve()
        rows = self.write("rows", knapsack(20, 300))
        for job in (["reduce", rows, "-of", "bu"], ["reduce", rows, "--steps", "-"],
                    ["reduce", "--oracle", EXAMPLE_ORACLE], ["verify", self.write("one", "[[1]]")],
                    ["ideal", "--field", "x^3 - 2", "31^20", "x - 4"]):
            self.assertEqual(self.certlat(*job, "--server", server).stdout,
                             self.certlat(*job).stdout)

    def test_a_matrix_far_above_four_mebibytes(self):
        answer = self.json("verify", "--server", self.serve(),
                           stdin=[["2^800000" if i == j else 0 for j in range(64)]
                                  for i in range(64)])
        self.assertTrue(answer["reduced"])

    def test_health(self):
        self.assertEqual(self.certlat("health", "--server", self.serve()).stdout, "serving\n")
        dead = self.dead_address()
        self.assert_fails(4, dead, "health", "--server", dead, "--timeout", 1)

    def test_a_dead_server_is_status_4_unless_another_lives(self):
        dead = self.dead_address()
        self.assert_fails(4, dead, "reduce", "--server", dead, stdin="[[3]]")
        self.assertEqual(self.matrix("reduce", "--server", f"{dead},{self.serve()}", stdin="[[3]]"),
                         [[3]])

    def test_a_servers_limit_is_status_3(self):
        self.assert_fails(3, "rows", "reduce", "--server", self.serve("--max-rows", "2"),
                          stdin=exact.identity(3))

    def test_mutual_tls_and_a_token(self):
        plain = ["reduce", self.write("rows", "[[3]]"), "--server", self.serve_securely()]
        tls = [*plain, "--tls-ca", "server.pem", "--tls-server-name", "server.test"]
        mutual = [*tls, "--tls-cert", "client.pem", "--tls-key", "client.key"]
        self.assertEqual(self.matrix(*mutual, "--token-file", "token"), [[3]])
        self.assertEqual(self.matrix(*mutual, env={"CERTLAT_TOKEN": "sesame"}), [[3]])
        self.assert_fails(4, "token", *mutual, env={"CERTLAT_TOKEN": "barley"})
        self.certlat(*tls, "--token-file", "token", status=4)
        self.certlat(*plain, "--token-file", "token", status=4)
        self.assert_fails(2, "empty", *plain, "--tls-ca", self.write("empty.pem", "\n"))

    def test_many_files_go_on_past_failures(self):
        lattices = {self.write(f"in{seed}", rows): rows
                    for seed in range(6) for rows in [knapsack(5, 50, seed)]}
        servers = ["--server", f"{self.serve()},{self.serve()}"]
        for folder, flags in (("here", []), ("there", servers)):
            done = self.certlat("reduce", self.write("ragged", "[[1 2] [3]]"), "absent", *lattices,
                                "--output-dir", folder, *flags, status=2)
            for words in ("certlat: ragged:1:", "certlat: absent:", "Proved 6 of 8 files."):
                self.assertIn(words, done.stderr)
            self.assertCountEqual(os.listdir(self.folder / folder), lattices)
            for name, rows in lattices.items():
                self.assert_reduces(rows, exact.parse(self.read(f"{folder}/{name}")))
