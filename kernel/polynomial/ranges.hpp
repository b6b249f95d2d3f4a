// Enclosures of a system's equations, and of their combinations and derivatives, over one box.
#pragma once

#include <vector>

#include "kernel/polynomial/jets.hpp"
#include "kernel/polynomial/model.hpp"

namespace verisect {

/// Coordinates here are the box's own, in which it is the unit cube, and equations are the frame's.
/// Reusing an object reuses its storage. The bounds are those of proofs/bernstein.md, lemmas 1 and 3.
class Ranges {
 public:
  /// The other members need a true result, and `model` unchanged since. False if a weight may vanish in the
  /// box.
  [[nodiscard]] bool load(const Model& model);

  /// Whether rounding error has come near the size of something bounded since `load`, so that a finer frame
  /// may succeed where this one fails.
  [[nodiscard]] bool is_noisy() const { return noisy_; }

  [[nodiscard]] const System& system() const { return *system_; }
  [[nodiscard]] const Interval& equation(int index) const { return equations_[index]; }

  /// An estimate of the Jacobian, from the corners.
  const Matrix<double>& secant();

  /// Encloses each row's combination of the equations. Only the first `vital` rows count for `is_noisy`.
  void bound(const Matrix<double>& rows, int vital, Vector<Interval, 8>& result);
  /// Each row's combination lies in `remainders` plus the linear form `slopes`. Requires a row for each
  /// equation, and a call of `secant`.
  void linearize(const Matrix<double>& rows, Matrix<double>& slopes, Vector<Interval, 8>& remainders);
  /// Encloses the first, or the first and second derivatives of the combinations. Leaves `result.value` void.
  /// Requires a row for each equation.
  void differentiate(const Matrix<double>& rows, int order, Jets<Interval>& result);
  /// The same for one term's own channels alone.
  void differentiate_term(int term, TermJets<Interval>& result);

  /// For each unknown: the size of the slopes along it and how much they vary, as shares of each equation's
  /// slopes, summed over the equations.
  struct Unevenness {
    Vector<double> length;
    Vector<double> variation;
  };
  /// Only an estimate. After a false `load`, the lengths are the slopes of the weight that may vanish.
  [[nodiscard]] Unevenness unevenness();

 private:
  struct TermData {
    /// The control points, divided by their weights if there are any.
    const double* points;
    Interval weight;
    /// [axis][channel]
    Matrix<double> secant;
  };

  bool project(int term, Vector<double, 8>& errors);
  /// Encloses y (1 - y) times the weight's slope over its degree, over the weight.
  Interval drift(int term, int axis);
  template <class Sizes>
  bool load_terms(Sizes sizes);
  template <bool linear, class Sizes>
  void bound_batch(Sizes sizes, const double* rows, int count, int vital, double* slopes, Interval* result);
  template <class Sizes>
  void numerator_jets(Sizes sizes, int term, const Matrix<double>& rows, int order, TermJets<Interval>& jets);

  const VectorKernels& loops_ = kernels();
  const Model* model_ = nullptr;
  const System* system_ = nullptr;
  bool noisy_ = false;
  int unweighted_term_ = -1;
  Vector<TermData, 2> terms_;
  Vector<Interval> equations_;
  /// For each equation: what a unit multiple of it adds to the error of a combination.
  Vector<double> errors_;
  double rounding_ = 0;
  Matrix<double> secant_;
  std::vector<double> projected_;
  std::vector<double> scratch_;
};

}  // namespace verisect
