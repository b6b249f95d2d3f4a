// A system and one more condition, as n equations in n unknowns.
#pragma once

#include "kernel/number/linear.hpp"
#include "kernel/polynomial/jets.hpp"

namespace verisect::solve {

/// What picks a point out of a system's solutions.
struct Condition {
  enum class Kind {
    root,     ///< nothing: the system is square
    level,    ///< unknown `axis` has a given value
    turning,  ///< unknown `axis` is stationary along the curve, which is a graph over unknown `along`
  };
  Kind kind = Kind::root;
  int axis = no_axis;
  int along = no_axis;
  /// For a level: the face of the unit cube, 0 or 1. Without one, the level is that of the guess.
  int face = -1;

  [[nodiscard]] static Condition level(int axis, int face = -1) { return {Kind::level, axis, no_axis, face}; }
  [[nodiscard]] static Condition turning(int axis, int along) { return {Kind::turning, axis, along}; }
  [[nodiscard]] bool is_turning() const { return kind == Kind::turning; }
  [[nodiscard]] bool fixes(int unknown) const { return kind == Kind::level && unknown == axis; }
};

/// The state holds the point x and then a tangent v. A turning point solves F(x) = 0 and F'(x) v = 0, with
/// v[along] = 1 and v[axis] = 0; the other conditions leave v alone.
class SquareSystem {
 public:
  SquareSystem(const System& system, const Condition& condition)
      : system_(system), n_(system.unknowns()), m_(system.equations()), turning_(condition.is_turning()) {
    for (int j = 0; j < n_; ++j) {
      if (!condition.fixes(j)) free_.push_back(j);
    }
    for (int j = 0; turning_ && j < n_; ++j) {
      if (j != condition.axis && j != condition.along) free_.push_back(n_ + j);
    }
  }

  [[nodiscard]] int size() const { return free_.size(); }
  /// The entry of the state that is unknown `index`.
  [[nodiscard]] int entry(int index) const { return free_[index]; }
  /// The order of the jets that `residual` needs; `jacobian` needs one more.
  [[nodiscard]] int order() const { return turning_ ? 1 : 0; }

  template <class T>
  [[nodiscard]] Vector<T> residual(const Jets<T>& jets, const T* tangent) const {
    Vector<T> result = jets.value;
    for (int i = 0; turning_ && i < m_; ++i) {
      T sum = jets.first(i, 0) * tangent[0];
      for (int j = 1; j < n_; ++j) sum = sum + jets.first(i, j) * tangent[j];
      result.push_back(sum);
    }
    return result;
  }

  template <class T, std::size_t inline_size>
  void jacobian(const Jets<T>& jets, const T* tangent, const T& zero, Matrix<T, inline_size>& result) const {
    result.reshape(size(), size());
    for (int k = 0; k < size(); ++k) {
      const int entry = free_[k];
      for (int i = 0; i < m_; ++i) result(i, k) = entry < n_ ? jets.first(i, entry) : zero;
      for (int i = 0; turning_ && i < m_; ++i)
        result(m_ + i, k) = entry < n_ ? zero : jets.first(i, entry - n_);
    }
    for (int i = 0; turning_ && i < m_; ++i) {
      for (int pair = 0; pair < system_.pairs().size(); ++pair) {
        const auto [a, b] = system_.pairs()[pair];
        result(m_ + i, a) = result(m_ + i, a) + jets.second(i, pair) * tangent[b];
        if (a != b) result(m_ + i, b) = result(m_ + i, b) + jets.second(i, pair) * tangent[a];
      }
    }
  }

 private:
  const System& system_;
  int n_;
  int m_;
  bool turning_;
  Vector<int, 8> free_;
};

}  // namespace verisect::solve
