#include "interfaces/formats/read/patch.hpp"

#include <fmt/core.h>

#include <utility>

#include "interfaces/formats/read/typed_surface.hpp"

namespace verisect::formats {
namespace {

template <class Entry>
using ReadEntry = Entry (*)(const Node&, Arithmetic&);

template <class Entry, ReadEntry<Entry> read_entry>
std::vector<Entry> read_list(const Node& node, Arithmetic& arithmetic) {
  const std::vector<Node> items = node.items();
  std::vector<Entry> list;
  list.reserve(items.size());
  for (const Node& item : items) list.push_back(read_entry(item, arithmetic));
  return list;
}

Rational read_scalar(const Node& node, Arithmetic& arithmetic) { return node.number(arithmetic); }

constexpr auto read_scalars = read_list<Rational, read_scalar>;
constexpr auto read_points = read_list<surface::Point3, read_point>;
constexpr auto read_point_rows = read_list<std::vector<surface::Point3>, read_points>;
constexpr auto read_scalar_rows = read_list<std::vector<Rational>, read_scalars>;

template <class Weights>
Weights read_weights(const Node& patch, ReadEntry<Weights> read, Arithmetic& arithmetic) {
  const std::optional<Node> weights = patch.find("weights");
  return weights ? read(*weights, arithmetic) : Weights{};
}

surface::Spline read_bezier(const Node& node, Arithmetic& arithmetic) {
  node.allow_keys({"type", "points", "weights"});
  auto points = read_point_rows(node.member("points"), arithmetic);
  surface::Spline spline =
      surface::bezier(std::move(points), read_weights(node, read_scalar_rows, arithmetic));
  if (std::cmp_greater(std::max(spline.degrees[0], spline.degrees[1]), max_patch_degree)) {
    throw node.member("points").error(fmt::format("the degree is beyond the limit of {}", max_patch_degree));
  }
  return spline;
}

surface::Spline read_nurbs(const Node& node, Arithmetic& arithmetic) {
  node.allow_keys({"type", "degrees", "knots", "points", "weights"});
  const std::vector<Node> degrees = node.member("degrees").items(2, "degrees");
  const std::vector<Node> knots = node.member("knots").items(2, "knot vectors");
  return {.degrees = {read_degree(degrees[0], arithmetic), read_degree(degrees[1], arithmetic)},
          .knots = {read_scalars(knots[0], arithmetic), read_scalars(knots[1], arithmetic)},
          .points = read_point_rows(node.member("points"), arithmetic),
          .weights = read_weights(node, read_scalar_rows, arithmetic)};
}

surface::Triangle read_triangle(const Node& node, Arithmetic& arithmetic) {
  node.allow_keys({"type", "degree", "points", "weights"});
  return {.degree = read_degree(node.member("degree"), arithmetic),
          .points = read_points(node.member("points"), arithmetic),
          .weights = read_weights(node, read_scalars, arithmetic)};
}

surface::Parametric read_parametric(const Node& node, Arithmetic& arithmetic, bool may_move) {
  node.allow_keys({"type", "parameters", "xyz", "domain"});
  std::vector<std::string> parameters = node.member("parameters").names();
  if (parameters.size() != 2) throw node.member("parameters").error("a surface has two parameters");
  if (may_move && std::ranges::count(parameters, "t") == 0) parameters.emplace_back("t");
  surface::Parametric patch;
  const std::vector<Node> xyz = node.member("xyz").items(3, "expressions");
  for (std::size_t i = 0; i < 3; ++i) patch.xyz[i] = xyz[i].rational_function(parameters, arithmetic);
  const std::vector<Node> ranges = node.member("domain").items(2, "ranges");
  for (std::size_t axis = 0; axis < 2; ++axis) patch.domain[axis] = read_range(ranges[axis], arithmetic);
  return patch;
}

surface::Implicit read_implicit(const Node& node, Arithmetic& arithmetic, bool may_move) {
  node.allow_keys({"type", "equation"});
  std::vector<std::string> variables{"x", "y", "z", "t"};
  if (!may_move) variables.pop_back();
  return {node.member("equation").equation(variables, arithmetic)};
}

surface::Patch read_unchecked(const Node& node, std::string_view type, Arithmetic& arithmetic,
                              bool may_move) {
  if (type == "bezier") return read_bezier(node, arithmetic);
  if (type == "nurbs") return read_nurbs(node, arithmetic);
  if (type == "triangle") return read_triangle(node, arithmetic);
  if (type == "parametric") return read_parametric(node, arithmetic, may_move);
  if (type == "implicit") return read_implicit(node, arithmetic, may_move);
  return read_typed_surface(node, type, arithmetic);
}

}  // namespace

surface::Point3 read_point(const Node& node, Arithmetic& arithmetic) {
  const std::vector<Node> xyz = node.items(3, "coordinates");
  return {xyz[0].number(arithmetic), xyz[1].number(arithmetic), xyz[2].number(arithmetic)};
}

int read_degree(const Node& node, Arithmetic& arithmetic) {
  const Rational degree = node.number(arithmetic);
  if (degree.get_den() != 1 || degree < 1 || degree > max_patch_degree) {
    throw node.error(fmt::format("a degree must be an integer from 1 to {}", max_patch_degree));
  }
  return static_cast<int>(degree.get_num().get_si());
}

std::vector<Rational> read_numbers(const Node& list, Arithmetic& arithmetic) {
  return read_scalars(list, arithmetic);
}

RationalInterval read_range(const Node& node, Arithmetic& arithmetic) {
  const std::vector<Node> ends = node.items(2, "ends");
  return {ends[0].number(arithmetic), ends[1].number(arithmetic)};
}

surface::Patch read_patch(const Node& node, std::string_view type, Arithmetic& arithmetic, bool may_move) {
  try {
    surface::Patch patch = read_unchecked(node, type, arithmetic, may_move);
    (may_move ? surface::check_moving_shape : surface::check_shape)(patch, "");
    return patch;
  } catch (const InvalidProblem& problem) {
    throw node.nearest(problem.place()).error(problem.cause());
  }
}

}  // namespace verisect::formats
