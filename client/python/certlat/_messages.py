"""Between Python values and the protocol's messages."""
import operator
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, SupportsIndex

from certlat.v1 import lattice_pb2

Message = Any  # The generated classes carry no types.
Matrix = list[list[int]]
Rows = Iterable[Iterable[SupportsIndex]]  # Lists, and the matrices of Sage and NumPy.


@dataclass(frozen=True)
class Round:
    """A stretch of work at one precision and one accuracy."""
    certified: bool
    arithmetic: str
    precision: int
    accuracy: int
    end: str
    exchanges: int
    ties: int
    seconds: float


def enum_name(message: Message, field: str) -> str:
    """Gives "needs-accuracy" for ROUND_END_NEEDS_ACCURACY, and "unspecified" for a newer value."""
    values = message.DESCRIPTOR.fields_by_name[field].enum_type.values_by_number
    prefix = values[0].name.removesuffix("UNSPECIFIED")
    name: str = values.get(getattr(message, field), values[0]).name
    return name.removeprefix(prefix).lower().replace("_", "-")


def encode_integers(values: Iterable[int]) -> Message:
    parts = [value.to_bytes(value.bit_length() // 8 + 1, "little", signed=True) for value in values]
    return lattice_pb2.Integers(sizes=map(len, parts), data=b"".join(parts))


def decode_integers(message: Message) -> list[int]:
    data = message.data
    return [int.from_bytes(data[end - size:end], "little", signed=True)
            for size, end in zip(message.sizes, accumulate(message.sizes))]


def encode_matrix(matrix: Matrix, columns: int) -> Message:
    return lattice_pb2.Matrix(rows=len(matrix), columns=columns,
                              entries=encode_integers(entry for row in matrix for entry in row))


def decode_matrix(message: Message) -> Matrix:
    entries, columns = decode_integers(message.entries), message.columns
    return [entries[i * columns:(i + 1) * columns] for i in range(message.rows)]


def decode_trace(rounds: Iterable[Message]) -> list[Round]:
    return [Round(each.certified, enum_name(each, "arithmetic"), each.precision, each.accuracy,
                  enum_name(each, "end"), each.exchanges, each.ties, each.seconds)
            for each in rounds]


def optional_int(message: Message, field: str) -> int | None:
    return int(getattr(message, field)) if message.HasField(field) else None


def integer_rows(rows: Rows, name: str) -> Matrix:
    """Floats are refused, since rounding them would change the lattice without a word."""
    try:
        return [[operator.index(entry) for entry in row] for row in rows]
    except TypeError as error:
        raise TypeError(f"{name} must be rows of integers ({error}); scale fractions to integers, "
                        "and give real numbers through an oracle") from None
