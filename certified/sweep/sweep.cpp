#include "certified/sweep/sweep.hpp"

#include <algorithm>

#include "certified/sweep/certify.hpp"
#include "certified/sweep/critical.hpp"
#include "certified/sweep/motion.hpp"
#include "certified/sweep/sections.hpp"
#include "certified/sweep/spline.hpp"

namespace verisect::sweep {
namespace {

void require_width(const RationalInterval& range, const std::string& place) {
  if (range.lo >= range.hi) throw InvalidProblem(place, "the lower end must be less than the upper");
}

/// The sweep as the second surface of an intersection.
class Lowered {
 public:
  Lowered(const Problem& problem, const Budget& budget) : problem_(problem), budget_(budget) {
    intersect::check_surface(problem.surface, "surface");
    require_width(problem.sweep.time, "sweep.time");
    std::visit([this](const auto& shape) { lower(shape); }, problem.sweep.shape);
  }

  [[nodiscard]] intersect::Task task() const {
    intersect::Task task{problem_.surface, &sections_, true, {"surface", "sweep"}};
    if (spline() != nullptr) task.b = &patch_;
    return task;
  }
  [[nodiscard]] const surface::Spline* spline() const {
    return patch_.patches.empty() ? nullptr : &std::get<surface::Spline>(patch_.patches[0]);
  }
  [[nodiscard]] const Cut* cut() const { return cut_ ? &*cut_ : nullptr; }

  [[nodiscard]] std::optional<surface::Spline> take_spline() {
    if (spline() == nullptr) return std::nullopt;
    return std::get<surface::Spline>(std::move(patch_.patches[0]));
  }

  [[nodiscard]] Proof proof() const {
    if (cut_) return {"there is no rule for unbounded rulings", {}, {}};
    if (spline() != nullptr) return {"", spline()->degrees, {}};
    return {"", {}, sections_.spans[0].space};
  }

 private:
  template <class Shape>
  void lower(const Shape& shape) {
    const RationalInterval& time = problem_.sweep.time;
    if constexpr (std::is_same_v<Shape, Ringed> || std::is_same_v<Shape, ImplicitSweep>) {
      sections_ = sections_of(shape, time, problem_.surface, budget_);
    } else if constexpr (std::is_same_v<Shape, ParametricSweep>) {
      require_width(shape.range, "sweep.range");
      Functions curve(shape.range, "s", budget_);
      curve.add(shape.curve, "sweep.curve");
      patch_.patches.emplace_back(
          spline_of(curve.stretches(), motion_of(shape.motion, time, budget_), budget_));
    } else {
      if (shape.range) require_width(*shape.range, "sweep.range");
      const std::vector<Stretch> motion = motion_of(shape, time, budget_);
      if (!shape.range) cut_ = cut_rulings(problem_.surface, motion, budget_);
      patch_.patches.emplace_back(spline_of({line_over(cut_ ? cut_->range : *shape.range)}, motion, budget_));
    }
  }

  const Problem& problem_;
  const Budget& budget_;
  surface::Surface patch_;
  surface::Sections sections_;
  std::optional<Cut> cut_;
};

/// The gradients of equations with repeated factors tell nothing about the sections. Nothing if none has any.
std::optional<Problem> square_free(const Problem& given) {
  if (given.sweep.has_parameter()) return std::nullopt;
  std::optional<Problem> problem;
  const auto own = [&]() -> Problem& { return problem ? *problem : problem.emplace(given); };
  for (std::size_t k = 0; k < given.surface.patches.size(); ++k) {
    const auto* implicit = std::get_if<surface::Implicit>(&given.surface.patches[k]);
    if (auto reduced = implicit != nullptr ? without_repeats(implicit->equation) : std::nullopt)
      std::get<surface::Implicit>(own().surface.patches[k]).equation = std::move(*reduced);
  }
  const auto* shape = std::get_if<ImplicitSweep>(&given.sweep.shape);
  for (std::size_t k = 0; shape != nullptr && k < 2; ++k) {
    if (auto reduced = without_repeats(shape->equations[k]))
      std::get<ImplicitSweep>(own().sweep.shape).equations[k] = std::move(*reduced);
  }
  return problem;
}

void run(const Problem& given, const intersect::Options& options, Budget& budget, Result& result) {
  const std::optional<Problem> reduced = square_free(given);
  const Problem& problem = reduced ? *reduced : given;
  Lowered lowered(problem, budget);
  Findings findings;
  result.graph =
      intersect::analyse(lowered.task(), options, budget, [&](const intersect::Analysis& analysis) {
        const auto* shape = std::get_if<ImplicitSweep>(&problem.sweep.shape);
        // A traced curve is regular, so the gradients are independent on it.
        const auto is_singular = [](const intersect::Pair& pair) {
          return pair.exact || !pair.centers.empty();
        };
        if (shape != nullptr && std::ranges::any_of(analysis.scene.pairs(), is_singular))
          require_transversal(*shape, budget);
        findings = find_critical(analysis, problem.sweep.time, lowered.cut(), options.bits);
      });
  if (options.certify)
    result.proof = std::make_shared<const Proof>(
        reduced ? Proof{"there is no rule for repeated factors", {}, {}} : lowered.proof());
  result.spline = lowered.take_spline();
  if (result.graph.status != Status::certified) {
    // What lies beyond the cut is known only from the whole graph.
    if (lowered.cut() != nullptr)
      result.graph = intersect::all_open(problem.surface, {std::nullopt}, result.graph.reason);
    return;
  }
  for (const std::size_t vertex : findings.at_infinity)
    result.graph.vertices[vertex].kind = intersect::VertexKind::infinity;
  for (const std::size_t vertex : findings.on_cut)
    result.graph.vertices[vertex].kind = intersect::VertexKind::seam;
  result.critical = std::move(findings.critical);
  result.spans = std::move(findings.spans);
  result.tangent_sections = std::ranges::count_if(result.critical, [](const Critical& point) {
    return point.kind == Critical::Kind::tangent && point.is_isolated;
  });
}

}  // namespace

Result sweep(const Problem& problem, const Options& options) {
  const intersect::Options own{.bits = options.bits,
                               .polyline_tolerance = options.polyline_tolerance,
                               .certify = options.certify,
                               .limits = options.limits};
  intersect::check_options(own);
  Budget budget(options.limits);
  Result result;
  try {
    run(problem, own, budget, result);
  } catch (const Undecided& error) {
    result.graph = intersect::all_open(problem.surface, {std::nullopt}, error.what());
  }
  result.has_parameter = problem.sweep.has_parameter();
  result.graph.stats = budget.stats();
  return result;
}

}  // namespace verisect::sweep
