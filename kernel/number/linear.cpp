#include "kernel/number/linear.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace verisect {
namespace {

/// Sizes of 0 are read from the matrix; the others let the compiler unroll the common shapes.
template <int fixed_rows, int fixed_columns>
int gauss_jordan(const Matrix<double>& matrix, int skipped, Preconditioner& result) {
  const int m = fixed_rows != 0 ? fixed_rows : matrix.rows();
  const int n = fixed_columns != 0 ? fixed_columns : matrix.columns();
  const int width = n + m;
  Vector<double, 72> storage(m * width);
  double* work = storage.data();
  result.pivots.resize(m);
  int* pivots = result.pivots.data();
  for (int i = 0; i < m; ++i) {
    double largest = 0;
    for (int j = 0; j < n; ++j) largest = std::max(largest, std::fabs(matrix(i, j)));
    const double scale = largest > 0x1p-300 ? 1 / largest : 1;
    for (int j = 0; j < n; ++j) work[i * width + j] = j == skipped ? 0 : matrix(i, j) * scale;
    for (int j = 0; j < m; ++j) work[i * width + n + j] = j == i ? scale : 0;
    pivots[i] = no_axis;
  }
  int rank = 0;
  for (; rank < m; ++rank) {
    int row = 0, column = no_axis;
    double largest = 0x1p-60;
    for (int i = 0; i < m; ++i) {
      if (pivots[i] != no_axis) continue;
      for (int j = 0; j < n; ++j) {
        const double size = std::fabs(work[i * width + j]);
        const bool better = size > largest;
        row = better ? i : row;
        column = better ? j : column;
        largest = better ? size : largest;
      }
    }
    if (column == no_axis) break;
    pivots[row] = column;
    double* const pivot_row = work + static_cast<std::ptrdiff_t>(row) * width;
    const double scale = 1 / pivot_row[column];
    for (int j = 0; j < width; ++j) pivot_row[j] *= scale;
    for (int i = 0; i < m; ++i) {
      if (i == row) continue;
      const double factor = work[i * width + column];
      for (int j = 0; j < width; ++j) work[i * width + j] -= factor * pivot_row[j];
      work[i * width + column] = 0;
    }
  }
  result.rows.reshape(m, m);
  for (int i = 0; i < m; ++i) {
    for (int j = 0; j < m; ++j) result.rows(i, j) = work[i * width + n + j];
  }
  return rank;
}

using Triple = std::array<double, 3>;

Triple cross(const Triple& a, const Triple& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

double dot(const Triple& a, const Triple& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

Triple column(const Matrix<double>& matrix, int j) { return {matrix(0, j), matrix(1, j), matrix(2, j)}; }

/// Cramer's rule, for the commonest size. False where cancellation would make it worse than elimination.
bool invert_by_cofactors(const Triple& a, const Triple& b, const Triple& c, Matrix<double>& inverse) {
  const std::array rows{cross(b, c), cross(c, a), cross(a, b)};
  const double determinant = dot(a, rows[0]);
  const double square = determinant * determinant;
  if (!(square > 0x1p-40 * dot(a, a) * dot(b, b) * dot(c, c) && square > 0x1p-600)) return false;
  inverse.reshape(3, 3);
  double* entries = inverse.row(0);
  const double scale = 1 / determinant;
  for (std::size_t k = 0; k < 9; ++k) entries[k] = rows[k / 3][k % 3] * scale;
  return true;
}

/// For three equations in four unknowns: leaves out the column whose minor is largest.
bool precondition_by_cofactors(const Matrix<double>& matrix, int skipped, Preconditioner& result) {
  const std::array columns{column(matrix, 0), column(matrix, 1), column(matrix, 2), column(matrix, 3)};
  if (skipped == no_axis) {
    const Triple first = cross(columns[0], columns[1]), last = cross(columns[2], columns[3]);
    const std::array minors{std::fabs(dot(columns[1], last)), std::fabs(dot(columns[0], last)),
                            std::fabs(dot(first, columns[3])), std::fabs(dot(first, columns[2]))};
    skipped = static_cast<int>(std::ranges::max_element(minors) - minors.begin());
  }
  result.pivots.resize(3);
  int* kept = result.pivots.data();
  for (int i = 0; i < 3; ++i) kept[i] = i < skipped ? i : i + 1;
  return invert_by_cofactors(columns[kept[0]], columns[kept[1]], columns[kept[2]], result.rows);
}

}  // namespace

int precondition(const Matrix<double>& matrix, int skipped, Preconditioner& result) {
  if (matrix.rows() == 3 && matrix.columns() == 4 && precondition_by_cofactors(matrix, skipped, result))
    return 3;
  if (matrix.rows() == 6 && matrix.columns() == 6) return gauss_jordan<6, 6>(matrix, skipped, result);
  return gauss_jordan<0, 0>(matrix, skipped, result);
}

bool approximate_inverse(const Matrix<double>& matrix, Matrix<double>& inverse) {
  const int n = matrix.rows();
  if (n == 3 && invert_by_cofactors(column(matrix, 0), column(matrix, 1), column(matrix, 2), inverse))
    return true;
  Preconditioner reduced;
  if (precondition(matrix, no_axis, reduced) < n) return false;
  inverse.reshape(n, n);
  for (int i = 0; i < n; ++i) std::copy_n(reduced.rows.row(i), n, inverse.row(reduced.pivots[i]));
  return true;
}

bool approximate_inverse(const Matrix<BigInterval>& matrix, Matrix<BigInterval>& inverse) {
  const int n = matrix.rows();
  Matrix<BigInterval> work(n, 2 * n);
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j < n; ++j) work(i, j) = matrix(i, j).midpoint();
    work(i, n + i) = BigInterval(1, 2);
  }
  for (int k = 0; k < n; ++k) {
    int best = k;
    for (int i = k + 1; i < n; ++i) {
      if (work(i, k).exponent() > work(best, k).exponent()) best = i;
    }
    if (work(best, k).sign() == 0) return false;
    if (best != k) std::swap_ranges(work.row(k), work.row(k) + work.columns(), work.row(best));
    const BigInterval scale = reciprocal(work(k, k));
    for (int j = k + 1; j < 2 * n; ++j) work(k, j) = (work(k, j) * scale).midpoint();
    for (int i = 0; i < n; ++i) {
      if (i == k) continue;
      const BigInterval factor = -work(i, k).midpoint();
      for (int j = k + 1; j < 2 * n; ++j) work(i, j).add_product(factor, work(k, j));
    }
  }
  inverse.reshape(n, n);
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j < n; ++j) inverse(i, j) = work(i, n + j).midpoint();
  }
  return true;
}

}  // namespace verisect
