// The one source of every vector path. Each path's file includes it, compiled for its own instruction set.
// It uses no library code: an inline function compiled here could be picked by the linker for the whole
// program.
#pragma once

#include "kernel/polynomial/vector_kernels.hpp"

namespace verisect {

extern const VectorKernels portable_kernels;
extern const VectorKernels avx2_kernels;
extern const VectorKernels avx512_kernels;

/// `Wide` is a vector of the path's full width and `Narrow` one of at most four doubles. `Path` is a type of
/// the including file alone, which keeps each path's code apart.
template <class Path, class Wide, class Narrow>
struct VectorLoops {
  using Index = std::ptrdiff_t;
  template <class V>
  static constexpr Index width = sizeof(V) / sizeof(double);

  template <class V>
  static V load(const double* from) {
    V value;
    __builtin_memcpy(&value, from, sizeof(V));
    return value;
  }
  template <class V>
  static void store(double* to, V value) {
    __builtin_memcpy(to, &value, sizeof(V));
  }
  template <class V>
  static V all(double x) {
    return x - V{};
  }
  template <class V>
  static void widen(V& lo, V& hi, V value) {
    lo = lo < value ? lo : value;
    hi = hi > value ? hi : value;
  }

  /// Calls `body(vector, offset)` over `count` doubles, with the widest vectors that fit.
  template <class Body>
  [[gnu::always_inline]] static void across(Index count, Body body) {
    Index at = 0;
    for (; at + width<Wide> <= count; at += width<Wide>) body(Wide{}, at);
    for (; at < count; at += width<Narrow>) body(Narrow{}, at);
  }

  /// Calls `body(vector, offset)` for the first row of every fibre.
  template <class Body>
  [[gnu::always_inline]] static void each_fibre(Fibres f, Body body) {
    for (Index slab = 0; slab < f.outer; ++slab) {
      across(f.inner, [&](auto vector, Index at) { body(vector, slab * (f.degree + 1) * f.inner + at); });
    }
  }

  /// Calls `body.operator()<degree>()` for a degree whose rows fit in registers; false for any other.
  template <int degree = 1, class Body>
  [[gnu::always_inline]] static bool in_registers(Index wanted, Body body) {
    if (wanted == degree) {
      body.template operator()<degree>();
      return true;
    }
    if constexpr (degree < 9) return in_registers<degree + 1>(wanted, body);
    return false;
  }

  static void halve(const double* source, double* lower, double* upper, Fibres f) {
    const auto unrolled = [=]<int degree>() {
      each_fibre(f, [=]<class V>(V /*vector*/, Index at) {
        V row[degree + 1];  // NOLINT(modernize-avoid-c-arrays)
#pragma GCC unroll 10
        for (int i = 0; i <= degree; ++i) row[i] = load<V>(source + at + i * f.inner);
#pragma GCC unroll 10
        for (int level = 0; level <= degree; ++level) {
          store(lower + at + level * f.inner, row[0]);
          store(upper + at + (degree - level) * f.inner, row[degree - level]);
#pragma GCC unroll 10
          for (int i = 0; i < degree - level; ++i) row[i] = 0.5 * (row[i] + row[i + 1]);
        }
      });
    };
    if (in_registers(f.degree, unrolled)) return;
    each_fibre(f, [=]<class V>(V /*vector*/, Index at) {
      for (Index i = 0; i <= f.degree; ++i)
        store(upper + at + i * f.inner, load<V>(source + at + i * f.inner));
      for (Index level = 0; level <= f.degree; ++level) {
        store(lower + at + level * f.inner, load<V>(upper + at));
        for (Index i = 0; i < f.degree - level; ++i) {
          double* row = upper + at + i * f.inner;
          store(row, 0.5 * (load<V>(row) + load<V>(row + f.inner)));
        }
      }
    });
  }

  static void cut(double* data, Fibres f, double t, bool keep_lower) {
    // Keeping the lower part is keeping the upper part of the reversed rows.
    const double own = keep_lower ? t : 1 - t, next = keep_lower ? 1 - t : t;
    const Index step = keep_lower ? -f.inner : f.inner;
    double* const first = keep_lower ? data + f.degree * f.inner : data;
    const auto unrolled = [=]<int degree>() {
      each_fibre(f, [=]<class V>(V /*vector*/, Index at) {
        V row[degree + 1];  // NOLINT(modernize-avoid-c-arrays)
#pragma GCC unroll 10
        for (int i = 0; i <= degree; ++i) row[i] = load<V>(first + at + i * step);
#pragma GCC unroll 10
        for (int last = degree - 1; last >= 0; --last) {
#pragma GCC unroll 10
          for (int i = 0; i <= last; ++i) row[i] = own * row[i] + next * row[i + 1];
          store(first + at + last * step, row[last]);
        }
      });
    };
    if (in_registers(f.degree, unrolled)) return;
    each_fibre(f, [=]<class V>(V /*vector*/, Index at) {
      for (Index last = f.degree - 1; last >= 0; --last) {
        for (Index i = 0; i <= last; ++i) {
          double* row = first + at + i * step;
          store(row, own * load<V>(row) + next * load<V>(row + step));
        }
      }
    });
  }

  static void extremes(Points p, double* lo, double* hi) {
    for (Index lane = 0; lane < p.lanes; lane += width<Narrow>) {
      auto least = load<Narrow>(p.data + lane), greatest = least;
      for (Index i = 1; i < p.count; ++i) widen(least, greatest, load<Narrow>(p.data + i * p.lanes + lane));
      store(lo + lane, least);
      store(hi + lane, greatest);
    }
  }

  static void differences(const double* source, double* result, Fibres f, Index lanes, double* lo,
                          double* hi) {
    const Index run = f.degree * f.inner;
    for (Index lane = 0; lane < lanes; lane += width<Narrow>) {
      auto least = all<Narrow>(__builtin_inf()), greatest = -least;
      for (Index slab = 0; slab < f.outer; ++slab) {
        const double* from = source + slab * (run + f.inner);
        for (Index at = lane; at < run; at += lanes) {
          const Narrow difference = load<Narrow>(from + at + f.inner) - load<Narrow>(from + at);
          store(result + slab * run + at, difference);
          widen(least, greatest, difference);
        }
      }
      store(lo + lane, least);
      store(hi + lane, greatest);
    }
  }

  static void project(Points p, double* result) {
    for (Index at = 0; at < p.count * p.lanes; at += p.lanes) {
      for (Index lane = 0; lane < p.lanes; lane += width<Narrow>) {
        store(result + at + lane, load<Narrow>(p.data + at + lane) / p.data[at + p.channels]);
      }
    }
  }

  /// Calls `body.operator()<channels>()`, with the number of channels as a constant where that pays and else
  /// 0.
  template <class Body>
  [[gnu::always_inline]] static void with_channels(Index channels, Body body) {
    if (channels == 3) return body.template operator()<3>();
    if (channels == 4) return body.template operator()<4>();
    body.template operator()<0>();
  }

  template <class V, int fixed>
  [[gnu::always_inline]] static V dot(const double* scalars, Index count, const double* factors,
                                      Index stride) {
    V sum = scalars[0] * load<V>(factors);
#pragma GCC unroll 4
    for (Index c = 1; c < (fixed != 0 ? fixed : count); ++c)
      sum += scalars[c] * load<V>(factors + c * stride);
    return sum;
  }

  static void transform(Points p, const double* __restrict factors, double* __restrict result) {
    with_channels(p.channels, [=]<int fixed>() {
      across(p.lanes, [=]<class V>(V /*vector*/, Index lane) {
        for (Index at = 0; at < p.count * p.lanes; at += p.lanes) {
          store(result + at + lane, dot<V, fixed>(p.data + at, p.channels, factors + lane, p.lanes));
        }
      });
    });
  }

  static void bound_forms(Points p, const double* abscissae, Index dimension, const double* factors,
                          double* lo, double* hi) {
    with_channels(p.channels, [=]<int fixed>() {
      for (Index form = 0; form < form_batch; form += width<Wide>) {
        const double* slopes = factors + p.channels * form_batch + form;
        auto least = all<Wide>(__builtin_inf()), greatest = -least;
        for (Index i = 0; i < p.count; ++i) {
          Wide value = dot<Wide, fixed>(p.data + i * p.lanes, p.channels, factors + form, form_batch);
          if (dimension == 2) {
            value += dot<Wide, 2>(abscissae + 2 * i, 2, slopes, form_batch);
          } else if (dimension != 0) {
            value += dot<Wide, 0>(abscissae + dimension * i, dimension, slopes, form_batch);
          }
          widen(least, greatest, value);
        }
        store(lo + form, least);
        store(hi + form, greatest);
      }
    });
  }

  static void combine_rows(const double* source, const double* factors, Index rows, Index inner,
                           double* result) {
    with_channels(rows, [=]<int fixed>() {
      across(inner, [=]<class V>(V /*vector*/, Index at) {
        store(result + at, dot<V, fixed>(factors, rows, source + at, inner));
      });
    });
  }

  template <int order, int fixed>
  static void patch_jets_to(const double* net, Index rows, Index columns, const double* row_bases,
                            const double* column_bases, double* result) {
    for (Index lane = 0; lane < 4; lane += width<Narrow>) {
      Narrow value{}, du{}, dv{}, duu{}, duv{}, dvv{};
      for (Index i = 0; i < rows; ++i) {
        const auto along_row = [=](int derivative) {
          return dot<Narrow, fixed>(column_bases + derivative * columns, columns,
                                    net + 4 * i * columns + lane, 4);
        };
        const Narrow row = along_row(0), slope = along_row(1);
        value += row_bases[i] * row;
        du += row_bases[rows + i] * row;
        dv += row_bases[i] * slope;
        if constexpr (order == 2) {
          duu += row_bases[2 * rows + i] * row;
          duv += row_bases[rows + i] * slope;
          dvv += row_bases[i] * along_row(2);
        }
      }
      store(result + lane, value);
      store(result + 4 + lane, du);
      store(result + 8 + lane, dv);
      if constexpr (order == 2) {
        store(result + 12 + lane, duu);
        store(result + 16 + lane, duv);
        store(result + 20 + lane, dvv);
      }
    }
  }

  static void patch_jets(const double* net, Index rows, Index columns, const double* row_bases,
                         const double* column_bases, int order, double* result) {
    with_channels(columns, [=]<int fixed>() {
      (order == 2 ? patch_jets_to<2, fixed> : patch_jets_to<1, fixed>)(net, rows, columns, row_bases,
                                                                       column_bases, result);
    });
  }

  template <class V>
  static V exact_sum(V a, V b, V& rest) {
    const V total = a + b, part = total - a;
    rest = (a - (total - part)) + (b - part);
    return total;
  }

  static void blend(TwofoldArray x, TwofoldArray y, double t_hi, double t_lo, Index count,
                    TwofoldArray result) {
    across(count, [=]<class V>(V /*vector*/, Index at) {
      const V x_hi = load<V>(x.hi + at), x_lo = load<V>(x.lo + at);
      V gap_rest, sum_rest, rest;
      const V gap = exact_sum(load<V>(y.hi + at), -x_hi, gap_rest);
      gap_rest += load<V>(y.lo + at) - x_lo;
      const V step = t_hi * gap;
      const V step_rest = Path::fused(all<V>(t_hi), gap, -step) + (t_hi * gap_rest + t_lo * gap);
      const V sum = exact_sum(x_hi, step, sum_rest);
      store(result.hi + at, exact_sum(sum, sum_rest + (x_lo + step_rest), rest));
      store(result.lo + at, rest);
    });
  }

  static constexpr VectorKernels table(const char* name) {
    return {name,      halve,       cut,          extremes,   differences, project,
            transform, bound_forms, combine_rows, patch_jets, blend};
  }
};

}  // namespace verisect
