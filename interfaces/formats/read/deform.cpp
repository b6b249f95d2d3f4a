// A deformation's problem from its file.
#include <map>

#include "interfaces/formats/deformed.hpp"
#include "interfaces/formats/read/patch.hpp"
#include "interfaces/formats/read/reader.hpp"

namespace verisect::formats {

DeformFile read_deform(const std::filesystem::path& path, std::optional<Numbers> numbers) {
  Reader reader;
  const Node root = reader.problem(path, numbers);
  if (job_of(root) != "deform") throw wrong_job(root);
  root.allow_keys({"problem", "numbers", "a", "b", "c", "time"});
  // By places such as "a.offset".
  std::map<std::string, std::vector<PatchOrigin>> origins;
  const auto moving = [&](const std::string& key) {
    const Node node = root.member(key);
    if (node.find("type"))
      throw node.error(R"(expected {"surface": ..., "offset": ...}, but this is a surface)");
    node.allow_keys({"surface", "offset"});
    const auto surface = [&](const std::string& part) {
      LocatedSurface located = reader.surface(node.member(part), part == "surface");
      origins[key + '.' + part] = std::move(located.origins);
      return std::move(located.surface);
    };
    deform::Moving result{surface("surface")};
    if (const std::optional<Node> offset = node.find("offset")) {
      if (offset->is_object())
        result.offset = surface("offset");
      else
        result.offset = read_point(*offset, reader.arithmetic());
    }
    return result;
  };
  deform::Problem problem{moving("a"), moving("b"), read_range(root.member("time"), reader.arithmetic())};
  if (root.find("c")) problem.c = moving("c");
  const auto locate = [root, origins](const InvalidProblem& invalid) {
    const std::string& place = invalid.place();
    const std::size_t end = place.find('.', 2);
    if (end == std::string::npos) return root.nearest('.' + place).error(invalid.cause());
    return locate_in_surface(origins.at(place.substr(0, end)), {place.substr(2), invalid.cause()});
  };
  return {std::move(problem), locate};
}

}  // namespace verisect::formats
