// Writes what `trim` finds, in the formats of docs/trim.md.
#pragma once

#include "certified/trim/trim.hpp"
#include "interfaces/formats/formats.hpp"

namespace verisect::formats {

enum class MeshFormat { obj, ply, stl };

/// By the extension, in either case.
[[nodiscard]] std::optional<MeshFormat> mesh_format_of(const std::filesystem::path& path);

struct MeshFile {
  std::string content;
  /// A sentence for each feature that rounding to the file's precision destroys.
  std::vector<std::string> losses;
};

/// Throws std::range_error if the format has no numbers that large.
[[nodiscard]] MeshFile mesh_file(const trimming::Result& result, MeshFormat format);

/// `losses` are those of the mesh file, if one is written.
[[nodiscard]] std::string result_json(const trimming::Result& result,
                                      const std::vector<std::string>& losses = {});
[[nodiscard]] std::string report(const trimming::Result& result);

/// The mesh, as SVG.
[[nodiscard]] std::string svg_picture(const trimming::Result& result, std::string_view title);

}  // namespace verisect::formats
