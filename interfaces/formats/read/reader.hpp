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

/// The place is the surface's key, then ".patches[k]" in a list, then a path inside that patch.
[[nodiscard]] FileError locate_in_surface(const std::vector<PatchOrigin>& origins,
                                          const InvalidProblem& invalid);

/// The key "problem". Throws FileError if it names no job.
[[nodiscard]] std::string_view job_of(const Node& problem);
/// Says which command the problem is for.
[[nodiscard]] FileError wrong_job(const Node& problem);

/// Reads the files of one problem, which share their limits. Every member throws FileError.
class Reader {
 public:
  [[nodiscard]] Arithmetic& arithmetic() { return arithmetic_; }
  [[nodiscard]] Source load(const std::filesystem::path& path);
  /// The root of a problem file. From then on, decimals are read as the file says, unless `numbers` does.
  [[nodiscard]] Node problem(const std::filesystem::path& path, std::optional<Numbers> numbers);
  /// The expressions of a surface that `may_move` may contain t.
  [[nodiscard]] LocatedSurface surface(const Node& node, bool may_move = false);
  [[nodiscard]] LocatedSurface surface_file(const std::filesystem::path& path);

 private:
  void gather(const Node& node, LocatedSurface& into);
  void gather_file(Source source, LocatedSurface& into);
  void include(const Node& path_node, LocatedSurface& into);

  Arithmetic arithmetic_;
  bool may_move_ = false;
  std::size_t bytes_read_ = 0;
  /// The files whose "file" surfaces are being read, outermost first.
  std::vector<std::filesystem::path> including_;
};

}  // namespace verisect::formats
