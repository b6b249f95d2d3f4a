// Whole problems from their files.
#include <algorithm>
#include <array>
#include <utility>

#include "interfaces/formats/formats.hpp"
#include "interfaces/formats/read/reader.hpp"

namespace verisect::formats {
namespace {

solve::Side read_side(const Node& node, Arithmetic& arithmetic) {
  const std::vector<Node> ends = node.items(2, "ends");
  solve::Side side;
  if (!ends[0].is_null()) side.lo = ends[0].number(arithmetic);
  if (!ends[1].is_null()) side.hi = ends[1].number(arithmetic);
  if (side.lo && side.hi && *side.lo > *side.hi) throw node.error("the lower end is above the upper");
  return side;
}

ProblemFile read_solve(const Node& root, Arithmetic& arithmetic) {
  root.allow_keys({"problem", "numbers", "variables", "equations", "box"});
  std::vector<std::string> variables = root.member("variables").names();
  if (variables.empty()) throw root.member("variables").error("a system needs at least one variable");
  solve::Problem problem;
  for (const Node& equation : root.member("equations").items()) {
    problem.equations.push_back(equation.equation(variables, arithmetic));
  }
  if (const std::optional<Node> box = root.find("box")) {
    for (const Node& side : box->items(variables.size(), "ranges, one for each variable")) {
      problem.box.push_back(read_side(side, arithmetic));
    }
  }
  problem.box.resize(variables.size());
  const auto locate = [root](const InvalidProblem& invalid) {
    return root.nearest("." + invalid.place()).error(invalid.cause());
  };
  return {std::move(problem), std::move(variables), locate};
}

ProblemFile read_curve(const Node& root, Arithmetic& arithmetic) {
  root.allow_keys({"problem", "numbers", "variables", "equation", "box"});
  std::vector<std::string> variables = root.member("variables").names();
  if (variables.size() != 2) throw root.member("variables").error("a curve needs two variables");
  curve::Problem problem{root.member("equation").equation(variables, arithmetic), {}};
  if (const std::optional<Node> box = root.find("box")) {
    const std::vector<Node> sides = box->items(2, "ranges, one for each variable");
    problem.box = {read_side(sides[0], arithmetic), read_side(sides[1], arithmetic)};
  }
  const auto locate = [root](const InvalidProblem& invalid) {
    return root.nearest("." + invalid.place()).error(invalid.cause());
  };
  return {std::move(problem), std::move(variables), locate};
}

/// The job refuses two implicit surfaces too, but cannot know that the user wrote one as a typed surface.
void refuse_if_lowered_against_implicit(const LocatedSurface& own, const LocatedSurface& other) {
  const auto is_implicit = [](const surface::Patch& patch) {
    return std::holds_alternative<surface::Implicit>(patch);
  };
  if (!own.lowered_to_implicit || std::ranges::none_of(other.surface.patches, is_implicit)) return;
  const auto& [patch, reason] = *own.lowered_to_implicit;
  throw own.origins[patch](
      "", "both surfaces have only an implicit equation, and one needs parameters: " + std::string(reason));
}

ProblemFile pair_of(LocatedSurface a, LocatedSurface b) {
  refuse_if_lowered_against_implicit(b, a);
  refuse_if_lowered_against_implicit(a, b);
  auto locate = [origins =
                     std::array{std::move(a.origins), std::move(b.origins)}](const InvalidProblem& invalid) {
    return locate_in_surface(origins[invalid.place().starts_with('b') ? 1 : 0], invalid);
  };
  return {intersect::Problem{std::move(a.surface), std::move(b.surface)}, {}, std::move(locate)};
}

ProblemFile read_intersect(const Node& root, Reader& reader) {
  root.allow_keys({"problem", "numbers", "a", "b"});
  LocatedSurface a = reader.surface(root.member("a"));
  return pair_of(std::move(a), reader.surface(root.member("b")));
}

}  // namespace

ProblemFile read_problem(const std::filesystem::path& path, std::optional<Numbers> numbers) {
  Reader reader;
  const Node root = reader.problem(path, numbers);
  const std::string_view job = job_of(root);
  if (job == "curve") return read_curve(root, reader.arithmetic());
  if (job == "solve") return read_solve(root, reader.arithmetic());
  if (job == "intersect") return read_intersect(root, reader);
  throw wrong_job(root);
}

ProblemFile read_surface_pair(const std::filesystem::path& a, const std::filesystem::path& b,
                              Numbers numbers) {
  if (a == "-" && b == "-") throw FileError("standard input can hold only one of the two surfaces");
  Reader reader;
  reader.arithmetic().numbers = numbers;
  LocatedSurface first = reader.surface_file(a);
  return pair_of(std::move(first), reader.surface_file(b));
}

}  // namespace verisect::formats
