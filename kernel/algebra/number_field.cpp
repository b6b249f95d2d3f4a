#include "kernel/algebra/number_field.hpp"

#include <stdexcept>

#include "kernel/algebra/flint.hpp"

namespace verisect {

struct Residue::Data {
  std::shared_ptr<const flint::RationalPoly> modulus;
  flint::RationalPoly value;

  void reduce() { fmpq_poly_rem(value.get(), value.get(), modulus->get()); }
};

Residue::Residue() = default;

Residue::Residue(const Univariate& value, const Univariate& modulus)
    : data_(new Data{std::make_shared<const flint::RationalPoly>(modulus), flint::RationalPoly(value)}) {
  if (fmpq_poly_degree(data_->modulus->get()) < 1) throw std::invalid_argument("the modulus is constant");
  data_->reduce();
}

Residue::Residue(const Residue& other)
    : data_(other.data_ ? std::make_unique<Data>(*other.data_) : nullptr) {}
Residue::Residue(Residue&& other) noexcept = default;
Residue& Residue::operator=(const Residue& other) { return *this = Residue(other); }
Residue& Residue::operator=(Residue&& other) noexcept = default;
Residue::~Residue() = default;

Residue Residue::zero() const {
  Residue result;
  result.data_ = std::make_unique<Data>();
  result.data_->modulus = data_->modulus;
  return result;
}

Residue Residue::constant(const Rational& value) const {
  Residue result = zero();
  fmpq_poly_set(result.data_->value.get(), flint::RationalPoly({value}).get());
  return result;
}

bool Residue::is_zero() const { return fmpq_poly_is_zero(data_->value.get()) != 0; }

Univariate Residue::coefficients() const { return data_->value.coefficients(); }

Residue operator-(const Residue& a) { return a.zero() - a; }

Residue operator+(const Residue& a, const Residue& b) {
  Residue sum = a.zero();
  fmpq_poly_add(sum.data_->value.get(), a.data_->value.get(), b.data_->value.get());
  return sum;
}

Residue operator-(const Residue& a, const Residue& b) {
  Residue difference = a.zero();
  fmpq_poly_sub(difference.data_->value.get(), a.data_->value.get(), b.data_->value.get());
  return difference;
}

Residue operator*(const Residue& a, const Residue& b) {
  Residue product = a.zero();
  fmpq_poly_mul(product.data_->value.get(), a.data_->value.get(), b.data_->value.get());
  product.data_->reduce();
  return product;
}

Residue operator*(const Integer& a, const Residue& b) {
  Residue product = b.zero();
  fmpq_poly_scalar_mul_fmpz(product.data_->value.get(), b.data_->value.get(), flint::Int(a).get());
  return product;
}

Residue reciprocal(const Residue& a) {
  Residue inverse = a.zero();
  flint::RationalPoly divisor, unused;
  if (!a.is_zero()) {
    fmpq_poly_xgcd(divisor.get(), inverse.data_->value.get(), unused.get(), a.data_->value.get(),
                   a.data_->modulus->get());
  }
  if (fmpq_poly_is_one(divisor.get()) == 0) throw std::domain_error("the residue has no inverse");
  return inverse;
}

}  // namespace verisect
