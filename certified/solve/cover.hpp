// The one subdivision loop: it shows that a system has no solution in the unit cube outside the charts.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "certified/solve/atlas.hpp"

namespace verisect::solve {

/// Tries to add charts for the solution near `guess`, and says whether it did. `axis` is as for a corridor.
/// Called from one thread at a time, in an order that does not depend on the number of threads.
using Discover = std::function<bool(const Place& near, const State& guess, int axis)>;

struct Cover {
  /// Every solution in the unit cube lies in the claimed part of a chart, in a fence, or in one of these.
  std::vector<RationalBox> open;
  /// Why any are open.
  std::string reason;
  /// If asked for.
  std::unique_ptr<Step> witness;
};

/// The work that a search may still do, in estimated operations. For one thread at a time.
class Share {
 public:
  /// `renew` gives more once the work is used up, or 0. It must not throw, and must start no search.
  explicit Share(double work, std::function<double()> renew = {}) : left_(work), renew_(std::move(renew)) {}

  [[nodiscard]] double left() const { return left_; }
  void pay(double work) { left_ -= work; }
  [[nodiscard]] bool is_spent() {
    while (left_ <= 0 && renew_) {
      const double more = renew_();
      if (more == 0) renew_ = nullptr;
      left_ += more;
    }
    return left_ <= 0;
  }

 private:
  double left_;
  std::function<double()> renew_;
};

/// Reports limits in its result, and throws no Undecided.
[[nodiscard]] Cover cover(const System& system, Atlas& atlas, const Discover& discover, bool record,
                          Share& share);

/// The boxes that a cover without charts leaves after this much work. They hold every solution.
[[nodiscard]] std::vector<RationalBox> unexcluded(const System& system, double work);

}  // namespace verisect::solve
