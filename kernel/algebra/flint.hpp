// The only place that includes FLINT, with owners for its types. For the files of this folder alone.
#pragma once

#include <gmp.h>
#include <mpfr.h>

// FLINT comes after GMP and MPFR, so that version 3 also declares its conversions.
#include <flint/flint.h>
#include <flint/fmpq.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpz.h>
#include <flint/fmpz_lll.h>
#include <flint/fmpz_mat.h>
#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_mpoly_factor.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>
#include <flint/ulong_extras.h>

#include <vector>

#include "kernel/number/rational.hpp"

namespace verisect::flint {

inline Integer to_integer(const fmpz* x) {
  Integer result;
  fmpz_get_mpz(result.get_mpz_t(), x);
  return result;
}

class Int {
 public:
  Int() { fmpz_init(value_); }
  explicit Int(const Integer& x) : Int() { fmpz_set_mpz(value_, x.get_mpz_t()); }
  Int(const Int&) = delete;
  Int& operator=(const Int&) = delete;
  ~Int() { fmpz_clear(value_); }

  [[nodiscard]] fmpz* get() { return value_; }

 private:
  fmpz_t value_;
};

inline std::vector<Integer> to_coefficients(const fmpz_poly_struct* polynomial) {
  std::vector<Integer> result(polynomial->length);
  for (long i = 0; i < polynomial->length; ++i) fmpz_get_mpz(result[i].get_mpz_t(), polynomial->coeffs + i);
  return result;
}

class IntegerPoly {
 public:
  IntegerPoly() { fmpz_poly_init(value_); }
  explicit IntegerPoly(const std::vector<Integer>& coefficients) {
    const auto length = static_cast<long>(coefficients.size());
    fmpz_poly_init2(value_, length);
    for (long i = 0; i < length; ++i) fmpz_set_mpz(value_->coeffs + i, coefficients[i].get_mpz_t());
    _fmpz_poly_set_length(value_, length);
    _fmpz_poly_normalise(value_);
  }
  IntegerPoly(const IntegerPoly&) = delete;
  IntegerPoly& operator=(const IntegerPoly&) = delete;
  ~IntegerPoly() { fmpz_poly_clear(value_); }

  [[nodiscard]] fmpz_poly_struct* get() { return value_; }
  [[nodiscard]] std::vector<Integer> coefficients() const { return to_coefficients(value_); }

 private:
  fmpz_poly_t value_;
};

class Factors {
 public:
  Factors() { fmpz_poly_factor_init(value_); }
  Factors(const Factors&) = delete;
  Factors& operator=(const Factors&) = delete;
  ~Factors() { fmpz_poly_factor_clear(value_); }

  [[nodiscard]] fmpz_poly_factor_struct* get() { return value_; }

 private:
  fmpz_poly_factor_t value_;
};

/// Chinese remaindering over a fixed list of primes, which must outlive it. Not for two threads at once.
class Remainders {
 public:
  explicit Remainders(const std::vector<mp_limb_t>& primes) {
    fmpz_comb_init(tree_, primes.data(), static_cast<long>(primes.size()));
    fmpz_comb_temp_init(scratch_, tree_);
  }
  Remainders(const Remainders&) = delete;
  Remainders& operator=(const Remainders&) = delete;
  ~Remainders() {
    fmpz_comb_temp_clear(scratch_);
    fmpz_comb_clear(tree_);
  }

  /// The integer of least absolute value with these residues.
  [[nodiscard]] Integer combine(const std::vector<mp_limb_t>& residues) {
    fmpz_multi_CRT_ui(value_.get(), residues.data(), tree_, scratch_, 1);
    return to_integer(value_.get());
  }

 private:
  fmpz_comb_t tree_;
  fmpz_comb_temp_t scratch_;
  Int value_;
};

class RationalPoly {
 public:
  RationalPoly() { fmpq_poly_init(value_); }
  explicit RationalPoly(const std::vector<Rational>& coefficients) : RationalPoly() {
    Integer denominator = 1;
    for (const Rational& x : coefficients) denominator = lcm(denominator, x.get_den());
    for (auto i = static_cast<long>(coefficients.size()) - 1; i >= 0; --i) {
      fmpq_poly_set_coeff_fmpz(value_, i, Int(Integer(coefficients[i] * denominator)).get());
    }
    fmpq_poly_scalar_div_fmpz(value_, value_, Int(denominator).get());
  }
  RationalPoly(const RationalPoly& other) : RationalPoly() { fmpq_poly_set(value_, other.value_); }
  RationalPoly& operator=(const RationalPoly&) = delete;
  ~RationalPoly() { fmpq_poly_clear(value_); }

  [[nodiscard]] fmpq_poly_struct* get() { return value_; }
  [[nodiscard]] const fmpq_poly_struct* get() const { return value_; }
  [[nodiscard]] std::vector<Rational> coefficients() const {
    std::vector<Rational> result;
    result.reserve(fmpq_poly_length(value_));
    const Integer denominator = to_integer(fmpq_poly_denref(value_));
    for (long i = 0; i < fmpq_poly_length(value_); ++i) {
      result.push_back(fraction(to_integer(fmpq_poly_numref(value_) + i), denominator));
    }
    return result;
  }

 private:
  fmpq_poly_t value_;
};

class IntMatrix {
 public:
  IntMatrix(long rows, long columns) { fmpz_mat_init(value_, rows, columns); }
  IntMatrix(const IntMatrix&) = delete;
  IntMatrix& operator=(const IntMatrix&) = delete;
  ~IntMatrix() { fmpz_mat_clear(value_); }

  [[nodiscard]] fmpz_mat_struct* get() { return value_; }
  [[nodiscard]] Integer at(long row, long column) const {
    return to_integer(fmpz_mat_entry(value_, row, column));
  }
  void set(long row, long column, const Integer& x) {
    fmpz_set_mpz(fmpz_mat_entry(value_, row, column), x.get_mpz_t());
  }

 private:
  fmpz_mat_t value_;
};

}  // namespace verisect::flint
