// Chooses the parts of a plane curve that need magnifying.
#pragma once

#include <vector>

#include "certified/curve/curve.hpp"

namespace verisect::formats::picture {

struct Window {
  curve::Rectangle rectangle;
  /// The index of the window that it magnifies a part of.
  std::size_t parent = 0;
};

/// The frame, and then up to `insets` windows around singular, border and turning points that would run
/// together in an earlier window. The result's enclosures must be at most 2^-bits wide.
[[nodiscard]] std::vector<Window> choose_windows(const curve::Result& result, long bits, std::size_t insets);

/// Whether enclosures of this accuracy are small beside every window.
[[nodiscard]] bool resolves(const std::vector<Window>& windows, long bits);

/// Whether the picture marks this vertex in this window.
[[nodiscard]] bool is_marked_in(const curve::Vertex& vertex, const curve::Rectangle& window);

}  // namespace verisect::formats::picture
