// The panels of the picture.
#pragma once

#include <cstddef>
#include <vector>

#include "certified/intersect/intersect.hpp"
#include "interfaces/formats/picture/canvas.hpp"
#include "interfaces/formats/picture/strokes.hpp"

namespace verisect::formats::picture {

/// The domain of surface `side`; for a list, a tile for each patch that has some curve or an open region.
void draw_domains(Canvas& canvas, const Frame& frame, const surface::Surface& surface, std::size_t side,
                  const std::vector<Strokes>& components, const std::vector<intersect::OpenRegion>& regions);

/// One component on surface `side`, as far as it stays in the patch of its first stroke, filling the frame.
void draw_magnified_domain(Canvas& canvas, const Frame& frame, const surface::Surface& surface,
                           std::size_t side, const Strokes& component);

/// Both surfaces and the curve, with a numbered ring around each component in `magnified`.
void draw_space(Canvas& canvas, const Frame& frame, const intersect::Problem& problem,
                const std::vector<Strokes>& components, const std::vector<const Strokes*>& magnified);

void draw_magnified_space(Canvas& canvas, const Frame& frame, const Strokes& component);

}  // namespace verisect::formats::picture
