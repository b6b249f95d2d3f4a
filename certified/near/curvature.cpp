#include "certified/near/curvature.hpp"

namespace verisect::near {
namespace {

using Direction = Vector3<BigInterval>;

/// The second fundamental form against `up`, which is normal, over the length of `up`: Weingarten's
/// equations.
BigInterval bending(const Germ& germ, const Direction& up, const Direction& v, const Direction& w) {
  std::vector<BigInterval> steps(v.begin(), v.end());
  if (germ.velocities.size() == 2) {
    // Cramer's rule gives the step in the parameters that moves the point by v.
    const Direction &first = germ.velocities[0], &second = germ.velocities[1];
    const BigInterval inverse = reciprocal(dot(cross(first, second), up));
    steps = {dot(cross(v, second), up) * inverse, dot(cross(first, v), up) * inverse};
  }
  BigInterval turn;
  for (std::size_t j = 0; j < steps.size(); ++j) turn.add_product(steps[j], dot(germ.normal_rates[j], w));
  return -turn * reciprocal(dot(germ.normal, up));
}

}  // namespace

bool Germ::is_smooth() const {
  return contact::is_not_zero(normal) && contact::is_not_zero(cross(velocities[0], velocities[1]));
}

std::optional<Germ> germ_over(const Sheet& sheet, std::span<const BigInterval> box) {
  constexpr int weight = 3, first_normal = 4;
  std::vector<MultiPoly> columns(sheet.point().begin(), sheet.point().end());
  columns.insert(columns.end(), sheet.normal().begin(), sheet.normal().end());
  const Vector<BigInterval, 12> values = Family(columns).at(box);
  if (values[weight].sign() == 0) return std::nullopt;
  const BigInterval inverse = reciprocal(values[weight]);
  Germ germ;
  for (int c = 0; c < 3; ++c) {
    germ.position[c] = values[c] * inverse;
    germ.normal[c] = values[first_normal + c];
  }
  for (int j = 0; j < sheet.variables(); ++j) {
    std::vector<MultiPoly> derivatives = columns;
    for (MultiPoly& column : derivatives) column = column.derivative(j);
    const Vector<BigInterval, 12> rates = Family(derivatives).at(box);
    Direction &velocity = germ.velocities.emplace_back(), &normal_rate = germ.normal_rates.emplace_back();
    for (int c = 0; c < 3; ++c) {
      velocity[c] = (rates[c] - germ.position[c] * rates[weight]) * inverse;
      normal_rate[c] = rates[first_normal + c];
    }
  }
  return germ;
}

Kind kind_of(const Germ& a, const Germ& b) {
  // The kind is the same with the surfaces swapped, and only a patch has a basis of the tangent plane.
  if (a.velocities.size() != 2) return kind_of(b, a);
  Direction offset;
  for (int c = 0; c < 3; ++c) offset[c] = b.position[c] - a.position[c];
  const auto relative = [&](int i, int j) {
    return bending(b, a.normal, a.velocities[i], a.velocities[j]) -
           bending(a, a.normal, a.velocities[i], a.velocities[j]);
  };
  try {
    const BigInterval first = relative(0, 0), mixed = relative(0, 1);
    // Sylvester's criterion.
    const int determinant = (first * relative(1, 1) - mixed * mixed).sign();
    const int away = first.sign() * dot(offset, a.normal).sign();
    if (determinant < 0) return Kind::node;
    if (determinant > 0 && away != 0) return away > 0 ? Kind::miss : Kind::loop;
    return Kind::undetermined;
  } catch (const std::domain_error&) {
    return Kind::undetermined;  // A divisor cannot be told from zero.
  }
}

}  // namespace verisect::near
