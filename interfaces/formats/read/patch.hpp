// One patch from its JSON object.
#pragma once

#include <string_view>

#include "certified/surface/surface.hpp"
#include "interfaces/formats/read/node.hpp"

namespace verisect::formats {

/// `type` is that of any surface but a list or a file. Checks the shape too. Throws FileError.
[[nodiscard]] surface::Patch read_patch(const Node& node, std::string_view type, Arithmetic& arithmetic);

}  // namespace verisect::formats
