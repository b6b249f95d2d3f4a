// Shorthand and seeded random polynomials, for the tests of exact algebra and of the solver.
#pragma once

#include <array>
#include <random>
#include <vector>

#include "kernel/polynomial/sparse.hpp"

namespace verisect::shorthand {

inline Polynomial operator+(const Polynomial& a, const Rational& b) {
  return a + Polynomial(a.variables(), b);
}
inline Polynomial operator-(const Polynomial& a, const Rational& b) {
  return a - Polynomial(a.variables(), b);
}
inline Polynomial operator*(const Rational& a, Polynomial b) { return b *= a; }

template <std::size_t n>
std::array<Polynomial, n> unknowns() {
  std::array<Polynomial, n> result;
  for (std::size_t j = 0; j < n; ++j) result[j] = Polynomial::variable(n, j);
  return result;
}

/// The polynomial with `images[j]` in place of variable j.
inline Polynomial composed(const Polynomial& polynomial, const std::vector<Polynomial>& images) {
  Polynomial sum(images[0].variables(), 0);
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    Polynomial term(sum.variables(), coefficient);
    for (std::size_t j = 0; j < images.size(); ++j) term = term * images[j].power(monomial[j]);
    sum += term;
  }
  return sum;
}

class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}

  long between(long least, long most) { return least + static_cast<long>(engine_() % (most - least + 1)); }

  /// Up to this many terms of up to this degree.
  Polynomial polynomial(std::size_t n, unsigned degree, int terms) {
    Polynomial result(n, 0);
    for (int k = 0; k < terms; ++k) {
      Monomial monomial(n);
      for (long left = between(0, degree); left > 0; --left) ++monomial[between(0, static_cast<long>(n) - 1)];
      result.add_term(monomial, between(-9, 9));
    }
    return result;
  }

  /// Each entry gains multiples of the others, in a way that can be undone.
  void mix(std::vector<Polynomial>& list, unsigned degree) {
    for (std::size_t i = 0; i < list.size(); ++i) {
      for (std::size_t k = 0; k < list.size(); ++k) {
        if (k != i) list[i] += polynomial(list[i].variables(), k > i ? degree : 0, 1) * list[k];
      }
    }
  }

  /// The images of the variables under an invertible affine map.
  std::vector<Polynomial> affine_map(std::size_t n) {
    std::vector<Polynomial> images;
    images.reserve(n);
    for (std::size_t j = 0; j < n; ++j)
      images.push_back(Polynomial::variable(n, j) + fraction(between(-4, 4), 3));
    mix(images, 0);
    return images;
  }

 private:
  std::mt19937 engine_;
};

}  // namespace verisect::shorthand
