// A plane, sphere, cylinder, cone or torus from its JSON object.
#pragma once

#include <string_view>

#include "certified/surface/surface.hpp"
#include "interfaces/formats/read/node.hpp"

namespace verisect::formats {

/// `type` is one of those five. Throws FileError, and InvalidProblem with a place inside the object.
[[nodiscard]] surface::Patch read_typed_surface(const Node& node, std::string_view type,
                                                Arithmetic& arithmetic);

/// Why an object of this type became an implicit patch, and how to avoid that.
[[nodiscard]] std::string_view why_implicit(std::string_view type);

}  // namespace verisect::formats
