"""Settings, logs, metrics, heartbeats and shutting down."""
import signal

from harness import (PATIENCE, ServerTest, Status, identity_answer, long_start, oracle_start,
                     start, wait_until)


class OperationTest(ServerTest):
    def test_settings_come_from_flags_before_the_environment(self):
        server = self.serve("--max-rows", "7", "--port-file", "port", env={
            "CERTLATD_MAX_ROWS": "8", "CERTLATD_MAX_COLUMNS": "9", "CERTLATD_MAX_MEMORY": "1GiB"})
        info = server.info()
        self.assertEqual((info.limits.max_rows, info.limits.max_columns), (7, 9))
        self.assertEqual(info.limits.max_memory_bytes, 1 << 30)
        self.assertRegex(info.version, r"^\d+\.\d+\.\d+$")
        self.assertEqual("127.0.0.1:" + (self.folder / "port").read_text().strip(), server.address)

    def test_bad_settings_are_named(self):
        for flag, value in (("--max-rows", "-1"), ("--max-running", "0"), ("--threads", "1.5"),
                            ("--max-memory", "lots"), ("--max-job-seconds", "nan"),
                            ("--log-level", "loud")):
            self.assert_will_not_start(flag, "--listen", "127.0.0.1:0", flag, value)
        self.assert_will_not_start("HOST:PORT", "--listen", "127.0.0.1")

    def test_a_port_in_use_is_an_error(self):
        taken = self.serve().address
        self.assert_will_not_start("in use", "--listen", taken)
        self.assert_will_not_start("in use", "--listen", "127.0.0.1:0", "--metrics-listen", taken)

    def test_jobs_are_logged_and_counted(self):
        server = self.serve()
        stream = server.run(oracle_start())
        stream.next("accuracy_request")
        stream.send(gram_answer=identity_answer(64)).finish()
        server.run(start(verify={"conditions": {"delta": "2"}})).finish()
        job_id = dict(stream.call.initial_metadata())["certlat-job"]
        self.assertEqual([(line["event"], line.get("outcome")) for line in server.log()
                          if line.get("job") == job_id],
                         [("job started", None), ("job ended", "proved")])
        for name, value in (('certlat_jobs_total{outcome="proved",task="reduce"}', 1),
                            ('certlat_jobs_total{outcome="invalid_input",task="verify"}', 1),
                            ("certlat_job_seconds_count", 2), ("certlat_oracle_requests_total", 1)):
            self.assertEqual(server.metric(name), value, name)

    def test_heartbeats_go_on_while_the_oracle_computes(self):
        stream = self.serve("--heartbeat-seconds", "0.05").run(oracle_start())
        stream.next("accuracy_request")
        for _ in range(3):
            stream.next("heartbeat")
        self.assertEqual(stream.send(gram_answer=identity_answer(64)).finish()[1], Status.OK)

    def test_sigterm_lets_jobs_finish_and_a_second_one_takes_checkpoints(self):
        server = self.serve("--drain-seconds", "1000")
        short, long = server.run(oracle_start()), server.run(long_start(want_progress=True))
        short.next("accuracy_request")
        long.next("progress")
        self.assertTrue(server.is_serving())
        server.process.send_signal(signal.SIGTERM)
        wait_until(lambda: not server.is_serving())
        self.assert_fails(server.run(start()), "UNAVAILABLE", Status.UNAVAILABLE, "shutting down")
        self.assertEqual(short.send(gram_answer=identity_answer(64)).finish()[1], Status.OK)
        server.process.send_signal(signal.SIGTERM)
        failure = self.assert_fails(long, "UNAVAILABLE", Status.UNAVAILABLE, "shutting down")
        self.assertEqual(failure.checkpoint.generators.rows, 100)
        self.assertEqual(server.process.wait(PATIENCE), 0)

    def test_the_drain_ends_by_itself(self):
        server = self.serve("--drain-seconds", "0.1")
        silent, waiting = server.open(), server.run(oracle_start())
        waiting.next("accuracy_request")
        server.process.send_signal(signal.SIGTERM)
        self.assertEqual(silent.finish()[1], Status.UNAVAILABLE)
        failure = self.assert_fails(waiting, "UNAVAILABLE", Status.UNAVAILABLE, "shutting down")
        self.assertEqual(failure.checkpoint.generators.rows, 2)
        self.assertEqual(server.process.wait(PATIENCE), 0)
