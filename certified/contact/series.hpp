// Power series in two variables, cut off after a total degree.
#pragma once

#include <array>
#include <vector>

namespace verisect::contact {

/// The operands of one operation have the same order.
template <class T>
class Series {
 public:
  /// Zero.
  Series(int order, const T& zero) : order_(order), zero_(zero), terms_(index(0, order) + 1, zero) {}

  [[nodiscard]] int order() const { return order_; }
  /// The coefficient of the first variable to the power i, and the second to the power j.
  T& operator()(int i, int j) { return terms_[index(i, j)]; }
  const T& operator()(int i, int j) const { return terms_[index(i, j)]; }

  /// Calls `visit(i, j)` for each term, by rising degree.
  template <class Visit>
  static void each_term(int order, Visit visit) {
    for (int degree = 0; degree <= order; ++degree) {
      for (int j = 0; j <= degree; ++j) visit(degree - j, j);
    }
  }

  /// Cut, or filled with zeros.
  [[nodiscard]] Series to_order(int order) const {
    Series result(order, zero_);
    each_term(std::min(order, order_), [&](int i, int j) { result(i, j) = (*this)(i, j); });
    return result;
  }
  /// Of one order less.
  [[nodiscard]] Series derivative(int axis) const {
    Series result(order_ - 1, zero_);
    each_term(order_ - 1, [&](int i, int j) {
      result(i, j) = axis == 0 ? (i + 1) * (*this)(i + 1, j) : (j + 1) * (*this)(i, j + 1);
    });
    return result;
  }

  friend Series operator+(Series a, const Series& b) {
    for (std::size_t k = 0; k < a.terms_.size(); ++k) a.terms_[k] = a.terms_[k] + b.terms_[k];
    return a;
  }
  friend Series operator-(Series a, const Series& b) {
    for (std::size_t k = 0; k < a.terms_.size(); ++k) a.terms_[k] = a.terms_[k] - b.terms_[k];
    return a;
  }
  friend Series operator*(const T& factor, Series a) {
    for (T& term : a.terms_) term = factor * term;
    return a;
  }
  friend Series operator*(const Series& a, const Series& b) {
    Series result(a.order_, a.zero_);
    each_term(a.order_, [&](int i, int j) {
      each_term(a.order_ - i - j,
                [&](int k, int l) { result(i + k, j + l) = result(i + k, j + l) + a(i, j) * b(k, l); });
    });
    return result;
  }

 private:
  [[nodiscard]] static int index(int i, int j) { return (i + j) * (i + j + 1) / 2 + j; }

  int order_;
  T zero_;
  std::vector<T> terms_;
};

/// A polynomial at two series without constant terms.
template <class T>
[[nodiscard]] Series<T> composed(const Series<T>& polynomial, const std::array<Series<T>, 2>& at,
                                 const T& zero) {
  const int order = at[0].order(), top = std::min(order, polynomial.order());
  std::vector<Series<T>> powers{at[1]};
  while (std::ssize(powers) < top) powers.push_back(powers.back() * at[1]);
  Series<T> sum(order, zero);
  for (int i = top; i >= 0; --i) {
    if (i < top) sum = sum * at[0];
    sum(0, 0) = sum(0, 0) + polynomial(i, 0);
    for (int j = 1; i + j <= top; ++j) sum = sum + polynomial(i, j) * powers[j - 1];
  }
  return sum;
}

}  // namespace verisect::contact
