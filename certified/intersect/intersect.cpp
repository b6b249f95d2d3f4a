#include "certified/intersect/intersect.hpp"

#include <algorithm>

#include "certified/intersect/analysis.hpp"
#include "certified/intersect/certify.hpp"

namespace verisect::intersect {
namespace {

bool is_implicit(const surface::Patch& patch) { return std::holds_alternative<surface::Implicit>(patch); }

std::vector<std::optional<ParameterBox>> domains_of(const surface::Surface* surface) {
  std::vector<std::optional<ParameterBox>> domains;
  domains.reserve(surface->patches.size());
  for (const surface::Patch& patch : surface->patches)
    domains.push_back(is_implicit(patch) ? std::nullopt : std::optional(surface::domain(patch)));
  return domains;
}

std::vector<std::optional<ParameterBox>> domains_of(const surface::Sections* sections) {
  return {ParameterBox{{{0, 0}, {sections->spans.front().time.lo, sections->spans.back().time.hi}}}};
}

/// In the unknowns of the pair's system, if it has a curve.
std::vector<RationalBox> open_boxes_of(const Pair& pair) {
  if (!pair.curve) return {RationalBox(4, {0, 1})};
  std::vector<RationalBox> boxes = pair.curve->cover.open;
  // A half-branch that was not traced goes on inside its fence.
  for (const solve::Fence& fence : pair.curve->atlas.fences()) {
    for (RationalInterval& side : boxes.emplace_back(fence.outer)) side = side.within_unit();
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
          if (!piece.has_parameter(axis)) return RationalInterval{0, 0};
          return piece.spans[axis]->range.part(box[layout.parameters[2 * side + axis]]);
        };
        region.parameters[side] = {along(0), along(1)};
      }
    }
  }
}

/// Puts the pairs together. Without `separates` it takes little time.
void assemble(const Scene& scene, const Options& options, bool separates, const Use& use, Result& result) {
  report_open_pairs(scene, result);
  Seams seams(scene);
  Graph graph = gather(scene, seams);
  glue(scene, seams, graph);
  result.cells_disjoint = separates && result.reason.empty() && scene.wants_cells() &&
                          separate_cells(scene, graph, options.max_cells, bits_to_report(options));
  const Numbering numbering = report(scene, graph, options, result);
  if (!separates || !result.reason.empty()) return;
  if (options.certify) result.proof = std::make_shared<const Proof>(certify(scene, graph, numbering, result));
  if (use) use({scene, graph, numbering, result});
}

void run(const Task& task, Options options, const Use& use, bool draws, Budget& budget, Result& result) {
  const Scene scene(task, options, budget);
  if (!draws) options.polyline_tolerance.reset();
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

Result settle(const Task& task, const Options& options, const Use& use, bool draws, Budget& budget) {
  Result result;
  try {
    run(task, options, use, draws, budget, result);
  } catch (const Undecided& error) {
    return all_open(task.a, std::visit([](const auto* b) { return domains_of(b); }, task.b), error.what());
  }
  if (result.reason.empty()) result.status = Status::certified;
  return result;
}

}  // namespace

void check_options(const Options& options) {
  if (options.bits < 1) throw std::invalid_argument("the number of bits must be positive");
  if (options.polyline_tolerance && *options.polyline_tolerance <= 0) {
    throw std::invalid_argument("the polyline tolerance must be positive");
  }
  if (options.near && *options.near <= 0) throw std::invalid_argument("the gap must be positive");
}

void check_surface(const surface::Surface& surface, const std::string& place) {
  if (surface.patches.empty()) throw InvalidProblem(place, "the surface has no patches");
  for (std::size_t k = 0; k < surface.patches.size(); ++k)
    surface::check_shape(surface.patches[k], surface::place_of(surface, place, k));
}

Result all_open(const surface::Surface& a, const std::vector<std::optional<ParameterBox>>& b,
                const std::string& reason) {
  Result result;
  result.reason = reason;
  const std::vector<std::optional<ParameterBox>> own = domains_of(&a);
  for (std::size_t i = 0; i < own.size(); ++i) {
    for (std::size_t k = 0; k < b.size(); ++k) result.open_regions.push_back({{i, k}, {own[i], b[k]}});
  }
  return result;
}

Result intersect(const Problem& problem, const Options& options) {
  return analyse(problem, options, nullptr);
}

Result analyse(const Task& task, const Options& options, Budget& budget, const Use& use) {
  return settle(task, options, use, true, budget);
}

Result analyse(const GivenPair& given, const Options& options, Budget& budget, const Use& use) {
  Result result;
  assemble(Scene(given, options, budget), options, true, use, result);
  if (result.reason.empty()) result.status = Status::certified;
  return result;
}

Result analyse(const Problem& problem, const Options& options, const Use& use) {
  check_options(options);
  check_surface(problem.a, "a");
  check_surface(problem.b, "b");
  if (std::ranges::any_of(problem.a.patches, is_implicit) &&
      std::ranges::any_of(problem.b.patches, is_implicit))
    throw InvalidProblem("b", "only one of the two surfaces may be implicit");
  Budget budget(options.limits);
  Result result = settle({problem.a, &problem.b}, options, use, !use, budget);
  if (options.near) {
    // The list helps most where the intersection was too hard.
    budget.allow_grace();
    result.near_tangencies = near::find_tangencies(problem.a, problem.b, *options.near, options.bits, budget);
  }
  result.stats = budget.stats();
  return result;
}

}  // namespace verisect::intersect
