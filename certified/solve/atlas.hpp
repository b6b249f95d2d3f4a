// The boxes in which all solutions are known (proofs/charts.md).
#pragma once

#include <algorithm>
#include <map>
#include <memory>
#include <vector>

#include "certified/solve/lens.hpp"
#include "certified/solve/point.hpp"
#include "certified/solve/witness.hpp"

namespace verisect::solve {

/// A box with exactly one solution, or with exactly one for each value along `axis`.
struct Chart {
  /// Requires a lens on `proved` with its corridor inside, and a true `differentiate`.
  Chart(const Place& proved, Lens& lens);

  /// Whether `inner`, in any frame, lies in the box.
  [[nodiscard]] bool holds(const Place& inner) const;

  Place place;
  int axis = no_axis;
  /// The part along the axis whose solutions the caller accounts for.
  Interval claimed{};
  /// Holds all the solutions, and keeps away from the other faces.
  Box core;
  Multipliers rows;
};

/// A box whose solutions the caller accounts for, around a point that no curve can be followed through.
struct Fence {
  RationalBox outer;
  /// A curve is followed until it is in this part, which has all of the solutions well inside `outer`.
  RationalBox inner;
  /// No chart may meet this small box around the point.
  RationalBox center;
};

/// All charts, as one frame sees them.
class AtlasView {
 public:
  /// Appends the charts whose cores may meet `box`.
  void find(const Box& box, Vector<int, 32>& entries) const;
  [[nodiscard]] bool is_fenced(const Box& box) const {
    return std::ranges::any_of(fences_, [&](const Box& fence) { return contains(fence, box); });
  }
  /// An axis along which alone the box is too long for a fence that it meets, or `no_axis`.
  [[nodiscard]] int axis_beyond_fence(const Box& box) const;
  [[nodiscard]] int chart(int entry) const { return charts_[entry]; }
  /// The claimed part of a chart, rounded inward; an inverted side holds nothing.
  [[nodiscard]] const Interval* inner(int entry) const {
    return &inner_[static_cast<std::size_t>(entry) * n_];
  }

 private:
  friend class Atlas;
  void add(int chart, const Box& inner, const Box& core);
  void find(const Box& box, std::size_t level, int group, Vector<int, 32>& entries) const;

  int n_ = 0;
  std::size_t seen_ = 0;
  /// Rounded inward.
  std::vector<Box> fences_;
  std::vector<int> charts_;
  std::vector<Interval> inner_;
  /// Level 0 has the cores; each further level has the hulls of runs of the one below. Charts come in order
  /// along curves, so runs are compact.
  std::vector<std::vector<Interval>> hulls_;
};

class Atlas {
 public:
  enum class Verdict { known, fresh, unsure };

  /// Requires that no view has been made.
  void set_fences(std::vector<Fence> fences) { fences_ = std::move(fences); }
  [[nodiscard]] const std::vector<Fence>& fences() const { return fences_; }
  void add(std::unique_ptr<const Chart> chart) { charts_.push_back(std::move(chart)); }
  [[nodiscard]] const std::vector<std::unique_ptr<const Chart>>& charts() const { return charts_; }

  /// Brings the view up to date, so it is for one thread at a time. The result stays in place.
  const AtlasView& view(const Frame& frame);
  /// Whether a solution lies in the claimed part of some chart.
  [[nodiscard]] Verdict locate(Point& point);

 private:
  std::vector<std::unique_ptr<const Chart>> charts_;
  std::vector<Fence> fences_;
  std::map<const Frame*, AtlasView> views_;
};

}  // namespace verisect::solve
