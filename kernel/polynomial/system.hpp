// Equations over the unit cube as sums of small nets, and the frames in which doubles can resolve them.
#pragma once

#include <array>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

#include "kernel/limits/budget.hpp"
#include "kernel/polynomial/net.hpp"

namespace verisect {

class System;

/// One summand of every equation: channel i of the net, over its weight, belongs to equation i.
struct Term {
  const Net* net = nullptr;
  /// The unknown along each axis of the net.
  Vector<int> unknowns;
  bool negated = false;

  [[nodiscard]] const Shape& shape() const { return net->shape(); }
};

/// A box of the unknowns with local coordinates in [0, 1], and double coefficients over it. The equations are
/// an invertible mix of the system's, chosen so that none nearly cancels another (proofs/bernstein.md,
/// "Frames"). A frame depends on its box alone, so results do not depend on who asks for it first.
class Frame {
 public:
  /// global = origin + local * 2^-exponent.
  struct Position {
    std::vector<long> exponents;
    std::vector<Rational> origin;
    friend bool operator<(const Position& a, const Position& b) {
      return a.exponents != b.exponents ? a.exponents < b.exponents : a.origin < b.origin;
    }
  };

  /// The root frame: the unit cube, with the system's own equations.
  explicit Frame(const System& system);
  /// Rebuilds the coefficients from the exact ones in MPFR. Throws Undecided if the equations are dependent.
  Frame(const System& system, Position position);

  [[nodiscard]] const System& system() const { return *system_; }
  [[nodiscard]] bool is_root() const { return position_.origin.empty(); }
  [[nodiscard]] long exponent(int axis) const { return is_root() ? 0 : position_.exponents[axis]; }
  [[nodiscard]] long depth() const;

  [[nodiscard]] Rational global(int axis, double local) const;
  [[nodiscard]] RationalInterval global(int axis, const Interval& local) const;
  [[nodiscard]] RationalBox global(const Box& local) const;
  /// Rounded outward.
  [[nodiscard]] Interval local(int axis, const RationalInterval& global) const;
  [[nodiscard]] Box local(const RationalBox& global) const;
  /// Encloses the local coordinate of the face where unknown `axis` is `side`, 0 or 1.
  [[nodiscard]] Interval face(int axis, int side) const {
    return is_root() ? Interval::point(side) : faces_[axis][side];
  }

  /// All terms' nets, one after the other.
  [[nodiscard]] const std::vector<double>& coefficients() const { return coefficients_; }
  /// Bounds each coefficient's error in a lane, and 2^-53 times its size.
  [[nodiscard]] double unit(int term, int lane) const { return units_(term, lane); }
  /// Row i gives this frame's equation i in the system's equations. Empty in the root frame.
  [[nodiscard]] const std::vector<std::vector<Rational>>& mix() const { return mix_; }

 private:
  bool rebuild(long precision);

  const System* system_;
  Position position_;
  std::vector<std::array<Interval, 2>> faces_;
  std::vector<double> coefficients_;
  Matrix<double> units_;
  std::vector<std::vector<Rational>> mix_;
};

/// A box in a frame's local coordinates.
struct Place {
  const Frame* frame = nullptr;
  Box box;

  [[nodiscard]] RationalBox global() const { return frame->global(box); }
};

/// Carries intervals from one frame to another, rounding outward, without rational arithmetic.
class FrameMap {
 public:
  FrameMap(const Frame& from, const Frame& to);
  [[nodiscard]] Interval operator()(int axis, const Interval& x) const;

 private:
  Vector<long> shifts_;
  Box offsets_;
};

/// How closely a new frame fits the box that needs it.
enum class Fit {
  shared,  ///< a cell of a fixed lattice, a few times larger, which the neighbours will ask for too
  tight,   ///< less than twice the box
};

class System {
 public:
  /// The nets and the budget must outlive the system. Each net has a channel for each equation, all have
  /// equally many lanes, and no denominator vanishes in the unit cube.
  System(int unknowns, Vector<Term, 2> terms, const Budget& budget);

  [[nodiscard]] int unknowns() const { return unknowns_; }
  [[nodiscard]] int equations() const { return terms_[0].shape().channels; }
  [[nodiscard]] int lanes() const { return terms_[0].shape().lanes; }
  [[nodiscard]] const Vector<Term, 2>& terms() const { return terms_; }
  /// Where a term's net starts among a frame's coefficients; one past the last term gives their number.
  [[nodiscard]] std::ptrdiff_t offset(int term) const { return offsets_[term]; }
  /// The pairs of unknowns with a second derivative: those of each term, in turn.
  [[nodiscard]] const Vector<std::array<int, 2>>& pairs() const { return pairs_; }
  /// Whether it has the sizes of `PairSizes`.
  [[nodiscard]] bool is_pair() const { return is_pair_; }
  [[nodiscard]] const Budget& budget() const { return *budget_; }

  /// About the operations of one evaluation in MPFR at the lowest rung, with derivatives.
  [[nodiscard]] double mpfr_work() const;
  /// Tells the meter, if there is one, of work on single points. The meter may throw Undecided.
  void charge(double work) const {
    if (meter_) meter_(work);
  }
  /// Only while one thread has the system to itself.
  void set_meter(std::function<void(double)> meter) const { meter_ = std::move(meter); }

  [[nodiscard]] const Frame& root() const { return root_; }
  /// `box`, rounded outward, in a frame of about its size. Requires sides of positive width.
  /// Throws Undecided beyond the budget's depth.
  [[nodiscard]] Place zoom(const RationalBox& box, Fit fit) const;

 private:
  static Vector<std::ptrdiff_t> offsets_of(const Vector<Term, 2>& terms);

  int unknowns_;
  Vector<Term, 2> terms_;
  Vector<std::ptrdiff_t> offsets_;
  Vector<std::array<int, 2>> pairs_;
  bool is_pair_ = false;
  const Budget* budget_;
  Frame root_;
  mutable std::function<void(double)> meter_;
  mutable std::mutex mutex_;
  mutable std::map<Frame::Position, std::unique_ptr<const Frame>> frames_;
};

/// The sizes of the system of two surface patches, as constants: the compiler unrolls the loops over them.
struct PairSizes {
  static constexpr int equations = 3, unknowns = 4, lanes = 4, terms = 2;
  static constexpr int dimension(int /*term*/) { return 2; }
  static constexpr int unknown(int term, int axis) { return 2 * term + axis; }
};

/// The same for any system.
struct AnySizes {
  explicit AnySizes(const System& of)
      : equations(of.equations()),
        unknowns(of.unknowns()),
        lanes(of.lanes()),
        terms(of.terms().size()),
        system(of) {}
  [[nodiscard]] int dimension(int term) const { return system.terms()[term].unknowns.size(); }
  [[nodiscard]] int unknown(int term, int axis) const { return system.terms()[term].unknowns[axis]; }

  int equations, unknowns, lanes, terms;
  const System& system;
};

/// Calls `body` with the system's sizes.
template <class Body>
decltype(auto) with_sizes(const System& system, Body body) {
  return system.is_pair() ? body(PairSizes()) : body(AnySizes(system));
}

/// Calls `attempt(place)`, which returns false if rounding error stopped it, and again in finer frames until
/// it returns true. Returns that verdict, and leaves `place` in the last frame tried.
template <class Attempt>
bool with_enough_precision(Place& place, Attempt attempt) {
  if (attempt(place)) return true;
  const RationalBox box = place.global();
  for (const Fit fit : {Fit::shared, Fit::tight}) {
    const Frame* tried = place.frame;
    place = tried->system().zoom(box, fit);
    if (place.frame != tried && attempt(place)) return true;
  }
  return false;
}

}  // namespace verisect
