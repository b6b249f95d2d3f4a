#include "certified/contact/patch_lifting.hpp"

#include <algorithm>

#include "certified/contact/vectors.hpp"

namespace verisect::contact {
namespace {

constexpr std::size_t most_ties = 6;

/// Whether the target passes through the point `on` of its equation's zero set at some parameters in `box`.
/// Near the point that set is a graph over two coordinates, so it is enough that those agree: the interval
/// Newton test.
template <class Arithmetic, class T = typename Arithmetic::T>
bool reaches(const Arithmetic& arithmetic, const Patch& target, const Implicit& implicit,
             const Vector3<T>& on, const std::array<T, 2>& box) {
  const std::array middle{arithmetic.middle(box[0]), arithmetic.middle(box[1])};
  const std::optional<Jet<T>> whole = jet_over(target, box), center = jet_over(target, middle);
  if (!whole || !center) return false;
  Vector3<T> between;
  for (int c = 0; c < 3; ++c) between[c] = on[c] + (whole->position[c] - on[c]) * arithmetic.between(0, 1);
  const Vector3<T> gradient = gradient_over(arithmetic, implicit, between), minors = whole->normal();
  for (int c = 0; c < 3; ++c) {
    if (gradient[c].sign() == 0 || minors[c].sign() == 0) continue;
    const int a = (c + 1) % 3, b = (c + 2) % 3;
    const T gap_a = on[a] - center->position[a], gap_b = on[b] - center->position[b];
    const T inverse = reciprocal(minors[c]);
    const auto& [by_first, by_second] = whole->velocity;
    if (box[0].surrounds(middle[0] + (gap_a * by_second[b] - gap_b * by_second[a]) * inverse) &&
        box[1].surrounds(middle[1] + (gap_b * by_first[a] - gap_a * by_first[b]) * inverse)) {
      return true;
    }
  }
  return false;
}

Vector<int> parameters_of(const Patch& patch, int surface) {
  return patch.is_implicit() ? Vector<int>() : Vector<int>{2 * surface, 2 * surface + 1};
}

}  // namespace

PatchLifting::PatchLifting(const Patches& patches, int source, std::shared_ptr<const Implicit> implicit)
    : Lifting(patches, {2 * source, 2 * source + 1}, parameters_of(*patches[1 - source], 1 - source)),
      source_(source),
      implicit_(std::move(implicit)) {}

PatchLifting::PatchLifting(const Patches& patches, const Affine& map, const std::array<Integer, 3>& across)
    : Lifting(patches, {0, 1}, {2, 3}), source_(0), across_(across) {
  for (int axis = 0; axis < 2; ++axis) {
    const Integer common = lcm(map.scale[axis].get_den(), map.offset[axis].get_den());
    const MultiPoly image(IntPoly{Integer(map.offset[axis] * common), Integer(map.scale[axis] * common)},
                          map.from[axis]);
    equations_.push_back(common * MultiPoly::variable(2 + axis) - image);
    ties_[axis] = {equations_.back()};
    map_[axis] = {image, MultiPoly(common)};
  }
}

const std::vector<MultiPoly>& PatchLifting::equations() {
  if (equations_.empty()) {
    const Homogeneous a = patch(0).point_on(0), b = patch(1).point_on(1);
    for (int c = 0; c < 3; ++c) equations_.push_back(a[c] * b[3] - b[c] * a[3]);
  }
  return equations_;
}

const MultiPoly& PatchLifting::tie(int parameter, std::size_t attempt) {
  std::vector<MultiPoly>& ties = ties_[parameter % 2];
  if (attempt < ties.size()) return ties[attempt];
  if (attempt == most_ties) throw Undecided("a curve cannot be carried to the other surface");
  const std::vector<MultiPoly> moving = patch(target()).moving_surfaces(parameter % 2);
  if (attempt < moving.size()) {
    const Homogeneous at = patch(source_).point_on(source_);
    return ties.emplace_back(
        moving[attempt].composed(std::array{at[0], at[1], at[2], at[3], MultiPoly::variable(parameter)}));
  }
  // The lines through the source's point in some direction, where they meet the target.
  const std::vector<MultiPoly>& all = equations();
  const auto k = static_cast<long>(attempt);
  return ties.emplace_back(resultant(all[0] + Integer(k * k + 2) * all[2],
                                     all[1] + Integer(3 * k - 7) * all[2], parameter ^ 1, budget()));
}

double PatchLifting::work_for(const MultiPoly& curve) {
  const Plane axes = axes_of(curve, plane());
  double work = work_to_sweep(curve.degree(axes[0]), curve.degree(axes[1]), curve.bits());
  for (const int parameter : carried()) {
    if (patch(target()).moving_surfaces(parameter % 2).empty()) return 1e4 * work;
    work += work_to_carry(curve, axes, tie(parameter, 0), parameter);
  }
  return work;
}

Norm PatchLifting::norm(const MultiPoly& curve, int coordinate) {
  const auto [abscissa, ordinate] = axes_of(curve, plane());
  MultiPoly whole;
  for (std::size_t attempt = 0; whole.is_zero(); ++attempt)
    whole = resultant(curve, tie(coordinate, attempt), ordinate, budget());
  return {factors_over(whole, abscissa, coordinate, budget()), coordinate};
}

template <class Arithmetic>
std::optional<bool> PatchLifting::decide(const Arithmetic& arithmetic, const Point& point,
                                         const std::array<Norm, 2>& norms, std::array<int, 2> own) const {
  using T = typename Arithmetic::T;
  const std::array<T, 2> from = parameters_at(arithmetic, point, source_);
  const std::array<T, 2> to = parameters_at(arithmetic, point, target());
  const std::array box{arithmetic.inflated(to[0]), arithmetic.inflated(to[1])};
  bool has_lift = true;
  if (implicit_) {
    const std::optional<Jet<T>> here = jet_over(patch(source_), from), there = jet_over(patch(target()), to);
    if (!here || !there) return std::nullopt;
    for (int c = 0; c < 3; ++c) {
      if ((here->position[c] - there->position[c]).sign() != 0) return false;
    }
    has_lift = reaches(arithmetic, patch(target()), *implicit_, here->position, box);
  } else {
    for (int axis = 0; axis < 2; ++axis) {
      const Vector<T, 12> parts = map_[axis].at(from);
      if ((parts[1] * to[axis] - parts[0]).sign() != 0) return false;
      has_lift = has_lift && parts[1].sign() != 0 && box[axis].surrounds(parts[0] * reciprocal(parts[1]));
    }
  }
  // The lift in the box is a root of both norms, and so is the point.
  const std::array<T, 4> all = source_ == 0 ? std::array{from[0], from[1], box[0], box[1]}
                                            : std::array{box[0], box[1], from[0], from[1]};
  if (has_lift && norms[0].isolates(own[0], all) && norms[1].isolates(own[1], all)) return true;
  return std::nullopt;
}

bool PatchLifting::holds_at(const Point& point, const MultiPoly& /*curve*/, const std::array<Norm, 2>& norms,
                            std::array<int, 2> own) {
  if (carried().empty()) return true;
  if (const std::optional<bool> verdict = decide(InDoubles(), point, norms, own)) return *verdict;
  if (!std::ranges::all_of(point, &Number::is_point)) {
    for (const long bits : {160L, 640L}) {
      if (const std::optional<bool> verdict = decide(InMpfr{bits}, point, norms, own)) return *verdict;
    }
  }
  return std::ranges::all_of(equations(),
                             [&](const MultiPoly& equation) { return sign_at(equation, point) == 0; });
}

bool PatchLifting::is_singular_at(const Point& point) {
  // The curve is also singular where another sheet of the target's equation crosses the target.
  if (carried().empty() || !implicit_) return true;
  const InMpfr arithmetic{128};
  const auto jet = [&](int surface) {
    return jet_over(patch(surface), parameters_at(arithmetic, point, surface));
  };
  const auto a = jet(0), b = jet(1);
  if (a && b && is_not_zero(cross(a->normal(), b->normal()))) return false;
  if (a && is_not_zero(gradient_over(arithmetic, *implicit_, a->position))) return true;
  Vector3<MultiPoly> second = patch(1).normal();
  for (MultiPoly& column : second) column = on_surface(1, column);
  return std::ranges::all_of(cross(patch(0).normal(), second),
                             [&](const MultiPoly& column) { return sign_at(column, point) == 0; });
}

}  // namespace verisect::contact
