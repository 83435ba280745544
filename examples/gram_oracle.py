"""An outside oracle, for: certlat reduce --oracle 'python3 gram_oracle.py'

Its form is the squared length of a + b sqrt(2) + c sqrt(3) + d sqrt(6), weighted by 2^100, plus
a^2 + b^2 + c^2 + d^2. So short vectors are small combinations that nearly vanish.
"""
import sys
from math import isqrt

RADICANDS = [1, 2, 3, 6]
WEIGHT_BITS = 100


def main() -> None:
    accuracy = int(sys.argv[-1])
    for a in RADICANDS:
        # isqrt rounds down, so each entry is within 1 of 2^accuracy times the true one.
        print(*(isqrt(a * b << 2 * (accuracy + WEIGHT_BITS)) + ((a == b) << accuracy)
                for b in RADICANDS))


if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    main()
