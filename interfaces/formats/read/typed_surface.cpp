#include "interfaces/formats/read/typed_surface.hpp"

#include <fmt/core.h>

#include "certified/surface/typed.hpp"

namespace verisect::formats {
namespace {

class Members {
 public:
  Members(const Node& node, Arithmetic& arithmetic) : node_(node), arithmetic_(arithmetic) {}

  [[nodiscard]] surface::Patch plane() const {
    node_.allow_keys({"type", "point", "normal", "directions", "ranges"});
    if (is_first_given("normal", "directions")) {
      if (const std::optional<Node> ranges = node_.find("ranges"))
        throw ranges->error(R"(ranges need two "directions" to run along, instead of "normal")");
      return lowered(surface::Plane{vector("point"), vector("normal")});
    }
    const std::vector<Node> directions = node_.member("directions").items(2, "vectors"),
                            ranges = node_.member("ranges").items(2, "ranges");
    return lowered(surface::BoundedPlane{vector("point"),
                                         {vector_of(directions[0]), vector_of(directions[1])},
                                         {range_of(ranges[0]), range_of(ranges[1])}});
  }

  [[nodiscard]] surface::Patch sphere() const {
    node_.allow_keys({"type", "center", "radius", "through", "axis", "reference"});
    return lowered(
        surface::Sphere{vector("center"), size("radius"), any_vector("axis"), any_vector("reference")});
  }

  [[nodiscard]] surface::Patch cylinder() const {
    node_.allow_keys({"type", "point", "axis", "radius", "through", "range", "reference"});
    return lowered(surface::Cylinder{vector("point"), vector("axis"), size("radius"), any_range(),
                                     any_vector("reference")});
  }

  [[nodiscard]] surface::Patch cone() const {
    node_.allow_keys({"type", "apex", "axis", "slope", "through", "range", "reference"});
    return lowered(
        surface::Cone{vector("apex"), vector("axis"), size("slope"), any_range(), any_vector("reference")});
  }

  [[nodiscard]] surface::Patch torus() const {
    node_.allow_keys({"type", "center", "axis", "major_radius", "minor_radius", "reference"});
    return lowered(surface::Torus{vector("center"), vector("axis"), number("major_radius"),
                                  number("minor_radius"), any_vector("reference")});
  }

 private:
  /// Requires exactly one of the two.
  [[nodiscard]] bool is_first_given(std::string_view first, std::string_view second) const {
    const bool has_first = node_.find(first).has_value();
    if (has_first == node_.find(second).has_value())
      throw node_.error(
          fmt::format(R"(expected either "{}" or "{}"{})", first, second, has_first ? ", not both" : ""));
    return has_first;
  }

  [[nodiscard]] surface::Point3 vector_of(const Node& list) const {
    const std::vector<Node> xyz = list.items(3, "coordinates");
    return {xyz[0].number(arithmetic_), xyz[1].number(arithmetic_), xyz[2].number(arithmetic_)};
  }
  [[nodiscard]] RationalInterval range_of(const Node& list) const {
    const std::vector<Node> ends = list.items(2, "ends");
    return {ends[0].number(arithmetic_), ends[1].number(arithmetic_)};
  }

  [[nodiscard]] Rational number(std::string_view key) const { return node_.member(key).number(arithmetic_); }
  [[nodiscard]] surface::Point3 vector(std::string_view key) const { return vector_of(node_.member(key)); }
  [[nodiscard]] surface::Size size(std::string_view key) const {
    return is_first_given(key, "through") ? surface::Size(number(key)) : surface::Size(vector("through"));
  }
  [[nodiscard]] std::optional<surface::Point3> any_vector(std::string_view key) const {
    return node_.find(key) ? std::optional(vector(key)) : std::nullopt;
  }
  [[nodiscard]] std::optional<RationalInterval> any_range() const {
    return node_.find("range") ? std::optional(range_of(node_.member("range"))) : std::nullopt;
  }

  const Node& node_;
  Arithmetic& arithmetic_;
};

}  // namespace

surface::Patch read_typed_surface(const Node& node, std::string_view type, Arithmetic& arithmetic) {
  const Members members(node, arithmetic);
  if (type == "plane") return members.plane();
  if (type == "sphere") return members.sphere();
  if (type == "cylinder") return members.cylinder();
  return type == "cone" ? members.cone() : members.torus();
}

std::string_view why_implicit(std::string_view type) {
  if (type == "plane")
    return R"(this plane is unbounded; give it "directions" and "ranges" instead of "normal")";
  if (type == "cylinder") return R"(this cylinder is unbounded; give it a "range")";
  if (type == "cone") return R"(this cone is unbounded; give it a "range")";
  if (type == "sphere") return R"(this sphere has no rational poles on its "axis"; leave that out)";
  return R"(no rational point was found on this torus's central circle; give a "reference" towards one, or an )"
         R"("axis" of rational length and no "reference", or bound the other surface)";
}

}  // namespace verisect::formats
