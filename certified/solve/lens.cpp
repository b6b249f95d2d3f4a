#include "certified/solve/lens.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>

namespace verisect::solve {

bool Lens::aim(const Place& place, int axis) {
  model_.restrict(place);
  if (!ranges_.load(model_) || !precondition(axis)) return false;
  find_corridor();
  return true;
}

bool Lens::precondition(int skipped) {
  return with_sizes(ranges_.system(), [&](auto sizes) {
    secant_ = &ranges_.secant();
    const int m = sizes.equations, n = sizes.unknowns;
    const int rank = verisect::precondition(*secant_, skipped, pivoting_);
    if (rank < m || n > m + 1) {
      rows_ = pivoting_.rows;
      return false;
    }
    int unused = n * (n - 1) / 2;
    for (const int pivot : pivoting_.pivots) unused -= pivot;
    corridor_.axis = n == m ? no_axis : unused;
    rows_.reshape(m, m);
    for (int i = 0; i < m; ++i) {
      const int pivot = pivoting_.pivots[i];
      double* row = rows_.row(n > m && pivot > unused ? pivot - 1 : pivot);
      for (int c = 0; c < m; ++c) row[c] = pivoting_.rows(i, c);
    }
    return true;
  });
}

void Lens::find_corridor() {
  with_sizes(ranges_.system(), [&](auto sizes) {
    const int m = sizes.equations, n = sizes.unknowns;
    Matrix<double> linear;
    Vector<Interval, 8> remainders;
    ranges_.linearize(rows_, linear, remainders);
    corridor_.slope.resize(n);
    corridor_.offset.resize(n);
    for (int i = 0; i < m; ++i) {
      // Row i says 0 = y[j] + (what is left of the identity) + slope y[axis] + remainder.
      const int j = unknown_of(i);
      double leftover = slack;
      for (int k = 0; k < n; ++k) {
        if (k != axis()) leftover += std::fabs(k == j ? linear(i, k) - 1 : linear(i, k));
      }
      corridor_.offset[j] = (-remainders[i]).widened(safe_bound(leftover));
      corridor_.slope[j] = axis() == no_axis ? 0 : -linear(i, axis());
    }
    if (axis() == no_axis) return;
    corridor_.offset[axis()] = {0, 0};
    corridor_.slope[axis()] = 1;
  });
}

bool Lens::is_corridor_inside() const {
  for (int j = 0; j < corridor_.offset.size(); ++j) {
    if (j != axis() && !Interval{0, 1}.surrounds(corridor_.over(j, {0, 1}))) return false;
  }
  return true;
}

bool Lens::differentiate(int order) {
  return with_sizes(ranges_.system(), [&](auto sizes) {
    const int m = sizes.equations, n = sizes.unknowns;
    ranges_.differentiate(rows_, order, jets_);
    Matrix<Interval> minor(m, m);
    for (int i = 0; i < m; ++i) {
      for (int k = 0; k < m; ++k) minor(i, k) = jets_.first(i, unknown_of(k)).widened(slack);
    }
    const Elimination<Interval> elimination(minor, m);
    if (!elimination.is_regular() || axis() == no_axis) return elimination.is_regular();

    // Differentiate F(x(t)) = 0 once, and again.
    const auto solve_for = [&](const Vector<Interval>& right, double along, Box& result) {
      Vector<Interval> solution = right;
      elimination.solve(solution);
      result.resize(n);
      result[axis()] = Interval::point(along);
      for (int i = 0; i < m; ++i) result[unknown_of(i)] = -solution[i];
    };
    Vector<Interval> right(m);
    for (int i = 0; i < m; ++i) right[i] = jets_.first(i, axis()).widened(slack);
    solve_for(right, 1, slopes_);
    if (order < 2) return true;
    const auto& pairs = ranges_.system().pairs();
    for (int pair = 0; pair < pairs.size(); ++pair) {
      const auto [a, b] = pairs[pair];
      Interval weight = slopes_[a] * slopes_[b];
      weight = a == b ? Interval{std::max(weight.lo, 0.0), weight.hi} : weight + weight;
      for (int i = 0; i < m; ++i) {
        const Interval term = jets_.second(i, pair) * weight;
        right[i] = pair == 0 ? term : right[i] + term;
      }
    }
    solve_for(right, 0, bends_);
    return true;
  });
}

double Lens::strain() const {
  return with_sizes(ranges_.system(), [&](auto sizes) {
    // The spectral radius of |J - I|, by a few steps of the power method.
    const int m = sizes.equations;
    Vector<double> vector(m, 1), image(m);
    double radius = 0;
    for (int iteration = 0; iteration < 3; ++iteration) {
      radius = error_floor;
      for (int i = 0; i < m; ++i) {
        image[i] = 0;
        for (int k = 0; k < m; ++k) {
          const Interval& entry = jets_.first(i, unknown_of(k));
          image[i] += (i == k ? std::max(1 - entry.lo, 0.0) : entry.magnitude()) * vector[k];
        }
        radius = std::max(radius, image[i]);
      }
      for (int i = 0; i < m; ++i) vector[i] = image[i] / radius;
    }
    return std::isfinite(radius) ? radius : 100;
  });
}

Box snapped(Box box) {
  for (Interval& side : box) {
    constexpr std::uint64_t exponent_bits = 0x7ffULL << 52U;
    const double step =
        std::bit_cast<double>(std::bit_cast<std::uint64_t>(side.width()) & exponent_bits) / 32;
    if (step > 0x1p-900) side = {std::floor(side.lo / step) * step, std::ceil(side.hi / step) * step};
  }
  return box;
}

Place settled(const Place& place) {
  const Frame& frame = *place.frame;
  const auto fits = [&](const Interval& side) {
    return side.width() > 0x1p-26 && (frame.is_root() || Interval{-0.375, 1.375}.contains(side));
  };
  if (std::ranges::all_of(place.box, fits)) return place;
  const RationalBox box = place.global();
  const Frame& root = frame.system().root();
  Place coarse{&root, root.local(box)};
  if (std::ranges::all_of(coarse.box, [](const Interval& side) { return side.width() > 0x1p-10; }))
    return coarse;
  return frame.system().zoom(box, Fit::shared);
}

}  // namespace verisect::solve
