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
from certlat._search import Listing, Minimum, Relation, closest, relation, short_vectors, shortest

__all__ = [
    "BadInput",
    "CertlatError",
    "Client",
    "JobOptions",
    "Listing",
    "Minimum",
    "Oracle",
    "Reason",
    "Reduction",
    "Refusal",
    "Relation",
    "Round",
    "ServerError",
    "Tls",
    "Undecided",
    "Verification",
    "Violation",
    "closest",
    "reduce",
    "relation",
    "short_vectors",
    "shortest",
    "verify",
]
