#include "certified/trim/borders.hpp"

#include <algorithm>
#include <cmath>

#include "certified/surface/border.hpp"

namespace verisect::trimming {
namespace {

using surface::Piece;

/// Marks that are closer are one vertex, unless both are the seam's.
constexpr double same_place = 0x1p-40;

struct SideName {
  std::size_t piece = 0;
  int side = 0;
};

/// A border map in doubles. Its coefficients are exact, as they may cancel.
class Carrier {
 public:
  Carrier(surface::BorderMap map, bool is_inverse) : map_(std::move(map)), is_inverse_(is_inverse) {}

  /// The images in [0, 1].
  [[nodiscard]] std::vector<double> operator()(double along) const {
    std::vector<double> images;
    const auto keep = [&](double image) {
      if (image > -same_place && image < 1 + same_place) images.push_back(std::clamp(image, 0.0, 1.0));
    };
    if (!is_inverse_) {
      keep(forward(along));
      return images;
    }
    constexpr int parts = 32;
    for (int k = 0; k <= parts; ++k) {
      double lo = static_cast<double>(k) / parts, hi = lo + 1.0 / parts;
      const double start = forward(lo) - along, end = forward(hi) - along;
      if (std::fabs(start) < same_place / 4) keep(lo);
      if (k == parts || std::min(std::fabs(start), std::fabs(end)) < same_place / 4 || !(start * end < 0))
        continue;
      for (int step = 0; step < 48; ++step)
        ((forward((lo + hi) / 2) - along) * start > 0 ? lo : hi) = (lo + hi) / 2;
      keep(lo);
    }
    return images;
  }

 private:
  [[nodiscard]] double forward(double x) const {
    if (map_ == surface::BorderMap::identity()) return x;
    if (map_ == surface::BorderMap::reversal()) return 1 - x;
    const std::optional<RationalInterval> image = map_({Rational(x), Rational(x)});
    return image ? image->lo.get_d() : HUGE_VAL;
  }

  surface::BorderMap map_;
  bool is_inverse_;
};

struct Link {
  SideName from;
  SideName to;
  Carrier carrier;
};

/// 1 if a piece lies on the left as the side's parameter grows.
int sense_of(int side) { return side == 1 || side == 2 ? 1 : -1; }

class Marking {
 public:
  Marking(const intersect::Scene& scene, int side, const Grids& grids, const Seam& seam, Vertices& vertices)
      : budget_(scene.budget()),
        pieces_(scene.pieces(side)),
        side_(side),
        grids_(grids[side]),
        seam_(seam),
        vertices_(vertices) {}

  Borders run() {
    borders_.outlines.resize(pieces_.size());
    for (std::size_t piece = 0; piece < pieces_.size(); ++piece) mark_nodes(piece);
    for (const SeamPoint& point : seam_.points) {
      contact::each_face(point.faces & contact::faces_on(side_), [&](int face) {
        marks({point.pair->pieces[side_], contact::side_of(face)})
            .push_back({point.places[side_][contact::along(face) % 2], point.vertex, &point});
      });
    }
    find_links();
    const std::vector<Outline> own = borders_.outlines;
    for (const Link& link : links_) {
      budget_.poll();
      for (const Mark& mark : own[link.from.piece].sides[link.from.side]) {
        for (const double image : link.carrier(mark.along)) marks(link.to).push_back({image, mark.vertex});
      }
    }
    each_side([&](SideName name) { merge_marks(name); });
    const Chords chords = chords_of(seam_, vertices_);
    each_side([&](SideName name) { clear_chords(marks(name), chords); });
    orient();
    return std::move(borders_);
  }

 private:
  std::vector<Mark>& marks(SideName name) { return borders_.outlines[name.piece].sides[name.side]; }
  [[nodiscard]] bool is_seam(const Mark& mark) const {
    return vertices_.name_of(mark.vertex) < seam_.vertex_count;
  }

  template <class Visit>
  void each_side(Visit visit) const {
    for (std::size_t piece = 0; piece < pieces_.size(); ++piece) {
      for (int side = 0; side < Piece::sides; ++side) {
        if (pieces_[piece].has_side(side)) visit(SideName{piece, side});
      }
    }
  }

  void mark_nodes(std::size_t piece) {
    if (!grids_[piece]) return;
    const Grid& grid = *grids_[piece];
    const Index first = borders_.outlines[piece].first_node = vertices_.size();
    vertices_.add_nodes_of(grid);
    const auto node = [&](int i, int j) { return first + static_cast<Index>(i * (grid.cells(1) + 1) + j); };
    for (int side = 0; side < 4; ++side) {
      const int axis = 1 - side / 2, level = side % 2 * grid.cells(side / 2);
      for (int k = 0; k <= grid.cells(axis) && pieces_[piece].has_side(side); ++k)
        marks({piece, side})
            .push_back({grid.lines(axis)[k], axis == 0 ? node(k, level) : node(level, k), nullptr, true});
    }
    if (!pieces_[piece].has_side(Piece::hypotenuse)) return;
    std::vector<Mark>& slant =
        marks({piece, Piece::hypotenuse}) = {{0, node(0, grid.cells(1))}, {1, node(grid.cells(0), 0)}};
    const int steps = static_cast<int>(std::ceil(1.5 / std::min(grid.least_step(0), grid.least_step(1))));
    for (int k = 1; k < steps; ++k) {
      const double along = static_cast<double>(k) / steps;
      slant.push_back({along, vertices_.add(grid.at({along, 1 - along}))});
    }
  }

  /// A rough box around a side that does not collapse. Sides that share a stretch have boxes that meet.
  [[nodiscard]] std::array<Interval, 3> bounds_of(SideName name) {
    std::array<Interval, 3> box{};
    double step = 0;
    const std::vector<Mark>& all = marks(name);
    for (int c = 0; c < 3; ++c) box[c] = Interval::point(vertices_[all[0].vertex][c]);
    for (const Mark& mark : all) {
      for (int c = 0; c < 3; ++c) box[c] = hull(box[c], Interval::point(vertices_[mark.vertex][c]));
    }
    // The side is within the grid's tolerance of these points' polyline, which this exceeds.
    const Grid& grid = *grids_[name.piece];
    for (std::size_t k = 1; k < all.size() && (all[k].is_node || name.side == Piece::hypotenuse); ++k) {
      const Place from = place_on_side(name.side, name.side == Piece::hypotenuse ? 0 : all[k - 1].along);
      step = std::max(step, grid.deviation({from, from, place_on_side(name.side, all[k].along)}));
    }
    for (Interval& range : box) range = range.widened(step + 0x1p-30 * range.magnitude());
    return box;
  }

  void find_links() {
    std::vector<std::pair<SideName, std::array<Interval, 3>>> outer;
    std::vector<std::pair<surface::Point3, Index>> poles;
    each_side([&](SideName name) {
      const int neighbour = pieces_[name.piece].neighbours[name.side];
      const auto is_still = [&](const Mark& mark) {
        return std::ranges::equal(
            vertices_[mark.vertex], vertices_[marks(name)[0].vertex],
            [](double a, double b) { return std::fabs(a - b) < 0x1p-20 * (1 + std::fabs(a)); });
      };
      const auto pole = std::ranges::all_of(marks(name), is_still)
                            ? surface::pole_of(pieces_[name.piece], name.side)
                            : std::nullopt;
      if (pole) {
        if (std::ranges::find(poles, *pole, &decltype(poles)::value_type::first) == poles.end())
          poles.emplace_back(*pole, marks(name)[0].vertex);
        const Index first = std::ranges::find(poles, *pole, &decltype(poles)::value_type::first)->second;
        for (const Mark& mark : marks(name)) vertices_.merge(first, mark.vertex);
      } else if (neighbour != Piece::outer) {
        links_.push_back({name,
                          {static_cast<std::size_t>(neighbour), name.side ^ 1},
                          {surface::BorderMap::identity(), false}});
      } else {
        outer.emplace_back(name, bounds_of(name));
      }
    });
    std::ranges::stable_sort(outer, {}, [](const auto& entry) { return entry.second[0].lo; });
    for (auto first = outer.begin(); first != outer.end(); ++first) {
      budget_.poll();
      for (auto second = first; second != outer.end() && second->second[0].meets(first->second[0]);
           ++second) {
        if (first->second[1].meets(second->second[1]) && first->second[2].meets(second->second[2]))
          relate(first->first, second->first);
      }
    }
  }

  void relate(SideName a, SideName b) {
    const bool is_one = a.piece == b.piece && a.side == b.side;
    surface::BorderRelation relation;
    if (!is_one)
      relation.forth = relation.back =
          surface::match_control_points(pieces_[a.piece], a.side, pieces_[b.piece], b.side);
    if (!relation.forth)
      relation = surface::relate_borders(pieces_[a.piece], a.side, pieces_[b.piece], b.side, budget_);
    if (!relation.forth && !relation.back) {
      if (relation.may_overlap)
        throw Undecided("two borders may coincide, and neither is parametrized one to one");
      return;
    }
    const auto carrier = [](const auto& direct, const auto& opposite) {
      return direct ? Carrier(*direct, false) : Carrier(*opposite, true);
    };
    const Link forth{a, b, carrier(relation.forth, relation.back)},
        back{b, a, carrier(relation.back, relation.forth)};
    // Sides that only meet end to end are not glued.
    if (direction_of(forth) == 0 && direction_of(back) == 0) return;
    links_.push_back(forth);
    if (!is_one) links_.push_back(back);
  }

  /// Whether the parameters of two sides grow together (1) or not (-1); 0 if no shared stretch shows.
  static int direction_of(const Link& link) {
    constexpr double nudge = 0x1p-20;
    for (const double along : {0.5 + nudge, nudge, 1 - 2 * nudge, 0.25, 0.75}) {
      const std::vector<double> here = link.carrier(along), there = link.carrier(along + nudge);
      if (!here.empty() && !there.empty() && here[0] != there[0]) return here[0] < there[0] ? 1 : -1;
    }
    return 0;
  }

  void merge_marks(SideName name) {
    std::vector<Mark> kept;
    std::ranges::stable_sort(marks(name), {}, &Mark::along);
    for (const Mark& mark : marks(name)) {
      const auto is_same = [&](const Mark& other) {
        if (vertices_.name_of(other.vertex) == vertices_.name_of(mark.vertex)) return true;
        // A point of the seam that is only very close to a corner leaves the corner standing.
        const auto is_beside = [&](const Mark& corner, const Mark& point) {
          return point.point != nullptr && (corner.along == 0 || corner.along == 1) && !is_seam(corner) &&
                 std::popcount(point.point->faces & contact::faces_on(side_)) < 2;
        };
        return !(is_seam(other) && is_seam(mark)) && !is_beside(other, mark) && !is_beside(mark, other);
      };
      auto same = kept.rbegin();
      while (same != kept.rend() && mark.along - same->along < same_place && !is_same(*same)) ++same;
      if (same == kept.rend() || mark.along - same->along >= same_place) {
        kept.push_back(mark);
        continue;
      }
      vertices_.merge(same->vertex, mark.vertex);
      const bool is_node = same->is_node || mark.is_node;
      if (same->point == nullptr && (mark.point != nullptr || mark.is_node || mark.along == 1)) *same = mark;
      same->is_node = is_node;
    }
    marks(name) = std::move(kept);
  }

  /// A chord of the seam along a side must stay whole, as the other surface has it too.
  void clear_chords(std::vector<Mark>& all, const Chords& chords) const {
    std::vector<Mark> kept;
    std::optional<std::size_t> last;
    for (Mark mark : all) {
      mark.vertex = vertices_.name_of(mark.vertex);
      if (is_seam(mark)) {
        mark.is_node = false;
        if (last && chords.contains(key_of(kept[*last].vertex, mark.vertex))) kept.resize(*last + 1);
        last = kept.size();
      }
      kept.push_back(mark);
    }
    all = std::move(kept);
  }

  void orient() {
    std::vector<std::vector<std::pair<std::size_t, bool>>> neighbours(pieces_.size());
    for (const Link& link : links_) {
      const int direction = direction_of(link);
      if (direction == 0) continue;
      const bool flips = direction * sense_of(link.from.side) * sense_of(link.to.side) > 0;
      neighbours[link.from.piece].emplace_back(link.to.piece, flips);
      neighbours[link.to.piece].emplace_back(link.from.piece, flips);
    }
    std::vector<bool> seen(pieces_.size());
    for (std::size_t first = 0, shell = 0; first < seen.size(); ++first) {
      if (seen[first]) continue;
      seen[first] = true;
      for (std::vector pending{first}; !pending.empty();) {
        Outline& outline = borders_.outlines[pending.back()];
        const auto& around = neighbours[pending.back()];
        pending.pop_back();
        outline.shell = shell;
        for (const auto& [piece, flips] : around) {
          bool& is_flipped = borders_.outlines[piece].is_flipped;
          if (!seen[piece]) {
            is_flipped = outline.is_flipped != flips;
            pending.push_back(piece);
          }
          seen[piece] = true;
          if (is_flipped != (outline.is_flipped != flips)) borders_.is_orientable = false;
        }
      }
      ++shell;
    }
  }

  const Budget& budget_;
  const surface::Pieces& pieces_;
  int side_;
  const std::vector<std::optional<Grid>>& grids_;
  const Seam& seam_;
  Vertices& vertices_;
  std::vector<Link> links_;
  Borders borders_;
};

}  // namespace

Chords chords_of(const Seam& seam, const Vertices& vertices) {
  Chords chords;
  for (std::size_t edge = 0; edge < seam.polylines.size(); ++edge) {
    const std::vector<std::size_t>& polyline = seam.polylines[edge];
    for (std::size_t k = 1; k < polyline.size(); ++k) {
      const Index from = vertices.name_of(seam.points[polyline[k - 1]].vertex),
                  to = vertices.name_of(seam.points[polyline[k]].vertex);
      if (from != to) chords[key_of(from, to)] = {edge, from};
    }
  }
  return chords;
}

Place place_on_side(int side, double along) {
  if (side == Piece::hypotenuse) return {along, 1 - along};
  const auto level = static_cast<double>(side % 2);
  return side < 2 ? Place{level, along} : Place{along, level};
}

Borders mark_borders(const intersect::Scene& scene, int side, const Grids& grids, const Seam& seam,
                     Vertices& vertices) {
  return Marking(scene, side, grids, seam, vertices).run();
}

}  // namespace verisect::trimming
