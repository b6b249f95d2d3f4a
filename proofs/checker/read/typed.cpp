// Planes, spheres, cylinders, cones and tori, as the splines or equations that docs/formats.md defines them
// to be ("Typed surfaces").
#include <algorithm>

#include "read/surface.hpp"

namespace verisect::checker {
namespace {

using Vector = std::array<Rational, 3>;

constexpr int search_reach = 24;

Rational dot(const Vector& a, const Vector& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }
Vector cross(const Vector& a, const Vector& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}
/// a + factor b.
Vector moved(const Vector& a, const Rational& factor, const Vector& b) {
  return {a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]};
}
Vector across(const Vector& axis, const Vector& a) { return moved(a, -dot(a, axis) / dot(axis, axis), axis); }

std::optional<Rational> square_root(const Rational& x) {
  if (mpz_perfect_square_p(x.get_num_mpz_t()) == 0 || mpz_perfect_square_p(x.get_den_mpz_t()) == 0)
    return std::nullopt;
  return Rational(sqrt(x.get_num()), sqrt(x.get_den()));
}

/// The positive multiple with this square of its length, if that is rational. Requires a vector that is not
/// 0.
std::optional<Vector> stretched(const Vector& a, const Rational& square) {
  const std::optional<Rational> factor = square_root(square / dot(a, a));
  return factor ? std::optional(moved({}, *factor, a)) : std::nullopt;
}

/// Calls `take` on the default directions of the seam, in order, until it returns a vector.
template <class Take>
std::optional<Vector> first_direction(const Vector& axis, Take take) {
  if (const std::optional<Vector> unit = stretched(axis, 1)) {
    const Vector mirror = moved(*unit, axis[2] < 0 ? -1 : 1, {0, 0, 1});
    return take(moved({1, 0, 0}, -2 * mirror[0] / dot(mirror, mirror), mirror));
  }
  const auto k =
      std::ranges::max_element(axis, {}, [](const Rational& x) { return Rational(abs(x)); }) - axis.begin();
  for (int i = 0; i <= search_reach; ++i) {
    for (int j = i == 0 ? 1 : -search_reach; j <= (i == 0 ? 1 : search_reach); ++j) {
      Vector steps;
      steps[(k + 1) % 3] = i;
      steps[(k + 2) % 3] = j;
      if (std::optional<Vector> found = take(cross(axis, steps))) return found;
    }
  }
  return std::nullopt;
}

/// A spline in a plane. Each point is two coordinates and a weight.
struct Profile {
  std::size_t degree;
  std::vector<Rational> knots;
  std::vector<Vector> points;
};

/// The ellipse x^2 + ratio y^2 = 1.
Profile ellipse(const Rational& ratio) {
  Rational s = 1;
  const long excess = (bit_length(ratio.get_num()) - bit_length(ratio.get_den())) / 2;
  s = (s << std::max(-excess, 0L)) >> std::max(excess, 0L);
  while (ratio * s * s >= 2) s /= 2;
  while (2 * ratio * s * s < 1) s *= 2;
  s = square_root(1 / ratio).value_or(s);
  const Rational e = ratio * s * s, x = (1 - e) / (1 + e), y = 2 * s / (1 + e);
  return {2,
          {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4},
          {{1, 0, 1},
           {1, s, 1},
           {x, y, 1 + e},
           {-1, s / e, e},
           {-1, 0, e},
           {-1, -s / e, e},
           {x, -y, 1 + e},
           {1, -s, 1},
           {1, 0, 1}}};
}

class Typed {
 public:
  Typed(const Json& patch, Literals literals, Surface& surface)
      : patch_(patch), literals_(literals), surface_(surface) {}

  void plane() {
    patch_.allow_keys({"type", "point", "normal", "directions", "ranges"});
    origin_ = vector(patch_["point"]);
    if (patch_.find("normal")) {
      if (patch_.find("directions") || patch_.find("ranges"))
        patch_.refuse("a plane with a normal is unbounded");
      axis_ = nonzero(vector(patch_["normal"]));
      return add_implicit(height(), surface_);
    }
    const std::vector<Json> directions = patch_["directions"].items(2), ranges = patch_["ranges"].items(2);
    const Vector first = vector(directions[0]), second = vector(directions[1]);
    nonzero(cross(first, second));
    const Closed<Rational> u = range(ranges[0]), v = range(ranges[1]);
    const Profile along{1, {u.lo, u.lo, u.hi, u.hi}, {{u.lo, 0, 1}, {u.hi, 0, 1}}};
    axis_ = second;
    add_product(along, first, {}, {1, {v.lo, v.lo, v.hi, v.hi}, {{1, v.lo, 1}, {1, v.hi, 1}}});
  }

  void sphere() {
    patch_.allow_keys({"type", "center", "radius", "through", "axis", "reference"});
    origin_ = vector(patch_["center"]);
    const std::optional<Vector> through = through_instead_of("radius");
    const Rational square = through ? dot(*through, *through) : positive_square("radius");
    axis_ = patch_.find("axis") ? nonzero(vector(patch_["axis"])) : through.value_or(Vector{0, 0, 1});
    std::optional<Vector> seam = reference();
    const std::optional<Vector> pole = stretched(axis_, square);
    if (!pole) return add_implicit(sum({{1, distance()}, {-square, constant(3, 1)}}), surface_);
    axis_ = *pole;
    if (!seam) seam = first_direction(axis_, [](const Vector& any) { return std::optional(any); });
    Profile meridian = ellipse(dot(*seam, *seam) / square);
    meridian.knots = {0, 0, 0, 1, 1, 2, 2, 2};
    meridian.points.resize(5);
    for (Vector& point : meridian.points) point = {point[1], -point[0], point[2]};
    revolve(*seam, meridian);
  }

  void cylinder() {
    patch_.allow_keys({"type", "point", "axis", "radius", "through", "range", "reference"});
    place("point");
    std::optional<Vector> through = through_instead_of("radius");
    if (through) through = nonzero(across(axis_, *through));
    const Rational square = through ? dot(*through, *through) : positive_square("radius");
    const std::optional<Vector> seam = spoke(square, through);
    if (!patch_.find("range")) return add_implicit(sum({{1, radial()}, {-square, constant(3, 1)}}), surface_);
    const auto [lo, hi] = range(patch_["range"]);
    revolve(exact(seam), {1, {lo, lo, hi, hi}, {{1, lo, 1}, {1, hi, 1}}});
  }

  void cone() {
    patch_.allow_keys({"type", "apex", "axis", "slope", "through", "range", "reference"});
    place("apex");
    const Rational length = dot(axis_, axis_);
    std::optional<Vector> through = through_instead_of("slope");
    if (through && dot(*through, axis_) == 0) patch_["through"].refuse("the cone would be flat");
    if (through) through = nonzero(moved({}, length / dot(*through, axis_), across(axis_, *through)));
    const Rational square = through ? dot(*through, *through) : positive_square("slope") * length;
    const std::optional<Vector> seam = spoke(square, through);
    if (!patch_.find("range"))
      return add_implicit(sum({{1, radial()}, {-square / length / length, times(height(), height())}}),
                          surface_);
    const auto [lo, hi] = range(patch_["range"]);
    revolve(exact(seam), lo < 0 && hi > 0
                             ? Profile{1, {lo, lo, 0, hi, hi}, {{lo, lo, 1}, {0, 0, 1}, {hi, hi, 1}}}
                             : Profile{1, {lo, lo, hi, hi}, {{lo, lo, 1}, {hi, hi, 1}}});
  }

  void torus() {
    patch_.allow_keys({"type", "center", "axis", "major_radius", "minor_radius", "reference"});
    place("center");
    const Rational major = positive_square("major_radius"), minor = positive_square("minor_radius");
    if (minor >= major) patch_["minor_radius"].refuse("expected less than the major radius");
    const std::optional<Vector> seam = spoke(major, std::nullopt);
    if (!seam) {
      const Polynomial inner = sum({{1, distance()}, {major - minor, constant(3, 1)}});
      return add_implicit(sum({{1, times(inner, inner)}, {-4 * major, radial()}}), surface_);
    }
    const Rational share = square_root(minor / major).value();
    Profile tube = ellipse(dot(axis_, axis_) / major);
    for (Vector& point : tube.points) point = {1 + share * point[0], share * point[1], point[2]};
    revolve(*seam, tube);
  }

 private:
  [[nodiscard]] Vector vector(const Json& list) const {
    const std::vector<Json> xyz = list.items(3);
    return {read_number(xyz[0], literals_), read_number(xyz[1], literals_), read_number(xyz[2], literals_)};
  }
  Vector nonzero(Vector a) const {  // NOLINT(modernize-use-nodiscard): also called only to refuse
    if (a == Vector{}) patch_.refuse("the surface is degenerate");
    return a;
  }
  [[nodiscard]] Closed<Rational> range(const Json& list) const {
    Closed<Rational> ends{read_number(list.items(2)[0], literals_), read_number(list.items(2)[1], literals_)};
    if (ends.lo >= ends.hi) list.refuse("expected a range of positive width");
    return ends;
  }
  [[nodiscard]] Rational positive_square(std::string_view key) const {
    const Rational value = read_number(patch_[key], literals_);
    if (value <= 0) patch_[key].refuse("expected a positive number");
    return value * value;
  }
  void place(std::string_view key) {
    origin_ = vector(patch_[key]);
    axis_ = nonzero(vector(patch_["axis"]));
  }
  /// From the origin.
  [[nodiscard]] std::optional<Vector> through_instead_of(std::string_view key) const {
    if (!patch_.find("through")) return std::nullopt;
    if (patch_.find(key)) patch_[key].refuse("the size is given twice");
    return nonzero(moved(vector(patch_["through"]), -1, origin_));
  }
  [[nodiscard]] std::optional<Vector> reference() const {
    if (!patch_.find("reference")) return std::nullopt;
    return nonzero(across(axis_, vector(patch_["reference"])));
  }
  /// From the axis to the seam, with this square of its length.
  [[nodiscard]] std::optional<Vector> spoke(const Rational& square,
                                            const std::optional<Vector>& through) const {
    if (const std::optional<Vector> given = reference()) return stretched(*given, square);
    if (through) return through;
    return first_direction(axis_, [&](const Vector& direction) { return stretched(direction, square); });
  }
  [[nodiscard]] Vector exact(const std::optional<Vector>& seam) const {
    if (!seam) patch_.refuse("the surface has no exact parametrization");
    return *seam;
  }

  static Polynomial sum(const std::vector<std::pair<Rational, Polynomial>>& terms) {
    Polynomial result;
    for (const auto& [factor, term] : terms) add_multiple(result, factor, term);
    return result;
  }
  [[nodiscard]] Polynomial offset(std::size_t c) const {
    return sum({{1, variable(3, c)}, {-origin_[c], constant(3, 1)}});
  }
  [[nodiscard]] Polynomial height() const {
    return sum({{axis_[0], offset(0)}, {axis_[1], offset(1)}, {axis_[2], offset(2)}});
  }
  /// The squares of the distances from the origin and from the axis.
  [[nodiscard]] Polynomial distance() const {
    Polynomial result;
    for (std::size_t c = 0; c < 3; ++c) add_multiple(result, 1, times(offset(c), offset(c)));
    return result;
  }
  [[nodiscard]] Polynomial radial() const {
    return sum({{1, distance()}, {-1 / dot(axis_, axis_), times(height(), height())}});
  }

  /// origin + r (x first + y second) + h axis, for (x, y) on `around` and (r, h) on `profile`.
  void add_product(const Profile& around, const Vector& first, const Vector& second, const Profile& profile) {
    Spline spline{{around.degree, profile.degree}, {around.knots, profile.knots}, {}};
    for (const auto& [x, y, weight] : around.points) {
      for (Matrix<Rational>& coordinate : spline.points) coordinate.emplace_back();
      for (const auto& [r, h, own] : profile.points) {
        const Vector point = moved(moved(moved(origin_, r * x, first), r * y, second), h, axis_);
        for (std::size_t c = 0; c < 3; ++c) spline.points[c].back().push_back(point[c]);
        spline.points[3].back().emplace_back(weight * own);
      }
    }
    add_spline(spline, patch_.place(), surface_);
  }
  void revolve(const Vector& seam, const Profile& profile) {
    add_product(ellipse(dot(axis_, axis_)), seam, cross(axis_, seam), profile);
  }

  const Json& patch_;
  Literals literals_;
  Surface& surface_;
  Vector origin_;
  Vector axis_;
};

}  // namespace

void add_typed(const Json& patch, Literals literals, Surface& surface) {
  Typed typed(patch, literals, surface);
  const std::string_view type = patch["type"].text();
  if (type == "plane") return typed.plane();
  if (type == "sphere") return typed.sphere();
  if (type == "cylinder") return typed.cylinder();
  if (type == "cone") return typed.cone();
  typed.torus();
}

}  // namespace verisect::checker
