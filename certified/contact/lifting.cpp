#include "certified/contact/lifting.hpp"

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

/// Whether a norm has at most one root over the box, and then one of the factor `own`.
template <class T>
bool isolates(const Norm& norm, int own, const std::array<T, 4>& box) {
  const Vector<T, 12> values = norm.values.at(box);
  for (int k = 0; k < values.size(); ++k) {
    if (k != own && values[k].sign() == 0) return false;
  }
  return norm.slopes.at(box)[own].sign() != 0;
}

}  // namespace

int ordinate_of(const MultiPoly& curve, int source) {
  const long in_first = curve.degree(2 * source), in_second = curve.degree(2 * source + 1);
  return 2 * source + (in_second == 0 || (in_first > 0 && in_first < in_second) ? 0 : 1);
}

double work_to_sweep(long in_abscissa, long in_ordinate, long bits) {
  // The discriminant takes an evaluation for each of its coefficients and each word of them.
  const auto n = static_cast<double>(std::max(in_ordinate, 0L)),
             terms = 2 * n * static_cast<double>(std::max(in_abscissa, 0L));
  return 1e5 + 30 * terms * (1 + n * static_cast<double>(bits) / 30) * (40 + n * n + terms);
}

Lifting::Lifting(Patches patches, int source, std::shared_ptr<const Implicit> implicit)
    : patches_(std::move(patches)), source_(source), implicit_(std::move(implicit)) {}

Lifting::Lifting(Patches patches, const Affine& map, const std::array<Integer, 3>& across)
    : patches_(std::move(patches)), source_(0), across_(across) {
  for (int axis = 0; axis < 2; ++axis) {
    const Integer common = lcm(map.scale[axis].get_den(), map.offset[axis].get_den());
    const MultiPoly image(IntPoly{Integer(map.offset[axis] * common), Integer(map.scale[axis] * common)},
                          map.from[axis]);
    equations_.push_back(common * MultiPoly::variable(2 + axis) - image);
    ties_[axis] = {equations_.back()};
    map_[axis] = {image, MultiPoly(common)};
  }
}

const std::vector<MultiPoly>& Lifting::equations() {
  if (equations_.empty()) {
    const Homogeneous a = patch(0).point_on(0), b = patch(1).point_on(1);
    for (int c = 0; c < 3; ++c) equations_.push_back(a[c] * b[3] - b[c] * a[3]);
  }
  return equations_;
}

const MultiPoly& Lifting::tie(int parameter, std::size_t attempt) {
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

double Lifting::work_for(const MultiPoly& curve) {
  const int y = ordinate_of(curve, source_), x = y ^ 1;
  const long m = curve.degree(x), n = curve.degree(y);
  double work = work_to_sweep(m, n, curve.bits());
  for (int axis = 0; axis < 2 && !patch(target()).is_implicit(); ++axis) {
    const int parameter = 2 * target() + axis;
    if (patch(target()).moving_surfaces(axis).empty()) return 1e4 * work;
    const MultiPoly& first = tie(parameter, 0);
    // A quadratic tie mostly gives a norm with two factors.
    const long power = first.degree(parameter), parts = power == 2 ? 2 : 1;
    work += static_cast<double>(parts) * work_to_sweep(m * first.degree(y) + n * first.degree(x),
                                                       n * power / parts,
                                                       curve.bits() * first.degree(y) + first.bits() * n);
  }
  return work;
}

Norm Lifting::norm(const MultiPoly& curve, int ordinate, int parameter) {
  MultiPoly whole;
  for (std::size_t attempt = 0; whole.is_zero(); ++attempt)
    whole = resultant(curve, tie(parameter, attempt), ordinate, budget());
  // The abscissa is not constant on a curve of solutions, so factors in it alone say nothing.
  const BivariatePoly rows = whole.bivariate(ordinate ^ 1, parameter);
  Norm norm;
  std::vector<MultiPoly> slopes;
  for (MultiFactor& factor :
       factors_of(MultiPoly(exact_quotient(rows, content_in_x(rows)), ordinate ^ 1, parameter), budget())) {
    slopes.push_back(factor.polynomial.derivative(parameter));
    norm.factors.push_back(std::move(factor.polynomial));
  }
  norm.values = Family(norm.factors);
  norm.slopes = Family(slopes);
  return norm;
}

template <class Arithmetic>
std::optional<bool> Lifting::decide(const Arithmetic& arithmetic, const Point& point,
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
  if (has_lift && isolates(norms[0], own[0], all) && isolates(norms[1], own[1], all)) return true;
  return std::nullopt;
}

bool Lifting::holds_at(const Point& point, const std::array<Norm, 2>& norms, std::array<int, 2> own) {
  if (const std::optional<bool> verdict = decide(InDoubles(), point, norms, own)) return *verdict;
  if (!std::ranges::all_of(point, &Number::is_point)) {
    for (const long bits : {160L, 640L}) {
      if (const std::optional<bool> verdict = decide(InMpfr{bits}, point, norms, own)) return *verdict;
    }
  }
  return std::ranges::all_of(equations(),
                             [&](const MultiPoly& equation) { return sign_at(equation, point) == 0; });
}

}  // namespace verisect::contact
