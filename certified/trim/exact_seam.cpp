#include "certified/trim/exact_seam.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "certified/contact/patch.hpp"
#include "kernel/algebra/square_net.hpp"

namespace verisect::trimming {
namespace {

/// A parameter, in parts of a span: the span's number times `unit`, and the place in it.
using Level = long;
using Spot = std::array<Level, 2>;
using Vector3 = std::array<MultiPoly, 3>;
constexpr int unit_bits = 40;
constexpr Level unit = Level{1} << unit_bits;

[[noreturn]] void refuse(const std::string& cause) { throw InvalidProblem("exact-seam", cause); }

/// One patch, in levels.
class Domain {
 public:
  Domain(const surface::Pieces& pieces, const Budget& budget) : pieces_(pieces), budget_(budget) {
    while (rows_ < pieces.size() && pieces[rows_].spans[0] == pieces[0].spans[0]) ++rows_;
  }

  [[nodiscard]] Level size(int axis) const {
    return unit * static_cast<Level>(axis == 0 ? pieces_.size() / rows_ : rows_);
  }
  [[nodiscard]] Spot spot_of(std::size_t piece, const Place& place) const {
    return {unit * static_cast<Level>(piece / rows_) + std::llround(std::ldexp(place[0], unit_bits)),
            unit * static_cast<Level>(piece % rows_) + std::llround(std::ldexp(place[1], unit_bits))};
  }
  [[nodiscard]] std::size_t piece_of(const Spot& a, const Spot& b) const {
    return static_cast<std::size_t>(std::min(a[0], b[0]) / unit) * rows_ +
           static_cast<std::size_t>(std::min(a[1], b[1]) / unit);
  }
  [[nodiscard]] Parameters parameters(std::size_t piece, const Spot& spot) const {
    const Spot corner = spot_of(piece, {0, 0});
    const auto at = [&](int axis) -> Rational {
      const RationalInterval& range = pieces_[piece].spans[axis]->range;
      return range.lo + range.width() * fraction(spot[axis] - corner[axis], unit);
    };
    return {at(0), at(1)};
  }

  /// The patch over a rectangle in one piece, in the variables 0 and 1, and its denominator.
  [[nodiscard]] std::pair<Vector3, Integer> over(const Spot& from, const Spot& to) {
    const std::size_t piece = piece_of(from, to);
    const contact::Patch& patch = patches_.try_emplace(piece, pieces_[piece], budget_).first->second;
    const Spot corner = spot_of(piece, {0, 0});
    Vector3 columns{patch.point()[0], patch.point()[1], patch.point()[2]};
    for (int axis = 0; axis < 2; ++axis) {
      const MultiPoly line(IntPoly{from[axis] - corner[axis], to[axis] - from[axis]}, axis);
      for (MultiPoly& column : columns)
        column = column.substituted(axis, line, MultiPoly(Integer(unit)), patch.degree(axis));
    }
    return {columns,
            patch.point()[3].terms()[0].coefficient << unit_bits * (patch.degree(0) + patch.degree(1))};
  }

 private:
  const surface::Pieces& pieces_;
  const Budget& budget_;
  std::size_t rows_ = 1;
  std::map<std::size_t, contact::Patch> patches_;
};

/// A vertex of the seam.
struct Joint {
  std::array<Spot, 2> spots{};
  std::vector<Index> neighbours;
};

struct Rectangle {
  Spot from;
  Spot to;
};

bool have_disjoint_interiors(std::vector<Rectangle> rectangles) {
  for (Rectangle& rectangle : rectangles) {
    for (int axis = 0; axis < 2; ++axis) {
      if (rectangle.from[axis] > rectangle.to[axis]) std::swap(rectangle.from[axis], rectangle.to[axis]);
      if (rectangle.from[axis] == rectangle.to[axis]) return false;
    }
  }
  std::ranges::sort(rectangles, {}, &Rectangle::from);
  for (auto first = rectangles.begin(); first != rectangles.end(); ++first) {
    for (auto second = first + 1; second != rectangles.end() && second->from[0] < first->to[0]; ++second) {
      if (second->from[1] < first->to[1] && first->from[1] < second->to[1]) return false;
    }
  }
  return true;
}

class Perturbation {
 public:
  Perturbation(const intersect::Analysis& analysis, const Seam& seam)
      : scene_(analysis.scene),
        domains_{{{scene_.pieces(0), scene_.budget()}, {scene_.pieces(1), scene_.budget()}}} {
    for (const std::vector<std::size_t>& polyline : seam.polylines) {
      for (std::size_t k = 0; k < polyline.size(); ++k) {
        const SeamPoint& point = seam.points[polyline[k]];
        const auto [entry, is_new] = joints_.try_emplace(point.vertex);
        for (int side = 0; side < 2; ++side) {
          const Spot spot = domains_[side].spot_of(point.pair->pieces[side], point.places[side]);
          Spot& known = entry->second.spots[side];
          if (is_new) known = spot;
          if (std::abs(known[0] - spot[0]) + std::abs(known[1] - spot[1]) > 4)
            refuse("the curve passes a seam or a pole");
        }
        if (k == 0) continue;
        const Index before = seam.points[polyline[k - 1]].vertex;
        cells_.push_back({before, point.vertex});
        entry->second.neighbours.push_back(before);
        joints_.at(before).neighbours.push_back(point.vertex);
      }
    }
  }

  std::optional<ExactSeam> run() {
    for (const auto& [vertex, joint] : joints_) level_neighbours(joint);
    for (int side = 0; side < 2; ++side) {
      std::vector<Rectangle> all;
      all.reserve(4 * joints_.size());
      for (const auto& [from, to] : cells_)
        all.push_back({joints_.at(from).spots[side], joints_.at(to).spots[side]});
      for (const auto& [vertex, joint] : joints_) {
        const std::optional<std::vector<Rectangle>> around = collars(joint, side);
        if (!around) return std::nullopt;
        all.insert(all.end(), around->begin(), around->end());
      }
      if (!have_disjoint_interiors(std::move(all))) return std::nullopt;
    }
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) add_cell(cell);
    for (const auto& [vertex, joint] : joints_) add_collars(joint);
    return std::move(result_);
  }

 private:
  /// Two cells at a turning point share a side, which must have one length.
  void level_neighbours(const Joint& joint) {
    for (int j = 0; j < 4 && joint.neighbours.size() == 2; ++j) {
      const Level own = joint.spots[j / 2][j % 2];
      Level &a = joints_.at(joint.neighbours[0]).spots[j / 2][j % 2],
            &b = joints_.at(joint.neighbours[1]).spots[j / 2][j % 2];
      if ((a < own) == (b < own)) a = b = a < own ? std::max(a, b) : std::min(a, b);
    }
  }

  /// The rectangles that fill the quadrants around a joint which have no cell. Nothing if its cells do not
  /// fit.
  [[nodiscard]] std::optional<std::vector<Rectangle>> collars(const Joint& joint, int side) const {
    const Spot& own = joint.spots[side];
    std::array<std::array<Level, 2>, 2> arms{};
    std::array<bool, 4> has_cell{};
    for (const Index neighbour : joint.neighbours) {
      const Spot& other = joints_.at(neighbour).spots[side];
      for (int axis = 0; axis < 2; ++axis) {
        Level& arm = arms[axis][other[axis] > own[axis] ? 1 : 0];
        if (arm != 0 && arm != std::abs(other[axis] - own[axis])) return std::nullopt;
        arm = std::abs(other[axis] - own[axis]);
      }
      has_cell[(other[0] > own[0] ? 2 : 0) + (other[1] > own[1] ? 1 : 0)] = true;
    }
    for (int axis = 0; axis < 2; ++axis) {
      // A free arm stays in the domain and in one span.
      const Level below = own[axis] == 0 ? 0 : (own[axis] - 1) % unit + 1;
      const Level above = own[axis] == domains_[side].size(axis) ? 0 : unit - own[axis] % unit;
      const Level length = std::max(arms[axis][0], arms[axis][1]);
      if (arms[axis][0] == 0) arms[axis][0] = std::min(length, below);
      if (arms[axis][1] == 0) arms[axis][1] = std::min(length, above);
    }
    std::vector<Rectangle> found;
    for (int quadrant = 0; quadrant < 4; ++quadrant) {
      const Level across = quadrant < 2 ? -arms[0][0] : arms[0][1],
                  up = quadrant % 2 == 0 ? -arms[1][0] : arms[1][1];
      if (!has_cell[quadrant] && across != 0 && up != 0)
        found.push_back({own, {own[0] + across, own[1] + up}});
    }
    return found;
  }

  /// Both patches over their rectangles, over one denominator that is even.
  std::pair<std::array<Vector3, 2>, Integer> both_over(const std::array<Rectangle, 2>& rectangles) {
    scene_.budget().poll();
    auto [a, below_a] = domains_[0].over(rectangles[0].from, rectangles[0].to);
    auto [b, below_b] = domains_[1].over(rectangles[1].from, rectangles[1].to);
    const Integer common = 2 * lcm(below_a, below_b);
    for (int c = 0; c < 3; ++c) {
      a[c] = Integer(common / below_a) * a[c];
      b[c] = Integer(common / below_b) * b[c];
    }
    return {{a, b}, common};
  }

  /// Half the way from one patch to the other, along their diagonals.
  static MultiPoly half_gap(const MultiPoly& from, const MultiPoly& to) {
    return quotient((to - from).renamed({0, 0, 2, 3, 4}), MultiPoly(Integer(2))).value();
  }

  void add_cell(std::size_t cell) {
    const Joint &from = joints_.at(cells_[cell][0]), &to = joints_.at(cells_[cell][1]);
    const std::array<Rectangle, 2> rectangles{{{from.spots[0], to.spots[0]}, {from.spots[1], to.spots[1]}}};
    const auto [patches, denominator] = both_over(rectangles);
    const MultiPoly one(Integer(1)), x = MultiPoly::variable(0), y = MultiPoly::variable(1);
    for (int side = 0; side < 2; ++side) {
      Vector3 below, above;
      for (int c = 0; c < 3; ++c) {
        const MultiPoly gap = half_gap(patches[side][c], patches[1 - side][c]);
        const MultiPoly corners = gap.at(0, 0) * (one - x) * (one - y) + gap.at(0, 1) * x * y;
        const MultiPoly rest = quotient(gap - corners.renamed({0, 0, 2, 3, 4}), x).value();
        below[c] = corners + y * rest;
        above[c] = corners + x * rest.renamed({1, 0, 2, 3, 4});
      }
      add_patch({static_cast<std::size_t>(side), cell, SubPatch::Part::below, {}, {}, {}}, rectangles[side],
                patches[side], below, denominator);
      add_patch({static_cast<std::size_t>(side), cell, SubPatch::Part::above, {}, {}, {}}, rectangles[side],
                patches[side], above, denominator);
    }
  }

  void add_collars(const Joint& joint) {
    const MultiPoly one(Integer(1)), hat = (one - MultiPoly::variable(0)) * (one - MultiPoly::variable(1));
    for (int side = 0; side < 2; ++side) {
      const std::vector<Rectangle> around = collars(joint, side).value();
      for (const Rectangle& collar : around) {
        std::array<Rectangle, 2> rectangles{collar, collar};
        rectangles[1 - side] = {joint.spots[1 - side], joints_.at(joint.neighbours[0]).spots[1 - side]};
        const auto [patches, denominator] = both_over(rectangles);
        Vector3 change;
        for (int c = 0; c < 3; ++c)
          change[c] = half_gap(patches[side][c], patches[1 - side][c]).at(0, 0) * hat;
        add_patch({static_cast<std::size_t>(side), {}, SubPatch::Part::whole, {}, {}, {}}, collar,
                  patches[side], change, denominator);
      }
    }
  }

  void add_patch(SubPatch patch, const Rectangle& rectangle, const Vector3& given, const Vector3& change,
                 Integer denominator) {
    const Domain& domain = domains_[patch.surface];
    const std::size_t piece = domain.piece_of(rectangle.from, rectangle.to);
    patch.from = domain.parameters(piece, rectangle.from);
    patch.to = domain.parameters(piece, rectangle.to);
    std::array degrees{1L, 1L};
    for (int axis = 0; axis < 2; ++axis) {
      for (int c = 0; c < 3; ++c)
        degrees[axis] = std::max({degrees[axis], given[c].degree(axis), change[c].degree(axis)});
      for (long k = 2; k <= degrees[axis]; ++k) denominator *= k;
    }
    const surface::Placement& placement = scene_.placement();
    patch.points.assign(degrees[0] + 1, std::vector<surface::Point3>(degrees[1] + 1));
    for (int c = 0; c < 3; ++c) {
      const std::vector<Integer> net = bernstein_numerators(given[c] + change[c], {0, 1}, degrees);
      for (std::size_t k = 0; k < net.size(); ++k)
        patch.points[k / (degrees[1] + 1)][k % (degrees[1] + 1)][c] =
            placement.origin[c] + scaled(fraction(net[k], denominator), placement.exponent);
      // The convex hull property.
      Integer most;
      for (const Integer& entry : bernstein_numerators(change[c], {0, 1}, degrees))
        most = std::max<Integer>(most, abs(entry));
      result_.perturbation =
          std::max(result_.perturbation, scaled(fraction(most, denominator), placement.exponent));
    }
    result_.patches.push_back(std::move(patch));
  }

  const intersect::Scene& scene_;
  std::array<Domain, 2> domains_;
  std::map<Index, Joint> joints_;
  std::vector<std::array<Index, 2>> cells_;
  ExactSeam result_;
};

}  // namespace

void require_polynomial_patches(const intersect::Scene& scene) {
  for (int side = 0; side < 2; ++side) {
    const surface::Pieces& pieces = scene.pieces(side);
    const std::string name = side == 0 ? "a" : "b";
    if (pieces[pieces.size() - 1].patch != 0 || pieces[0].kind != surface::Piece::Kind::square)
      refuse("surface " + name + " must be one Bézier, NURBS or parametric patch");
    for (std::size_t k = 0; k < pieces.size(); ++k) {
      const bool is_rational = pieces[k].net->shape().rational &&
                               !contact::Patch(pieces[k], scene.budget()).point()[3].is_constant();
      if (is_rational) refuse("surface " + name + " is rational; it must be polynomial");
    }
  }
}

std::optional<ExactSeam> perturb(const intersect::Analysis& analysis, const Seam& seam) {
  for (const intersect::Strand& strand : analysis.graph.strands) {
    if (strand.label.kind != contact::Label::Kind::crossing || strand.label.is_tangent)
      refuse("the surfaces must cross at an angle");
    if (strand.flat != 0)
      refuse("the curve runs along a line of constant parameter, so its cells have no area");
  }
  for (const intersect::Vertex& vertex : analysis.result.vertices) {
    if (vertex.kind == intersect::VertexKind::singular || vertex.crosses)
      refuse("the curve has a singular point or crosses itself");
  }
  return Perturbation(analysis, seam).run();
}

}  // namespace verisect::trimming
