"""Finds integer polynomials that are small on [0, 1/e], with mpmath as the Gram oracle.

The inner product of f and g is the integral of f g over that interval, which is irrational.
"""
import certlat
import mpmath

SIZE = 8  # The ambient basis is 1, x, ..., x^7.


def gram(accuracy: int) -> list[list[int]]:
    """Integers within 1 of 2^accuracy times the integral of x^i x^j, which is below 1."""
    with mpmath.workprec(accuracy + 32):
        moments = [mpmath.exp(-k) / k for k in range(1, 2 * SIZE)]
        scaled = [int(mpmath.nint(mpmath.ldexp(moment, accuracy))) for moment in moments]
    return [[scaled[i + j] for j in range(SIZE)] for i in range(SIZE)]


def main() -> None:
    answer = certlat.reduce(oracle=gram)
    print(f"Proved reduced at accuracy {answer.accuracy}. Coefficients of 1, x, x^2, ...:")
    for polynomial in answer.basis:
        print(polynomial)


if __name__ == "__main__":
    main()
