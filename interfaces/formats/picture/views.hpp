// The panels of the picture.
#pragma once

#include <functional>

#include <cstddef>
#include <vector>

#include "certified/intersect/intersect.hpp"
#include "interfaces/formats/picture/canvas.hpp"
#include "interfaces/formats/picture/strokes.hpp"

namespace verisect::formats::picture {

/// The domain of surface `side`; for a list, a tile for each patch that has something to show.
void draw_domains(Canvas& canvas, const Frame& frame, const surface::Surface& surface, std::size_t side,
                  const std::vector<Strokes>& components, const intersect::Result& result);

/// One component on surface `side`, as far as it stays in the patch of its first stroke, filling the frame.
void draw_magnified_domain(Canvas& canvas, const Frame& frame, const surface::Surface& surface,
                           std::size_t side, const Strokes& component);

/// Both surfaces and the curve, with a numbered ring around each component in `magnified`.
void draw_space(Canvas& canvas, const Frame& frame, const intersect::Problem& problem,
                const intersect::Result& result, const std::vector<Strokes>& components,
                const std::vector<const Strokes*>& magnified);

void draw_magnified_space(Canvas& canvas, const Frame& frame, const Strokes& component);

/// In rows of at most `width`, the first at the height of `start`. Returns the height of the last.
[[nodiscard]] double draw_legend(Canvas& canvas, Pixel start, double width, const intersect::Problem& problem,
                                 const intersect::Result& result);

using DrawPanel = std::function<void(Canvas&, const Frame&)>;

/// The whole picture, as SVG. `findings` describes a certified result.
[[nodiscard]] std::string page(const intersect::Problem& problem, const intersect::Result& result,
                               const std::vector<Strokes>& components, std::string_view title,
                               const std::string& findings, const DrawPanel& second_domain);

}  // namespace verisect::formats::picture
