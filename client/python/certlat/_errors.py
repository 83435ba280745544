"""Why a job ended with no answer."""
from collections.abc import Sequence
from enum import Enum

from certlat._messages import Round


class Reason(Enum):
    INVALID_INPUT = "invalid-input"
    NOT_POSITIVE = "not-positive"
    INCONSISTENT_ORACLE = "inconsistent-oracle"
    ORACLE_FAILED = "oracle-failed"
    ACCURACY_LIMIT = "accuracy-limit"
    PRECISION_LIMIT = "precision-limit"
    SIZE_LIMIT = "size-limit"
    TIME_LIMIT = "time-limit"
    CANCELLED = "cancelled"
    UNAVAILABLE = "unavailable"
    REFUSED = "refused"
    INTERNAL = "internal"


class CertlatError(Exception):
    """`witness`, if not empty, is a vector of norm <= 0 or a nearly null one."""

    def __init__(self, reason: Reason, message: str, witness: Sequence[int] = (),
                 trace: Sequence[Round] = ()) -> None:
        super().__init__(reason, message)
        self.reason = reason
        self.message = message
        self.witness = list(witness)
        self.trace = list(trace)

    def __str__(self) -> str:
        return f"{self.reason.value}: {self.message}"


class BadInput(CertlatError, ValueError):
    """The lattice, an option or the oracle is at fault."""


class Undecided(CertlatError):
    """A limit was reached first."""


class ServerError(CertlatError):
    """The server could not be reached, refused the caller or failed."""


def error_for(reason_name: str, message: str, witness: Sequence[int] = (),
              trace: Sequence[Round] = ()) -> CertlatError:
    reason = next((each for each in Reason if each.value == reason_name), Reason.INTERNAL)
    match reason:
        case (Reason.INVALID_INPUT | Reason.NOT_POSITIVE | Reason.INCONSISTENT_ORACLE
              | Reason.ORACLE_FAILED):
            return BadInput(reason, message, witness, trace)
        case Reason.UNAVAILABLE | Reason.REFUSED | Reason.INTERNAL:
            return ServerError(reason, message, witness, trace)
        case _:
            return Undecided(reason, message, witness, trace)
