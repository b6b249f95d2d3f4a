#include "certified/deform/classify.hpp"

#include <algorithm>
#include <set>

#include "kernel/number/ladder.hpp"

namespace verisect::deform {
namespace {

using trace::bit;
using trace::Mask;
using EdgeKind = SharedEdge::Kind;

/// A sign that is still unknown here is left to exact algebra.
constexpr long most_sign_bits = 1500;

/// A piece that holds the root.
struct Copy {
  std::size_t piece = 0;
  /// The sides that the root lies on.
  Mask faces = 0;
  /// For each parameter: the root's unknown, or -1 on a side.
  std::array<int, 2> unknowns{-1, -1};
  bool is_reversed = false;
};

Spot spot_of(solve::Point& root, int clock, const std::array<Copy, 2>& copies, long bits) {
  root.refine(bits);
  const long precision = rung_for(bits + 32);
  const auto enclosure = [&](int j) { return BigInterval(root.side(j).lo, root.side(j).hi, precision); };
  Spot spot;
  for (int side = 0; side < 2; ++side) {
    const Copy& copy = copies[side];
    spot.pieces[side] = copy.piece;
    spot.cubes[side][clock_axis] = enclosure(clock);
    for (int axis = 0; axis < 2; ++axis) {
      BigInterval& x = spot.cubes[side][axis];
      const bool is_free = copy.unknowns[axis] >= 0;
      x = is_free ? enclosure(copy.unknowns[axis])
                  : BigInterval((copy.faces & trace::face_bit(axis, 1)) != 0 ? 1 : 0, precision);
      if (is_free && copy.is_reversed) x = BigInterval(1, precision) - x;
    }
  }
  return spot;
}

class Classifier {
 public:
  Classifier(const Stage& stage, Gauge& gauge, const Encounter& encounter, solve::PointPtr root)
      : stage_(stage), gauge_(gauge), encounter_(encounter), root_(std::move(root)) {}

  Verdict run() {
    if (!locate()) return {};
    bool is_owner = true;
    for (int side = 0; side < 2; ++side) {
      if (is_on_smaller_stratum(side)) return {std::nullopt, true};
      is_owner = gather_copies(side) && is_owner;
    }
    if (!is_owner) return {};
    for (bits_ = 64; bits_ <= most_sign_bits; bits_ *= 2) {
      is_unsure_ = false;
      std::optional<Finding> finding = examine();
      if (is_unsure_) continue;
      if (finding) {
        finding->spot = [root = root_, clock = encounter_.time_unknown(), own = own_](long bits) {
          return spot_of(*root, clock, own, bits);
        };
      }
      return {std::move(finding), is_special_};
    }
    return {std::nullopt, true};
  }

 private:
  [[nodiscard]] const Strata& strata(int side) const { return stage_.bodies[side].strata(); }
  [[nodiscard]] int dimension(int side) const { return encounter_.strata[side].dimension(); }
  [[nodiscard]] bool is_implicit(int side) const {
    return stage_.piece(side, own_[side].piece).is_implicit();
  }
  /// Of the first of these sides.
  [[nodiscard]] std::size_t edge_index(int side, Mask faces) const {
    return strata(side).edge_of[own_[side].piece][std::countr_zero(faces)];
  }
  [[nodiscard]] const SharedEdge& own_edge(int side) const {
    return strata(side).edges[edge_index(side, encounter_.strata[side].faces)];
  }
  [[nodiscard]] PieceCorner own_corner(int side) const {
    return {own_[side].piece,
            ((own_[side].faces & bit(1)) != 0 ? 1 : 0) + ((own_[side].faces & bit(3)) != 0 ? 2 : 0)};
  }
  [[nodiscard]] const SharedVertex& own_vertex(int side) const {
    return strata(side).vertices[strata(side).vertex_of[own_[side].piece][own_corner(side).corner]];
  }

  /// False outside the cube, and for a normal that an earlier chart has too.
  bool locate() {
    const int unknowns = encounter_.unknowns(), clock = encounter_.time_unknown();
    for (int j = 0; j < unknowns; ++j) {
      if (!root_->side(j).meets({0, 1})) return false;
    }
    Mask on = 0;
    for (int j = 0; j < unknowns; ++j) {
      const int lower = root_->compare_with_face(j, 0), upper = root_->compare_with_face(j, 1);
      if (lower < 0 || upper > 0) return false;
      if (lower * upper == 0 && j > clock && encounter_.chart + j - clock >= Encounter::charts) return false;
      on |= (lower == 0 ? bit(2 * j) : 0) | (upper == 0 ? bit(2 * j + 1) : 0);
    }
    for (int side = 0; side < 2; ++side) {
      own_[side] = {encounter_.strata[side].piece, encounter_.strata[side].faces};
      for (int axis = 0; axis < 2; ++axis) {
        const int j = encounter_.unknown_of(side, axis);
        const Mask ends = j < 0 ? 0 : on >> (2U * j) & 3U;
        own_[side].faces |= ends << (2U * axis);
        if (ends == 0) own_[side].unknowns[axis] = j;
      }
    }
    return true;
  }

  [[nodiscard]] bool is_on_smaller_stratum(int side) const {
    const Mask faces = own_[side].faces;
    if (faces == encounter_.strata[side].faces) return false;
    if ((faces & stage_.piece(side, own_[side].piece).poles) != 0) return true;
    if (std::popcount(faces) == 1)
      return strata(side).edges[edge_index(side, faces)].kind != EdgeKind::smooth;
    return !own_vertex(side).is_plain || (dimension(side) == 2 && !own_vertex(side).borders.empty());
  }

  /// Returns whether this stratum is the first that has the root.
  bool gather_copies(int side) {
    const Copy& own = own_[side];
    std::vector<Copy>& copies = copies_[side];
    const int count = std::popcount(own.faces);
    if (count == 0 || (count == 2 && dimension(side) == 1)) {
      copies = {own};
      return count == 0 || own_vertex(side).corners[0] == own_corner(side);
    }
    if (count == 2) {
      for (const auto& [piece, corner] : own_vertex(side).corners)
        copies.push_back({piece, bit(side_at(corner, 0)) | bit(side_at(corner, 1))});
      return own_vertex(side).corners[0] == own_corner(side);
    }
    const std::vector<PieceSide>& sides = strata(side).edges[edge_index(side, own.faces)].sides;
    for (const PieceSide& at : sides) {
      copies.push_back({at.piece, bit(at.side), {-1, -1}, at.is_reversed});
      copies.back().unknowns[1 - at.side / 2] = std::max(own.unknowns[0], own.unknowns[1]);
    }
    return sides[0].piece == own.piece && bit(sides[0].side) == own.faces;
  }

  int sign_of(const BigInterval& value) {
    is_unsure_ = is_unsure_ || value.sign() == 0;
    return value.sign();
  }

  /// With `copy` on surface `side`, and `other` on the other.
  [[nodiscard]] Spot spot(int side, const Copy& copy, const Copy& other) const {
    return spot_of(*root_, encounter_.time_unknown(),
                   side == 0 ? std::array{copy, other} : std::array{other, copy}, bits_);
  }

  /// The sign of the rate at which the direction N_a x N_b of the curve leads into the piece across a side.
  int inward(const Spot& at, int side, int face) {
    const int flips = side + face % 2 + (face < 2 ? 1 : 0);
    return sign_of(gauge_.height(at, side).slope[1 - face / 2]) * (flips % 2 == 0 ? 1 : -1);
  }

  std::optional<Finding> examine() {
    if (dimension(0) == 2 && dimension(1) == 2) return tangency();
    if (dimension(0) == 1 && dimension(1) == 1) return two_edges();
    const int side = dimension(0) == 2 ? 1 : 0;
    return dimension(side) == 1 ? tangent_edge(side) : passing_vertex(side);
  }

  /// Morse's lemma, on each piece around the point.
  Finding tangency() {
    const int side = is_implicit(0) ? 1 : 0;
    std::set<std::optional<Kind>> found;
    for (const Copy& copy : copies_[side]) {
      for (const Copy& other : copies_[1 - side]) {
        const Spot at = spot(side, copy, other);
        const Height<BigInterval> height = gauge_.height(at, side);
        sign_of(gauge_.area(at, side) * dot(height.normal, height.normal));
        const int determinant = sign_of(height.determinant());
        found.insert(
            kind_by_signs(determinant, determinant > 0 ? sign_of(height.bend[0]) : 0, sign_of(height.rate)));
      }
    }
    if (found.size() > 1) return {Kind::degenerate, std::nullopt, {}};
    // Saddles on pieces of both surfaces need not add up to four half-branches.
    is_special_ = !*found.begin() && copies_[0].size() > 1 && copies_[1].size() > 1;
    return {*found.begin(), *found.begin() ? 0 : 4, {}};
  }

  /// The height along the edge is tangent to zero, and leaves it on each piece with the sign of the slope.
  std::optional<Finding> tangent_edge(int side) {
    const int face = std::countr_zero(encounter_.strata[side].faces);
    const EdgeKind kind = own_edge(side).kind;
    const int bend =
        sign_of(gauge_.height(spot(side, own_[side], own_[1 - side]), side).bend_along(1 - face / 2));
    int branches = 0;
    for (const Copy& copy : copies_[side]) {
      const int across = copies_[side].size() == 1 ? face : std::countr_zero(copy.faces);
      const int slope = sign_of(gauge_.height(spot(side, copy, own_[1 - side]), side).slope[across / 2]);
      branches += slope * bend * (across % 2 == 0 ? 1 : -1) < 0 ? 2 : 0;
    }
    if (kind == EdgeKind::crease && branches == 2) return std::nullopt;
    return Finding{kind == EdgeKind::border ? Kind::boundary : Kind::degenerate, branches, {}};
  }

  std::optional<Finding> two_edges() {
    int branches = 0;
    for (const Copy& a : copies_[0]) {
      for (const Copy& b : copies_[1]) {
        const Spot at = spot(0, a, b);
        const auto leads_into = [&](int side, const Copy& copy) {
          return inward(
              at, side,
              std::countr_zero(copies_[side].size() == 1 ? encounter_.strata[side].faces : copy.faces));
        };
        branches += leads_into(0, a) == leads_into(1, b) ? 1 : 0;
      }
    }
    const std::array edges{own_edge(0).kind, own_edge(1).kind};
    const auto borders = std::ranges::count(edges, EdgeKind::border);
    if (borders == 2) return Finding{Kind::boundary, branches, {}};
    if (std::ranges::count(edges, EdgeKind::fork) == 0 && branches == 2 - borders) return std::nullopt;
    return Finding{Kind::degenerate, branches, {}};
  }

  std::optional<Finding> passing_vertex(int side) {
    int branches = 0;
    for (const Copy& copy : copies_[side]) {
      const Spot at = spot(side, copy, own_[1 - side]);
      const int first = std::countr_zero(copy.faces), second = std::bit_width(copy.faces) - 1;
      const Mask poles = copy.faces & stage_.piece(side, copy.piece).poles;
      if (poles == 0) {
        branches += inward(at, side, first) == inward(at, side, second) ? 1 : 0;
        continue;
      }
      // A pole has two corners, and is counted at the first.
      const int pole = std::countr_zero(poles);
      if ((pole == first ? second : first) % 2 == 1) continue;
      const std::optional<int> crossings = gauge_.crossings(at, side, pole, gauge_.height(at, side).normal);
      is_unsure_ = is_unsure_ || !crossings || std::popcount(poles) > 1;
      branches += crossings.value_or(0);
    }
    const SharedVertex& vertex = own_vertex(side);
    if (vertex.is_corner) return Finding{Kind::boundary, branches, {}};
    if (!vertex.has_fork && branches == (vertex.borders.empty() ? 2 : 1)) return std::nullopt;
    return Finding{Kind::degenerate, branches, {}};
  }

  const Stage& stage_;
  Gauge& gauge_;
  const Encounter& encounter_;
  solve::PointPtr root_;
  std::array<Copy, 2> own_;
  std::array<std::vector<Copy>, 2> copies_;
  long bits_ = 0;
  bool is_unsure_ = false;
  bool is_special_ = false;
};

}  // namespace

Verdict classify(const Stage& stage, Gauge& gauge, const Encounter& encounter, const solve::PointPtr& root) {
  return Classifier(stage, gauge, encounter, root).run();
}

}  // namespace verisect::deform
