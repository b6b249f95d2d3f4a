// A moving surface at one time, as `intersect` takes it.
#include <algorithm>

#include "certified/deform/moving.hpp"

namespace verisect::deform {
namespace {

void add_multiple(surface::Point3& point, const Rational& factor, const surface::Point3& offset) {
  for (std::size_t c = 0; c < 3; ++c) point[c] += factor * offset[c];
}

/// The patch with its control points moved, if the offset is a vector or a net of the same form.
std::optional<surface::Patch> with_moved_points(const Moving& moving, std::size_t k, const Rational& time) {
  const auto* field = std::get_if<surface::Surface>(&moving.offset);
  const auto* given = std::get_if<surface::Point3>(&moving.offset);
  const surface::Point3 drift = given != nullptr ? *given : surface::Point3{};
  surface::Patch patch = moving.surface.patches[k];
  if (auto* spline = std::get_if<surface::Spline>(&patch)) {
    const auto* net = field != nullptr ? std::get_if<surface::Spline>(&field->patches[k]) : nullptr;
    if (field != nullptr && (net == nullptr || net->degrees != spline->degrees ||
                             net->knots != spline->knots || net->weights != spline->weights))
      return std::nullopt;
    for (std::size_t i = 0; i < spline->points.size(); ++i) {
      for (std::size_t j = 0; j < spline->points[i].size(); ++j)
        add_multiple(spline->points[i][j], time, net != nullptr ? net->points[i][j] : drift);
    }
    return patch;
  }
  auto* triangle = std::get_if<surface::Triangle>(&patch);
  const auto* net = field != nullptr ? std::get_if<surface::Triangle>(&field->patches[k]) : nullptr;
  if (triangle == nullptr || (field != nullptr && (net == nullptr || net->degree != triangle->degree ||
                                                   net->weights != triangle->weights)))
    return std::nullopt;
  for (std::size_t i = 0; i < triangle->points.size(); ++i)
    add_multiple(triangle->points[i], time, net != nullptr ? net->points[i] : drift);
  return patch;
}

surface::Patch at_start(MovingPiece piece) {
  if (piece.is_implicit()) return surface::Implicit{piece.equation.at(4, 0).at(3, 1).sparse(3)};
  set_variable(piece.point, clock_axis, 0);
  for (int j = 0; j < 2; ++j)
    stretch_variable(piece.point, j, -piece.domain[j].lo / piece.domain[j].width(),
                     1 / piece.domain[j].width());
  surface::Parametric patch{{}, piece.domain};
  for (std::size_t c = 0; c < 3; ++c) patch.xyz[c] = {piece.point[c].sparse(2), piece.point[3].sparse(2), {}};
  return patch;
}

}  // namespace

surface::Surface surface_at(const Moving& moving, const Rational& time) {
  const Budget budget({.seconds = {}, .memory_mib = {}, .threads = 1});
  const std::vector<MovingPiece> pieces = cut_into_pieces(moving, {time, time}, "", budget);
  surface::Surface still{{}, moving.surface.is_list};
  for (auto piece = pieces.begin(); piece != pieces.end();) {
    const auto end = std::ranges::upper_bound(pieces, piece->patch, {}, &MovingPiece::patch);
    if (std::optional<surface::Patch> patch = with_moved_points(moving, piece->patch, time)) {
      still.patches.push_back(std::move(*patch));
    } else {
      std::transform(piece, end, std::back_inserter(still.patches), at_start);
    }
    piece = end;
  }
  still.is_list = still.is_list || still.patches.size() > 1;
  return still;
}

}  // namespace verisect::deform
