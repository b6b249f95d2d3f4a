// The loops over Bernstein coefficients that run in vector registers. Every path gives the same bits.
#pragma once

#include <cstddef>

namespace verisect {

/// A tensor seen along one axis: `outer` slabs, each of `degree + 1` rows of `inner` doubles.
/// `inner` is a multiple of four.
struct Fibres {
  std::ptrdiff_t outer;
  std::ptrdiff_t degree;
  std::ptrdiff_t inner;
};

/// `count` control points of `lanes` doubles each, a multiple of four, of which `channels` are read.
struct Points {
  const double* data;
  std::ptrdiff_t count;
  std::ptrdiff_t lanes;
  std::ptrdiff_t channels;
};

/// Arrays of twofold numbers, split into their leading and trailing parts.
struct TwofoldArray {
  double* hi;
  double* lo;
};

/// How many linear forms `VectorKernels::bound_forms` takes at once.
inline constexpr int form_batch = 8;

struct VectorKernels {
  const char* name;
  /// De Casteljau's algorithm at 1/2. `upper` may be `source`.
  void (*halve)(const double* source, double* lower, double* upper, Fibres fibres);
  /// De Casteljau's algorithm at `t`, in place, keeping the part over [0, t] or over [t, 1].
  void (*cut)(double* data, Fibres fibres, double t, bool keep_lower);
  /// The least and the greatest value in each lane.
  void (*extremes)(Points points, double* lo, double* hi);
  /// The differences of neighbouring rows, and their extremes in each lane.
  void (*differences)(const double* source, double* result, Fibres fibres, std::ptrdiff_t lanes, double* lo,
                      double* hi);
  /// Divides each point by the lane after its channels.
  void (*project)(Points points, double* result);
  /// result[point][lane] = the sum over c of point[c] * factors[c][lane].
  void (*transform)(Points points, const double* factors, double* result);
  /// The extremes over all points of `form_batch` linear forms in a point's channels and its `dimension`
  /// entries of `abscissae`. The factors are laid out [channels + dimension][form_batch].
  void (*bound_forms)(Points points, const double* abscissae, std::ptrdiff_t dimension, const double* factors,
                      double* lo, double* hi);
  /// The sum of `rows` rows of `inner` doubles, each times its factor.
  void (*combine_rows)(const double* source, const double* factors, std::ptrdiff_t rows, std::ptrdiff_t inner,
                       double* result);
  /// The jets of a net with two axes and four lanes, as rows of a `TermJets`. Each axis has its basis and
  /// that basis's derivatives up to `order`, one after the other.
  void (*patch_jets)(const double* net, std::ptrdiff_t rows, std::ptrdiff_t columns, const double* row_bases,
                     const double* column_bases, int order, double* result);
  /// result = x + t (y - x) in twofold arithmetic, front to back, so `result` may be `x` or `y`.
  void (*blend)(TwofoldArray x, TwofoldArray y, double t_hi, double t_lo, std::ptrdiff_t count,
                TwofoldArray result);
};

enum class VectorPath { portable, avx2, avx512 };

/// Null if this processor lacks the path.
[[nodiscard]] const VectorKernels* kernels_for(VectorPath path);

/// The widest path that the processor has, or the one that the environment variable VERISECT_VECTOR names.
[[nodiscard]] const VectorKernels& kernels();

}  // namespace verisect
