\\ Makes and judges the cases of random_fields.py.

small(bound) = random(2 * bound + 1) - bound;

\\ Short polynomials have discriminants that factor, but few real roots. For the other signatures,
\\ a product of factors with the right roots is nudged.
with_signature(r1, r2) =
{
  my(d = r1 + 2 * r2, f);
  for (attempt = 1, oo,
    f = if (attempt < 200,
      (1 + (random(4) == 0) * random(5)) * x^d + Pol(vector(d, i, small(if (d < 6, 30, 2)))),
      prod(i = 1, r1, x - small(r1)) * prod(i = 1, r2, x^2 + small(1) * x + 1 + random(r2 + 1))
        + small(2));
    if (content(f) == 1 && polisirreducible(f) && polsturm(f) == r1, return(f)));
}

\\ The minimal polynomial of a random element of a cyclotomic field.
with_conjugation(d) =
{
  my(conductors = [n | n <- [3..70], eulerphi(n) == d], f);
  until (poldegree(f) == d,
    f = minpoly(Mod(x^random(d) * small(2) + x, polcyclo(conductors[1 + random(#conductors)]))));
  f;
}

factors_easily(n) =
{
  my(primes = factor(abs(n), 10^5)[, 1]);
  #primes == 0 || vecmax(primes) < 10^45 || ispseudoprime(vecmax(primes));
}

power_order(f) = my(d = poldegree(f)); concat(1, vector(d - 1, k, x * (f \ x^(d - k + 1))));

\\ Prints the polynomial, the kind of order, its basis and the generators of an ideal.
make_case(r1, r2, is_cm) =
{
  my(f = if (is_cm, with_conjugation(2 * r2), with_signature(r1, r2)), a = pollead(f));
  my(monic = a^(poldegree(f) - 1) * subst(f, x, x / a), kind, order, p, roots);
  kind = if (is_cm || factors_easily(poldisc(f)), "maximal", random(2), "power", "file");
  order = if (kind == "power", power_order(f),
    subst(nfbasis(if (kind == "file", [monic, 10^4], monic)), x, a * x));
  until (#roots, p = randomprime([2^10, 2^(11 + random(150))]); roots = polrootsmod(f, p));
  my(generators = [p, a * (x - lift(roots[1]))]);
  if (random(3) == 0, generators = generators * (x + small(3)) / (1 + random(12)));
  if (random(3) == 0, generators = concat(generators, generators[1] - 3 * generators[2]));
  print(f); print(kind); print(order); print(generators);
}

span(f, elements) =
{
  my(m = Mat([Colrev(e % f, poldegree(f)) | e <- elements]), c = content(m));
  c * mathnf(m / c);
}

\\ The squared norms on the diagonal, and the mu above it. qfgaussred would reorder the vectors.
gram_schmidt(gram) =
{
  my(q = gram);
  for (i = 1, #q, for (j = 1, i,
    q[j, i] -= sum(k = 1, j - 1, q[k, i] * q[k, j] * q[k, k]);
    if (j < i, q[j, i] /= q[j, j])));
  q;
}

judge(f, order, generators, order_basis, coordinates, elements, norms) =
{
  my(d = poldegree(f));
  if (span(f, order_basis) != span(f, order), return("another order"));
  if (#elements != d || span(f, elements) != span(f, concat([g * order | g <- generators])),
    return("another ideal"));
  localbitprec(3000);
  my(roots = polroots(f), m = matrix(d, d, i, j, subst(elements[i], x, roots[j]) * 1.));
  my(gram = real(m * conj(m)~), q = gram_schmidt(gram));
  for (i = 2, d,
    if (vecmax(abs(q[1..i - 1, i])) > 51/100, return("not reduced"));
    if (q[i, i] < (99/100 - q[i - 1, i]^2) * q[i - 1, i - 1], return("not reduced")));
  for (i = 1, d,
    if (coordinates[i] * order_basis~ != elements[i], return("wrong coordinates"));
    if (abs(norms[i] / gram[i, i] - 1) > 1e-14, return("wrong norm")));
  "confirmed";
}

\\ The answer, and two spoiled copies of it that show that the judge can say no.
judge_thrice(f, order, generators, order_basis, coordinates, elements, norms) =
{
  my(doubled = elements, sheared = elements);
  doubled[1] *= 2;
  sheared[2] += 2 * sheared[1];
  foreach ([elements, doubled, sheared], e,
    print(judge(f, order, generators, order_basis, coordinates, e, norms)));
}
