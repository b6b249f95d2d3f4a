#include "certified/solve/cover.hpp"

#include <algorithm>
#include <deque>
#include <set>
#include <utility>

#include "certified/solve/inspector.hpp"

namespace verisect::solve {
namespace {

/// More boxes than this in one round mean solutions that are not isolated, or far too close to being so.
constexpr std::size_t most_pending = std::size_t{1} << 19U;
/// Open boxes are merged down to this many.
constexpr std::size_t most_reported = 32;

struct Node {
  Place place;
  Step* step = nullptr;
  /// It waits for a finer frame or a new chart, which only the leading thread may make.
  bool needs_lead = false;
};

/// How far one descent may go before it leaves the rest for the next round. Rounds keep a singular point from
/// starving everything else, and give the threads their work.
struct Allowance {
  int depth;
  int boxes;
};
constexpr Allowance first_descent{48, 1 << 14};
constexpr Allowance later_descent{10, 1 << 10};
constexpr Allowance single_box{0, 1};

/// What boxes and frames cost a share. For the leading thread.
class Ration {
 public:
  Ration(const System& system, Share& share) : share_(share) {
    const double n = system.unknowns(), m = system.equations();
    box_ = 1000 + 4 * m * m * n;
    for (const Term& term : system.terms()) {
      const auto doubles = static_cast<double>(term.shape().doubles());
      box_ += (2 + m / 2) * doubles;
      frame_ += 100 * doubles * term.shape().total_degree;
    }
  }

  [[nodiscard]] bool is_spent() const { return share_.is_spent(); }
  /// For one of `shares` descents.
  [[nodiscard]] Allowance capped(Allowance allowance, std::size_t shares) const {
    const double boxes = share_.left() / box_ / static_cast<double>(shares);
    return {allowance.depth, static_cast<int>(std::clamp<double>(boxes, 1, allowance.boxes))};
  }
  void pay_for_boxes(int count) { share_.pay(count * box_); }
  void pay_for(const Frame& frame) {
    if (!frame.is_root() && paid_.insert(&frame).second) share_.pay(frame_);
  }

 private:
  Share& share_;
  double box_;
  double frame_ = 0;
  std::set<const Frame*> paid_;
};

/// Looking for a new chart costs about as much as this many boxes.
constexpr int boxes_per_lead = 20;

/// The storage of one descent.
struct Workspace {
  Inspector inspector;
  std::deque<Model> models;
};

class Descent {
 public:
  /// With `discover` and `ration`, this descent leads: it alone runs, and may add frames and charts.
  Descent(Atlas& atlas, const Discover* discover, Ration* ration, Allowance allowance,
          std::vector<Node>& left_over)
      : atlas_(atlas), discover_(discover), ration_(ration), allowance_(allowance), left_over_(left_over) {}

  /// Whatever happens, each part of `node` ends up decided or left over.
  void run(Node node, const AtlasView* charts) {
    // A descent starts no parallel work, so no other can use this thread's workspace meanwhile.
    thread_local Workspace workspace;
    workspace_ = &workspace;
    if (workspace.models.size() <= static_cast<std::size_t>(allowance_.depth)) {
      workspace.models.resize(allowance_.depth + 1);
    }
    try {
      if (charts == nullptr) {
        node.place = settled(node.place);
        charts = &atlas_.view(*node.place.frame);
      }
      workspace.models[0].restrict(node.place);
    } catch (const Undecided& error) {
      return give_up(node.place, node.step, error);
    }
    visit(node.place, node.step, *charts, 0, 0);
  }

  /// Empty unless something failed.
  [[nodiscard]] const std::string& failure() const { return failure_; }
  [[nodiscard]] int visited() const { return visited_; }

 private:
  using Verdict = Inspector::Verdict;

  void give_up(const Place& place, Step* step, const Undecided& error) {
    if (failure_.empty()) failure_ = error.what();
    left_over_.push_back({place, step});
  }

  /// May move `place` to another frame, and `model` and `charts` with it.
  Verdict decide(Place& place, Step* step, const AtlasView*& charts, Model& model) {
    Inspector& inspector = workspace_->inspector;
    if (visited_ % 16 == 1) place.frame->system().budget().poll();
    if (charts->is_fenced(place.box)) return Verdict::done;
    Verdict verdict = Verdict::noisy;
    const Frame* const first = place.frame;
    with_enough_precision(place, [&](const Place& here) {
      if (ration_ != nullptr) ration_->pay_for(*here.frame);
      if (here.frame != first || &model.frame() != first) {
        charts = &atlas_.view(*here.frame);
        model.restrict(here);
      }
      verdict = inspector.inspect(here, model, *charts, step);
      const bool is_tiny =
          std::ranges::any_of(here.box, [](const Interval& side) { return side.width() < 0x1p-26; });
      if (is_tiny && verdict != Verdict::done) verdict = Verdict::noisy;
      return verdict != Verdict::noisy || discover_ == nullptr;
    });
    if (discover_ == nullptr) return verdict;
    while (verdict == Verdict::promising && (*discover_)(place, inspector.guess(), inspector.guess_axis())) {
      verdict = inspector.inspect(place, model, atlas_.view(*place.frame), step);
    }
    return verdict == Verdict::done ? verdict : Verdict::halve;
  }

  /// The system over `place` is in model `slot`; the slots above it are free.
  void visit(Place place, Step* step, const AtlasView& view, int slot, int depth) {
    if (!failure_.empty() || (ration_ != nullptr && ration_->is_spent()) || depth > allowance_.depth ||
        ++visited_ > allowance_.boxes) {
      left_over_.push_back({std::move(place), step});
      return;
    }
    Model& model = workspace_->models[slot];
    const AtlasView* charts = &view;
    Verdict verdict{};
    try {
      verdict = decide(place, step, charts, model);
    } catch (const Undecided& error) {
      return give_up(place, step, error);
    }
    if (verdict == Verdict::done) return;
    if (verdict != Verdict::halve) return left_over_.push_back({std::move(place), step, true});

    int axis = charts->axis_beyond_fence(place.box);
    if (axis == no_axis) axis = workspace_->inspector.axis_to_halve(place);
    if (step != nullptr) {
      step->rule = Step::Rule::halved;
      step->axis = axis;
      step->lower = std::make_unique<Step>();
      step->upper = std::make_unique<Step>();
    }
    if (depth < allowance_.depth) model.halve(axis, workspace_->models[slot + 1]);
    Place lower = place;
    lower.box[axis].hi = place.box[axis].lo = place.box[axis].mid();
    visit(std::move(lower), step != nullptr ? step->lower.get() : nullptr, *charts, slot + 1, depth + 1);
    visit(std::move(place), step != nullptr ? step->upper.get() : nullptr, *charts, slot, depth + 1);
  }

  Atlas& atlas_;
  const Discover* discover_;
  Ration* ration_;
  Allowance allowance_;
  std::vector<Node>& left_over_;
  Workspace* workspace_ = nullptr;
  int visited_ = 0;
  std::string failure_;
};

/// Each round first lets the waiting nodes add frames and charts, in order. Then all nodes descend at once,
/// against an atlas that stands still, so the result does not depend on the threads.
std::string run_round(const System& system, Atlas& atlas, const Discover& discover,
                      std::vector<Node>& pending, Ration& ration) {
  std::vector<Node> ready;
  std::string failure;
  for (Node& node : pending) {
    if (failure.empty() && ration.is_spent()) failure = "the subdivision has used up its share of the work";
    if (!node.needs_lead || !failure.empty()) {
      ready.push_back(std::move(node));
      continue;
    }
    Descent descent(atlas, &discover, &ration, single_box, ready);
    descent.run(std::move(node), nullptr);
    failure = descent.failure();
    ration.pay_for_boxes(boxes_per_lead);
  }
  pending = std::move(ready);
  if (!failure.empty()) return failure;

  constexpr std::size_t batch = 8;
  std::vector<const AtlasView*> views;
  views.reserve(pending.size());
  for (const Node& node : pending) views.push_back(&atlas.view(*node.place.frame));
  std::vector<std::vector<Node>> left_over((pending.size() + batch - 1) / batch);
  std::vector<std::string> failures(left_over.size());
  // A large round takes smaller steps, so that it cannot outgrow the limit by much.
  const Allowance allowance =
      ration.capped(pending.size() < most_pending / 64 ? later_descent : Allowance{2, later_descent.boxes},
                    pending.size() + 1);
  std::vector<int> visits(left_over.size());
  system.budget().for_each(left_over.size(), [&](std::size_t task) {
    for (std::size_t k = task * batch; k < std::min(pending.size(), (task + 1) * batch); ++k) {
      if (!failures[task].empty()) {
        left_over[task].push_back(pending[k]);
        continue;
      }
      Descent descent(atlas, nullptr, nullptr, allowance, left_over[task]);
      descent.run(pending[k], views[k]);
      failures[task] = descent.failure();
      visits[task] += descent.visited();
    }
  });
  pending.clear();
  for (std::size_t task = 0; task < left_over.size(); ++task) {
    std::ranges::move(left_over[task], std::back_inserter(pending));
    if (failure.empty()) failure = failures[task];
    ration.pay_for_boxes(visits[task]);
  }
  if (failure.empty() && pending.size() > most_pending) return "the solutions may not be isolated or regular";
  return failure;
}

/// Nodes come in the order of the subdivision, so runs of them are close together.
std::vector<RationalBox> merged(const std::vector<Node>& nodes) {
  std::vector<RationalBox> boxes;
  const std::size_t run = nodes.size() / most_reported + 1;
  for (std::size_t start = 0; start < nodes.size();) {
    // Boxes of one frame are joined in doubles first.
    const bool opens = start % run == 0;
    Place place = nodes[start++].place;
    for (; start < nodes.size() && start % run != 0 && nodes[start].place.frame == place.frame; ++start) {
      place.box = hull(place.box, nodes[start].place.box);
    }
    const RationalBox box = place.global();
    if (opens) boxes.push_back(box);
    for (std::size_t j = 0; j < box.size(); ++j) {
      boxes.back()[j] = {std::min(boxes.back()[j].lo, box[j].lo), std::max(boxes.back()[j].hi, box[j].hi)};
    }
  }
  return boxes;
}

}  // namespace

Cover cover(const System& system, Atlas& atlas, const Discover& discover, bool record, Share& share) {
  Cover result;
  if (record) result.witness = std::make_unique<Step>();
  std::vector<Node> pending;
  Ration ration(system, share);
  Descent descent(atlas, &discover, &ration, ration.capped(first_descent, 4), pending);
  descent.run({{&system.root(), Box(system.unknowns(), {0, 1})}, result.witness.get()}, nullptr);
  result.reason = descent.failure();
  ration.pay_for_boxes(descent.visited());
  while (result.reason.empty() && !pending.empty())
    result.reason = run_round(system, atlas, discover, pending, ration);
  result.open = merged(pending);
  return result;
}

std::vector<RationalBox> unexcluded(const System& system, double work) {
  Atlas none;
  Share share(work);
  return cover(system, none, [](const Place&, const State&, int) { return false; }, false, share).open;
}

}  // namespace verisect::solve
