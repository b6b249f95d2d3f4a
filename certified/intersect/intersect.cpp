#include "certified/intersect/intersect.hpp"

#include <algorithm>

#include "certified/intersect/analysis.hpp"
#include "certified/intersect/certify.hpp"

namespace verisect::intersect {
namespace {

bool is_implicit(const surface::Patch& patch) { return std::holds_alternative<surface::Implicit>(patch); }

void check(const Problem& problem, const Options& options) {
  if (options.bits < 1) throw std::invalid_argument("the number of bits must be positive");
  if (options.polyline_tolerance && *options.polyline_tolerance <= 0) {
    throw std::invalid_argument("the polyline tolerance must be positive");
  }
  if (options.near && *options.near <= 0) throw std::invalid_argument("the gap must be positive");
  for (const auto& [surface, place] : {std::pair(&problem.a, "a"), std::pair(&problem.b, "b")}) {
    if (surface->patches.empty()) throw InvalidProblem(place, "the surface has no patches");
    for (std::size_t k = 0; k < surface->patches.size(); ++k) {
      surface::check_shape(surface->patches[k], surface::place_of(*surface, place, k));
    }
  }
  if (std::ranges::any_of(problem.a.patches, is_implicit) &&
      std::ranges::any_of(problem.b.patches, is_implicit)) {
    throw InvalidProblem("b", "only one of the two surfaces may be implicit");
  }
}

std::vector<OpenRegion> everything(const Problem& problem) {
  std::vector<OpenRegion> regions;
  for (std::size_t a = 0; a < problem.a.patches.size(); ++a) {
    for (std::size_t b = 0; b < problem.b.patches.size(); ++b) {
      OpenRegion& region = regions.emplace_back(OpenRegion{{a, b}, {}});
      if (!is_implicit(problem.a.patches[a])) region.parameters[0] = surface::domain(problem.a.patches[a]);
      if (!is_implicit(problem.b.patches[b])) region.parameters[1] = surface::domain(problem.b.patches[b]);
    }
  }
  return regions;
}

/// In the unknowns of the pair's system, if it has a curve.
std::vector<RationalBox> open_boxes_of(const Pair& pair) {
  if (!pair.curve) return {RationalBox(4, {0, 1})};
  std::vector<RationalBox> boxes = pair.curve->cover.open;
  // A half-branch that was not traced goes on inside its fence.
  for (const solve::Fence& fence : pair.curve->atlas.fences()) {
    for (RationalInterval& side : boxes.emplace_back(fence.outer))
      side = {std::max<Rational>(side.lo, 0), std::min<Rational>(side.hi, 1)};
  }
  return boxes;
}

void report_open_pairs(const Scene& scene, Result& result) {
  for (const Pair& pair : scene.pairs()) {
    if (!pair.is_open()) continue;
    if (result.reason.empty()) result.reason = pair.reason;
    for (const RationalBox& box : open_boxes_of(pair)) {
      const Layout layout = pair.curve ? pair.system->layout() : Layout();
      OpenRegion& region = result.open_regions.emplace_back();
      for (int side = 0; side < 2; ++side) {
        const surface::Piece& piece = scene.piece(pair, side);
        region.patches[side] = piece.patch;
        if (piece.kind == surface::Piece::Kind::implicit) continue;
        const auto along = [&](int axis) {
          const RationalInterval &span = piece.spans[axis]->range,
                                 &unit = box[layout.parameters[2 * side + axis]];
          return RationalInterval{span.lo + span.width() * unit.lo, span.lo + span.width() * unit.hi};
        };
        region.parameters[side] = {along(0), along(1)};
      }
    }
  }
}

using Use = std::function<void(const Analysis&)>;

/// Puts the pairs together. Without `separates` it takes little time.
void assemble(const Scene& scene, const Options& options, bool separates, const Use& use, Result& result) {
  report_open_pairs(scene, result);
  Seams seams(scene);
  Graph graph = gather(scene, seams);
  glue(scene, seams, graph);
  result.cells_disjoint = separates && result.reason.empty() &&
                          separate_cells(scene, graph, options.max_cells, bits_to_report(options));
  const Numbering numbering = report(scene, graph, options, result);
  if (!separates || !result.reason.empty()) return;
  if (options.certify) result.proof = std::make_shared<const Proof>(certify(scene, graph, numbering, result));
  if (use) use({scene, graph, numbering, result});
}

void run(const Problem& problem, Options options, const Use& use, Budget& budget, Result& result) {
  const Scene scene(problem, options, budget);
  if (use) options.polyline_tolerance.reset();
  budget.allow_grace();
  try {
    assemble(scene, options, true, use, result);
  } catch (const Exhausted& limit) {
    // What is proved is worth a moment more, without the cells and polylines that may have taken the time.
    budget.allow_grace();
    result = {};
    options.polyline_tolerance.reset();
    assemble(scene, options, false, use, result);
    if (result.reason.empty())
      result.reason = std::string(limit.what()) + " after the whole graph was proved";
  }
}

}  // namespace

Result intersect(const Problem& problem, const Options& options) {
  return analyse(problem, options, nullptr);
}

Result analyse(const Problem& problem, const Options& options, const Use& use) {
  check(problem, options);
  Budget budget(options.limits);
  Result result;
  try {
    run(problem, options, use, budget, result);
  } catch (const Undecided& error) {
    result = {};
    result.reason = error.what();
    result.open_regions = everything(problem);
  }
  if (result.reason.empty()) result.status = Status::certified;
  if (options.near) {
    // The list helps most where the intersection was too hard.
    budget.allow_grace();
    result.near_tangencies = near::find_tangencies(problem.a, problem.b, *options.near, options.bits, budget);
  }
  result.stats = budget.stats();
  return result;
}

}  // namespace verisect::intersect
