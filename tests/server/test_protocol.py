"""What the .proto files promise."""
from google.protobuf import descriptor_pb2

from harness import (SMALL, SMALL_REDUCED, ServerTest, Status, identity_answer, integers,
                     long_start, matrix, oracle_start, rows_of, start, tasks)


class ProtocolTest(ServerTest):
    def setUp(self):
        super().setUp()
        self.server = self.serve()

    def test_an_exact_job_may_half_close(self):
        last, status = self.server.run(start()).half_close().finish()
        self.assertEqual((rows_of(last.result.reduction.basis), status), (SMALL_REDUCED, Status.OK))
        self.assertEqual(last.result.reduction.conditions.delta, "99/100")

    def test_decimal_comes_back_as_decimal(self):
        rows = {"rows": 2, "columns": 2, "entries": {"decimal": "1 0\n5 2"}}
        reduction = self.server.solve(start(rows, reduce={"want_transform": True})).reduction
        self.assertEqual(reduction.basis.entries.decimal, "1 0 0 2")
        self.assertEqual(reduction.transform.entries.decimal, "1 0 -5 1")

    def test_verification(self):
        violation = self.server.solve(start(SMALL, verify={})).verification.violation
        self.assertEqual((violation.kind, violation.row), (violation.KIND_SIZE, 1))
        verdict = self.server.solve(start(SMALL_REDUCED, verify={}))
        self.assertTrue(verdict.HasField("verification"))
        self.assertFalse(verdict.verification.HasField("violation"))

    def test_a_refusal_is_followed_by_a_request_for_its_best(self):
        stream = self.server.run(oracle_start())
        self.assertEqual(stream.next("accuracy_request").accuracy, 64)
        stream.send(gram_refusal={"best_accuracy": 40})
        self.assertEqual(stream.next("accuracy_request").accuracy, 40)
        reduction = stream.send(gram_answer=identity_answer(40)).next("result").reduction
        self.assertEqual((rows_of(reduction.basis), reduction.accuracy), (SMALL_REDUCED, 40))

    def test_a_failure_carries_its_witness(self):
        message = start([[1]], {"gram": matrix([[-1]])})
        failure = self.assert_fails(self.server.run(message), "NOT_POSITIVE",
                                    Status.INVALID_ARGUMENT, "")
        self.assertEqual(len(failure.witness.sizes), 1)
        error = self.assert_status(Status.INVALID_ARGUMENT, self.server.solve, message)
        self.assertIn(("certlat-reason", "REASON_NOT_POSITIVE"), error.trailing_metadata())

    def test_cancel_brings_a_checkpoint(self):
        stream = self.server.run(long_start(want_progress=True))
        stream.next("progress")
        failure = self.assert_fails(stream.send(cancel={}), "CANCELLED", Status.CANCELLED, "cancel")
        self.assertEqual(failure.checkpoint.generators.rows, 100)
        self.assertGreater(sum(entry.exchanges for entry in failure.trace), 0)

    def test_messages_out_of_order(self):
        for first in ({"gram_answer": identity_answer(1)}, {"gram_refusal": {}}, {"cancel": {}},
                      {}):
            self.assert_invalid(self.server.open().send(**first), "must be Start")
        self.assert_invalid(self.server.open().half_close(), "before Start")
        for second in ({"start": start()}, {"gram_answer": identity_answer(1)}, {}):
            self.assert_invalid(self.server.run(long_start()).send(**second), "out of order")
        stream = self.server.run(oracle_start())
        stream.next("accuracy_request")
        self.assert_invalid(stream.send(start=start()), "needs a GramAnswer")

    def test_malformed_jobs(self):
        garbled = self.server.open()
        garbled.outgoing.put(b"\x0a\xff")
        self.assert_invalid(garbled, "malformed")
        for words, message in (
                ("no task", tasks.Start(lattice={"generators": matrix(SMALL)})),
                ("no generators", tasks.Start(reduce={})),
                ("4 entries do not make 3 rows", start({**matrix(SMALL), "rows": 3})),
                ("entry 2", start({"rows": 1, "columns": 2, "entries": {"decimal": "1 x"}})),
                ("is 1 x 1", start(form={"gram": matrix([[1]])})),
                ("not symmetric", start(form={"gram": matrix(SMALL)})),
                ("delta", start(reduce={"conditions": {"delta": "1"}})),
                ("eta", start(reduce={"conditions": {"eta": "1/0"}})),
                ("guarantee", start(reduce={"guarantee": 9})),
                ("growth", start(ladder={"growth": float("nan")})),
                ("precision", start(ladder={"initial_precision": -1})),
                ("time limit", start(control={"time_limit_seconds": float("nan")})),
                ("checkpoints", start(control={"checkpoint_seconds": -1}))):
            with self.subTest(words):
                self.assert_invalid(self.server.run(message), words)
        self.assert_status(Status.INVALID_ARGUMENT, self.server.solve, oracle_start())

    def test_bad_oracles(self):
        for words, act in (
                ("request was for 64", lambda stream: stream.send(gram_answer=identity_answer(63))),
                ("has 1 entries", lambda stream: stream.send(
                    gram_answer={"accuracy": 64, "lower_triangle": integers([1])})),
                ("closed its side", lambda stream: stream.half_close())):
            stream = self.server.run(oracle_start())
            stream.next("accuracy_request")
            self.assert_fails(act(stream), "ORACLE_FAILED", Status.FAILED_PRECONDITION, words)

    def test_reflection_describes_the_service(self):
        for version in ("v1", "v1alpha"):
            listed = self.server.reflect(version, list_services="").list_services_response.service
            self.assertIn("certlat.v1.Certlat", [entry.name for entry in listed])
        for symbol in ("certlat.v1.Certlat", "certlat.v1.Certlat.Solve", "grpc.health.v1.Health"):
            reply = self.server.reflect(file_containing_symbol=symbol).file_descriptor_response
            files = list(map(descriptor_pb2.FileDescriptorProto.FromString,
                             reply.file_descriptor_proto))
            self.assertIn(f"{files[0].package}.{files[0].service[0].name}", symbol)
            self.assertLessEqual({name for file in files for name in file.dependency},
                                 {file.name for file in files})
        self.assertEqual(self.server.reflect(file_by_filename="none").error_response.error_code, 5)
