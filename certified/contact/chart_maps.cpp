#include "certified/contact/chart_maps.hpp"

#include <algorithm>

#include "certified/contact/vectors.hpp"

namespace verisect::contact {
namespace {

template <class T>
using Spot = std::array<T, 2>;

class ExactJets {
 public:
  explicit ExactJets(const Patch& patch) {
    for (int c = 0; c < 4; ++c) {
      const MultiPoly& column = patch.point()[c];
      columns_[c] = {column.sparse(2), column.derivative(0).sparse(2), column.derivative(1).sparse(2)};
    }
  }

  [[nodiscard]] Jet<Rational> at(const Spot<Rational>& place) const {
    Jet<Rational> jet;
    const Rational weight = columns_[3][0].evaluate(place);
    for (int c = 0; c < 3; ++c) jet.position[c] = columns_[c][0].evaluate(place) / weight;
    for (int axis = 0; axis < 2; ++axis) {
      const Rational growth = columns_[3][1 + axis].evaluate(place);
      for (int c = 0; c < 3; ++c)
        jet.velocity[axis][c] = (columns_[c][1 + axis].evaluate(place) - jet.position[c] * growth) / weight;
    }
    return jet;
  }

 private:
  std::array<std::array<Polynomial, 3>, 4> columns_;
};

Jet<double> rough_jet(const Patch& patch, const Spot<double>& place) {
  const Jet<Interval> jet = jet_over(patch, std::array{Interval::point(place[0]), Interval::point(place[1])})
                                .value_or(Jet<Interval>{});
  Jet<double> rough{};
  for (int c = 0; c < 3; ++c) {
    rough.position[c] = jet.position[c].mid();
    for (int axis = 0; axis < 2; ++axis) rough.velocity[axis][c] = jet.velocity[axis][c].mid();
  }
  return rough;
}

template <class T>
Vector3<T> gap_to(const Vector3<T>& goal, const Jet<T>& jet) {
  return {goal[0] - jet.position[0], goal[1] - jet.position[1], goal[2] - jet.position[2]};
}

/// One step of Gauss and Newton, kept in the square. False where the patch is singular.
template <class T>
bool step_towards(const Vector3<T>& goal, const Jet<T>& jet, Spot<T>& place) {
  const Vector3<T> normal = jet.normal(), gap = gap_to(goal, jet);
  const T area = dot(normal, normal);
  if (!(area > 0)) return false;
  const Spot<T> step{dot(cross(gap, jet.velocity[1]), normal) / area,
                     dot(cross(jet.velocity[0], gap), normal) / area};
  for (int axis = 0; axis < 2; ++axis) place[axis] = std::clamp<T>(place[axis] + step[axis], 0, 1);
  return true;
}

/// Finds rational parameters of given points.
class Inverse {
 public:
  explicit Inverse(const Patch& patch) : patch_(patch) {
    for (int k = 0; k < 25; ++k) {
      const int row = k / 5, column = k % 5;
      grid_.emplace_back(Spot<double>{row / 4.0, column / 4.0}, rough_jet(patch, {row / 4.0, column / 4.0}));
    }
  }

  const ExactJets& exact() {
    if (!exact_) exact_.emplace(patch_);
    return *exact_;
  }

  [[nodiscard]] std::optional<Spot<double>> roughly(const Vector3<double>& goal) const {
    const auto distance = [&](const Jet<double>& jet) { return dot(gap_to(goal, jet), gap_to(goal, jet)); };
    auto [place, jet] =
        *std::ranges::min_element(grid_, {}, [&](const auto& known) { return distance(known.second); });
    const double close = 0x1p-80 * (dot(goal, goal) + dot(jet.velocity[0], jet.velocity[0]));
    for (int step = 0; step < 10 && !(distance(jet) <= close) && step_towards(goal, jet, place); ++step)
      jet = rough_jet(patch_, place);
    return distance(jet) <= close ? std::optional(place) : std::nullopt;
  }

  [[nodiscard]] std::optional<Spot<Rational>> exactly(const Vector3<Rational>& goal,
                                                      const Spot<double>& near) {
    Spot<Rational> place{Rational(near[0]), Rational(near[1])};
    for (long bits = 30; bits < 1000; bits *= 2) {
      Spot<Rational> guess;
      const Rational error = scaled(1, -bits);
      for (int axis = 0; axis < 2; ++axis) {
        guess[axis] = std::clamp<Rational>(simplest_in({place[axis] - error, place[axis] + error}), 0, 1);
        place[axis] = rounded_outward({place[axis], place[axis] + scaled(error, -bits)}, 2 * bits).lo;
      }
      if (exact().at(guess).position == goal) return guess;
      if (!step_towards(goal, exact().at(place), place)) break;
    }
    return std::nullopt;
  }

 private:
  const Patch& patch_;
  std::vector<std::pair<Spot<double>, Jet<double>>> grid_;
  std::optional<ExactJets> exact_;
};

/// The scales that may tie parameter `from` of a to parameter `to` of b, at a common point.
std::vector<Rational> scales_at(const std::array<Spot<Rational>, 2>& places,
                                const std::array<Jet<Rational>, 2>& jets, int from, int to) {
  std::vector<Rational> scales;
  const auto inward = [](const Rational& x) { return x == 0 ? 1 : x == 1 ? -1 : 0; };
  const int adjoining = -inward(places[0][from]) * inward(places[1][to]);
  if (adjoining != 0) scales.emplace_back(adjoining);
  const Vector3<Rational>&a = jets[0].velocity[from], &b = jets[1].velocity[to];
  const Rational product = dot(a, b);
  if (product != 0 && sgn(product) != adjoining && cross(a, b) == Vector3<Rational>{})
    scales.emplace_back(product / dot(b, b));
  return scales;
}

void add_maps_through(const std::array<Spot<Rational>, 2>& places, const std::array<Jet<Rational>, 2>& jets,
                      std::vector<Affine>& maps) {
  for (const std::array<int, 2> from : {std::array{0, 1}, std::array{1, 0}}) {
    for (const Rational& first : scales_at(places, jets, from[0], 0)) {
      for (const Rational& second : scales_at(places, jets, from[1], 1)) {
        const Affine map{
            from,
            {first, second},
            {places[1][0] - first * places[0][from[0]], places[1][1] - second * places[0][from[1]]}};
        if (std::ranges::find(maps, map) == maps.end()) maps.push_back(map);
      }
    }
  }
}

}  // namespace

std::optional<std::array<RationalInterval, 2>> common_rectangle(const Affine& map) {
  std::array<RationalInterval, 2> rectangle;
  for (int axis = 0; axis < 2; ++axis) {
    const auto [lo, hi] = std::minmax<Rational>(
        {-map.offset[axis] / map.scale[axis], (1 - map.offset[axis]) / map.scale[axis]});
    if (hi < 0 || lo > 1) return std::nullopt;
    rectangle[map.from[axis]] = {std::max<Rational>(lo, 0), std::min<Rational>(hi, 1)};
  }
  return rectangle;
}

std::vector<Affine> symmetries_of_square() {
  std::vector<Affine> maps;
  for (int symmetry = 0; symmetry < 8; ++symmetry) {
    const int first = symmetry % 2, second = symmetry / 2 % 2, swapped = symmetry / 4;
    maps.push_back({{swapped, 1 - swapped}, {1 - 2 * first, 1 - 2 * second}, {first, second}});
  }
  return maps;
}

std::vector<Affine> likely_maps(const Patches& patches) {
  std::vector<Affine> maps = symmetries_of_square();
  std::array inverses{Inverse(*patches[0]), Inverse(*patches[1])};
  for (int seed = 0; seed < 18; ++seed) {
    const int own = seed / 9, row = seed % 9 / 3, column = seed % 3;
    const auto near = inverses[1 - own].roughly(rough_jet(*patches[own], {row / 2.0, column / 2.0}).position);
    if (!near) continue;
    std::array<Spot<Rational>, 2> places;
    std::array<Jet<Rational>, 2> jets;
    places[own] = {fraction(row, 2), fraction(column, 2)};
    jets[own] = inverses[own].exact().at(places[own]);
    const std::optional<Spot<Rational>> other = inverses[1 - own].exactly(jets[own].position, *near);
    if (!other) continue;
    places[1 - own] = *other;
    jets[1 - own] = inverses[1 - own].exact().at(*other);
    add_maps_through(places, jets, maps);
  }
  std::ranges::stable_sort(maps, {}, [](const Affine& map) {
    return std::ranges::count(common_rectangle(map).value(), 0, &RationalInterval::width);
  });
  return maps;
}

}  // namespace verisect::contact
