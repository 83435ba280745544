"""One job: its lattice, and the dialogue with the server."""
from collections.abc import Callable
from dataclasses import dataclass
from queue import SimpleQueue

import grpc

from certlat._client import Client, shared_client
from certlat._errors import BadInput, Reason, error_for
from certlat._messages import (Matrix, Message, Rows, decode_integers, decode_trace,
                               encode_integers, encode_matrix, enum_name, integer_rows)
from certlat.v1 import job_pb2, lattice_pb2, service_pb2, tasks_pb2


@dataclass(frozen=True)
class Refusal:
    """An oracle's reply when it cannot reach the accuracy asked. `best_accuracy` is asked next."""
    best_accuracy: int | None = None


# Given n, returns a symmetric matrix of integers X with |2^n G_ij - X_ij| <= 1, or its lower
# triangle. What it raises ends the job and passes to the caller.
Oracle = Callable[[int], Rows | Refusal]


@dataclass(frozen=True)
class JobOptions:
    """How far a job may go. None leaves a choice to the server. Sizes are in bits."""
    timeout: float | None = None
    threads: int | None = None
    max_accuracy: int | None = None
    max_precision: int | None = None
    initial_accuracy: int | None = None
    initial_precision: int | None = None
    growth: float | None = None


# For a status that comes with no Failure before it.
REASON_OF_STATUS = {"UNAVAILABLE": "unavailable", "UNAUTHENTICATED": "refused",
                    "PERMISSION_DENIED": "refused", "RESOURCE_EXHAUSTED": "size-limit",
                    "DEADLINE_EXCEEDED": "time-limit", "CANCELLED": "cancelled"}


def symmetric(rows: Rows, name: str, reason: Reason) -> Matrix:
    matrix = integer_rows(rows, name)
    size = len(matrix)
    if [len(row) for row in matrix] not in ([size] * size, list(range(1, size + 1))):
        raise BadInput(reason, f"{name} must be square, or a lower triangle")
    full = [[matrix[max(i, j)][min(i, j)] for j in range(size)] for i in range(size)]
    if any(row != mirrored[:len(row)] for row, mirrored in zip(matrix, full)):
        raise BadInput(reason, f"{name} is not symmetric; make it so, or give its lower triangle")
    return full


def dimension_of(oracle: Oracle) -> int:
    reply = oracle(0)
    if isinstance(reply, Refusal):
        raise BadInput(Reason.ORACLE_FAILED, "the oracle refused accuracy 0, so its dimension is "
                                             "unknown; give a basis")
    return len(list(reply))


def encode_lattice(basis: Rows | None, gram: Rows | None, oracle: Oracle | None) -> Message:
    if gram is not None and oracle is not None:
        raise BadInput(Reason.INVALID_INPUT, "give gram or oracle, not both")
    form = None if gram is None else symmetric(gram, "gram", Reason.INVALID_INPUT)
    if basis is None:
        if form is None and oracle is None:
            raise BadInput(Reason.INVALID_INPUT, "give a basis, gram or oracle")
        size = dimension_of(oracle) if oracle is not None else len(form or [])
        basis = [[int(i == j) for j in range(size)] for i in range(size)]
    rows = integer_rows(basis, "the basis")
    columns = len(rows[0]) if rows else len(form or [])
    for i, row in enumerate(rows):
        if len(row) != columns:
            raise BadInput(Reason.INVALID_INPUT,
                           f"basis[{i}] has {len(row)} entries, and basis[0] has {columns}")
    return lattice_pb2.Lattice(generators=encode_matrix(rows, columns),
                               gram=None if form is None else encode_matrix(form, len(form)),
                               oracle=None if oracle is None else lattice_pb2.OracleForm())


def consult(oracle: Oracle, accuracy: int) -> Message:
    reply = oracle(accuracy)
    if isinstance(reply, Refusal):
        refusal = service_pb2.GramRefusal(best_accuracy=reply.best_accuracy)
        return service_pb2.ClientMessage(gram_refusal=refusal)
    matrix = symmetric(reply, "the oracle's answer", Reason.ORACLE_FAILED)
    triangle = encode_integers(entry for i, row in enumerate(matrix) for entry in row[:i + 1])
    answer = service_pb2.GramAnswer(accuracy=accuracy, lower_triangle=triangle)
    return service_pb2.ClientMessage(gram_answer=answer)


def run_job(task: dict[str, Message], lattice: Message, oracle: Oracle | None, options: JobOptions,
            client: Client | None, on_batch: Callable[[Message], None] | None = None) -> Message:
    """Returns the Result of the one task, which is keyed by its field in Start."""
    ladder = lattice_pb2.Ladder(initial_precision=options.initial_precision,
                                initial_accuracy=options.initial_accuracy, growth=options.growth,
                                max_precision=options.max_precision,
                                max_accuracy=options.max_accuracy)
    control = job_pb2.Control(time_limit_seconds=options.timeout, threads=options.threads)
    outbox: SimpleQueue[Message] = SimpleQueue()
    start = tasks_pb2.Start(lattice=lattice, ladder=ladder, control=control, **task)
    client = client or shared_client()
    outbox.put(client._check_size(service_pb2.ClientMessage(start=start)))
    stream = client._open_stream(iter(outbox.get, None))
    try:
        for message in stream:
            match message.WhichOneof("kind"):
                case "accuracy_request" if oracle is not None:
                    reply = consult(oracle, message.accuracy_request.accuracy)
                    outbox.put(client._check_size(reply))
                case "batch" if on_batch is not None:
                    on_batch(message.batch)
                case "result" if message.result.WhichOneof("answer"):
                    outbox.put(None)
                    stream.code()  # Lets the call end by itself, not as cancelled.
                    return message.result
                case "failure":
                    failure = message.failure
                    raise error_for(enum_name(failure, "reason"), failure.message,
                                    decode_integers(failure.witness), decode_trace(failure.trace))
    except grpc.RpcError as error:
        if error is not stream:  # It came from the oracle's own use of gRPC.
            raise
        reason = REASON_OF_STATUS.get(error.code().name, "internal")
        raise error_for(reason, error.details()) from None
    finally:
        outbox.put(None)
        stream.cancel()
    raise error_for("internal", "the server ended the job with no answer")
