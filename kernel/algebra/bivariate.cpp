#include "kernel/algebra/bivariate.hpp"

#include <algorithm>

#include "kernel/algebra/algebra.hpp"

namespace verisect {
namespace {

BivariatePoly without_integer_content(BivariatePoly f) {
  Integer content = 0;
  for (const IntPoly& row : f) {
    for (const Integer& coefficient : row) content = gcd(content, coefficient);
  }
  for (IntPoly& row : f) {
    for (Integer& coefficient : row) coefficient /= content;
  }
  return f;
}

/// Kronecker's substitution y = x^stride.
IntPoly packed(const BivariatePoly& f, std::size_t stride) {
  IntPoly result(f.size() * stride);
  for (std::size_t j = 0; j < f.size(); ++j) std::ranges::copy(f[j], result.begin() + j * stride);
  trim(result);
  return result;
}

/// A repeated factor that involves y stays repeated on every line on which the degree does not drop.
bool is_square_free_on_a_line(const BivariatePoly& f) {
  const IntPoly fibre = at_x(f, 257);
  return fibre.size() == f.size() && degree(gcd(fibre, derivative(fibre))) == 0;
}

}  // namespace

long degree_in_x(const BivariatePoly& f) {
  long result = -1;
  for (const IntPoly& row : f) result = std::max(result, degree(row));
  return result;
}

void trim(BivariatePoly& f) {
  for (IntPoly& row : f) trim(row);
  while (!f.empty() && f.back().empty()) f.pop_back();
}

BivariatePoly to_bivariate(const Polynomial& polynomial) {
  if (polynomial.variables() != 2) throw std::invalid_argument("a polynomial in two variables is needed");
  Integer denominator = 1;
  for (const auto& term : polynomial.terms()) denominator = lcm(denominator, term.second.get_den());
  BivariatePoly f;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    if (f.size() <= monomial[1]) f.resize(monomial[1] + 1);
    IntPoly& row = f[monomial[1]];
    if (row.size() <= monomial[0]) row.resize(monomial[0] + 1);
    row[monomial[0]] = denominator / coefficient.get_den() * coefficient.get_num();
  }
  return without_integer_content(std::move(f));
}

Polynomial to_polynomial(const BivariatePoly& f) {
  Polynomial result(2, 0);
  for (unsigned j = 0; j < f.size(); ++j) {
    for (unsigned i = 0; i < f[j].size(); ++i) {
      if (f[j][i] != 0) result.add_term({i, j}, f[j][i]);
    }
  }
  return result;
}

BivariatePoly transposed(const BivariatePoly& f) {
  BivariatePoly result(degree_in_x(f) + 1);
  for (std::size_t j = 0; j < f.size(); ++j) {
    for (std::size_t i = 0; i < f[j].size(); ++i) {
      if (f[j][i] == 0) continue;
      result[i].resize(j + 1);
      result[i][j] = f[j][i];
    }
  }
  return result;
}

BivariatePoly derivative_in_x(const BivariatePoly& f) {
  BivariatePoly result;
  for (const IntPoly& row : f) result.push_back(derivative(row));
  trim(result);
  return result;
}

BivariatePoly derivative_in_y(const BivariatePoly& f) {
  BivariatePoly result;
  for (std::size_t j = 1; j < f.size(); ++j) {
    result.push_back(f[j]);
    for (Integer& coefficient : result.back()) coefficient *= j;
  }
  return result;
}

IntPoly at_x(const BivariatePoly& f, const Rational& x) {
  const long top = degree_in_x(f);
  std::vector<Integer> powers(top + 1, 1);
  for (long i = 1; i <= top; ++i) powers[i] = powers[i - 1] * x.get_num();
  Integer scale = 1;
  for (long i = top - 1; i >= 0; --i) powers[i] *= scale *= x.get_den();
  IntPoly result(f.size());
  for (std::size_t j = 0; j < f.size(); ++j) {
    for (std::size_t i = 0; i < f[j].size(); ++i) {
      mpz_addmul(result[j].get_mpz_t(), f[j][i].get_mpz_t(), powers[i].get_mpz_t());
    }
  }
  trim(result);
  return result;
}

IntPoly at_y(const BivariatePoly& f, const Rational& y) { return at_x(transposed(f), y); }

IntPoly content_in_x(const BivariatePoly& f) {
  IntPoly content;
  for (long j = degree_in_y(f); j >= 0; --j) content = gcd(content, f[j]);
  return content;
}

BivariatePoly exact_quotient(const BivariatePoly& f, const IntPoly& divisor_in_x) {
  BivariatePoly result;
  for (const IntPoly& row : f) result.push_back(exact_quotient(row, divisor_in_x));
  return result;
}

BivariatePoly exact_quotient(const BivariatePoly& f, const BivariatePoly& divisor) {
  if (f.empty()) return f;
  const long stride = std::max(degree_in_x(f), degree_in_x(divisor)) + 1;
  const IntPoly quotient = exact_quotient(packed(f, stride), packed(divisor, stride));
  BivariatePoly result(quotient.size() / stride + 1);
  for (std::size_t i = 0; i < quotient.size(); ++i) result[i / stride].push_back(quotient[i]);
  trim(result);
  // The substitution is one to one on products whose degree in x stays below the stride.
  if (degree_in_x(result) + degree_in_x(divisor) >= stride) {
    throw std::domain_error("a division of polynomials leaves a remainder");
  }
  return result;
}

BivariatePoly gcd(const BivariatePoly& f, const BivariatePoly& g) {
  return to_bivariate(gcd(to_polynomial(f), to_polynomial(g)));
}

BivariatePoly square_free_part(const BivariatePoly& f, const Budget& budget) {
  if (f.empty()) throw std::invalid_argument("the zero polynomial has no square-free part");
  const IntPoly content = content_in_x(f);
  BivariatePoly rest = exact_quotient(f, content);
  budget.poll();
  if (!is_square_free_on_a_line(rest)) rest = exact_quotient(rest, gcd(rest, derivative_in_y(rest)));
  if (degree(content) == 0) return rest;
  const IntPoly lines = square_free_part(content);
  for (IntPoly& row : rest) row = product(row, lines);
  return rest;
}

IntPoly resultant(const BivariatePoly& f, const BivariatePoly& g, const Budget& budget) {
  if (f.empty() || g.empty()) return {};
  if (f.size() < g.size()) {
    IntPoly swapped = resultant(g, f, budget);
    if (degree_in_y(f) * degree_in_y(g) % 2 == 0) return swapped;
    for (Integer& coefficient : swapped) coefficient = -coefficient;
    return swapped;
  }
  if (g.size() > 1) return std::move(subresultant_entries(f, g, {{0, 0}}, budget).front());
  IntPoly power{1};
  for (long i = 0; i < degree_in_y(f); ++i) {
    budget.poll();
    power = product(power, g.front());
  }
  return power;
}

}  // namespace verisect
