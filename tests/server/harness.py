"""Starts certlatd on loopback, and speaks the bare protocol to it."""
import importlib
import json
import os
import queue
import random
import resource
import subprocess
import sys
import tempfile
import time
import unittest
import urllib.request
from pathlib import Path

import grpc

ROOT = Path(__file__).resolve().parents[2]
CERTLATD = os.environ["CERTLATD"]
PATIENCE = 60  # Seconds after which a wait counts as a hang.
ENVIRONMENT = {name: value for name, value in os.environ.items() if not name.startswith("CERTLAT")}
Status = grpc.StatusCode


def compile_protocol():
    with tempfile.TemporaryDirectory() as folder:
        standard = Path(os.environ["GRPC_PROTO_DIR"]) / "grpc"
        subprocess.run(["protoc", f"--python_out={folder}", f"-I{ROOT}/proto",
                        f"-I{standard}/health/v1", f"-I{standard}/reflection/v1alpha",
                        *map(str, ROOT.glob("proto/certlat/v1/*.proto")), "health.proto",
                        "reflection.proto"], check=True)
        for package in ("certlat", "certlat/v1"):  # They must hide an installed client.
            Path(folder, package, "__init__.py").touch()
        sys.path.insert(0, folder)
        return [importlib.import_module(f"{name}_pb2") for name in (
            "certlat.v1.service", "certlat.v1.tasks", "certlat.v1.job", "health", "reflection")]


service, tasks, job, health, reflection = compile_protocol()


def integers(values):
    parts = [value.to_bytes(value.bit_length() // 8 + 1, "little", signed=True) for value in values]
    return {"sizes": map(len, parts), "data": b"".join(parts)}


def matrix(rows):
    return {"rows": len(rows), "columns": len(rows[0]),
            "entries": integers(entry for row in rows for entry in row)}


def rows_of(message):
    values, at = [], 0
    data = message.entries.data
    for size in message.entries.sizes:
        values.append(int.from_bytes(data[at:at + size], "little", signed=True))
        at += size
    return [values[i * message.columns:(i + 1) * message.columns] for i in range(message.rows)]


SMALL, SMALL_REDUCED = [[1, 0], [5, 2]], [[1, 0], [0, 2]]


def start(rows=SMALL, form=None, **fields):
    generators = rows if isinstance(rows, dict) else matrix(rows)
    task = {} if "verify" in fields else {"reduce": {}}
    return tasks.Start(lattice={"generators": generators, **(form or {})}, **{**task, **fields})


def oracle_start(**fields):
    return start(form={"oracle": {}}, **fields)


def identity_answer(accuracy):
    return {"accuracy": accuracy, "lower_triangle": integers([1 << accuracy, 0, 1 << accuracy])}


def long_start(**control):
    """Minutes of work."""
    numbers = random.Random(1)
    rows = [[numbers.getrandbits(20000)] + [int(i == j) for j in range(100)] for i in range(100)]
    return start(rows, reduce={"guarantee": "GUARANTEE_PATH"}, control=control)


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)


class Stream:
    """One call of Run."""

    def __init__(self, channel, metadata=()):
        self.outgoing = queue.SimpleQueue()
        run = channel.stream_stream("/certlat.v1.Certlat/Run",
                                    response_deserializer=service.ServerMessage.FromString)
        self.call = run(iter(self.outgoing.get, None), timeout=PATIENCE, metadata=metadata)

    def send(self, **fields):
        self.outgoing.put(service.ClientMessage(**fields).SerializeToString())
        return self

    def half_close(self):
        self.outgoing.put(None)
        return self

    def next(self, kind):
        return next(getattr(message, kind) for message in self.call if message.HasField(kind))

    def finish(self):
        """Returns the last message, if any, and the status."""
        last = service.ServerMessage()
        try:
            for last in self.call:
                pass
        except grpc.RpcError:
            pass
        self.half_close()
        return last, self.call.code()


class Server:
    def __init__(self, test, flags, env, memory_cap):
        def cap_memory():
            resource.setrlimit(resource.RLIMIT_AS, (memory_cap, memory_cap))

        self.test = test
        self.log_file = test.enterContext(tempfile.NamedTemporaryFile())
        self.process = test.enterContext(subprocess.Popen(
            [CERTLATD, "--listen", "127.0.0.1:0", "--metrics-listen", "127.0.0.1:0", *flags],
            stdout=subprocess.PIPE, stderr=self.log_file, text=True, cwd=test.folder,
            env={**ENVIRONMENT, **env}, preexec_fn=cap_memory if memory_cap else None))
        test.addCleanup(self.process.kill)
        self.address = self.process.stdout.readline().split()[-1]
        self.channel = self.connect()

    def connect(self, credentials=None, options=()):
        options = [("grpc.enable_http_proxy", 0), ("grpc.max_receive_message_length", -1),
                   ("grpc.use_local_subchannel_pool", 1), *options]
        return self.test.enterContext(
            grpc.secure_channel(self.address, credentials, options) if credentials
            else grpc.insecure_channel(self.address, options))

    def open(self, channel=None):
        stream = Stream(channel or self.channel)
        self.test.addCleanup(stream.half_close)
        return stream

    def run(self, message):
        return self.open().send(start=message)

    def ask(self, method, request, response, channel=None, **options):
        call = (channel or self.channel).unary_unary(method)
        return response.FromString(call(request.SerializeToString(), timeout=PATIENCE, **options))

    def solve(self, message, **options):
        return self.ask("/certlat.v1.Certlat/Solve", message, tasks.Result, **options)

    def info(self, **options):
        return self.ask("/certlat.v1.Certlat/GetInfo", service.InfoRequest(), service.Info,
                        **options)

    def is_serving(self, **options):
        reply = self.ask("/grpc.health.v1.Health/Check", health.HealthCheckRequest(),
                         health.HealthCheckResponse, **options)
        return reply.status == reply.SERVING

    def reflect(self, version="v1alpha", channel=None, metadata=(), **request):
        call = (channel or self.channel).stream_stream(
            f"/grpc.reflection.{version}.ServerReflection/ServerReflectionInfo")
        requests = iter([reflection.ServerReflectionRequest(**request).SerializeToString()])
        (reply,) = call(requests, timeout=PATIENCE, metadata=metadata)
        return reflection.ServerReflectionResponse.FromString(reply)

    def log(self):
        return [json.loads(line) for line in Path(self.log_file.name).read_text().splitlines()]

    def metric(self, name):
        port = next(line["metrics_port"] for line in self.log() if line["event"] == "serving")
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(f"http://127.0.0.1:{port}/metrics", timeout=PATIENCE) as page:
            lines = page.read().decode().splitlines()
        (line,) = (line for line in lines if line.startswith(name + " "))
        return float(line.split()[-1])


class ServerTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def serve(self, *flags, env=None, memory_cap=None):
        return Server(self, flags, env or {}, memory_cap)

    def assert_will_not_start(self, words, *flags, env=None):
        done = subprocess.run([CERTLATD, *flags], capture_output=True, text=True, timeout=PATIENCE,
                              cwd=self.folder, env={**ENVIRONMENT, **(env or {})})
        self.assertEqual((done.returncode, done.stdout), (2, ""))
        self.assertIn(words, done.stderr)

    def assert_fails(self, stream, reason, status, words):
        last, code = stream.finish()
        self.assertEqual((job.Reason.Name(last.failure.reason), code), ("REASON_" + reason, status),
                         stream.call.details())
        self.assertIn(words, last.failure.message)
        self.assertEqual(stream.call.details(), last.failure.message)
        return last.failure

    def assert_invalid(self, stream, words):
        self.assert_fails(stream, "INVALID_INPUT", Status.INVALID_ARGUMENT, words)

    def assert_status(self, status, call, *arguments, **options):
        with self.assertRaises(grpc.RpcError) as caught:
            call(*arguments, **options)
        self.assertEqual(caught.exception.code(), status, caught.exception.details())
        return caught.exception

    def assert_works(self, server, **options):
        self.assertEqual(rows_of(server.solve(start(), **options).reduction.basis), SMALL_REDUCED)
