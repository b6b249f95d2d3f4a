#include "certified/trim/tessellation.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "certified/trim/delaunay.hpp"

namespace verisect::trimming {
namespace {

using surface::Piece;

/// Nodes nearer to the seam than this part of a cell are left out: they may be on the wrong side of the
/// curve.
constexpr double clearance = 0.3;
/// Points of the seam that are closer need more digits than doubles have.
constexpr double resolved = 0x1p-32;
constexpr int most_rounds = 12;

class Tessellator {
 public:
  Tessellator(const PieceInput& input, Vertices& vertices, bool is_exact)
      : input_(input),
        grid_(input.grid),
        vertices_(vertices),
        is_exact_(is_exact),
        is_triangle_(input.piece.kind == Piece::Kind::triangle),
        rows_(grid_.cells(1)),
        band_(static_cast<std::size_t>(grid_.cells(0)) * rows_, is_triangle_ ? 1 : 0),
        delaunay_(static_cast<int>(std::lround(std::log2(static_cast<double>(rows_) / grid_.cells(0))))) {}

  Tessellation run() {
    mark_band();
    Tessellation result;
    for (int i = 0; i < grid_.cells(0); ++i) {
      for (int j = 0; j < rows_; ++j) {
        if (is_band(i, j)) {
          cells_.push_back({i, j});
        } else if (j == 0 || is_band(i, j - 1)) {
          result.runs.push_back({i, j, j + 1});
        } else {
          ++result.runs.back().last;
        }
      }
    }
    if (cells_.empty()) return result;
    add_sides();
    side_corners_ = std::ssize(corners_);
    add_nodes();
    add_seam();
    result.triangles = refined_triangles();
    return result;
  }

 private:
  static constexpr int unseen = -1, dropped = -2;

  struct Corner {
    Index vertex;
    Place place;
  };

  [[nodiscard]] const Place& place_of(std::size_t point) const {
    return input_.seam.points[point].places[input_.side];
  }
  [[nodiscard]] bool is_band(int i, int j) const {
    return i >= 0 && j >= 0 && i < grid_.cells(0) && j < rows_ &&
           band_[static_cast<std::size_t>(i) * rows_ + j] != 0;
  }
  int& node(int i, int j) {
    return nodes_.try_emplace(static_cast<std::size_t>(i) * (rows_ + 1) + j, unseen).first->second;
  }

  /// In units of cells.
  [[nodiscard]] Place in_cells(const Place& place) const {
    Place result{};
    for (int axis = 0; axis < 2; ++axis) {
      const int cell = grid_.cell_of(axis, place[axis]);
      const std::vector<double>& lines = grid_.lines(axis);
      result[axis] = cell + (place[axis] - lines[cell]) / (lines[cell + 1] - lines[cell]);
    }
    return result;
  }

  /// Puts the cells around a segment into the band, and drops the inner nodes beside it.
  void mark_near(const Place& start, const Place& end, double reach) {
    const Place from = in_cells(start), to = in_cells(end);
    std::array<std::array<int, 2>, 2> range{};
    for (int axis = 0; axis < 2; ++axis) {
      const auto cell = [&](double x) {
        return std::clamp(static_cast<int>(std::floor(x)), 0, grid_.cells(axis) - 1);
      };
      range[axis] = {cell(std::min(from[axis], to[axis]) - reach),
                     cell(std::max(from[axis], to[axis]) + reach)};
    }
    const double dx = to[0] - from[0], dy = to[1] - from[1], length = dx * dx + dy * dy;
    for (int i = range[0][0]; i <= range[0][1]; ++i) {
      for (int j = range[1][0]; j <= range[1][1]; ++j) {
        band_[static_cast<std::size_t>(i) * rows_ + j] = 1;
        if (i == range[0][0] || j == range[1][0]) continue;
        const double share =
            length > 0 ? std::clamp(((i - from[0]) * dx + (j - from[1]) * dy) / length, 0.0, 1.0) : 0;
        const double x = from[0] + share * dx - i, y = from[1] + share * dy - j;
        if (x * x + y * y < reach * reach) node(i, j) = dropped;
      }
    }
  }

  void mark_band() {
    for (const std::size_t point : input_.traces.points)
      mark_near(place_of(point), place_of(point), clearance);
    for (const auto& [from, to] : input_.traces.chords) mark_near(place_of(from), place_of(to), clearance);
    for (int side = 0; side < 4; ++side) {
      const std::vector<Mark>& marks = input_.outline.sides[side];
      for (std::size_t k = 1; k < marks.size(); ++k) {
        if (!marks[k - 1].is_node || !marks[k].is_node)
          mark_near(place_on_side(side, marks[k - 1].along), place_on_side(side, marks[k].along), 1e-6);
      }
    }
  }

  /// A place may be taken already, but only by the same vertex.
  int name(int corner, Index vertex, const Place& place) {
    if (corner == std::ssize(corners_)) corners_.push_back({vertex, place});
    if (vertices_.name_of(corners_[corner].vertex) != vertices_.name_of(vertex)) throw TooCoarse();
    return corner;
  }

  int add_point(const SeamPoint& point) {
    const Place& place = point.places[input_.side];
    // The nodes of one vertex have one place, unless a seam or a pole lies between them.
    std::vector<int>& known = seam_corners_[vertices_.name_of(point.vertex)];
    for (const int corner : known) {
      if (std::fabs(corners_[corner].place[0] - place[0]) + std::fabs(corners_[corner].place[1] - place[1]) <
          resolved)
        return corner;
    }
    const int first = 2 * input_.side;
    const bool is_slanted = (point.faces & trace::bit(8 + input_.side)) != 0;
    std::array<Rational, 2> exact;
    for (int axis = 0; axis < 2 && (is_exact_ || is_slanted); ++axis)
      exact[axis] = is_exact_ ? point.site.side(first + axis, point.faces).midpoint() : Rational(place[axis]);
    if (is_slanted) exact[1] = 1 - exact[0];
    return known.emplace_back(
        name(is_exact_ || is_slanted ? delaunay_.add(exact) : delaunay_.add(place), point.vertex, place));
  }

  int add_mark(int side, const Mark& mark) {
    if (mark.point != nullptr) return add_point(*mark.point);
    const Place place = place_on_side(side, mark.along);
    const int corner = side == Piece::hypotenuse
                           ? delaunay_.add({Rational(mark.along), 1 - Rational(mark.along)})
                           : delaunay_.add(place);
    return name(corner, mark.vertex, place);
  }

  void add_sides() {
    for (int side = 0; side < Piece::sides; ++side) {
      for (const Mark& mark : input_.outline.sides[side]) {
        if (!mark.is_node) {
          add_mark(side, mark);
          continue;
        }
        const Place cell = in_cells(place_on_side(side, mark.along));
        const auto i = static_cast<int>(std::lround(cell[0])), j = static_cast<int>(std::lround(cell[1]));
        if (is_band(i, j) || is_band(i - 1, j) || is_band(i, j - 1) || is_band(i - 1, j - 1))
          node(i, j) = add_mark(side, mark);
      }
    }
  }

  /// Adds the inner nodes of the band, and fences it off from the other cells.
  void add_nodes() {
    for (const auto& [column, row] : cells_) {
      for (int k = 0; k < 4; ++k) {
        const int i = column + k / 2, j = row + k % 2;
        if (node(i, j) != unseen || i == 0 || j == 0 || i == grid_.cells(0) || j == rows_) continue;
        const Place place{grid_.lines(0)[i], grid_.lines(1)[j]};
        if (is_triangle_ &&
            place[0] + place[1] > 1 - clearance * std::min(grid_.least_step(0), grid_.least_step(1)))
          continue;
        node(i, j) = name(delaunay_.add(place),
                          input_.outline.first_node + static_cast<Index>(i * (rows_ + 1) + j), place);
      }
    }
    for (const auto& [i, j] : cells_) {
      if (i > 0 && !is_band(i - 1, j)) fences_.push_back({node(i, j), node(i, j + 1)});
      if (j > 0 && !is_band(i, j - 1)) fences_.push_back({node(i + 1, j), node(i, j)});
      if (i + 1 < grid_.cells(0) && !is_band(i + 1, j))
        fences_.push_back({node(i + 1, j + 1), node(i + 1, j)});
      if (j + 1 < rows_ && !is_band(i, j + 1)) fences_.push_back({node(i, j + 1), node(i + 1, j + 1)});
    }
    for (const auto& [from, to] : fences_) constrain(from, to);
  }

  void constrain(int from, int to) {
    if (from < 0 || to < 0) throw std::logic_error("the band of a grid ends at a missing node");
    if (from != to && !delaunay_.constrain(from, to)) throw TooCoarse();
    constraints_.insert(std::minmax(from, to));
  }

  void add_seam() {
    for (const std::size_t point : input_.traces.points) add_point(input_.seam.points[point]);
    for (const auto& [from, to] : input_.traces.chords)
      constrain(add_point(input_.seam.points[from]), add_point(input_.seam.points[to]));
  }

  /// Whether doubles are too coarse to show on which side of each other the points of a triangle lie.
  [[nodiscard]] bool is_unresolved(const Triangle& triangle) const {
    for (int k = 0; k < 3; ++k) {
      const Place &a = triangle.places[k], &b = triangle.places[(k + 1) % 3];
      if (std::fabs(a[0] - b[0]) + std::fabs(a[1] - b[1]) < resolved) return true;
    }
    return false;
  }

  /// An edge is known by its vertices. One that joins two sides, or leaves a pole, may have those of another.
  void add_middles_of_doubles(const std::vector<std::array<int, 3>>& triangles, std::vector<Place>& middles) {
    const auto split = [&](int from, int to) {
      const Place &a = corners_[from].place, &b = corners_[to].place,
                  middle{(a[0] + b[0]) / 2, (a[1] + b[1]) / 2};
      const double room =
          std::min({middle[0], middle[1],
                    1 - (is_triangle_ ? middle[0] + middle[1] : std::max(middle[0], middle[1]))});
      if (room > resolved && !constraints_.contains(std::minmax(from, to)) &&
          split_.insert(std::minmax(from, to)).second)
        middles.push_back(middle);
    };
    std::map<std::pair<Index, Index>, std::array<int, 2>> seen;
    for (const std::array<int, 3>& corners : triangles) {
      for (int k = 0; k < 3; ++k) {
        const int from = corners[k], to = corners[(k + 1) % 3];
        if (std::min(from, to) >= side_corners_) continue;
        if (std::max(from, to) < side_corners_) split(from, to);
        const Index a = vertex_of(from), b = vertex_of(to), c = vertex_of(corners[(k + 2) % 3]);
        if (a == b || b == c || c == a) continue;
        const auto [first, is_new] = seen.try_emplace({a, b}, std::array{from, to});
        if (is_new) continue;
        split(from, to);
        split(first->second[0], first->second[1]);
      }
    }
  }

  [[nodiscard]] Index vertex_of(int corner) const { return vertices_.name_of(corners_[corner].vertex); }

  /// Adds points until no triangle strays too far.
  std::vector<Triangle> refined_triangles() {
    for (int round = 0; round < most_rounds; ++round) {
      input_.budget.poll();
      std::vector<Triangle> triangles;
      std::vector<Place> more;
      const std::vector<std::array<int, 3>> all = delaunay_.triangles(fences_);
      triangles.reserve(all.size());
      for (const std::array<int, 3>& corners : all) {
        Triangle triangle;
        Place center{};
        for (int k = 0; k < 3; ++k) {
          triangle.vertices[k] = vertex_of(corners[k]);
          triangle.places[k] = corners_[corners[k]].place;
          for (int axis = 0; axis < 2; ++axis) center[axis] += triangle.places[k][axis] / 3;
        }
        if (!is_exact_ && is_unresolved(triangle)) throw TooCoarse();
        if (grid_.deviation(triangle.places) > input_.tolerance) more.push_back(center);
        const auto& [a, b, c] = triangle.vertices;
        if (a != b && b != c && c != a) triangles.push_back(triangle);
      }
      add_middles_of_doubles(all, more);
      if (more.empty()) return triangles;
      for (const Place& place : more) {
        if (delaunay_.add(place) == std::ssize(corners_))
          corners_.push_back({vertices_.add(grid_.at(place)), place});
      }
      // A rounded point may have fallen on a chord, which the other surface has whole.
      if (!std::ranges::all_of(constraints_, [&](const auto& ends) {
            return ends.first == ends.second || delaunay_.has_edge(ends.first, ends.second);
          }))
        break;
    }
    throw TooCoarse();
  }

  const PieceInput& input_;
  const Grid& grid_;
  Vertices& vertices_;
  bool is_exact_;
  bool is_triangle_;
  int rows_;
  /// The cells that the triangulation covers.
  std::vector<char> band_;
  std::vector<std::array<int, 2>> cells_;
  /// With the band on their right.
  std::vector<std::array<int, 2>> fences_;
  /// The numbers of the nodes in the triangulation.
  std::unordered_map<std::size_t, int> nodes_;
  Delaunay delaunay_;
  std::vector<Corner> corners_;
  /// The corners below this are on the sides.
  std::ptrdiff_t side_corners_ = 0;
  std::set<std::pair<int, int>> constraints_;
  std::set<std::pair<int, int>> split_;
  std::map<Index, std::vector<int>> seam_corners_;
};

}  // namespace

Tessellation tessellate(const PieceInput& input, Vertices& vertices) {
  try {
    return Tessellator(input, vertices, false).run();
  } catch (const TooCoarse&) {
    return Tessellator(input, vertices, true).run();
  }
}

}  // namespace verisect::trimming
