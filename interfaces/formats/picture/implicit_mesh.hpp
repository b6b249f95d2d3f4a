// An implicit surface as facets in doubles, good for drawing only.
#pragma once

#include "interfaces/formats/picture/mesh.hpp"

namespace verisect::formats::picture {

/// Where the equation changes sign on a grid of `steps` cubed that reaches a little beyond `cube`, in the
/// coordinates of `cube`.
[[nodiscard]] std::vector<std::array<Vector, 4>> implicit_facets(const Polynomial& equation, const Cube& cube,
                                                                 int steps);

}  // namespace verisect::formats::picture
