"""Seeded lattices, and the notations that the programs read them in."""
import re
from dataclasses import dataclass

from benchmarks.harness import GP, output_of

Matrix = list[list[int]]

GP_SHOW = ('show(M) = print1("["); for (i = 1, #M~, print("[", strjoin(M[i,], " "), "]")); '
           'print("]");\n')


def parse(text: str) -> Matrix:
    rows = re.findall(r"\[([^\[\]]+)\]", text)
    return [[int(entry) for entry in row.split()] for row in rows]


def brackets(matrix: Matrix) -> str:
    return "[" + "\n".join("[" + " ".join(map(str, row)) + "]" for row in matrix) + "]\n"


def to_gp(matrix: Matrix) -> str:
    return "Mat([" + ";".join(",".join(map(str, row)) for row in matrix) + "])"


def latticegen(seed: int, arguments: str) -> str:
    return output_of(["latticegen", "-randseed", str(seed), *arguments.split()])


def coppersmith(seed: int, dimension: int, modulus_bits: int, unknown_bits: int) -> str:
    """The Howgrave-Graham lattice that finds the low bits of a factor of an RSA modulus."""
    return output_of(GP, GP_SHOW + f"""
        setrand({seed}); d = {dimension}; m = d \\ 2; X = 2^{unknown_bits};
        [p, q] = vector(2, i, randomprime([2^{modulus_bits // 2 - 1}, 2^{modulus_bits // 2}]));
        f = X * x + p - p % X;
        g(i) = if (i < m, (p * q)^(m - i) * f^i, (X * x)^(i - m) * f^m);
        show(matrix(d, d, i, j, polcoef(g(i - 1), j - 1, x)));
    """)


@dataclass(frozen=True)
class Ideal:
    """The prime ideal (prime, x - root) of Z[x] / (polynomial)."""
    polynomial: str
    degree: int
    prime: int
    root: int

    def hermite_basis(self) -> Matrix:
        return [[-pow(self.root, i, self.prime) if i else self.prime,
                 *(int(i == j) for j in range(1, self.degree))] for i in range(self.degree)]

    def gp_embeddings(self, bits: int) -> str:
        """GP code for a real matrix E whose columns have the T2 inner products of 1, x, x^2..."""
        return f"""default(realbitprecision, {bits}); r = polroots({self.polynomial});
            E = matrix(#r, #r, i, j, my(z = r[i]^(j - 1)); real(z) + imag(z));
        """

    def gram(self, accuracy: int) -> str:
        """2^accuracy times the T2 Gram matrix, rounded. Our roots are below 2^11."""
        embeddings = self.gp_embeddings(accuracy + 22 * self.degree + 256)
        return output_of(GP, f"{GP_SHOW}{embeddings}show(round((E~ * E) << {accuracy}));\n")


def random_ideal(seed: int, degree: int, prime_bits: int) -> Ideal:
    """In a field with real and complex places, whose polynomial has coefficients up to 1000."""
    polynomial, prime, root = output_of(GP, f"""
        setrand({seed}); d = {degree};
        mixed(P) = polisirreducible(P) && polsturm(P) % d;
        until (mixed(P), P = x^d + Pol(vector(d, i, random([-1000, 1000]))));
        until (#r, p = randomprime([2^{prime_bits - 1}, 2^{prime_bits}]); r = polrootsmod(P, p));
        print(P); print(p); print(lift(r[1]));
    """).splitlines()
    return Ideal(polynomial, degree, int(prime), int(root))
