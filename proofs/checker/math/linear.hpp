// Determinants, and Gaussian elimination in intervals (proofs/certificate.md, lemma 3).
#pragma once

#include <optional>

#include "math/number.hpp"

namespace verisect::checker {

template <class Entry>
using Matrix = std::vector<std::vector<Entry>>;

/// By Laplace's expansion, in any ring whose default value is zero. Requires a square matrix, not empty.
template <class Entry>
[[nodiscard]] Entry determinant(const Matrix<Entry>& matrix) {
  if (matrix.size() == 1) return matrix[0][0];
  Entry sum;
  for (std::size_t k = 0; k < matrix.size(); ++k) {
    Matrix<Entry> minor(matrix.begin() + 1, matrix.end());
    for (std::vector<Entry>& row : minor) row.erase(row.begin() + static_cast<std::ptrdiff_t>(k));
    const Entry term = matrix[0][k] * determinant(minor);
    sum = k % 2 == 0 ? Entry(sum + term) : Entry(sum - term);
  }
  return sum;
}

class Elimination {
 public:
  /// With a result, every real matrix in the square `matrix` has a positive determinant.
  [[nodiscard]] static std::optional<Elimination> of(Matrix<Interval> matrix) {
    for (std::size_t k = 0; k < matrix.size(); ++k) {
      if (sign(matrix[k][k]) <= 0) return std::nullopt;
      matrix[k][k] = reciprocal(matrix[k][k]);
      for (std::size_t i = k + 1; i < matrix.size(); ++i) {
        matrix[i][k] = shortened(matrix[i][k] * matrix[k][k]);
        for (std::size_t j = k + 1; j < matrix.size(); ++j)
          matrix[i][j] = shortened(matrix[i][j] - matrix[i][k] * matrix[k][j]);
      }
    }
    return Elimination(std::move(matrix));
  }

  /// Encloses A^-1 b, for every real A in the matrix and b in `x`.
  [[nodiscard]] Box solve(Box x) const {
    for (std::size_t i = 1; i < x.size(); ++i) {
      for (std::size_t k = 0; k < i; ++k) x[i] = shortened(x[i] - factors_[i][k] * x[k]);
    }
    for (std::size_t i = x.size(); i-- > 0;) {
      for (std::size_t k = i + 1; k < x.size(); ++k) x[i] = x[i] - factors_[i][k] * x[k];
      x[i] = shortened(x[i] * factors_[i][i]);
    }
    return x;
  }

 private:
  explicit Elimination(Matrix<Interval> factors) : factors_(std::move(factors)) {}

  /// L below the diagonal, U above it, and on it the reciprocals of the pivots.
  Matrix<Interval> factors_;
};

}  // namespace verisect::checker
