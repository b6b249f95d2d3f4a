// The witnesses of one system, as plain numbers that outlive it (proofs/certificate.md).
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "certified/solve/roots.hpp"

namespace verisect::solve {

/// Combinations of the problem's own equations: entries * 2^exponent, row by row.
struct RowBasis {
  long exponent = 0;
  std::vector<Integer> entries;
};

/// Combinations of the rows of a basis: entries * 2^exponent, row by row. Each entry is an integer.
struct RowsProof {
  int basis = 0;
  int exponent = 0;
  Vector<double, 9> entries;
};

struct ViewProof {
  int axis = no_axis;
  RationalBox box;
  RowsProof rows;
};

/// A step of the subdivision. They come in preorder, lower halves first.
struct StepProof {
  Step::Rule rule = Step::Rule::open;
  int axis = no_axis;
  /// Of a leaf's rows.
  int basis = 0;
  int exponent = 0;
  /// How many of the cover's it takes.
  int entries = 0;
  int slices = 0;
};

/// Flat, since it is most of a proof.
struct CoverProof {
  std::vector<StepProof> steps;
  std::vector<double> entries;
  std::vector<Slice> slices;
};

/// The point coordinates(t) / denominator, for a root t of the monic modulus in `root`.
struct AlgebraicProof {
  std::vector<Integer> modulus;
  RationalInterval root;
  std::vector<std::vector<Integer>> coordinates;
  Integer denominator;
};

struct PointProof {
  /// The centre is `center` * 2^-bits. An algebraic point has none, and is to be enclosed to this many bits.
  long bits = 0;
  std::vector<Integer> center;
  std::optional<AlgebraicProof> algebraic;
};

struct RootProof {
  ViewProof chart;
  PointProof point;
  /// The box that the point is precise enough for; empty if it lies outside the domain. The result may give
  /// that box, or the root itself if it is rational.
  RationalBox reported;
};

struct Proof {
  /// If not empty, why there is no proof.
  std::string unchecked;
  std::vector<RowBasis> bases;
  std::vector<RootProof> roots;
  CoverProof cover;
};

/// Writes multipliers short, and collects the bases in which they are written. Throws Undecided if it cannot.
class Scribe {
 public:
  /// The system's equation i is the problem's times 2^-exponents[i].
  explicit Scribe(std::vector<long> exponents) : exponents_(std::move(exponents)) {}

  [[nodiscard]] ViewProof view(const Place& place, int axis, const Multipliers& rows);
  /// The certificate calls the atlas's chart k `chart_numbers[k]`.
  [[nodiscard]] CoverProof cover(const Step& root, const std::vector<int>& chart_numbers);
  [[nodiscard]] std::vector<RowBasis> take_bases() { return std::move(bases_); }

 private:
  [[nodiscard]] RowsProof rounded(const Multipliers& multipliers);
  [[nodiscard]] int basis_of(const Frame& frame);

  std::vector<long> exponents_;
  std::vector<RowBasis> bases_;
  std::map<const Frame*, int> numbers_;
};

/// The exponents e for which the longest and the shortest side of a box are about 2^-e.
struct Depths {
  explicit Depths(const Place& place);
  /// The bits that are lost when an error along one side spreads to another.
  [[nodiscard]] long spread() const { return shortest - longest; }

  long longest;
  long shortest;
};

/// The checker resolves a point to about 2^-chart_resolution of its chart, at least.
inline constexpr long chart_resolution = 26;

/// A witness from which the checker encloses `point` to `bits`, within its chart and clear of the faces of
/// the cube that it is known not to lie on. Those that it lies on come out exactly if `is_algebraic`. Throws
/// Undecided.
[[nodiscard]] PointProof certify_point(Point& point, const Place& chart, long bits, bool is_algebraic);

/// About the bits of the grid on which an enclosure with dyadic ends was written; 0 for a single point.
[[nodiscard]] long grid_bits(const RationalInterval& side);

/// A root of the result, and how well the checker must know it.
struct ReportedRoot {
  const Point* point = nullptr;
  bool is_on_face = false;
  long bits = 0;
  RationalBox box = {};
};

/// Requires a recorded cover with no open box. Reports limits in its result.
[[nodiscard]] Proof certify(const Roots& roots, const std::vector<long>& exponents,
                            const std::vector<ReportedRoot>& reported);

}  // namespace verisect::solve
