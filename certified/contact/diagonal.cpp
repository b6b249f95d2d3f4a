#include "certified/contact/diagonal.hpp"

#include <algorithm>

#include "certified/contact/vectors.hpp"
#include "kernel/algebra/square_net.hpp"

namespace verisect::contact {
namespace {

using Cell = std::array<Interval, 2>;
using Nets = std::vector<SquareNet>;

constexpr int deepest_halving = 24;
constexpr int most_boxes = 4000;

/// In one basis and at one scale, so that their coefficients are vectors.
Nets nets_of(std::span<const MultiPoly> columns) {
  std::array<long, 2> degrees{};
  long bits = 0;
  for (const MultiPoly& column : columns) {
    for (int axis = 0; axis < 2; ++axis) degrees[axis] = std::max(degrees[axis], column.degree(axis));
    bits = std::max(bits, column.bits());
  }
  Nets nets;
  for (const MultiPoly& column : columns) nets.emplace_back(column, std::array{0, 1}, degrees, bits);
  return nets;
}

/// A part of one patch.
struct Part {
  Part(const Cell& rectangle, Nets nets) : box(rectangle), point(std::move(nets)) {
    const std::vector<Interval>& weights = point[3].coefficients();
    bounds.fill(Interval::whole());
    for (int c = 0; c < 3 && point[3].range().sign() > 0; ++c) {
      bounds[c] = point[c].coefficients()[0] / weights[0];
      for (std::size_t k = 1; k < weights.size(); ++k)
        bounds[c] = hull(bounds[c], point[c].coefficients()[k] / weights[k]);
    }
  }

  [[nodiscard]] double size() const { return bounds[0].width() + bounds[1].width() + bounds[2].width(); }

  /// Made once, as a part is set against many others.
  const std::vector<Part>& halves() {
    if (!children.empty()) return children;
    const int axis = box[0].width() >= box[1].width() ? 0 : 1;
    std::array<Nets, 2> nets;
    for (const SquareNet& column : point) {
      auto [lower, upper] = column.halves(axis);
      nets[0].push_back(std::move(lower));
      nets[1].push_back(std::move(upper));
    }
    std::array<Cell, 2> boxes{box, box};
    boxes[0][axis].hi = boxes[1][axis].lo = box[axis].mid();
    for (int half = 0; half < 2; ++half) children.emplace_back(boxes[half], std::move(nets[half]));
    return children;
  }

  Cell box;
  Nets point;
  Vector3<Interval> bounds{};
  std::vector<Part> children;
};

Vector3<double> unit(Vector3<double> vector) {
  const double length = std::sqrt(dot(vector, vector));
  for (double& x : vector) x /= length;
  return vector;
}

Vector3<double> combined(const Vector3<double>& a, double factor, const Vector3<double>& b) {
  return {a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]};
}

Vector3<double> mean_direction(const Nets& nets) {
  Vector3<double> sum{};
  for (int c = 0; c < 3; ++c) {
    for (const Interval& coefficient : nets[c].coefficients()) sum[c] += coefficient.mid();
  }
  return unit(sum);
}

/// Bounds |other| / own over the cone of the coefficients. Infinite unless `own` is positive on it. Lowers
/// `least` to a bound on `own`.
double lean_of(const Nets& nets, const Vector3<double>& own, const Vector3<double>& other, double& least) {
  double lean = 0;
  for (std::size_t k = 0; k < nets[0].coefficients().size(); ++k) {
    const auto value = [&](const Vector3<double>& form) {
      return form[0] * nets[0].coefficients()[k] + form[1] * nets[1].coefficients()[k] +
             form[2] * nets[2].coefficients()[k];
    };
    const Interval forward = value(own);
    if (forward.sign() <= 0) return HUGE_VAL;
    least = std::min(least, forward.lo);
    lean = std::max(lean, (value(other) / forward).magnitude());
  }
  return lean;
}

class Diagonal {
 public:
  Diagonal(const Patches& patches, const Affine& map, const std::array<Integer, 3>& across)
      : budget_(patches[0]->budget()), from_(map.from) {
    for (int axis = 0; axis < 2; ++axis) {
      scale_[axis] = Interval::enclosing({map.scale[axis], map.scale[axis]});
      offset_[axis] = Interval::enclosing({map.offset[axis], map.offset[axis]});
      for (int surface = 0; surface < 2; ++surface) {
        Vector3<MultiPoly> velocity = patches[surface]->velocity(surface == 0 ? from_[axis] : axis);
        if (surface == 1 && map.scale[axis] < 0) velocity = negated(velocity);
        // The cross product forgets just the direction in which the patches differ.
        if (across != std::array<Integer, 3>{})
          velocity = cross(velocity, {MultiPoly(across[0]), MultiPoly(across[1]), MultiPoly(across[2])});
        velocities_[axis][surface] = nets_of(velocity);
      }
    }
  }

  /// For a patch against itself: lets points differ by `gap`, and from then on measures their `spread`.
  void allow(const Patch& patch, double gap) {
    gap_ = gap;
    const MultiPoly& weight = patch.point()[3];
    const Interval range = nets_of({&weight, 1})[0].range();
    for (int axis = 0; axis < 2; ++axis) {
      const Vector3<MultiPoly> velocity = patch.velocity(axis);
      const long bits = std::ranges::max_element(velocity, {}, &MultiPoly::bits)->bits();
      slowness_[axis] = scaled(range * range, 2 * weight.bits() - bits).hi;
    }
  }
  [[nodiscard]] double spread() const { return spread_; }

  bool holds_for(Part& a, Part& b, int depth) {
    for (int c = 0; c < 3; ++c) {
      if (!a.bounds[c].widened(gap_).meets(b.bounds[c])) return true;
    }
    if (are_cones_apart(a.box, b.box)) return true;
    if (depth == deepest_halving || ++boxes_ > most_boxes) return false;
    budget_.poll();
    const bool splits_a = a.size() >= b.size();
    Part& larger = splits_a ? a : b;
    larger.halves();
    return std::ranges::all_of(larger.children, [&](Part& half) {
      return holds_for(splits_a ? half : a, splits_a ? b : half, depth + 1);
    });
  }

 private:
  /// A path from one box to the other moves in space by a sum of two vectors, one from the cone of each
  /// parameter's derivatives. Those cannot cancel if the product of the cones' leans is below 1.
  [[nodiscard]] bool are_cones_apart(const Cell& a, const Cell& b) {
    std::array<Cell, 2> reach{};
    for (int axis = 0; axis < 2; ++axis) {
      const Interval& own = a[from_[axis]];
      reach[0][from_[axis]] = overlap(hull(own, (b[axis] - offset_[axis]) / scale_[axis]), {0, 1});
      reach[1][axis] = overlap(hull(b[axis], offset_[axis] + scale_[axis] * own), {0, 1});
    }
    std::array<std::array<Nets, 2>, 2> cones;
    std::array<std::array<Vector3<double>, 2>, 2> means{};
    for (int axis = 0; axis < 2; ++axis) {
      for (int surface = 0; surface < 2; ++surface) {
        for (const SquareNet& net : velocities_[axis][surface])
          cones[axis][surface].push_back(net.restricted(reach[surface]));
        means[axis][surface] = mean_direction(cones[axis][surface]);
      }
    }
    std::array<Vector3<double>, 2> forms{};
    for (int axis = 0; axis < 2; ++axis) {
      const Vector3<double> other = unit(combined(means[1 - axis][0], 1, means[1 - axis][1]));
      for (const Vector3<double>& mean : means[axis])
        forms[axis] = combined(forms[axis], 1, unit(combined(mean, -dot(mean, other), other)));
      if (!(dot(forms[axis], forms[axis]) < HUGE_VAL)) return false;
    }
    std::array least{HUGE_VAL, HUGE_VAL};
    const auto lean = [&](int axis) {
      return std::max(lean_of(cones[axis][0], forms[axis], forms[1 - axis], least[axis]),
                      lean_of(cones[axis][1], forms[axis], forms[1 - axis], least[axis]));
    };
    const std::array leans{lean(0), lean(1)};
    if (!(safe_bound(leans[0] * leans[1]) < (gap_ > 0 ? 0.5 : 1))) return false;
    const auto most = [&](const Vector3<double>& form) {
      return gap_ * (std::fabs(form[0]) + std::fabs(form[1]) + std::fabs(form[2]));
    };
    for (int axis = 0; axis < 2 && gap_ > 0; ++axis) {
      const double moved = safe_bound(2 * (most(forms[axis]) + leans[1 - axis] * most(forms[1 - axis])));
      spread_ = std::max(spread_, safe_bound(moved * slowness_[axis] / least[axis]));
    }
    return true;
  }

  const Budget& budget_;
  std::array<int, 2> from_;
  std::array<Interval, 2> scale_{};
  std::array<Interval, 2> offset_{};
  /// [parameter of b][surface], directed as the parameter of a grows.
  std::array<std::array<Nets, 2>, 2> velocities_;
  int boxes_ = 0;
  double gap_ = 0;
  /// The nets of the velocities over this are at most the true ones.
  std::array<double, 2> slowness_{};
  double spread_ = 0;
};

}  // namespace

bool meet_only_on_diagonal(const Patches& patches, const Affine& map, const std::array<Integer, 3>& across) {
  const Cell square{{{0, 1}, {0, 1}}};
  Part a(square, nets_of(patches[0]->point())), b(square, nets_of(patches[1]->point()));
  return Diagonal(patches, map, across).holds_for(a, b, 0);
}

std::optional<double> spread_of_close_points(const std::shared_ptr<const Patch>& patch, double gap) {
  Part whole({{{0, 1}, {0, 1}}}, nets_of(patch->point())), again = whole;
  Diagonal diagonal({patch, patch}, Affine(), {});
  diagonal.allow(*patch, safe_bound(gap));
  return gap < HUGE_VAL && diagonal.holds_for(whole, again, 0) ? std::optional(diagonal.spread())
                                                               : std::nullopt;
}

}  // namespace verisect::contact
