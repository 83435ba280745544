import signal
import subprocess
import sys

import exact
from harness import PATIENCE, SAMPLES, ProgramTest, knapsack

# Answers for the form with the Gram matrix diag(1, 2^-300) but, while the file "stall" exists,
# reports on the pipe of that name and hangs once it is asked for more than accuracy 64.
STALLING_ORACLE = """
import os, sys, time
n = int(sys.argv[-1])
if n > 64 and os.path.exists("stall"):
    open("stall", "w").close()
    time.sleep(600)
print([[1 << n, 0], [0, (1 << n) >> 300]])
"""


class CheckpointTest(ProgramTest):
    def test_a_job_is_carried_over_its_time_limit(self):
        rows = knapsack(30, 5000)
        job = ["reduce", self.write("rows", rows), "--checkpoint", "save", "--transform", "u"]
        self.assert_fails(3, "--resume", *job, "--certify", "path", "--timeout", 0.05)
        self.assertEqual(sorted(path.name for path in self.folder.iterdir()), ["rows", "save"])
        self.assert_fails(2, "add --resume", *job)

        answer = self.json(*job, "--resume")
        basis = [exact.numbers(row) for row in answer["basis"]]
        self.assertEqual(exact.multiply(exact.parse(self.read("u")), rows), basis)
        self.certlat("verify", stdin=basis)
        ends = [entry["end"] for entry in answer["trace"]]
        self.assertEqual((ends.count("stopped"), ends[-1]), (1, "proved"))
        self.assertFalse((self.folder / "save").exists())

    def test_a_job_is_carried_over_a_signal(self):
        self.write("oracle.py", STALLING_ORACLE)
        for number, server in ((signal.SIGINT, []), (signal.SIGTERM, ["--server", self.serve()])):
            self.execute("mkfifo", "stall")
            job = ["reduce", "--oracle", f"{sys.executable} oracle.py", "--checkpoint", "save",
                   "--certify", "path", *server]
            process = self.start("certlat", *job, stderr=subprocess.PIPE,
                                 preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
            self.execute("cat", "stall")
            process.send_signal(number)
            self.assertIn("--resume", process.communicate(timeout=PATIENCE)[1])
            self.assertEqual(process.returncode, -number)

            (self.folder / "stall").unlink()
            answer = self.json(*job, "--resume")
            self.assertEqual(answer["guarantee"], "path")
            self.assertEqual([[entry.lstrip("-") for entry in row] for row in answer["basis"]],
                             [["0", "1"], ["1", "0"]])

    def test_resuming_with_no_checkpoint_starts_afresh(self):
        done = self.certlat("reduce", "--checkpoint", "save", "--resume", stdin="[[1]]")
        self.assertIn("afresh", done.stderr)

    def test_the_stored_sample_of_version_1_resumes(self):
        rows = knapsack(6, 600)
        self.write("save", (SAMPLES / "version-1.checkpoint").read_text())
        answer = self.json("reduce", "--checkpoint", "save", "--resume", "-of", "u", stdin=rows)
        basis = [exact.numbers(row) for row in answer["basis"]]
        self.assert_reduces(rows, basis)
        self.assertEqual(exact.multiply([exact.numbers(row) for row in answer["transform"]], rows),
                         basis)
        self.assertEqual(answer["trace"][0]["end"], "stopped")

    def test_a_wrong_checkpoint_is_refused_and_kept(self):
        sample = (SAMPLES / "version-1.checkpoint").read_text()
        for text, seed, words in [
            (sample, 2, "another lattice"),
            (sample.replace('[["', '[["1', 1), 1, "damaged"),
            (sample[:len(sample) // 2], 1, "damaged"),
            (sample.replace("checkpoint 1 ", "checkpoint 12 "), 1, "version"),
            ("[[1 2]]", 1, "not a checkpoint"),
        ]:
            self.assert_fails(2, words, "reduce", "--checkpoint", self.write("save", text),
                              "--resume", stdin=knapsack(6, 600, seed))
            self.assertEqual(self.read("save"), text)
