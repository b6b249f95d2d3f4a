#include "certified/trim/trim.hpp"

#include <algorithm>
#include <chrono>

#include "certified/trim/curves.hpp"
#include "certified/trim/exact_seam.hpp"
#include "certified/trim/loops.hpp"
#include "certified/trim/overlaps.hpp"
#include "certified/trim/selection.hpp"
#include "certified/trim/shells.hpp"

namespace verisect::trimming {
namespace {

/// Of the tolerance: for the seam's polylines, for fitting curves to them, and for all rounding in doubles.
constexpr double polyline_share = 0.5, fit_share = 0.46, rounding_share = 1.0 / 32;
/// Each time that the seam proves too coarse, it is sampled this much finer.
constexpr double refinement = 8;
constexpr int most_refinements = 4;
/// A mesh with more nodes is not refined unasked.
constexpr double large_mesh = 5e5;

/// The largest side of a box around a few points of a surface; 0 if it is implicit.
Rational rough_size(const surface::Surface& surface) {
  std::vector<surface::Point3> points;
  for (const surface::Patch& patch : surface.patches) {
    if (std::holds_alternative<surface::Implicit>(patch)) continue;
    const auto [u, v] = surface::domain(patch);
    for (int k = 0; k < 16; ++k) {
      if (std::holds_alternative<surface::Triangle>(patch) && k % 4 + k / 4 > 3) continue;
      try {
        points.push_back(evaluate(patch, u.lo + u.width() * (k % 4) / 3, v.lo + v.width() * (k / 4) / 3));
      } catch (const std::domain_error&) {
        return 0;  // The intersection reports it with its place.
      }
    }
  }
  Rational size;
  for (std::size_t c = 0; c < 3 && !points.empty(); ++c) {
    const auto [lo, hi] =
        std::ranges::minmax_element(points, {}, [&](const surface::Point3& point) { return point[c]; });
    size = std::max<Rational>(size, (*hi)[c] - (*lo)[c]);
  }
  return size;
}

Rational default_tolerance(const Problem& problem) {
  for (const auto& [surface, place] : {std::pair(&problem.a, "a"), std::pair(&problem.b, "b")}) {
    for (std::size_t k = 0; k < surface->patches.size(); ++k)
      check_shape(surface->patches[k], surface::place_of(*surface, place, k));
  }
  const Rational a = rough_size(problem.a), b = rough_size(problem.b),
                 size = a == 0 || b == 0 ? std::max(a, b) : std::min(a, b);
  return scaled(1, size == 0 ? 0 : magnitude(size) - 11);
}

/// Bounds the rounding error of a position in doubles, and what an error of 2^-40 in a parameter moves it.
double rounding_of(const surface::Piece& piece, const Grid& grid) {
  const Net& net = *piece.net;
  double size = 0;
  for (const Interval& side : piece.bounds) size = std::max(size, side.magnitude());
  for (int c = 0; c < 3 && !(size < HUGE_VAL); ++c) size = std::max(c == 0 ? 0 : size, net.magnitude(c));
  return 0x1p-38 * (grid.speed(0) + grid.speed(1)) + 0x1p-44 * size * net.shape().total_degree;
}

/// The job's limits, for the intersections that it starts one after another.
class LimitsLeft {
 public:
  explicit LimitsLeft(const Limits& limits) : limits_(limits) {}

  Limits operator()() const {
    Limits left = limits_;
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start_;
    if (left.seconds) left.seconds = std::max(*left.seconds - spent.count(), 1e-9);
    return left;
  }

 private:
  Limits limits_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

class Trimming {
 public:
  Trimming(const Problem& problem, const intersect::Analysis& analysis, const Options& options,
           const LimitsLeft& limits, Result& result)
      : problem_(problem),
        limits_(limits),
        analysis_(analysis),
        scene_(analysis.scene),
        options_(options),
        result_(result),
        tolerance_(std::min(scaled(result.tolerance, -scene_.placement().exponent), scaled(1, 100)).get_d()),
        flatness_((1 - 2 * rounding_share) * tolerance_) {}

  [[nodiscard]] bool is_large() const { return nodes_ > large_mesh; }

  void run() {
    if (options_.exact_seam) require_polynomial_patches(scene_);
    lay_grids();
    const bool is_cut = refine_until([&](double distance, int steps) {
      try {
        cut(distance, steps);
        return true;
      } catch (const TooCoarse&) {
        return false;
      }
    });
    if (!is_cut) throw TooCoarse();
    if (!options_.exact_seam) return;
    const bool is_perturbed = refine_until([&](double distance, int steps) {
      Vertices vertices;
      result_.exact_seam =
          perturb(analysis_, sample_seam(analysis_, grids_, distance, steps * least_cells_of_edge, vertices));
      return result_.exact_seam.has_value();
    });
    if (!is_perturbed)
      throw Undecided("the cells of an exact seam cannot be kept apart, with corners rounded to 2^-40");
  }

 private:
  template <class Attempt>
  [[nodiscard]] bool refine_until(Attempt attempt) const {
    double distance = polyline_share * tolerance_;
    for (int tries = 0; !attempt(distance, 1 << tries); ++tries, distance /= refinement) {
      if (tries == most_refinements) return false;
    }
    return true;
  }

  void lay_grids() {
    if (!(tolerance_ > 0x1p-200))
      throw InvalidProblem("tolerance", "this is too fine for meshes in double precision");
    for (int side = 0; side < 2; ++side) {
      for (std::size_t k = 0; k < scene_.pieces(side).size(); ++k) {
        const surface::Piece& piece = scene_.pieces(side)[k];
        std::optional<Grid>& grid = grids_[side].emplace_back();
        if (piece.net == nullptr) continue;
        grid.emplace(piece, flatness_, scene_.budget());
        if (!(rounding_of(piece, *grid) < rounding_share * tolerance_))
          throw InvalidProblem("tolerance", "this is too fine for meshes in double precision");
        nodes_ += static_cast<double>(grid->cells(0) + 1) * (grid->cells(1) + 1);
      }
    }
    if (nodes_ > 1e8) throw InvalidProblem("tolerance", "this needs more than 100 million triangles");
    scene_.budget().require_memory(100 * nodes_);
  }

  void cut(double distance, int least_steps) {
    Vertices vertices;
    const Seam seam = sample_seam(analysis_, grids_, distance, least_steps, vertices);
    vertices.reserve(static_cast<std::size_t>(1.1 * nodes_) + 8 * seam.points.size());
    const std::array borders{mark_borders(scene_, 0, grids_, seam, vertices),
                             mark_borders(scene_, 1, grids_, seam, vertices)};
    const Chords chords = chords_of(seam, vertices);
    // Two chords between the same vertices would enclose a face without triangles.
    std::size_t count = 0;
    for (const std::vector<std::size_t>& polyline : seam.polylines) count += polyline.size() - 1;
    if (chords.size() != count) throw TooCoarse();
    Sheets sheets{Sheet(scene_, 0, grids_, seam, borders[0], chords, flatness_, vertices),
                  Sheet(scene_, 1, grids_, seam, borders[1], chords, flatness_, vertices)};
    for (int side = 0; side < 2; ++side) {
      Sheet& sheet = sheets[side];
      if (sheet.is_closed() &&
          shells_meet(side == 0 ? problem_.a : problem_.b, scene_.pieces(side), borders[side], limits_))
        sheet.count_as_open();
      if (sheet.is_closed()) face_outward(sheet, vertices, tolerance_, scene_.budget());
    }
    std::array<std::vector<Side>, 2> sides = sides_of_faces(analysis_, seam, sheets, vertices, tolerance_);
    label_overlaps(analysis_.result, sheets, sides);
    for (int side = 0; side < 2; ++side) {
      result_.is_closed[side] = sheets[side].is_closed();
      result_.faces[side] = describe_faces(analysis_, side, sheets[side]);
      for (std::size_t face = 0; face < sides[side].size(); ++face)
        result_.faces[side][face].side = sides[side][face];
    }
    result_.faces_certified = analysis_.result.cells_disjoint;
    result_.curves = fit_curves(analysis_, seam, grids_, vertices,
                                (polyline_share + rounding_share) * tolerance_, fit_share * tolerance_);
    select_faces(options_.keep, result_);
    result_.mesh = mesh_of(result_, options_.keep, sheets, seam, vertices);
    result_.mesh.origin = scene_.placement().origin;
    result_.mesh.exponent = scene_.placement().exponent;
  }

  const Problem& problem_;
  const LimitsLeft& limits_;
  const intersect::Analysis& analysis_;
  const intersect::Scene& scene_;
  const Options& options_;
  Result& result_;
  /// In placed space; and what is left of it for the triangles.
  double tolerance_;
  double flatness_;
  Grids grids_;
  double nodes_ = 0;
};

/// Returns whether a finer tolerance is worth trying.
bool attempt(const Problem& problem, const Options& options, const LimitsLeft& limits, Result& result) {
  intersect::Options own;
  own.certify = options.certify;
  own.bits = options.bits;
  own.limits = limits();
  own.polyline_tolerance = result.tolerance * Rational(polyline_share);
  bool is_thin = false;
  result.intersection = intersect::analyse(problem, own, [&](const intersect::Analysis& analysis) {
    Trimming trimming(problem, analysis, options, limits, result);
    try {
      trimming.run();
    } catch (const TooThin& error) {
      result.reason = error.what();
      is_thin = !trimming.is_large();
    } catch (const Undecided& error) {
      result.reason = error.what();
    }
  });
  if (result.intersection.status != Status::certified) result.reason = result.intersection.reason;
  return is_thin;
}

}  // namespace

Result trim(const Problem& problem, const Options& options) {
  if (options.tolerance && *options.tolerance <= 0) throw InvalidProblem("tolerance", "it must be positive");
  const LimitsLeft limits(options.limits);
  Rational tolerance = options.tolerance ? *options.tolerance : default_tolerance(problem);
  double cpu_seconds = 0;
  for (int tries = 0;; ++tries) {
    Result result;
    result.tolerance = tolerance;
    const bool is_thin = attempt(problem, options, limits, result);
    result.stats = result.intersection.stats;
    result.stats.cpu_seconds = cpu_seconds += result.stats.cpu_seconds;
    if (is_thin && tries < most_refinements) {
      tolerance = std::min<Rational>(tolerance / refinement, 64 * default_tolerance(problem));
      continue;
    }
    if (result.reason.empty()) {
      result.status = Status::certified;
    } else {
      result.mesh = {};
    }
    return result;
  }
}

}  // namespace verisect::trimming
