// Gathers the patches of a surface from nested lists and from the files that they name.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "certified/surface/surface.hpp"
#include "interfaces/formats/read/node.hpp"

namespace verisect::formats {

/// Words an error about a path, such as ".weights", inside one patch.
using PatchOrigin = std::function<FileError(std::string_view path, const std::string& cause)>;

struct LocatedSurface {
  surface::Surface surface;
  /// One for each patch.
  std::vector<PatchOrigin> origins;
  /// The last typed surface that became an implicit patch, and its `why_implicit`.
  std::optional<std::pair<std::size_t, std::string_view>> lowered_to_implicit;
};

/// Reads the files of one problem, which share their limits. Every member throws FileError.
class Reader {
 public:
  [[nodiscard]] Arithmetic& arithmetic() { return arithmetic_; }
  [[nodiscard]] Source load(const std::filesystem::path& path);
  [[nodiscard]] LocatedSurface surface(const Node& node);
  [[nodiscard]] LocatedSurface surface_file(const std::filesystem::path& path);

 private:
  void gather(const Node& node, LocatedSurface& into);
  void gather_file(Source source, LocatedSurface& into);
  void include(const Node& path_node, LocatedSurface& into);

  Arithmetic arithmetic_;
  std::size_t bytes_read_ = 0;
  /// The files whose "file" surfaces are being read, outermost first.
  std::vector<std::filesystem::path> including_;
};

}  // namespace verisect::formats
