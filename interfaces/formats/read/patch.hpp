// One patch from its JSON object.
#pragma once

#include <string_view>

#include "certified/surface/surface.hpp"
#include "interfaces/formats/read/node.hpp"

namespace verisect::formats {

// The parts of a patch that other things have too. All throw FileError.
[[nodiscard]] std::vector<Rational> read_numbers(const Node& list, Arithmetic& arithmetic);
[[nodiscard]] surface::Point3 read_point(const Node& node, Arithmetic& arithmetic);
[[nodiscard]] RationalInterval read_range(const Node& node, Arithmetic& arithmetic);
[[nodiscard]] int read_degree(const Node& node, Arithmetic& arithmetic);

/// `type` is that of any surface but a list or a file. Checks the shape too. If the patch `may_move`, its
/// expressions may contain t. Throws FileError.
[[nodiscard]] surface::Patch read_patch(const Node& node, std::string_view type, Arithmetic& arithmetic,
                                        bool may_move = false);

}  // namespace verisect::formats
