#include "interfaces/formats/read/reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <memory>
#include <utility>

#include "interfaces/formats/read/bpt.hpp"
#include "interfaces/formats/read/patch.hpp"
#include "interfaces/formats/read/typed_surface.hpp"

namespace verisect::formats {
namespace {

/// By the extension; without a known one (a pipe has none), by the first character.
bool is_bpt(const Source& source) {
  if (has_extension(source, ".bpt")) return true;
  if (has_extension(source, ".json")) return false;
  const char first = source.text[source.text.find_first_not_of(" \t\n")];
  if (first == '{' || first == '/') return false;
  if (first == '#' || (first >= '0' && first <= '9')) return true;
  throw source.error_at(0, "unknown format; a surface file is JSON or .bpt");
}

void append(surface::Patch patch, PatchOrigin origin, LocatedSurface& into) {
  if (into.origins.size() == max_patches) {
    throw origin("", fmt::format("the number of patches is beyond the limit of {}", max_patches));
  }
  into.surface.patches.push_back(std::move(patch));
  into.origins.push_back(std::move(origin));
}

}  // namespace

FileError locate_in_surface(const std::vector<PatchOrigin>& origins, const InvalidProblem& invalid) {
  constexpr std::string_view list = ".patches[";
  std::string_view path = invalid.place();
  path.remove_prefix(std::min(path.find('.'), path.size()));
  std::size_t index = 0;
  if (path.starts_with(list)) {
    std::from_chars(path.data() + list.size(), path.data() + path.size(), index);
    path.remove_prefix(path.find(']') + 1);
  }
  return origins.at(index)(path, invalid.cause());
}

std::string_view job_of(const Node& problem) {
  return problem.member("problem").one_of({"solve", "curve", "intersect", "sweep", "deform"});
}

FileError wrong_job(const Node& problem) {
  return problem.member("problem").error(fmt::format("this is a problem for `verisect {}`", job_of(problem)));
}

Node Reader::problem(const std::filesystem::path& path, std::optional<Numbers> numbers) {
  const std::string lone_surface = "expected a problem, but this is a surface; intersect needs a second one";
  Source source = load(path);
  if (has_extension(source, ".bpt")) throw source.error_at(0, lone_surface);
  Node root(std::move(source));
  if (!root.find("problem")) {
    if (root.find("type")) throw root.error(lone_surface);
    root.allow_keys({"problem", "numbers", "variables", "equations", "equation", "box", "a", "b", "surface",
                     "sweep", "c", "time"});
  }
  const std::optional<Node> stated = root.find("numbers");
  const bool rounds = stated && stated->one_of({"exact", "double"}) == "double";
  arithmetic_.numbers = numbers.value_or(rounds ? Numbers::nearest_double : Numbers::exact);
  return root;
}

Source Reader::load(const std::filesystem::path& path) {
  Source source = load_source(path, max_input_bytes - std::min(bytes_read_, max_input_bytes));
  bytes_read_ += source.text.size();
  arithmetic_.allowance.add_input(source.text.size());
  return source;
}

LocatedSurface Reader::surface(const Node& node, bool may_move) {
  may_move_ = may_move;
  LocatedSurface result;
  gather(node, result);
  return result;
}

LocatedSurface Reader::surface_file(const std::filesystem::path& path) {
  LocatedSurface result;
  gather_file(load(path), result);
  return result;
}

void Reader::gather(const Node& node, LocatedSurface& into) {
  if (!node.find("type")) {
    if (node.find("problem")) throw node.error("expected a surface, but this is a whole problem");
    node.allow_keys({"type",         "points",      "weights",    "degrees",  "knots",   "degree",
                     "parameters",   "xyz",         "domain",     "equation", "patches", "path",
                     "point",        "normal",      "directions", "ranges",   "center",  "radius",
                     "through",      "axis",        "reference",  "range",    "apex",    "slope",
                     "major_radius", "minor_radius"});
  }
  const std::string_view type =
      node.member("type").one_of({"bezier", "nurbs", "triangle", "parametric", "implicit", "patches", "file",
                                  "plane", "sphere", "cylinder", "cone", "torus"});
  if (type == "patches") {
    node.allow_keys({"type", "patches"});
    const std::vector<Node> patches = node.member("patches").items();
    if (patches.empty()) throw node.member("patches").error("a surface needs at least one patch");
    into.surface.is_list = true;
    for (const Node& patch : patches) gather(patch, into);
  } else if (type == "file") {
    node.allow_keys({"type", "path"});
    into.surface.is_list = true;
    include(node.member("path"), into);
  } else {
    const auto origin = [node](std::string_view path, const std::string& cause) {
      return node.nearest(path).error(cause);
    };
    append(read_patch(node, type, arithmetic_, may_move_), origin, into);
    if (type != "implicit" && std::holds_alternative<surface::Implicit>(into.surface.patches.back()))
      into.lowered_to_implicit = {into.origins.size() - 1, why_implicit(type)};
  }
}

void Reader::gather_file(Source source, LocatedSurface& into) {
  if (!is_bpt(source)) {
    gather(Node(std::move(source)), into);
    return;
  }
  into.surface.is_list = true;
  const auto file = std::make_shared<const Source>(std::move(source));
  std::size_t index = 0;
  for (BptPatch& patch : parse_bpt(*file, arithmetic_)) {
    const auto origin = [file, index, offset = patch.offset](std::string_view, const std::string& cause) {
      return file->error_at(offset, fmt::format("patch {}: {}", index, cause));
    };
    append(std::move(patch.spline), origin, into);
    ++index;
  }
}

void Reader::include(const Node& path_node, LocatedSurface& into) {
  const std::string& name = path_node.string();
  if (name.find('\0') != std::string::npos) throw path_node.error("a path cannot hold a zero byte");
  std::filesystem::path path = path_node.source().path.parent_path() / name;
  // Only the command line can name standard input.
  if (path == "-") path = "./-";
  std::error_code error;
  if (!std::filesystem::is_regular_file(path, error)) {
    throw path_node.error(fmt::format("\"{}\" cannot be read: {}", path.string(),
                                      error ? error.message() : "it is not a regular file"));
  }
  including_.push_back(path_node.source().path);
  if (std::ranges::any_of(including_, [&](const auto& outer) { return equivalent(outer, path, error); })) {
    throw path_node.error(fmt::format("\"{}\" includes itself", path.string()));
  }
  if (including_.size() > max_include_depth) {
    throw path_node.error(fmt::format("the nesting of files is beyond the limit of {}", max_include_depth));
  }
  gather_file(load(path), into);
  including_.pop_back();
}

surface::Surface read_surface(const std::filesystem::path& path, Numbers numbers) {
  Reader reader;
  reader.arithmetic().numbers = numbers;
  return reader.surface_file(path).surface;
}

}  // namespace verisect::formats
