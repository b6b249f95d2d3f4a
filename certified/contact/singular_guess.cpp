// Looks for singular solutions by the method of Gauss and Newton. Nothing here needs to be right.
#include <algorithm>

#include "certified/contact/fence.hpp"
#include "certified/contact/vectors.hpp"
#include "certified/contact/zeros.hpp"
#include "kernel/algebra/number_field.hpp"

namespace verisect::contact {
namespace {

/// The search in one arithmetic, whose intervals serve as plain numbers.
template <class Arithmetic>
class Descent {
 public:
  using T = typename Arithmetic::T;
  using Place = std::array<T, 4>;

  /// `nudge` is the step of the difference quotients.
  Descent(const Patches& patches, const Arithmetic& arithmetic, T nudge)
      : patches_(patches), arithmetic_(arithmetic), nudge_(std::move(nudge)) {}

  /// The squared length of the residual. Nothing where a weight vanishes.
  [[nodiscard]] std::optional<T> misfit(const Place& place) const {
    const std::vector<T> values = residual(place);
    return values.empty() ? std::nullopt : std::optional(product(values, values));
  }

  [[nodiscard]] std::optional<Place> step(const Place& place) const {
    const std::vector<T> values = residual(place);
    std::vector<int> moving;
    std::vector<std::vector<T>> columns;
    for (int j = 0; j < 4; ++j) {
      if (patches_[j / 2]->is_implicit()) continue;
      Place beside = place;
      beside[j] = arithmetic_.middle(beside[j] + nudge_);
      std::vector<T> column = residual(beside);
      if (column.empty() || values.empty()) return std::nullopt;
      for (std::size_t i = 0; i < column.size(); ++i) column[i] = arithmetic_.middle(column[i] - values[i]);
      columns.push_back(std::move(column));
      moving.push_back(j);
    }
    // The normal equations, by Gauss and Jordan.
    const std::size_t n = columns.size();
    columns.push_back(values);
    std::vector<std::vector<T>> rows(n);
    for (std::size_t i = 0; i < n; ++i) {
      for (const std::vector<T>& column : columns) rows[i].push_back(product(columns[i], column));
    }
    for (std::size_t k = 0; k < n; ++k) {
      if (rows[k][k].sign() <= 0) return std::nullopt;
      const T inverse = reciprocal(rows[k][k]);
      for (T& entry : rows[k]) entry = arithmetic_.middle(entry * inverse);
      for (std::size_t i = 0; i < n; ++i) {
        const T factor = rows[i][k];
        for (std::size_t j = 0; i != k && j <= n; ++j)
          rows[i][j] = arithmetic_.middle(rows[i][j] - factor * rows[k][j]);
      }
    }
    Place step;
    step.fill(arithmetic_.between(0, 0));
    for (std::size_t k = 0; k < n; ++k) step[moving[k]] = arithmetic_.middle(-(rows[k][n] * nudge_));
    return step;
  }

  [[nodiscard]] Place moved(Place place, const Place& step, int times) const {
    for (int j = 0; j < 4; ++j)
      place[j] = arithmetic_.middle(place[j] + arithmetic_.between(times, times) * step[j]);
    return place;
  }

 private:
  [[nodiscard]] T product(const std::vector<T>& a, const std::vector<T>& b) const {
    T sum = arithmetic_.between(0, 0);
    for (std::size_t i = 0; i < a.size(); ++i) sum = sum + a[i] * b[i];
    return arithmetic_.middle(sum);
  }

  [[nodiscard]] std::vector<T> residual(const Place& place) const {
    std::array<Jet<T>, 2> jets;
    for (int side = 0; side < 2; ++side) {
      if (patches_[side]->is_implicit()) continue;
      const std::optional<Jet<T>> jet =
          jet_over(*patches_[side], std::array{place[2 * side], place[2 * side + 1]});
      if (!jet) return {};
      jets[side] = *jet;
    }
    std::vector<T> values;
    if (patches_[0]->is_implicit() || patches_[1]->is_implicit()) {
      const int own = patches_[0]->is_implicit() ? 1 : 0;
      const Implicit& implicit = *patches_[1 - own]->implicit(0);
      const auto& [x, y, z] = jets[own].position;
      const Vector3<T> gradient = gradient_over(arithmetic_, implicit, jets[own].position);
      values = {implicit.value.at(std::array{x, y, z, arithmetic_.between(1, 1)})[0],
                dot(gradient, jets[own].velocity[0]), dot(gradient, jets[own].velocity[1])};
    } else {
      const Vector3<T> tilt = cross(jets[0].normal(), jets[1].normal());
      values.assign(tilt.begin(), tilt.end());
      for (int c = 0; c < 3; ++c) values.push_back(jets[0].position[c] - jets[1].position[c]);
    }
    for (T& value : values) value = arithmetic_.middle(value);
    return values;
  }

  const Patches& patches_;
  Arithmetic arithmetic_;
  T nudge_;
};

/// An algebraic number of low degree and height within 2^-bits of `x`, or null.
NumberPtr guess_number(const BigInterval& x, long bits, const Budget& budget) {
  const Rational middle = x.rational().lo, error = scaled(1, -bits);
  const std::optional<AlgebraicPoint> guess =
      guess_point({{middle - error, middle + error}}, {{-1, 2}}, budget);
  if (!guess) return nullptr;
  if (guess->modulus.size() == 2)
    return make_number(guess->coordinates[0].empty() ? Rational(0) : guess->coordinates[0][0], budget);
  return std::make_shared<Number>(
      real_roots(without_denominators(guess->modulus), budget, guess->root.lo, guess->root.hi).at(0), budget);
}

/// Each coordinate is guessed by itself, as their common field may have a far higher degree.
std::optional<Point> guess_at(const Patches& patches, const std::array<BigInterval, 4>& place, long bits) {
  const Budget& budget = patches[0]->budget();
  Point point;
  for (int own = 0; own < 2; ++own) {
    for (int j = 2 * own; j < 2 * own + 2 && (j == 2 * own || point[j - 1]); ++j)
      point[j] = guess_number(place[j], bits, budget);
  }
  if (point[1] && point[3]) return point;
  // Over a rational point of one patch, the other's parameters are found whatever their degree.
  const int own = point[1] ? 0 : 1, other = 2 * (1 - own);
  if (!point[2 * own + 1] || !point[2 * own]->is_point() || !point[2 * own + 1]->is_point() ||
      patches[own]->is_implicit())
    return std::nullopt;
  const std::array at{point[2 * own]->interval().lo, point[2 * own + 1]->interval().lo};
  const auto column = [&](int c) { return patches[own]->point()[c].sparse(2).evaluate(at); };
  if (column(3) == 0) return std::nullopt;
  const surface::Point3 position{column(0) / column(3), column(1) / column(3), column(2) / column(3)};
  for (const auto& [u, v] : common_zeros(patches[1 - own]->gaps_to(position), budget).points) {
    if (!u->quick().widened(0x1p-20).meets(place[other].interval()) ||
        !v->quick().widened(0x1p-20).meets(place[other + 1].interval()))
      continue;
    point[other] = u;
    point[other + 1] = v;
    return point;
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::array<double, 4>> approach_singular_point(const Patches& patches,
                                                             const std::array<double, 4>& start) {
  const Descent descent(patches, InDoubles(), Interval::point(0x1p-26));
  std::array<Interval, 4> place{};
  std::ranges::transform(start, place.begin(), Interval::point);
  double length = HUGE_VAL;
  // Towards a degenerate point the steps shrink only slowly, until rounding error stops them.
  for (int round = 0; round < 40 && length > 1e-7; ++round) {
    const auto step = descent.step(place);
    const std::optional<Interval> before = descent.misfit(place);
    if (!step) {
      if (round == 0) length = 0;
      break;
    }
    const auto next = descent.moved(place, *step, 1);
    const std::optional<Interval> after = descent.misfit(next);
    if (!after ||
        !std::ranges::all_of(next, [](const Interval& x) { return Interval{-0.25, 1.25}.contains(x); }))
      break;
    if (round > 5 && !(after->hi < 0.75 * before->hi)) break;
    length = std::ranges::max_element(*step, {}, &Interval::magnitude)->magnitude();
    place = next;
  }
  const auto is_inside = [](const Interval& x) { return Interval{-0.01, 1.01}.contains(x); };
  if (length > 0.01 || !std::ranges::all_of(place, is_inside)) return std::nullopt;
  return std::array{place[0].lo, place[1].lo, place[2].lo, place[3].lo};
}

void guess_singular_point(const Patches& patches, const std::array<double, 4>& start, long most_bits,
                          const std::function<bool(const Point&)>& accept) {
  const Budget& budget = patches[0]->budget();
  std::array<BigInterval, 4> place;
  for (int j = 0; j < 4; ++j) place[j] = {Rational(start[j]), 64};
  Point last;
  long known = 0, next_guess = 24;
  for (int round = 0, idle = 0; round < 300 && idle < 6 && known < 2 * most_bits; ++round) {
    budget.poll();
    // Near a point of multiplicity m the normal equations lose 2 m times the digits that are known.
    const long bits = 256 + 12 * std::min(known, most_bits / 2);
    for (BigInterval& x : place) x = x.midpoint(bits);
    const Descent descent(patches, InMpfr{bits}, BigInterval(scaled(1, -bits / 2), bits));
    const std::optional<BigInterval> before = descent.misfit(place);
    const auto step = descent.step(place);
    if (!before) return;
    long size = -2 * most_bits;
    if (step && before->sign() != 0) {
      for (const BigInterval& x : *step) size = std::max(size, x.exponent());
      // A step of m times the length makes up for that multiplicity.
      auto best = descent.moved(place, *step, 1);
      std::optional<BigInterval> least = descent.misfit(best);
      for (int times = 2; times < 8 && least; ++times) {
        const auto further = descent.moved(place, *step, times);
        const std::optional<BigInterval> misfit = descent.misfit(further);
        if (!misfit || (*misfit - *least).sign() >= 0) break;
        best = further;
        least = misfit;
      }
      if (!least) return;
      idle = least->exponent() < before->exponent() ? 0 : idle + 1;
      // Where the steps vanish and the misfit does not, the surfaces only come close.
      if (size < -64 && before->exponent() > 2 * size + 96) return;
      place = best;
    }
    known = std::max(-size, 0L);
    for (; next_guess <= std::min(known, most_bits); next_guess *= 2) {
      const std::optional<Point> point = guess_at(patches, place, next_guess - 4);
      if (!point) continue;
      // A guess that twice the digits confirm will not get better.
      if ((last[0] && are_equal(last, *point)) || accept(*point)) return;
      last = *point;
    }
    if (next_guess > most_bits) return;
  }
}

}  // namespace verisect::contact
