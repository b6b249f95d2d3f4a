// Problems that are typed on the command line.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "interfaces/formats/formats.hpp"
#include "interfaces/formats/read/expression.hpp"
#include "interfaces/formats/read/source.hpp"

namespace verisect::formats {
namespace {

/// Calls `read` on an equation, and gives its complaint the place.
template <class Read>
auto read_equation(const std::string& text, Read read) {
  try {
    return read(text);
  } catch (const TextError& cause) {
    const std::size_t column = count_characters(std::string_view(text).substr(0, cause.offset())) + 1;
    throw FileError(
        printable(fmt::format("equation {}, column {}: {}", excerpt(text), column, cause.what())));
  }
}

std::vector<std::string> variables_of(const TypedProblem& typed) {
  std::set<std::string> seen;
  for (const std::string& name : typed.variables) {
    if (!is_name(name)) throw FileError(printable("--variables: " + excerpt(name) + " is not a name"));
    if (!seen.insert(name).second)
      throw FileError(printable("--variables: " + excerpt(name) + " is repeated"));
  }
  std::vector<std::string> names = typed.variables;
  if (names.empty()) {
    for (const std::string& equation : typed.equations) {
      for (std::string& name : read_equation(equation, names_in)) seen.insert(std::move(name));
    }
    names.assign(seen.begin(), seen.end());
    // So that x2 comes before x10.
    const auto key = [](const std::string& name) {
      return std::pair(name.substr(0, name.find_last_not_of("0123456789") + 1), name.size());
    };
    std::ranges::stable_sort(names, {}, key);
  }
  if (names.empty()) throw FileError("the equations have no variable; name some with --variables");
  if (names.size() > max_variables) {
    throw FileError(fmt::format("the number of variables is beyond the limit of {}", max_variables));
  }
  return names;
}

std::vector<solve::Side> box_of(const std::vector<std::string>& ends,
                                const std::vector<std::string>& variables, Arithmetic& arithmetic) {
  std::vector<solve::Side> box(variables.size());
  if (ends.empty()) return box;
  if (ends.size() != 2 * box.size()) {
    throw FileError(fmt::format("--box: expected {} numbers, two for each variable, not {}", 2 * box.size(),
                                ends.size()));
  }
  for (std::size_t i = 0; i < box.size(); ++i) {
    try {
      if (ends[2 * i] != "-inf") box[i].lo = parse_number(ends[2 * i], arithmetic);
      if (ends[2 * i + 1] != "inf") box[i].hi = parse_number(ends[2 * i + 1], arithmetic);
      if (box[i].lo && box[i].hi && *box[i].lo > *box[i].hi)
        throw TextError(0, "the lower end is above the upper");
    } catch (const TextError& cause) {
      throw FileError(printable(fmt::format("--box, range of {}: {}", variables[i], cause.what())));
    }
  }
  return box;
}

}  // namespace

ProblemFile read_typed_system(const TypedProblem& typed, Numbers numbers) {
  std::vector<std::string> variables = variables_of(typed);
  Arithmetic arithmetic{numbers, {}};
  solve::Problem problem;
  for (const std::string& equation : typed.equations) {
    problem.equations.push_back(read_equation(
        equation, [&](std::string_view text) { return parse_equation(text, variables, arithmetic); }));
  }
  problem.box = box_of(typed.box, variables, arithmetic);
  return {std::move(problem), std::move(variables),
          [](const InvalidProblem& invalid) { return FileError(invalid.what()); }};
}

ProblemFile read_typed_curve(const TypedProblem& typed, Numbers numbers) {
  TypedProblem planar = typed;
  if (planar.variables.empty()) planar.variables = {"x", "y"};
  if (planar.variables.size() != 2) throw FileError("--variables: a curve needs two variables");
  if (planar.equations.size() != 1) throw FileError("a curve needs one equation");
  ProblemFile file = read_typed_system(planar, numbers);
  const solve::Problem system = std::get<solve::Problem>(file.problem);
  file.problem = curve::Problem{system.equations.front(), {system.box[0], system.box[1]}};
  return file;
}

}  // namespace verisect::formats
