"""Reducing a lattice, and verifying a basis."""
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from certlat._client import Client
from certlat._errors import BadInput, Reason
from certlat._job import JobOptions, Oracle, encode_lattice, run_job
from certlat._messages import (Matrix, Message, Round, Rows, decode_matrix, decode_trace, enum_name,
                               optional_int)
from certlat.v1 import lattice_pb2, reduction_pb2

Exact = Fraction | str | float  # Taken as it prints, so 0.99 is 99/100.


@dataclass(frozen=True)
class Reduction:
    """A basis that is proved reduced, and to generate the lattice given."""
    basis: Matrix
    guarantee: str
    accuracy: int | None  # The proof covers every form within the oracle's answer at this accuracy.
    transform: Matrix | None  # If asked for, basis = transform * input,
    relations: Matrix | None  # and these combinations of the input vanish.
    trace: list[Round] = field(repr=False)
    block_size: int | None = None  # The basis is also proved BKZ-reduced, to the factor delta.


@dataclass(frozen=True)
class Violation:
    """A condition that is proved to fail: "size", "lovasz" or "dependent". Rows count from 0."""
    kind: str
    row: int
    column: int


@dataclass(frozen=True)
class Verification:
    """A proved verdict, which is true if the basis is reduced."""
    violation: Violation | None
    accuracy: int | None
    trace: list[Round] = field(repr=False)

    def __bool__(self) -> bool:
        return self.violation is None


def encode_conditions(delta: Exact, eta: Exact) -> Message:
    return lattice_pb2.Conditions(delta=str(delta), eta=str(eta))


def decode_reduction(answer: Message, trace: list[Round], with_transform: bool) -> Reduction:
    return Reduction(decode_matrix(answer.basis), enum_name(answer, "guarantee"),
                     optional_int(answer, "accuracy"),
                     decode_matrix(answer.transform) if with_transform else None,
                     decode_matrix(answer.relations) if with_transform else None, trace,
                     answer.block_size or None)


def reduce(basis: Rows | None = None, *, gram: Rows | None = None, oracle: Oracle | None = None,
           delta: Exact = "0.99", eta: Exact = "0.51",
           certify: Literal["result", "path"] = "result", transform: bool = False,
           block_size: int | None = None, options: JobOptions = JobOptions(),
           client: Client | None = None) -> Reduction:
    """LLL-reduces the lattice that the rows of `basis` generate, or raises CertlatError.

    The rows may be dependent. With `gram` or `oracle` they are coordinates in the basis that has
    this Gram matrix, and default to the identity. With `block_size` it goes on to BKZ; if the time
    runs out there, the answer is the last LLL-reduced basis, and its `block_size` is None.
    """
    if certify not in ("result", "path"):
        raise BadInput(Reason.INVALID_INPUT, f"certify must be 'result' or 'path', not {certify!r}")
    if block_size is not None and not 2 <= block_size < 1 << 32:
        raise BadInput(Reason.INVALID_INPUT, "a block size is at least 2; try 20")
    task = reduction_pb2.ReduceTask(conditions=encode_conditions(delta, eta),
                                    guarantee=f"GUARANTEE_{certify.upper()}",
                                    want_transform=transform, block_size=block_size)
    result = run_job({"reduce": task}, encode_lattice(basis, gram, oracle), oracle, options, client)
    return decode_reduction(result.reduction, decode_trace(result.trace), transform)


def verify(basis: Rows | None = None, *, gram: Rows | None = None, oracle: Oracle | None = None,
           delta: Exact = "0.99", eta: Exact = "0.51", options: JobOptions = JobOptions(),
           client: Client | None = None) -> Verification:
    """Proves that the rows are a reduced basis or that they are not, or raises CertlatError."""
    task = reduction_pb2.VerifyTask(conditions=encode_conditions(delta, eta))
    result = run_job({"verify": task}, encode_lattice(basis, gram, oracle), oracle, options, client)
    answer, found = result.verification, result.verification.violation
    violation = Violation(enum_name(found, "kind"), found.row, found.column)
    return Verification(violation if answer.HasField("violation") else None,
                        optional_int(answer, "accuracy"), decode_trace(result.trace))
