// A system's values and derivatives, written once for every kind of number.
#pragma once

#include <vector>

#include "kernel/polynomial/system.hpp"

namespace verisect {

inline double reciprocal(double x) { return 1 / x; }

template <class T>
struct Jets {
  Vector<T> value;
  /// [equation][unknown], from order 1.
  Matrix<T> first;
  /// [equation][entry of System::pairs], at order 2.
  Matrix<T, 24> second;
};

/// One term's columns and their derivatives: row 0 has the values, row 1 + a the derivative along axis a, and
/// the rows after those the second derivatives along a <= b.
template <class T>
using TermJets = Matrix<T, 24>;

[[nodiscard]] inline int jet_rows(int dimension, int order) {
  return 1 + (order >= 1 ? dimension : 0) + (order >= 2 ? dimension * (dimension + 1) / 2 : 0);
}

/// Calls `visit(row, a, b)` for each second derivative.
template <class Visit>
void each_second_derivative(int dimension, Visit visit) {
  int row = 1 + dimension;
  for (int a = 0; a < dimension; ++a) {
    for (int b = a; b < dimension; ++b) visit(row++, a, b);
  }
}

/// Turns the jets of numerators into those of quotients, by Leibniz's rule for numerator = quotient * weight.
template <class T>
[[gnu::always_inline]] inline void divide_by_weight(int channels, int dimension, int order,
                                                    TermJets<T>& jets) {
  const int w = channels;
  const T inverse = reciprocal(jets(0, w));
  for (int c = 0; c < channels; ++c) {
    jets(0, c) = jets(0, c) * inverse;
    for (int a = 1; order >= 1 && a <= dimension; ++a)
      jets(a, c) = (jets(a, c) - jets(0, c) * jets(a, w)) * inverse;
    if (order < 2) continue;
    each_second_derivative(dimension, [&](int row, int a, int b) {
      const T once = jets(1 + a, c) * jets(1 + b, w);
      const T mixed = once + (a == b ? once : jets(1 + b, c) * jets(1 + a, w));
      jets(row, c) = (jets(row, c) - mixed - jets(0, c) * jets(row, w)) * inverse;
    });
  }
}

template <class T>
void divide_by_weight(const Shape& shape, int order, TermJets<T>& jets) {
  divide_by_weight(shape.channels, shape.dimension(), order, jets);
}

/// Sums the terms. `jets_of(t, result)` gives the jets of term t's numerators and weight.
template <class T, class Sizes, class JetsOf>
void sum_terms(const System& system, Sizes sizes, int order, const T& zero, JetsOf jets_of, Jets<T>& sum) {
  const int m = sizes.equations;
  sum.value.resize(m);
  sum.first.reshape(m, sizes.unknowns);
  sum.second.reshape(m, order >= 2 ? system.pairs().size() : 0);
  Vector<bool> seen(sizes.unknowns, false);
  TermJets<T> jets;
  int pair = 0;
#pragma GCC unroll 2
  for (int t = 0; t < sizes.terms; ++t) {
    const int dimension = sizes.dimension(t);
    jets_of(t, jets);
    if (system.terms()[t].shape().rational) divide_by_weight(m, dimension, order, jets);
    for (int i = 0; i < m; ++i) sum.value[i] = t == 0 ? jets(0, i) : sum.value[i] + jets(0, i);
    for (int a = 0; order >= 1 && a < dimension; ++a) {
      const int j = sizes.unknown(t, a);
      for (int i = 0; i < m; ++i)
        sum.first(i, j) = seen[j] ? sum.first(i, j) + jets(1 + a, i) : jets(1 + a, i);
      seen[j] = true;
    }
    for (int row = 1 + dimension; order >= 2 && row < jet_rows(dimension, 2); ++row, ++pair) {
      for (int i = 0; i < m; ++i) sum.second(i, pair) = jets(row, i);
    }
  }
  for (int j = 0; order >= 1 && j < sizes.unknowns; ++j) {
    for (int i = 0; !seen[j] && i < m; ++i) sum.first(i, j) = zero;
  }
}

/// Changes the sign of a term's numerators.
template <class T>
void negate_channels(const Shape& shape, TermJets<T>& jets) {
  for (int row = 0; row < jets.rows(); ++row) {
    for (int c = 0; c < shape.channels; ++c) jets(row, c) = -jets(row, c);
  }
}

/// Contracts a net with the basis along each axis, or with its derivatives, and so fills a `TermJets`.
/// `combine(axis, derivative, source, inner, result)` sums the rows of `source`, each of `inner` numbers.
template <class T, class Combine>
struct Contraction {
  const Shape& shape;
  /// Numbers for each control point, and for each row of `result`.
  int width;
  Combine combine;
  T* result;

  /// `scratch` has room for a whole net. `a` and `b` are the axes differentiated so far.
  void run(const T* source, T* scratch, int order, int axis = 0, int a = -1, int b = -1) const {
    const std::ptrdiff_t inner = shape.strides[axis] * width;
    const int n = shape.dimension();
    for (int derivative = 0; derivative <= order; ++derivative) {
      const int first = derivative > 0 && a < 0 ? axis : a;
      const int second = derivative == 2 || (derivative == 1 && a >= 0) ? axis : b;
      if (axis + 1 < n) {
        combine(axis, derivative, source, inner, scratch);
        run(scratch, scratch + inner, order - derivative, axis + 1, first, second);
      } else {
        const int row = second < 0 ? 1 + first : 1 + n + first * n - first * (first + 1) / 2 + second;
        combine(axis, derivative, source, inner, result + static_cast<std::ptrdiff_t>(row) * width);
      }
    }
  }
};

/// The Bernstein basis of `degree` at `t`, differentiated `derivative` times.
template <class T>
std::vector<T> bernstein_basis(int degree, int derivative, const T& t, const T& one) {
  std::vector<T> basis(degree + 1, one - one);
  const int lower = degree - derivative;
  if (lower < 0) return basis;
  T power = one;
  for (int i = 0; i <= lower; ++i) {
    basis[i] = binomial(lower, i) * power;
    if (i < lower) power = power * t;
  }
  const T rest = one - t;
  power = rest;
  for (int i = lower - 1; i >= 0; --i) {
    basis[i] = basis[i] * power;
    if (i > 0) power = power * rest;
  }
  for (int raised = lower + 1; raised <= degree; ++raised) {
    for (int i = raised; i > 0; --i) basis[i] = Integer(raised) * (basis[i - 1] - basis[i]);
    basis[0] = Integer(-raised) * basis[0];
  }
  return basis;
}

/// The jets of one net at `point`, for numbers with `add_product`: MPFR intervals and exact ones.
template <class T>
void net_jets(const Shape& shape, const std::vector<T>& coefficients, const Vector<T>& point, int order,
              const T& one, TermJets<T>& jets) {
  std::vector<std::vector<T>> bases;
  for (int axis = 0; axis < shape.dimension(); ++axis) {
    for (int derivative = 0; derivative <= order; ++derivative) {
      bases.push_back(bernstein_basis(shape.degrees[axis], derivative, point[axis], one));
    }
  }
  const auto combine = [&](int axis, int derivative, const T* source, std::ptrdiff_t inner, T* result) {
    const std::vector<T>& basis = bases[axis * (order + 1) + derivative];
    for (std::ptrdiff_t at = 0; at < inner; ++at) {
      result[at] = basis[0] * source[at];
      for (int i = 1; i <= shape.degrees[axis]; ++i) result[at].add_product(basis[i], source[i * inner + at]);
    }
  };
  std::vector<T> scratch(2 * shape.strides[0] * shape.columns());
  jets.reshape(jet_rows(shape.dimension(), order), shape.columns());
  Contraction<T, decltype(combine)>{shape, shape.columns(), combine, jets.row(0)}.run(coefficients.data(),
                                                                                      scratch.data(), order);
}

/// The system's own equations at `point`. `coefficients_of(net)` gives a net's coefficients as T.
template <class T, class CoefficientsOf>
Jets<T> system_jets(const System& system, const Vector<T>& point, int order, const T& one,
                    CoefficientsOf coefficients_of) {
  const auto jets_of = [&](int t, TermJets<T>& jets) {
    const Term& term = system.terms()[t];
    Vector<T> own;
    for (const int unknown : term.unknowns) own.push_back(point[unknown]);
    net_jets<T>(term.shape(), coefficients_of(*term.net), own, order, one, jets);
    if (term.negated) negate_channels(term.shape(), jets);
  };
  Jets<T> result;
  sum_terms<T>(system, AnySizes(system), order, one - one, jets_of, result);
  return result;
}

}  // namespace verisect
