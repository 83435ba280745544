"""Each limit gives its own status, and leaves the server and its other jobs alone."""
from harness import (SMALL_REDUCED, ServerTest, Status, identity_answer, integers, long_start,
                     matrix, oracle_start, rows_of, start, wait_until)

GIB = 1 << 30


def zeros(rows, columns):
    return {"rows": rows, "columns": columns, "entries": {"decimal": "0 " * (rows * columns)}}


class SizeTest(ServerTest):
    def assert_too_large(self, stream, flag):
        self.assert_fails(stream, "SIZE_LIMIT", Status.RESOURCE_EXHAUSTED, flag)

    def test_defaults_are_above_what_users_bring(self):
        limits = self.serve().info().limits
        self.assertGreaterEqual(min(limits.max_rows, limits.max_columns), 8192)
        self.assertGreaterEqual(limits.max_entry_bits, 10 ** 6)

    def test_each_size_limit_under_a_memory_cap(self):
        server = self.serve("--threads", "2", memory_cap=GIB)
        limits = server.info().limits
        self.assertLess(limits.max_memory_bytes, GIB)
        bystander = server.run(oracle_start())
        bystander.next("accuracy_request")
        huge = 1 << (limits.max_entry_bits + 2000)
        for flag, message in (
                ("--max-rows", start({"rows": 2 ** 32 - 1, "columns": 2 ** 32 - 1})),
                ("--max-rows", start({"rows": limits.max_rows + 1})),
                ("--max-columns", start({"columns": limits.max_columns + 1})),
                ("--max-entry-bits", start([[huge]])),
                ("--max-entry-bits", start([[1]], {"gram": matrix([[huge]])})),
                ("--max-precision", start(ladder={"initial_precision": 2 ** 31 - 1})),
                ("--max-accuracy", oracle_start(ladder={"initial_accuracy": 2 ** 31 - 1})),
                ("--max-memory", start(zeros(3000, 3000))),
                ("--max-memory", start(zeros(16000, 1), reduce={"want_transform": True})),
                ("--max-memory", start(zeros(100, 100), ladder={"initial_precision": 1 << 20})),
                ("--max-memory", start([[1 << 10 ** 6] + [0] * 99] * 100)),
                ("--max-memory", start([[1] * 16000], {"oracle": {}}))):
            with self.subTest(flag):
                self.assert_too_large(server.run(message), flag)

        stream = server.run(oracle_start())
        stream.next("accuracy_request")
        stream.send(gram_answer={"accuracy": 64, "lower_triangle": integers([huge, 0, 1])})
        self.assert_too_large(stream, "--max-entry-bits")

        result = bystander.send(gram_answer=identity_answer(64)).next("result")
        self.assertEqual(rows_of(result.reduction.basis), SMALL_REDUCED)
        wait_until(lambda: server.metric("certlat_memory_reserved_bytes") == 0)

    def test_sizes_at_the_limits_pass(self):
        server = self.serve("--max-rows", "2", "--max-columns", "2", "--max-entry-bits", "64")
        self.assert_works(server)
        longest = 1 - 2 ** 64
        server.solve(start([[longest]]))
        server.solve(start({"rows": 1, "columns": 1, "entries": {"decimal": str(longest)}}))
        self.assert_too_large(server.run(start([[1 << 72]])), "--max-entry-bits")

    def test_a_message_past_the_limit(self):
        server = self.serve("--max-message", "1MiB", memory_cap=GIB)
        large = 1 << (9 << 20)
        error = self.assert_status(Status.RESOURCE_EXHAUSTED, server.solve, start([[large]]))
        self.assertIn("1048576", error.details())
        self.assertEqual(server.run(start([[large]])).finish()[1], Status.RESOURCE_EXHAUSTED)
        stream = server.run(oracle_start())
        stream.next("accuracy_request")
        stream.send(gram_answer={"accuracy": 64, "lower_triangle": integers([large, 0, 1])})
        self.assertEqual(stream.finish()[1], Status.RESOURCE_EXHAUSTED)
        self.assert_works(server)

    def test_a_message_too_large_to_take_in_harms_no_other_job(self):
        server = self.serve("--max-memory", "128MiB", memory_cap=GIB)
        bystander = server.run(oracle_start())
        bystander.next("accuracy_request")
        stream = server.open(server.connect())
        stream.outgoing.put(bytes(300 << 20))
        self.assert_fails(stream, "UNAVAILABLE", Status.UNAVAILABLE, "--max-message")
        self.assertEqual(bystander.send(gram_answer=identity_answer(64)).finish()[1], Status.OK)

    def test_the_accuracy_stops_at_the_servers_limit(self):
        stream = self.serve("--max-accuracy", "100").run(oracle_start())
        for accuracy in (64, 100):
            self.assertEqual(stream.next("accuracy_request").accuracy, accuracy)
            singular = integers([1 << accuracy] * 3)
            stream.send(gram_answer={"accuracy": accuracy, "lower_triangle": singular})
        self.assert_fails(stream, "ACCURACY_LIMIT", Status.OUT_OF_RANGE, "server allows 100")


class TimeTest(ServerTest):
    def assert_too_late(self, stream, words):
        return self.assert_fails(stream, "TIME_LIMIT", Status.DEADLINE_EXCEEDED, words)

    def test_a_job_past_its_time_leaves_a_checkpoint(self):
        server = self.serve("--max-job-seconds", "1")
        failure = self.assert_too_late(server.run(long_start()), "--max-job-seconds")
        self.assertEqual(failure.checkpoint.generators.rows, 100)
        failure = self.assert_too_late(server.run(long_start(time_limit_seconds=0.1)), "time")
        self.assertNotIn("--max-job-seconds", failure.message)

    def test_silent_clients(self):
        server = self.serve("--max-client-seconds", "0.5", "--max-oracle-seconds", "0.5")
        no_start, no_answer = server.open(), server.run(oracle_start())
        self.assert_too_late(no_start, "--max-client-seconds")
        self.assert_too_late(no_answer, "--max-oracle-seconds")

    def test_a_client_that_does_not_read_is_dropped(self):
        server = self.serve("--max-client-seconds", "0.5")
        narrow = server.connect(options=[("grpc.http2.bdp_probe", 0)])
        stream = server.open(narrow).send(start=long_start(checkpoint_seconds=0))
        wait_until(lambda: "client stopped reading" in [line["event"] for line in server.log()])
        wait_until(lambda: server.metric("certlat_memory_reserved_bytes") == 0)
        self.assertEqual(stream.finish()[1], Status.CANCELLED)

    def test_a_client_that_is_gone_frees_its_job(self):
        server = self.serve()
        computing = server.run(long_start(want_progress=True))
        waiting = server.run(oracle_start())
        computing.next("progress")
        waiting.next("accuracy_request")
        self.assertEqual(server.metric("certlat_jobs"), 2)
        computing.call.cancel()
        waiting.call.cancel()
        wait_until(lambda: server.metric("certlat_jobs") == 0)


class SharingTest(ServerTest):
    def test_waiting_oracles_and_long_jobs_do_not_hold_up_a_short_one(self):
        server = self.serve("--threads", "1", "--max-running", "1")
        for _ in range(3):
            server.run(oracle_start()).next("accuracy_request")
        self.assertEqual(server.metric("certlat_threads_busy"), 0)
        for _ in range(2):
            stream = server.run(long_start(want_progress=True))
            stream.next("progress")
        self.assert_works(server)
        self.assertEqual(server.metric("certlat_jobs"), 5)

    def test_a_full_server_says_so_until_it_has_room(self):
        server = self.serve("--max-running", "1", "--max-queued", "0")
        holder = server.run(oracle_start())
        holder.next("accuracy_request")
        self.assert_fails(server.run(start()), "UNAVAILABLE", Status.UNAVAILABLE, "full")
        holder.send(cancel={}).finish()
        self.assert_works(server)
