// Small linear systems: approximate inverses for guessing, and interval elimination for proving.
#pragma once

#include <utility>

#include "kernel/number/big_interval.hpp"
#include "kernel/number/matrix.hpp"

namespace verisect {

inline constexpr int no_axis = -1;

/// Row operations that bring a matrix close to the identity in its pivot columns. Only a guess: every proof
/// holds for any `rows`, and a poor choice merely fails.
struct Preconditioner {
  /// Square, with one row for each equation.
  Matrix<double> rows;
  /// The column in which each row is close to 1, or `no_axis` where it is close to zero in all of them.
  Vector<int> pivots;
};

/// Gauss-Jordan elimination with full pivoting, which never pivots in the column `skipped`.
/// Returns the number of pivots.
int precondition(const Matrix<double>& matrix, int skipped, Preconditioner& result);

/// An approximate inverse of a square matrix, unless it looks singular.
[[nodiscard]] bool approximate_inverse(const Matrix<double>& matrix, Matrix<double>& inverse);
[[nodiscard]] bool approximate_inverse(const Matrix<BigInterval>& matrix, Matrix<BigInterval>& inverse);

/// Gaussian elimination on a square interval matrix near the identity, without pivoting
/// (proofs/arithmetic.md, lemma 3).
template <class T>
class Elimination {
 public:
  /// Works in `matrix`, of n by n entries, which must outlive it.
  [[gnu::always_inline]] Elimination(Matrix<T>& matrix, int n) : entries_(matrix.row(0)), n_(n) {
    for (int k = 0; k < n; ++k) {
      if (at(k, k).sign() <= 0) return;
      at(k, k) = reciprocal(at(k, k));
      for (int i = k + 1; i < n; ++i) {
        at(i, k) = at(i, k) * at(k, k);
        for (int j = k + 1; j < n; ++j) at(i, j) = at(i, j) - at(i, k) * at(k, j);
      }
    }
    regular_ = true;
  }

  /// If true, every real matrix in the interval matrix is invertible.
  [[nodiscard]] bool is_regular() const { return regular_; }

  /// Makes `x` enclose A^-1 b for every member A of the matrix and b of `x`. Requires `is_regular()`.
  [[gnu::always_inline]] void solve(Vector<T>& x) const {
    for (int i = 1; i < n_; ++i) {
      for (int k = 0; k < i; ++k) x[i] = x[i] - at(i, k) * x[k];
    }
    for (int i = n_ - 1; i >= 0; --i) {
      for (int k = i + 1; k < n_; ++k) x[i] = x[i] - at(i, k) * x[k];
      x[i] = x[i] * at(i, i);
    }
  }

 private:
  [[nodiscard]] T& at(int row, int column) const { return entries_[row * n_ + column]; }

  T* entries_;
  int n_;
  bool regular_ = false;
};

}  // namespace verisect
