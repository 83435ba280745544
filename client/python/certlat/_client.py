"""Connections, and the private server."""
import atexit
import os
import secrets
import shutil
import subprocess
import tempfile
import threading
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import grpc

from certlat._errors import Reason, ServerError, Undecided
from certlat._messages import Message
from certlat.v1 import service_pb2

FileName = str | os.PathLike[str]

SURELY_ACCEPTED_BYTES = 4 << 20

# The shell ends the server when its input closes, which happens even if Python is killed.
SUPERVISOR = '"$0" --listen 127.0.0.1:0 & exec >&-; read -r _; kill $!; wait'


@dataclass(frozen=True)
class Tls:
    """PEM files. Without `authorities`, gRPC's usual ones are trusted."""
    authorities: FileName | None = None
    certificate: FileName | None = None
    key: FileName | None = None
    server_name: str | None = None


class Client:
    """A connection to `server`, as "HOST:PORT", or else to a private certlatd from the PATH.

    Any number of threads may share it. The token defaults to $CERTLAT_TOKEN.
    """

    def __init__(self, server: str | None = None, *, token: str | None = None,
                 tls: Tls | None = None) -> None:
        self._supervisor: subprocess.Popen[str] | None = None
        if server is None:
            if token or tls:
                raise ValueError("a token or TLS needs a server, as in Client('HOST:PORT', ...)")
            token = secrets.token_hex(16)
            self._supervisor, server = start_server(token)
        token = (os.environ.get("CERTLAT_TOKEN", "") if token is None else token).strip()
        self._metadata = [("authorization", f"Bearer {token}")] if token else []
        self._channel = open_channel(server, tls)

    def close(self) -> None:
        self._channel.close()
        if self._supervisor and self._supervisor.stdin:
            self._supervisor.stdin.close()
            try:
                self._supervisor.wait(timeout=1)
            except subprocess.TimeoutExpired:
                pass  # A forked child holds the pipe, and the server ends with it.

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _check_size(self, message: Message) -> Message:
        """A server drops the connection on a message far over its limit, and cannot say why."""
        if (size := message.ByteSize()) > SURELY_ACCEPTED_BYTES:
            get_info = self._channel.unary_unary("/certlat.v1.Certlat/GetInfo",
                                                 response_deserializer=service_pb2.Info.FromString)
            try:
                limit = get_info(b"", metadata=self._metadata, timeout=10).limits.max_message_bytes
            except grpc.RpcError:
                return message  # The job's own call will meet the same fault, and report it.
            if size > limit:
                raise Undecided(Reason.SIZE_LIMIT, f"a message has {size} bytes, and the server "
                                                   f"takes {limit}; raise its --max-message")
        return message

    def _open_stream(self, requests: Iterator[Message]) -> Any:
        run = self._channel.stream_stream("/certlat.v1.Certlat/Run",
                                          service_pb2.ClientMessage.SerializeToString,
                                          service_pb2.ServerMessage.FromString)
        return run(requests, metadata=self._metadata)


def open_channel(server: str, tls: Tls | None) -> Any:
    options: list[tuple[str, int | str]] = [
        ("grpc.max_receive_message_length", -1), ("grpc.enable_http_proxy", 0),
        ("grpc.lb_policy_name", "round_robin")]
    if tls is None:
        return grpc.insecure_channel(server, options)
    if tls.server_name:
        options.append(("grpc.ssl_target_name_override", tls.server_name))
    files = (tls.authorities, tls.key, tls.certificate)
    texts = [Path(file).read_bytes() if file else None for file in files]
    return grpc.secure_channel(server, grpc.ssl_channel_credentials(*texts), options)


def start_server(token: str) -> tuple["subprocess.Popen[str]", str]:
    program = shutil.which("certlatd")
    if program is None:
        raise ServerError(Reason.UNAVAILABLE, "certlatd is not on the PATH; install it, or pass "
                                              "client=certlat.Client('HOST:PORT')")
    environment = {name: value for name, value in os.environ.items()
                   if not name.startswith("CERTLATD_")}
    with tempfile.TemporaryFile("w+") as log:
        supervisor = subprocess.Popen(["/bin/sh", "-c", SUPERVISOR, program], text=True,
                                      stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log,
                                      env={**environment, "CERTLAT_TOKEN": token},
                                      start_new_session=True)
        assert supervisor.stdout is not None
        if greeting := supervisor.stdout.readline():  # "listening on HOST:PORT"
            supervisor.stdout.close()
            return supervisor, greeting.split()[-1]
        supervisor.communicate()
        log.seek(0)
        raise ServerError(Reason.UNAVAILABLE, f"{program} did not start: {log.read(500)}")


_shared: list[Client] = []
_sharing = threading.Lock()


def shared_client() -> Client:
    with _sharing:
        if not _shared:
            _shared.append(Client())
            atexit.register(_shared[0].close)
        return _shared[0]
