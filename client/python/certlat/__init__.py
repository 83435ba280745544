"""Lattice reduction that proves its answer.

>>> import certlat
>>> certlat.reduce([[201, 37], [1648, 297]]).basis
[[1, 32], [40, 1]]

Vectors are rows. Jobs run on a private certlatd, started on first use, unless `client` names
another server.
"""
from certlat._client import Client, Tls
from certlat._errors import BadInput, CertlatError, Reason, ServerError, Undecided
from certlat._job import JobOptions, Oracle, Refusal
from certlat._messages import Round
from certlat._reduction import Reduction, Verification, Violation, reduce, verify

__all__ = [
    "BadInput",
    "CertlatError",
    "Client",
    "JobOptions",
    "Oracle",
    "Reason",
    "Reduction",
    "Refusal",
    "Round",
    "ServerError",
    "Tls",
    "Undecided",
    "Verification",
    "Violation",
    "reduce",
    "verify",
]
