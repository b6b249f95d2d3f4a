#include "certified/solve/krawczyk.hpp"

#include <algorithm>

namespace verisect::solve {
namespace {

/// Calls `body(size)`, with a constant for the size of a level's system on a pair of patches.
template <class Body>
decltype(auto) with_size(const SquareSystem& square, Body body) {
  return square.size() == 3 ? body(std::integral_constant<int, 3>()) : body(square.size());
}

}  // namespace

Vector<double> column_lengths(const Matrix<double>& matrix) {
  Vector<double> lengths(matrix.columns(), 0);
  for (int j = 0; j < matrix.columns(); ++j) {
    for (int i = 0; i < matrix.rows(); ++i) lengths[j] += matrix(i, j) * matrix(i, j);
    lengths[j] = std::sqrt(lengths[j]);
  }
  return lengths;
}

bool Krawczyk::stay_at(const State& state) {
  const int n = frame_.system().unknowns();
  state_ = state;
  jets_.evaluate(frame_, state_.data(), square_.order() + 1);
  jets_.approximate(approximate_);
  Matrix<double> jacobian;
  square_.jacobian(approximate_, state_.data() + n, 0.0, jacobian);
  return approximate_inverse(jacobian, inverse_);
}

State Krawczyk::next_state() const {
  return with_size(square_, [&](auto size) {
    const Vector<double> residual =
        square_.residual(approximate_, state_.data() + frame_.system().unknowns());
    State next = state_;
    for (int k = 0; k < size; ++k) {
      for (int i = 0; i < size; ++i) next[square_.entry(k)] -= inverse_(k, i) * residual[i];
    }
    return next;
  });
}

bool Krawczyk::is_noisy(const Box& scale) {
  // A Jacobian that is singular in doubles is a matter of rounding as much as of geometry.
  if (!stay_at(State(state_))) return true;
  const Vector<Interval> steps = preconditioned(residual(false));
  for (int k = 0; k < square_.size() && square_.entry(k) < scale.size(); ++k) {
    if (steps[k].width() > 0x1p-14 * (scale[square_.entry(k)].width() + steps[k].magnitude())) return true;
  }
  return false;
}

bool Krawczyk::converge(const State& state, const Box& scale) {
  const int n = frame_.system().unknowns();
  State next = state;
  double previous = HUGE_VAL;
  for (int iteration = 0; iteration < 12; ++iteration) {
    if (!stay_at(next)) return false;
    next = next_state();
    double size = 0;
    for (int k = 0; k < square_.size(); ++k) {
      const int entry = square_.entry(k);
      const double step = next[entry] - state_[entry];
      const double unit = entry < n ? scale[entry].width() : 1 + std::fabs(next[entry]);
      size = std::isnan(step) ? HUGE_VAL : std::max(size, std::fabs(step) / unit);
    }
    // Small steps that stop shrinking are rounding error, which the proof then measures.
    if (size < 0x1p-24 || (size < 0x1p-10 && size > 0.75 * previous)) return true;
    if (size > 4 || (iteration > 1 && size > 0.75 * previous)) return false;
    previous = size;
  }
  return false;
}

Vector<Interval> Krawczyk::residual(bool twofold) {
  const int n = frame_.system().unknowns();
  if (!twofold) {
    Box tangent(n);
    for (int j = 0; j < n; ++j) tangent[j] = Interval::point(state_[n + j]);
    jets_.enclose(0, square_.order(), enclosed_);
    return square_.residual(enclosed_, tangent.data());
  }
  Vector<Twofold> tangent(n);
  for (int j = 0; j < n; ++j) tangent[j] = Twofold::point(state_[n + j]);
  const Jets<Twofold> jets = twofold_jets(frame_.system(), state_.data(), square_.order());
  Vector<Interval> result;
  for (const Twofold& value : square_.residual(jets, tangent.data())) result.push_back(value.interval());
  return result;
}

Vector<Interval> Krawczyk::preconditioned(const Vector<Interval>& values) const {
  return with_size(square_, [&](auto size) {
    Vector<double> centers(size), radii(size);
    for (int i = 0; i < size; ++i) {
      centers[i] = values[i].mid();
      radii[i] = values[i].width() / 2 + (size + 3) * unit_roundoff * values[i].magnitude();
    }
    Vector<Interval> result(size);
    for (int k = 0; k < size; ++k) {
      double center = 0, radius = 0;
      for (int i = 0; i < size; ++i) {
        center += inverse_(k, i) * centers[i];
        radius += std::fabs(inverse_(k, i)) * radii[i];
      }
      result[k] = Interval::around(center, safe_bound(radius));
    }
    return result;
  });
}

void Krawczyk::bound_contraction() {
  with_size(square_, [&](auto size) {
    const int n = frame_.system().unknowns();
    Box tangent(n);
    for (int j = 0; j < n; ++j) tangent[j] = Interval::around(state_[n + j], radius_);
    jets_.enclose(radius_, square_.order() + 1, enclosed_);
    Matrix<Interval, 36> jacobian;
    square_.jacobian(enclosed_, tangent.data(), Interval::point(0), jacobian);
    Matrix<double> centers(size, size);
    Vector<double> spreads(size, 0);
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j < size; ++j) {
        centers(i, j) = jacobian(i, j).mid();
        spreads[i] += jacobian(i, j).width() / 2 + (size + 3) * unit_roundoff * jacobian(i, j).magnitude();
      }
    }
    contraction_.resize(size);
    for (int k = 0; k < size; ++k) {
      double sum = 0;
      for (int j = 0; j < size; ++j) {
        double entry = 0;
        for (int i = 0; i < size; ++i) entry += inverse_(k, i) * centers(i, j);
        sum += std::fabs(j == k ? entry - 1 : entry) + std::fabs(inverse_(k, j)) * spreads[j];
      }
      contraction_[k] = safe_bound(sum);
    }
  });
}

std::optional<Box> Krawczyk::prove(bool twofold) {
  const int n = frame_.system().unknowns();
  const Vector<Interval> steps = preconditioned(residual(twofold));
  // A proof in doubles gives a point its region, which must outlast being rounded inward.
  radius_ = twofold ? 0x1p-60 : 0x1p-48;
  for (const Interval& step : steps) radius_ = std::max(radius_, 3 * step.magnitude());
  const auto is_moderate = [](double x) { return std::fabs(x) < 3; };
  if (!(radius_ < 1) || !std::all_of(state_.begin(), state_.begin() + n, is_moderate)) return std::nullopt;
  bound_contraction();
  // Krawczyk's theorem: the image of the ball lies in its interior. Half the ball leaves room for refining.
  Box offsets(n, Interval{0, 0});
  for (int k = 0; k < square_.size(); ++k) {
    const Interval image = (-steps[k]).widened(safe_bound(contraction_[k] * radius_));
    if (!(image.magnitude() < 0.5 * radius_)) return std::nullopt;
    if (square_.entry(k) < n) offsets[square_.entry(k)] = image;
  }
  return offsets;
}

Box Krawczyk::tangent() const {
  return with_size(square_, [&](auto size) {
    // With r = C (J v + J_axis) for a guess v, the error e obeys e = -r + (I - C J) e, and |I - C J| < 1/2.
    Box result(frame_.system().unknowns(), Interval::point(1));
    Vector<double> guess(size, 0);
    for (int k = 0; k < size; ++k) {
      for (int i = 0; i < size; ++i) guess[k] -= inverse_(k, i) * approximate_.first(i, condition_.axis);
    }
    Vector<Interval> defect(size);
    for (int i = 0; i < size; ++i) {
      defect[i] = enclosed_.first(i, condition_.axis);
      for (int k = 0; k < size; ++k) defect[i] = defect[i] + guess[k] * enclosed_.first(i, square_.entry(k));
    }
    defect = preconditioned(defect);
    double error = 0;
    for (const Interval& entry : defect) error = std::max(error, 2 * entry.magnitude());
    for (int k = 0; k < size; ++k) {
      result[square_.entry(k)] =
          (Interval::point(guess[k]) - defect[k]).widened(safe_bound(contraction_[k] * error));
    }
    return result;
  });
}

}  // namespace verisect::solve
