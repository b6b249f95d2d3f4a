// The .bpt format: a count of Bézier patches, then for each its two degrees and its points.
#pragma once

#include <cstddef>
#include <vector>

#include "certified/surface/surface.hpp"
#include "interfaces/formats/read/number.hpp"
#include "interfaces/formats/read/source.hpp"

namespace verisect::formats {

struct BptPatch {
  surface::Spline spline;
  /// Of the line with its degrees.
  std::size_t offset = 0;
};

/// Throws FileError.
[[nodiscard]] std::vector<BptPatch> parse_bpt(const Source& source, Arithmetic& arithmetic);

}  // namespace verisect::formats
