// A sweep's problem from its file.
#include "interfaces/formats/read/patch.hpp"
#include "interfaces/formats/read/reader.hpp"
#include "interfaces/formats/swept.hpp"

namespace verisect::formats {
namespace {

class SweepReader {
 public:
  SweepReader(Node node, Arithmetic& arithmetic) : node_(std::move(node)), arithmetic_(arithmetic) {}

  sweep::Sweep read() {
    if (!node_.find("type"))
      node_.allow_keys({"type", "time", "curve", "direction", "range", "from", "to", "center", "normal",
                        "radius", "equations", "linear", "translation"});
    auto given = shape(
        node_.member("type").one_of({"extrusion", "ruled", "ringed", "implicit-sweep", "parametric-sweep"}));
    return {std::move(given), read_range(node_.member("time"), arithmetic_)};
  }

 private:
  decltype(sweep::Sweep::shape) shape(std::string_view type) {
    if (type == "extrusion") {
      node_.allow_keys({"type", "time", "curve", "direction", "range"});
      return sweep::Extrusion{curve(node_.member("curve")),
                              read_point(node_.member("direction"), arithmetic_), range()};
    }
    if (type == "ruled") {
      node_.allow_keys({"type", "time", "from", "to", "range"});
      return sweep::Ruled{curve(node_.member("from")), curve(node_.member("to")), range()};
    }
    if (type == "ringed") {
      node_.allow_keys({"type", "time", "center", "normal", "radius"});
      return sweep::Ringed{curve(node_.member("center")), curve(node_.member("normal")),
                           function(node_.member("radius"), "t")};
    }
    if (type == "implicit-sweep") {
      node_.allow_keys({"type", "time", "equations", "linear", "translation"});
      const std::vector<Node> equations = node_.member("equations").items(2, "equations");
      const auto equation = [&](int k) { return equations[k].equation({"x", "y", "z", "t"}, arithmetic_); };
      return sweep::ImplicitSweep{{equation(0), equation(1)}, motion()};
    }
    node_.allow_keys({"type", "time", "curve", "range", "linear", "translation"});
    sweep::Curve own = curve(node_.member("curve"), "s");
    if (node_.find("range") || !node_.member("curve").is_object())
      return sweep::ParametricSweep{std::move(own), read_range(node_.member("range"), arithmetic_), motion()};
    const auto& spline = std::get<sweep::Spline>(own[0]);
    RationalInterval domain{spline.knots[spline.degree], spline.knots[spline.values.size()]};
    return sweep::ParametricSweep{std::move(own), std::move(domain), motion()};
  }

  std::optional<RationalInterval> range() {
    const std::optional<Node> given = node_.find("range");
    return given ? std::optional(read_range(*given, arithmetic_)) : std::nullopt;
  }

  sweep::Motion motion() {
    sweep::Motion motion;
    if (const std::optional<Node> linear = node_.find("linear")) {
      const std::vector<Node> rows = linear->items(3, "rows");
      for (int row = 0; row < 3; ++row) motion.linear[row] = curve(rows[row]);
    }
    if (const std::optional<Node> translation = node_.find("translation"))
      motion.translation = curve(*translation);
    return motion;
  }

  sweep::Spline spline(const Node& node, std::vector<Rational> values) {
    const std::optional<Node> weights = node.find("weights");
    sweep::Spline spline{read_degree(node.member("degree"), arithmetic_),
                         read_numbers(node.member("knots"), arithmetic_), std::move(values),
                         weights ? read_numbers(*weights, arithmetic_) : std::vector<Rational>()};
    try {
      sweep::check_shape(spline, "");
    } catch (const InvalidProblem& problem) {
      throw node.nearest(problem.place()).error(problem.cause());
    }
    return spline;
  }

  static Node points_of(const Node& spline) {
    spline.allow_keys({"degree", "knots", "points", "weights"});
    return spline.member("points");
  }

  sweep::Function function(const Node& node, const std::string& variable) {
    if (node.is_object()) return spline(node, read_numbers(points_of(node), arithmetic_));
    return node.rational_function({variable}, arithmetic_);
  }

  sweep::Curve curve(const Node& node, const std::string& variable = "t") {
    if (!node.is_object()) {
      const std::vector<Node> items = node.items(3, "coordinates");
      return {function(items[0], variable), function(items[1], variable), function(items[2], variable)};
    }
    std::array<std::vector<Rational>, 3> values;
    for (const Node& item : points_of(node).items()) {
      surface::Point3 point = read_point(item, arithmetic_);
      for (int c = 0; c < 3; ++c) values[c].push_back(std::move(point[c]));
    }
    const sweep::Spline first = spline(node, std::move(values[0]));
    const auto with = [&](int c) {
      return sweep::Spline{first.degree, first.knots, std::move(values[c]), first.weights};
    };
    return {first, with(1), with(2)};
  }

  Node node_;
  Arithmetic& arithmetic_;
};

}  // namespace

SweepFile read_sweep(const std::filesystem::path& path, std::optional<Numbers> numbers) {
  Reader reader;
  const Node root = reader.problem(path, numbers);
  if (job_of(root) != "sweep") throw wrong_job(root);
  root.allow_keys({"problem", "numbers", "surface", "sweep"});
  LocatedSurface surface = reader.surface(root.member("surface"));
  const auto locate = [root, origins = std::move(surface.origins)](const InvalidProblem& invalid) {
    return invalid.place().starts_with("surface")
               ? locate_in_surface(origins, invalid)
               : root.nearest("." + invalid.place()).error(invalid.cause());
  };
  return {{std::move(surface.surface), SweepReader(root.member("sweep"), reader.arithmetic()).read()},
          locate};
}

}  // namespace verisect::formats
