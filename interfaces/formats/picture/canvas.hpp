// SVG elements in pixel coordinates, and the picture's colours and marks.
#pragma once

#include <cstddef>
#include <set>
#include <span>
#include <string>
#include <string_view>

#include "certified/intersect/intersect.hpp"

namespace verisect::formats::picture {

struct Pixel {
  double x = 0;
  double y = 0;
};

struct Frame {
  double left = 0;
  double top = 0;
  double width = 0;
  double height = 0;

  [[nodiscard]] Pixel centre() const { return {left + width / 2, top + height / 2}; }
};

namespace style {
inline constexpr std::string_view curve =
    R"(fill="none" stroke="#111827" stroke-width="1.8" stroke-linecap="round" stroke-linejoin="round")";
inline constexpr std::string_view knot_line = R"(stroke="#94a3b8" stroke-width="0.8" stroke-dasharray="4 3")";
inline constexpr std::string_view open_region =
    R"(fill="#ef4444" fill-opacity="0.3" stroke="#b91c1c" stroke-dasharray="3 2")";
inline constexpr std::string_view near_point = R"(fill="none" stroke="#e11d48" stroke-width="2")";
inline constexpr std::string_view near_region =
    R"(fill="#facc15" fill-opacity="0.3" stroke="#e11d48" stroke-width="1.5" stroke-dasharray="6 3")";
inline constexpr std::string_view magnified = R"(fill="none" stroke="#7c3aed" stroke-width="1.5")";
inline constexpr std::string_view panel = R"(fill="#fbfcfd" stroke="#cbd5e1")";
inline constexpr std::string_view heading = R"(font-size="15" font-weight="bold")";
inline constexpr std::string_view note = R"(font-size="11" fill="#475569")";

[[nodiscard]] std::string cell(std::size_t index);
/// The colour of surface `side`, darker as `light` falls from 1 to 0.
[[nodiscard]] std::string surface_colour(std::size_t side, double light);
}  // namespace style

class Canvas {
 public:
  void rectangle(const Frame& frame, std::string_view attributes);
  void polyline(std::span<const Pixel> points, std::string_view attributes);
  void polygon(std::span<const Pixel> points, std::string_view attributes);
  void circle(Pixel centre, double radius, std::string_view attributes);
  void diamond(Pixel centre, double radius, std::string_view attributes);
  /// Shows `content` as it is, whatever it holds.
  void text(Pixel start, std::string_view content, std::string_view attributes);
  /// Draws nothing where the same mark already is.
  void vertex(Pixel at, intersect::VertexKind kind, double size);
  void begin_group(std::string_view attributes);
  void end_group();

  [[nodiscard]] std::string document(double width, double height, std::string_view title) const;

 private:
  std::string body_;
  std::set<std::string> marks_;
};

}  // namespace verisect::formats::picture
