#include "interfaces/formats/write/words.hpp"

#include <fmt/core.h>

#include "interfaces/formats/write/decimal.hpp"

namespace verisect::formats {

std::string_view name_of(Status status) { return status == Status::certified ? "certified" : "undecided"; }

std::string_view name_of(intersect::VertexKind kind) {
  switch (kind) {
    case intersect::VertexKind::border:
      return "border";
    case intersect::VertexKind::turning:
      return "turning";
    case intersect::VertexKind::seam:
      return "seam";
    case intersect::VertexKind::singular:
      return "singular";
    case intersect::VertexKind::self_crossing:
      return "self-crossing";
    case intersect::VertexKind::infinity:
      return "infinity";
    case intersect::VertexKind::regular:
      break;
  }
  return "regular";
}

std::string_view name_of(intersect::Contact contact) {
  switch (contact) {
    case intersect::Contact::touching:
      return "touching";
    case intersect::Contact::border:
      return "border";
    case intersect::Contact::overlap:
      return "overlap";
    case intersect::Contact::singular:
      return "singular";
    case intersect::Contact::crossing:
      break;
  }
  return "crossing";
}

std::string_view name_of(near::Kind kind) {
  switch (kind) {
    case near::Kind::miss:
      return "miss";
    case near::Kind::loop:
      return "loop";
    case near::Kind::node:
      return "node";
    case near::Kind::undetermined:
      return "undetermined";
    case near::Kind::region:
      break;
  }
  return "region";
}

std::string_view name_of(curve::VertexKind kind) {
  switch (kind) {
    case curve::VertexKind::infinity:
      return "infinity";
    case curve::VertexKind::singular:
      return "singular";
    case curve::VertexKind::border:
      return "border";
    case curve::VertexKind::turning:
      return "turning";
    case curve::VertexKind::regular:
      break;
  }
  return "regular";
}

std::string_view name_of(deform::Kind kind) {
  constexpr std::array<std::string_view, deform::kinds> names{
      "creation", "annihilation", "merge", "split", "exchange", "boundary", "degenerate"};
  return names[static_cast<std::size_t>(kind)];
}

std::string counted(std::size_t count, std::string_view noun, std::string_view plural) {
  if (count == 1) return fmt::format("1 {}", noun);
  return plural.empty() ? fmt::format("{} {}s", count, noun) : fmt::format("{} {}", count, plural);
}

std::string describe(const intersect::Summary& summary) {
  if (summary.components == 0 && summary.overlaps == 0) return "the surfaces do not meet";
  std::string text = fmt::format("{}, {}, {}", counted(summary.components, "component"),
                                 counted(summary.cycles, "cycle"), counted(summary.endpoints, "endpoint"));
  if (summary.isolated_points > 0) text += ", " + counted(summary.isolated_points, "isolated point");
  if (!summary.branch_points.empty()) text += ", " + counted(summary.branch_points.size(), "branch point");
  if (summary.overlaps > 0) text += ", " + counted(summary.overlaps, "overlap");
  return text;
}

std::string describe(const curve::Summary& summary) {
  if (summary.whole_domain) return "the polynomial is zero, so the solutions are the whole domain";
  if (summary.components == 0) return "the curve has no point in the domain";
  std::string text = describe(intersect::Summary{summary.components, summary.cycles, summary.endpoints,
                                                 summary.isolated_points, summary.branch_points});
  if (summary.singular_points > 0) text += ", " + counted(summary.singular_points, "singular point");
  text += ", " + counted(summary.faces, "face");
  return summary.nesting > 1 ? fmt::format("{}, nested {} deep", text, summary.nesting) : text;
}

std::string describe(const sweep::Result& result) {
  const std::string graph = describe(result.graph.summary);
  return result.graph.vertices.empty() ? graph
                                       : graph + ", " + counted(result.tangent_sections, "tangent section");
}

long digits_for(long bits) { return std::max(1L, bits * 30103 / 100000); }

std::string coordinate(std::string_view name, const RationalInterval& x, long digits) {
  if (const auto exact = short_exact(x, digits)) return fmt::format("{} = {}", name, *exact);
  return fmt::format("{} ≈ {}", name, rounded_decimal(x, digits));
}

std::string remainder_line(std::size_t total, std::size_t shown) {
  return total > shown ? fmt::format("  and {} more; --json lists all\n", total - shown) : "";
}

std::string stats_line(const Stats& stats) {
  const bool is_short = stats.cpu_seconds < 1;
  return fmt::format("{:.2f} {} of processor time, highest precision {} bits\n",
                     is_short ? 1000 * stats.cpu_seconds : stats.cpu_seconds, is_short ? "ms" : "s",
                     stats.max_precision_bits);
}

}  // namespace verisect::formats
