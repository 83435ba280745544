"""Shortest and closest vectors, and integer relations."""
import math
import operator
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Literal, cast

from certlat._client import Client
from certlat._errors import BadInput, Reason
from certlat._job import JobOptions, Oracle, Refusal, encode_lattice, run_job
from certlat._messages import (Matrix, Message, Round, Rows, decode_integers, decode_matrix,
                               decode_trace, encode_integers, enum_name, optional_int)
from certlat.v1 import search_pb2

Rational = int | Fraction | Decimal | str | float  # A float is taken as it prints.

# An int or a Fraction is exact. A decimal, be it a str, Decimal or float, is good to its last digit
# as it prints. A function takes n and returns an integer X with |2^n x - X| <= 1, or a Refusal.
Real = Rational | Callable[[int], int | Refusal]

Outcome = Literal["candidate", "none", "too-few-digits"]


@dataclass(frozen=True)
class Minimum:
    """The least squared norm or distance is proved to lie between `lower` and `upper`."""
    vectors: Matrix  # One, unless an oracle left a tie; then the least is among them.
    lower: Fraction
    upper: Fraction
    out_of_accuracy: bool  # The tie is left because the accuracy ran out.
    accuracy: int | None
    trace: list[Round] = field(repr=False)

    @property
    def vector(self) -> list[int]:
        return self.vectors[0]


@dataclass(frozen=True)
class Listing:
    """One of each pair v, -v within the bound is among `vectors` or `borderline`."""
    vectors: Matrix  # Proved to be within the bound; empty if they went to a callback.
    count: int
    borderline: Matrix  # An oracle did not tell their norms from the bound.
    out_of_accuracy: bool
    accuracy: int | None
    trace: list[Round] = field(repr=False)


@dataclass(frozen=True)
class Relation:
    """It is true if there is a candidate, which is never a proof."""
    outcome: Outcome
    coefficients: list[int] | None  # Those of the candidate,
    spare_digits: int | None  # which fit to this many digits more than chance would give.
    norm_bound: int  # Proved: no relation has a Euclidean norm below this.
    accuracy: int | None
    trace: list[Round] = field(repr=False)

    def __bool__(self) -> bool:
        return self.outcome == "candidate"


def fraction(value: Rational) -> Fraction:
    try:
        return Fraction(value) if isinstance(value, int | Fraction) else Fraction(str(value))
    except (ValueError, ZeroDivisionError):
        raise BadInput(Reason.INVALID_INPUT,
                       f"{value!r} is no integer, fraction or decimal") from None


def encode_fractions(values: Iterable[Rational]) -> Message:
    fractions = [fraction(value) for value in values]
    denominator = math.lcm(*(each.denominator for each in fractions))
    return search_pb2.Fractions(
        numerators=encode_integers(int(each * denominator) for each in fractions),
        denominator=encode_integers([denominator]))


def decode_minimum(result: Message) -> Minimum:
    answer = result.minimum
    [denominator] = decode_integers(answer.bounds.denominator)
    lower, upper = decode_integers(answer.bounds.numerators)
    return Minimum(decode_matrix(answer.vectors), Fraction(lower, denominator),
                   Fraction(upper, denominator), answer.out_of_accuracy,
                   optional_int(answer, "accuracy"), decode_trace(result.trace))


def shortest(basis: Rows | None = None, *, gram: Rows | None = None, oracle: Oracle | None = None,
             options: JobOptions = JobOptions(), client: Client | None = None) -> Minimum:
    """Finds a non-zero vector that is proved shortest, or raises CertlatError."""
    return decode_minimum(run_job({"shortest": search_pb2.ShortestTask()},
                                  encode_lattice(basis, gram, oracle), oracle, options, client))


def closest(basis: Rows | None = None, *, target: Iterable[Rational], gram: Rows | None = None,
            oracle: Oracle | None = None, options: JobOptions = JobOptions(),
            client: Client | None = None) -> Minimum:
    """Finds a lattice vector that is proved closest to `target`, or raises CertlatError."""
    task = search_pb2.ClosestTask(target=encode_fractions(target))
    return decode_minimum(run_job({"closest": task}, encode_lattice(basis, gram, oracle), oracle,
                                  options, client))


def short_vectors(basis: Rows | None = None, *, bound: Rational, gram: Rows | None = None,
                  oracle: Oracle | None = None, on_vectors: Callable[[Matrix], None] | None = None,
                  options: JobOptions = JobOptions(), client: Client | None = None) -> Listing:
    """Lists the non-zero vectors of squared norm at most `bound`, or raises CertlatError.

    With `on_vectors`, they go to it in batches as they are found, and are not kept.
    """
    vectors: Matrix = []
    sink = on_vectors or vectors.extend
    task = search_pb2.ShortVectorsTask(bound=encode_fractions([bound]))
    result = run_job({"short_vectors": task}, encode_lattice(basis, gram, oracle), oracle, options,
                     client, lambda batch: sink(decode_matrix(batch.vectors)))
    answer = result.listing
    return Listing(vectors, answer.count, decode_matrix(answer.borderline), answer.out_of_accuracy,
                   optional_int(answer, "accuracy"), decode_trace(result.trace))


@dataclass(frozen=True)
class Ball:
    centre: Fraction
    radius: Fraction
    is_final: bool = True  # Asking for more accuracy will not narrow it.

    def power(self, exponent: int) -> "Ball":
        size = abs(self.centre)
        return Ball(self.centre ** exponent, (size + self.radius) ** exponent - size ** exponent,
                    self.is_final)


def enclose(number: Real, accuracy: int) -> Ball | None:
    """None if a function has no accuracy at all to offer."""
    if not callable(number):
        centre, text = fraction(number), str(number).lower() if is_decimal(number) else ""
        last_digit = cast(int, Decimal(text).as_tuple().exponent) if text else None
        return Ball(centre, Fraction(0) if last_digit is None else Fraction(10) ** last_digit)
    reply = number(accuracy)
    if not isinstance(reply, Refusal):
        unit = Fraction(1, 1 << accuracy)
        return Ball(operator.index(reply) * unit, unit, is_final=False)
    if reply.best_accuracy is None or not 0 <= reply.best_accuracy < accuracy:
        return None
    ball = enclose(number, reply.best_accuracy)
    return ball and Ball(ball.centre, ball.radius)


def is_decimal(number: Rational) -> bool:
    return not isinstance(number, int | Fraction) and any(c in ".eE" for c in str(number))


def diagonal_oracle(numbers: Sequence[Real], exponents: Sequence[int]) -> Oracle:
    """The oracle of each power of each number."""
    def oracle(accuracy: int) -> Matrix | Refusal:
        extra = 16
        while True:
            bases = [enclose(number, accuracy + extra) for number in numbers]
            if None in bases:
                return Refusal()
            balls = [base.power(k) for base in bases if base for k in exponents]
            # Rounding takes up one half of the unit, which leaves the other for the radius.
            wide = [ball for ball in balls if ball.radius * (2 << accuracy) > 1]
            if all(ball.is_final for ball in wide):
                break
            extra *= 2
        if wide:
            best = int(1 / max(ball.radius for ball in wide)).bit_length() - 2
            return Refusal(best if best >= 0 else None)
        return [[0] * i + [round(ball.centre * (1 << accuracy))] for i, ball in enumerate(balls)]
    return oracle


def relation(numbers: Iterable[Real], *, degree: int | None = None, max_norm: int | None = None,
             options: JobOptions = JobOptions(), client: Client | None = None) -> Relation:
    """Looks for integers m, not all 0, whose combination of `numbers` vanishes.

    With `degree`, `numbers` holds one x, and m is its polynomial, the constant term first.
    """
    values = list(numbers)
    if len(values) < 2 if degree is None else len(values) != 1 or degree < 1:
        raise BadInput(Reason.INVALID_INPUT,
                       "give at least two numbers, or one and a degree of at least 1")
    exponents = [1] if degree is None else range(degree + 1)
    size = len(values) * len(exponents)
    oracle = diagonal_oracle(values, exponents)
    task = search_pb2.RelationTask(
        max_norm=None if max_norm is None else encode_integers([operator.index(max_norm)]),
        powers=degree is not None)
    identity = [[int(i == j) for j in range(size)] for i in range(size)]
    result = run_job({"relation": task}, encode_lattice(identity, None, oracle), oracle, options,
                     client)
    answer = result.relation
    outcome = cast(Outcome, enum_name(answer, "kind"))
    found = outcome == "candidate"
    return Relation(outcome, decode_integers(answer.coefficients) if found else None,
                    answer.spare_digits if found else None, decode_integers(answer.norm_bound)[0],
                    optional_int(answer, "accuracy"), decode_trace(result.trace))
