"""Runs the real programs, which must be on the PATH, in a scratch folder."""
import json
import os
import random
import shlex
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import exact

ROOT = Path(__file__).resolve().parents[2]
SAMPLES = Path(__file__).resolve().parent / "samples"
PATIENCE = 120  # Seconds after which a program counts as hung.
EXAMPLE_ORACLE = shlex.join([sys.executable, str(ROOT / "examples/gram_oracle.py")])

sys.set_int_max_str_digits(0)
os.environ.pop("CERTLAT_TOKEN", None)


def knapsack(size, bits, seed=1):
    numbers = random.Random(seed)
    return [[numbers.getrandbits(bits), *row] for row in exact.identity(size)]


def brackets(rows):
    return "[" + "\n".join("[" + " ".join(map(str, row)) + "]" for row in rows) + "]\n"


class ProgramTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def write(self, name, content):
        text = content if isinstance(content, str) else brackets(content)
        (self.folder / name).write_text(text)
        return name

    def read(self, name):
        return (self.folder / name).read_text()

    def execute(self, *command, stdin="", status=0, env=None):
        done = subprocess.run(list(map(str, command)), input=stdin, capture_output=True, text=True,
                              cwd=self.folder, timeout=PATIENCE, env={**os.environ, **(env or {})})
        if status is not None:
            self.assertEqual(done.returncode, status, f"{command}\n{done.stdout}{done.stderr}")
        return done

    def certlat(self, *arguments, stdin="", **expected):
        text = stdin if isinstance(stdin, str) else brackets(stdin)
        return self.execute("certlat", *arguments, stdin=text, **expected)

    def matrix(self, *arguments, **given):
        return exact.parse(self.certlat(*arguments, **given).stdout)

    def json(self, *arguments, **given):
        return json.loads(self.certlat(*arguments, "--json", **given).stdout)

    def assert_fails(self, status, words, *arguments, **given):
        done = self.certlat(*arguments, status=status, **given)
        self.assertEqual(done.stdout, "")
        self.assertIn(words, done.stderr)

    def assert_reduces(self, generators, basis, gram=None, **conditions):
        self.assertTrue(exact.same_lattice(generators, basis), "another lattice")
        self.assertTrue(exact.is_reduced(basis, gram, **conditions), "not reduced")

    def start(self, *command, **options):
        """Starts a process that ends with the test at the latest."""
        process = subprocess.Popen(command, cwd=self.folder, text=True, **options)
        self.enterContext(process)
        self.addCleanup(process.kill)
        return process

    def serve(self, *flags):
        """Starts certlatd on loopback, and returns its address."""
        server = self.start("certlatd", "--listen", "127.0.0.1:0", *flags, stdout=subprocess.PIPE,
                            stderr=subprocess.DEVNULL)
        return server.stdout.readline().split()[-1]

    def make_key_pair(self, name):
        """Writes NAME.key and the self-signed NAME.pem, for the host NAME.test."""
        self.execute("openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
                     "ec_paramgen_curve:P-256", "-nodes", "-subj", f"/CN={name}.test", "-addext",
                     f"subjectAltName=DNS:{name}.test", "-keyout", f"{name}.key", "-out",
                     f"{name}.pem")

    def serve_securely(self):
        """Starts a server that wants the key pair "client" and the token "sesame"."""
        self.make_key_pair("server")
        self.make_key_pair("client")
        return self.serve("--tls-cert", "server.pem", "--tls-key", "server.key", "--tls-client-ca",
                          "client.pem", "--token-file", self.write("token", "sesame\n"))
