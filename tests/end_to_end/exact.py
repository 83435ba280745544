"""Lattices in rational arithmetic, as the textbooks have them. It shares nothing with certlat."""
import re
from fractions import Fraction
from math import floor

DELTA, ETA = Fraction(99, 100), Fraction(51, 100)


def parse(text):
    rows = (row.replace(",", " ").split() for row in re.findall(r"\[([^\[\]]*)\]", text))
    return [numbers(row) for row in rows if row]


def numbers(texts):
    return [int(value) if value.denominator == 1 else value for value in map(Fraction, texts)]


def identity(size):
    return [[int(i == j) for j in range(size)] for i in range(size)]


def transpose(rows):
    return [list(column) for column in zip(*rows)]


def multiply(left, right):
    columns = transpose(right)
    return [[sum(a * b for a, b in zip(row, column)) for column in columns] for row in left]


def inner_products(rows, gram=None):
    return multiply(multiply(rows, gram) if gram else rows, transpose(rows))


def gram_schmidt(rows, gram=None):
    """Returns mu and the squared lengths. Against a vector of length zero, mu is zero."""
    mu, lengths = [], []
    for i, products in enumerate(inner_products(rows, gram)):
        mu.append([])
        for j in range(i + 1):
            rest = Fraction(products[j]) - sum(mu[i][k] * mu[j][k] * lengths[k] for k in range(j))
            if j < i:
                mu[i].append(rest / lengths[j] if lengths[j] else 0)
        lengths.append(rest)
    return mu, lengths


def is_reduced(rows, gram=None, delta=DELTA, eta=ETA):
    mu, lengths = gram_schmidt(rows, gram)
    return (all(length > 0 for length in lengths) and all(abs(x) <= eta for row in mu for x in row)
            and all(lengths[k] >= (delta - mu[k][k - 1] ** 2) * lengths[k - 1]
                    for k in range(1, len(rows))))


def subtract(row, multiple, other):
    return [a - multiple * b for a, b in zip(row, other)]


def hermite_form(rows):
    """It takes columns from the right, which is quick for knapsacks."""
    rest, form = [row[::-1] for row in rows], []
    for j in range(len(rows[0]) if rows else 0):
        while len(live := sorted((row for row in rest if row[j]), key=lambda row: abs(row[j]))) > 1:
            for row in live[1:]:
                row[:] = subtract(row, row[j] // live[0][j], live[0])
        if live:
            rest = [row for row in rest if not row[j]]
            pivot = live[0] if live[0][j] > 0 else [-entry for entry in live[0]]
            form = [subtract(row, row[j] // pivot[j], pivot) for row in form] + [pivot]
    return form


def same_lattice(first, second):
    return hermite_form(first) == hermite_form(second)


def textbook_lll(rows, delta=DELTA):
    rows, k = [list(row) for row in rows], 1
    while k < len(rows):
        for j in reversed(range(k)):
            mu, _ = gram_schmidt(rows[:k + 1])
            rows[k] = subtract(rows[k], floor(mu[k][j] + Fraction(1, 2)), rows[j])
        mu, lengths = gram_schmidt(rows[:k + 1])
        if lengths[k] >= (delta - mu[k][k - 1] ** 2) * lengths[k - 1]:
            k += 1
        else:
            rows[k - 1], rows[k], k = rows[k], rows[k - 1], max(k - 1, 1)
    return rows
