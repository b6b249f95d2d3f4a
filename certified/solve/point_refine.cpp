// Refining a point up the precision ladder (proofs/krawczyk.md, "Refinement").
#include <algorithm>
#include <stdexcept>

#include "certified/solve/point.hpp"
#include "kernel/number/ladder.hpp"

namespace verisect::solve {
namespace {

using BigVector = Vector<BigInterval>;

/// Newton's method and Krawczyk's test in MPFR, on the system's own equations in global coordinates.
class BigKrawczyk {
 public:
  BigKrawczyk(const System& system, const Condition& condition, BigVector state, long precision)
      : system_(system), square_(system, condition), state_(std::move(state)), precision_(precision) {}

  /// Computes the next Newton step. False if the Jacobian looks singular.
  bool aim() {
    const Jets<BigInterval> jets = jets_at(state_);
    Matrix<BigInterval> jacobian;
    square_.jacobian(jets, tangent_of(state_), BigInterval(), jacobian);
    if (!approximate_inverse(jacobian, inverse_)) return false;
    const BigVector residual = square_.residual(jets, tangent_of(state_));
    steps_ = BigVector(square_.size());
    size_ = noise_ = -2 * precision_;
    for (int k = 0; k < square_.size(); ++k) {
      for (int i = 0; i < square_.size(); ++i) steps_[k].add_product(inverse_(k, i), residual[i]);
      size_ = std::max(size_, steps_[k].exponent());
      noise_ = std::max(noise_, steps_[k].width_exponent());
    }
    return true;
  }

  /// The exponents of the step and of its uncertainty.
  [[nodiscard]] long size() const { return size_; }
  [[nodiscard]] long noise() const { return noise_; }

  /// With a result: it holds a root. By Krawczyk's theorem, on a ball four times the step.
  [[nodiscard]] std::optional<BigVector> prove() const {
    const BigInterval ball = BigInterval::within(size_ + 2);
    BigVector box = state_;
    for (int k = 0; k < square_.size(); ++k) box[square_.entry(k)] += ball;
    Matrix<BigInterval> jacobian;
    square_.jacobian(jets_at(box), tangent_of(box), BigInterval(), jacobian);
    box = state_;
    for (int k = 0; k < square_.size(); ++k) {
      BigInterval image = -steps_[k];
      for (int j = 0; j < square_.size(); ++j) {
        BigInterval entry(j == k ? -1 : 0, precision_);
        for (int i = 0; i < square_.size(); ++i) entry.add_product(inverse_(k, i), jacobian(i, j));
        image.add_product(entry, ball);
      }
      if (!ball.surrounds(image)) return std::nullopt;
      box[square_.entry(k)] += image;
    }
    return box;
  }

  void step() {
    for (int k = 0; k < square_.size(); ++k) {
      BigInterval& entry = state_[square_.entry(k)];
      entry = (entry - steps_[k]).midpoint();
    }
  }

 private:
  [[nodiscard]] Jets<BigInterval> jets_at(const BigVector& state) const {
    return big_jets(system_, state, square_.order() + 1, precision_);
  }
  [[nodiscard]] const BigInterval* tangent_of(const BigVector& state) const {
    return state.data() + system_.unknowns();
  }

  const System& system_;
  SquareSystem square_;
  BigVector state_;
  long precision_;
  Matrix<BigInterval> inverse_;
  BigVector steps_;
  long size_ = 0;
  long noise_ = 0;
};

}  // namespace

bool Point::refine_in_twofold() {
  const int n = box_.size();
  State state(2 * n, 0);
  for (int j = 0; j < n; ++j) state[j] = fine_[j].hi;
  for (int j = 0; condition_.is_turning() && j < n; ++j) state[n + j] = tangent_[j].lo;
  Krawczyk krawczyk(frame(), condition_);
  // The tangent of a turning point is still as Newton's method left it, with half the digits.
  if (!krawczyk.stay_at(state) || (condition_.is_turning() && !krawczyk.step())) return false;
  const std::optional<Box> offsets = krawczyk.prove(true);
  if (!offsets) return false;
  Vector<Twofold, 4> refined = fine_;
  for (int j = 0; j < n; ++j) {
    if (condition_.fixes(j)) continue;
    refined[j] = Twofold::around(krawczyk.state()[j], (*offsets)[j]);
    // A root inside the region is this point and no other.
    if (!region_.box[j].contains(refined[j].interval())) return false;
  }
  fine_ = refined;
  measure_fine();
  return true;
}

BigVector Point::starting_state(long precision) const {
  const int n = box_.size();
  BigVector state(2 * n);
  for (int j = 0; j < n; ++j) {
    const BigInterval start(side(j).midpoint(), precision);
    state[j] = condition_.fixes(j) ? start : start.midpoint();
    if (!condition_.is_turning()) continue;
    if (deep_ && !deep_->state.empty()) {
      state[n + j] = deep_->state[n + j].midpoint(precision);
    } else {
      state[n + j] = BigInterval(tangent_[j].lo, precision);
      state[n + j].scale(frame().exponent(condition_.along) - frame().exponent(j));
    }
  }
  return state;
}

bool Point::refine_in_mpfr(long bits, long precision) {
  system().charge(6 * system().mpfr_work() * (1 + static_cast<double>(precision) / 512));
  BigKrawczyk krawczyk(system(), condition_, starting_state(precision), precision);
  const RationalBox region = region_.global();
  for (int iteration = 0; iteration < 24 && krawczyk.aim() && krawczyk.noise() < -bits - 2; ++iteration) {
    const bool at_noise = krawczyk.size() < krawczyk.noise() + 4;
    // The test itself converges quadratically, so half the bits suffice to start it.
    if (krawczyk.size() < -bits / 2 - 8 || at_noise) {
      if (std::optional<BigVector> proved = krawczyk.prove()) {
        RationalBox box;
        bool fits = true;
        for (int j = 0; j < box_.size(); ++j) {
          box.push_back(condition_.fixes(j) ? region[j] : (*proved)[j].rational());
          fits = fits && region[j].contains(box[j]) &&
                 (condition_.fixes(j) || (*proved)[j].width_exponent() < -bits);
        }
        if (fits) {
          set_deep(std::move(box), std::move(*proved));
          return true;
        }
      }
    }
    if (at_noise) break;
    krawczyk.step();
  }
  return false;
}

void Point::refine(long bits) {
  if (bits <= bits_) return;
  if (!tried_twofold_ && !deep_) {
    tried_twofold_ = true;
    if (refine_in_twofold() && bits <= bits_) return;
  }
  // Each doubling costs one or two evaluations at its own precision, so the last one dominates.
  if (bits > 1024) refine(bits / 2 + 64);
  const auto attempt = [&](long precision) {
    try {
      return refine_in_mpfr(bits, precision);
    } catch (const std::domain_error&) {
      return false;  // A weight cannot be told from zero at this precision.
    }
  };
  const long least = bits + frame().depth() + 24;
  if (!climb(system().budget(), least, 8 * least + 0x10000, attempt))
    throw Undecided("a point cannot be refined");
}

bool Point::sharpen() {
  if (bits_ >= 4 * system().budget().max_depth()) return false;
  refine(bits_ < 56 ? 56 : std::max(200L, bits_ + std::max(bits_ - frame().depth(), 128L)));
  return true;
}

int Point::tangent_sign(int axis) {
  int sign = tangent_[axis].sign();
  const SquareSystem square(system(), condition_);
  while (sign == 0) {
    if (bits_ >= 200 && bits_ < 1000 && satisfies(Condition::turning(axis, condition_.axis))) return 0;
    if (!sharpen()) throw Undecided("the curve may run along a line of constant parameter");
    const long precision = rung_for(bits_ + 32);
    BigVector point, column(square.size());
    for (const RationalInterval& coordinate : box())
      point.push_back({coordinate.lo, coordinate.hi, precision});
    const Jets<BigInterval> jets = big_jets(system(), point, 1, precision);
    Matrix<BigInterval> jacobian, inverse, product(square.size(), square.size());
    square.jacobian(jets, point.data(), BigInterval(), jacobian);
    if (!approximate_inverse(jacobian, inverse)) continue;
    for (int k = 0; k < square.size(); ++k) {
      for (int i = 0; i < square.size(); ++i) {
        column[k].add_product(inverse(k, i), jets.first(i, condition_.axis));
        for (int j = 0; j < square.size(); ++j) product(k, j).add_product(inverse(k, i), jacobian(i, j));
      }
    }
    const Elimination<BigInterval> elimination(product, square.size());
    if (!elimination.is_regular()) continue;
    elimination.solve(column);
    sign = -column[axis > condition_.axis ? axis - 1 : axis].sign();
  }
  return sign;
}

}  // namespace verisect::solve
