// The words that the JSON result, the report and the picture share.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "certified/curve/curve.hpp"
#include "certified/deform/deform.hpp"
#include "certified/intersect/intersect.hpp"
#include "certified/sweep/sweep.hpp"

namespace verisect::formats {

[[nodiscard]] std::string_view name_of(Status status);
[[nodiscard]] std::string_view name_of(intersect::VertexKind kind);
[[nodiscard]] std::string_view name_of(intersect::Contact contact);
[[nodiscard]] std::string_view name_of(near::Kind kind);
[[nodiscard]] std::string_view name_of(curve::VertexKind kind);
[[nodiscard]] std::string_view name_of(deform::Kind kind);

/// "1 root", "2 roots". Without `plural`, it adds an s.
[[nodiscard]] std::string counted(std::size_t count, std::string_view noun, std::string_view plural = {});

/// The significant digits that enclosures of these bits have.
[[nodiscard]] long digits_for(long bits);

/// "x = 1/3", or "x ≈ 0.707".
[[nodiscard]] std::string coordinate(std::string_view name, const RationalInterval& x, long digits);

/// Says how many items of a list are not shown, if any.
[[nodiscard]] std::string remainder_line(std::size_t total, std::size_t shown);

/// The last line of a report.
[[nodiscard]] std::string stats_line(const Stats& stats);

/// "2 components, 1 cycle, 2 endpoints".
[[nodiscard]] std::string describe(const intersect::Summary& summary);
[[nodiscard]] std::string describe(const curve::Summary& summary);
[[nodiscard]] std::string describe(const sweep::Result& result);

}  // namespace verisect::formats
