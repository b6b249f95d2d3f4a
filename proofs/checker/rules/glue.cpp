#include "rules/glue.hpp"

#include <map>

#include "rules/chart.hpp"

namespace verisect::checker {
namespace {

/// A node, and a face that it lies on.
struct End {
  std::size_t node;
  std::size_t face;

  [[nodiscard]] std::size_t surface() const { return face < 8 ? face / 4 : face - 8; }
  [[nodiscard]] std::size_t side() const { return face < 8 ? face % 4 : Piece::hypotenuse; }
};

/// x w, y w, z w and w along a side, at the parameter `where`.
std::vector<Univariate> side_at(const Net& net, std::size_t side, const Ratio& where) {
  std::vector<Ratio> point{where, {where[1] - where[0], where[1]}};
  if (side != Piece::hypotenuse) {
    point[1 - side / 2] = where;
    point[side / 2] = {Univariate(Column{side % 2}), Univariate(Column{1})};
  }
  std::vector<Univariate> values;
  values.reserve(4);
  for (const Column& column : net.numerators) values.push_back(value_at(column, net.degrees, point, {}));
  values.push_back(
      value_at(net.is_rational() ? net.weights : Column(net.size(), net.weights[0]), net.degrees, point, {}));
  return values;
}

/// The equations at one end of their span, each over its leading coefficient.
std::array<Polynomial, 2> section_at(const Sections& sections, std::size_t end) {
  std::array<Polynomial, 2> section;
  for (std::size_t k = 0; k < 2; ++k) {
    Polynomial sum;
    for (const auto& [powers, coefficient] : sections.equations[k]) {
      if (end == 1 || powers[3] == 0) add_term(sum, {powers[0], powers[1], powers[2]}, coefficient);
    }
    if (!sum.empty()) add_multiple(section[k], 1 / sum.rbegin()->second, sum);
  }
  return section;
}

/// The image of the parameter `r` under the map, if that takes a stretch of [0, 1] at `r` to a stretch of [0,
/// 1].
std::optional<Range> image_of(const Ratio& map, const Interval& r) {
  const Univariate rate = map[0].derivative() * map[1] - map[0] * map[1].derivative();
  Interval top = map[0](r), bottom = map[1](r);
  if (sign(bottom) == 0 || rate.is_zero()) return std::nullopt;
  if (sign(bottom) < 0) std::tie(top, bottom) = std::pair(-top, -bottom);
  if (sign(top) <= 0 || top.hi >= bottom.lo) {
    // At an end of both, the two must run on in the same direction.
    const int own = is_exactly(r, 0) ? 1 : is_exactly(r, 1) ? -1 : 0;
    const int image = is_exactly(top, 0) ? 1 : is_exactly(top - bottom, 0) ? -1 : 0;
    if (own * image * sign(rate(r)) <= 0) return std::nullopt;
  }
  const auto over = [](const Dyadic& a, const Dyadic& b) {
    const Fraction divisor(b);
    return Fraction(a) * Fraction(divisor.bottom, divisor.top);
  };
  return Range{over(top.lo, bottom.hi), over(top.hi, bottom.lo)};
}

class Gluing {
 public:
  Gluing(const Scene& scene, bool is_sweep, const Json& borders, std::vector<std::string>& unchecked)
      : scene_(scene),
        is_sweep_(is_sweep),
        nodes_(scene.curve.nodes),
        unchecked_(unchecked),
        classes_(nodes_.size()),
        free_(nodes_.size()) {
    for (const Json& border : borders.items()) {
      Sides sides{};
      const std::vector<Json> items = border["sides"].items(sides.size());
      for (std::size_t k = 0; k < sides.size(); ++k) sides[k] = items[k].natural();
      maps_[sides] = {read_univariate(border["numerator"]), read_univariate(border["denominator"])};
    }
    for (std::size_t node = 0; node < nodes_.size(); ++node) {
      const PiecePair pieces = scene.pieces(scene.pair_of_node[node]);
      for (End end{node, 0}; end.face < faces; ++end.face) {
        if (pieces.lies_on_side(nodes_[node].enclosure, end.surface(), end.side())) {
          on_face_[{scene.pair_of_node[node], end.face}].push_back(node);
          free_[node].set(end.face);
        }
      }
    }
  }

  Glued run() && {
    // Ends on borders, by their surface and their piece of the other one.
    std::map<std::array<std::size_t, 2>, std::vector<End>> groups;
    for (const auto& [key, nodes] : on_face_) {
      for (const std::size_t node : nodes) {
        const End end{node, key.second};
        if (const std::optional<std::size_t> across = piece_of(end).neighbours[end.side()]) {
          join(end, *across, end.face ^ 1U, as_range(along(end)));
        } else {
          groups[{end.surface(), key.first[1 - end.surface()]}].push_back(end);
        }
      }
    }
    std::vector<std::array<End, 2>> meetings;
    for (const auto& group : groups) find_meetings(group.second, meetings);
    std::erase_if(meetings, [&](const auto& ends) { return differ_in_time(ends[0], ends[1]); });
    for (const auto& [a, b] : meetings) {
      join_borders(a, b);
      join_borders(b, a);
    }
    std::vector<std::bitset<faces>> alone = free_;
    for (const auto& [a, b] : meetings) {
      alone[a.node].reset(a.face);
      alone[b.node].reset(b.face);
      if (classes_.of(a.node) != classes_.of(b.node))
        leave(a, "it may be glued to " + nodes_[b.node].step.place());
    }
    return {std::move(classes_), std::move(free_), std::move(alone)};
  }

 private:
  /// A piece and a face, and another piece of that surface and a face.
  using Sides = std::array<std::size_t, 4>;

  [[nodiscard]] const Piece& piece_of(const End& end) const { return scene_.piece(end.node, end.surface()); }
  /// The parameter that runs along the side.
  [[nodiscard]] Interval along(const End& end) const {
    return scene_.parameters(end.node, end.surface())[end.side() < 2 ? 1 : 0];
  }
  /// The parameters on the other surface. On an implicit one, a point is its position.
  [[nodiscard]] std::vector<Range> on_other(const End& end) const {
    if (scene_.piece(end.node, 1 - end.surface()).is_implicit()) return scene_.position(end.node);
    const Box box = scene_.parameters(end.node, 1 - end.surface());
    return {as_range(box[0]), as_range(box[1])};
  }
  void leave(const End& end, const std::string& reason) {
    unchecked_.push_back(nodes_[end.node].step.place() + ": " + reason);
  }

  [[nodiscard]] bool ends_sections(const End& end) const {
    return is_sweep_ && end.surface() == 1 && end.side() < 2;
  }
  [[nodiscard]] bool run_together(const End& a, const End& b, const Ratio& map) const {
    const std::vector<Univariate> first =
        side_at(piece_of(a).net, a.side(), {Univariate(Column{0, 1}), Univariate(Column{1})});
    const std::vector<Univariate> second = side_at(piece_of(b).net, b.side(), map);
    const auto agrees = [&](std::size_t c) {
      return (first[c] * second[3] - second[c] * first[3]).is_zero();
    };
    return agrees(0) && agrees(1) && agrees(2);
  }
  /// An end of a sweep's sections is glued only to another that it equals at all times of their span.
  [[nodiscard]] bool differ_in_time(const End& a, const End& b) const {
    if (!ends_sections(a) && !ends_sections(b)) return false;
    return !ends_sections(a) || !ends_sections(b) || (&piece_of(a) == &piece_of(b) && a.face == b.face) ||
           piece_of(a).domain[1].lo != piece_of(b).domain[1].lo ||
           !as_range(along(a)).meets(as_range(along(b))) ||
           !run_together(a, b, {Univariate(Column{0, 1}), Univariate(Column{1})});
  }

  /// Ends that are glued have the same parameters on the other surface.
  void find_meetings(const std::vector<End>& ends, std::vector<std::array<End, 2>>& meetings) const {
    if (ends.size() < 2) return;
    std::vector<std::vector<Range>> places;
    places.reserve(ends.size());
    for (const End& end : ends) places.push_back(on_other(end));
    for_each_meeting(places, [&](std::size_t a, std::size_t b) { meetings.push_back({ends[a], ends[b]}); });
  }

  /// Requires that the point of `end` is also at a parameter in `image` on a face of another piece. It is
  /// then a node of that piece's pair, so the only one that it can be (lemma 13).
  void join(const End& end, std::size_t piece, std::size_t face, const Range& image) {
    Pair pair = scene_.pair_of_node[end.node];
    if (scene_.may_glue &&
        !scene_.may_glue(end.surface(), {pair[end.surface()], end.side(), piece, face % 4}))
      return leave(end, "its side is glued to one that it does not stay with");
    pair[end.surface()] = piece;
    const std::vector<Range> own = on_other(end);
    std::vector<std::size_t> candidates;
    if (const auto listed = on_face_.find({pair, face}); listed != on_face_.end())
      candidates = listed->second;
    std::erase_if(candidates, [&](std::size_t node) {
      return !as_range(along({node, face})).meets(image) || !meet(on_other({node, face}), own);
    });
    if (candidates.size() != 1) return leave(end, "its partner across the side is not singled out");
    classes_.join(end.node, candidates[0]);
    free_[end.node].reset(end.face);
    free_[candidates[0]].reset(face);
  }

  void join_borders(const End& a, const End& b) {
    const Univariate one(Column{1}), r(Column{0, 1});
    const std::size_t piece = scene_.pair_of_node[b.node][b.surface()];
    if (piece_of(a).sections) {
      if (section_at(*piece_of(a).sections, a.side() % 2) == section_at(*piece_of(b).sections, b.side() % 2))
        join(a, piece, b.face, as_range(along(a)));
      return;
    }
    std::vector<Ratio> maps{{r, one}, {one - r, one}};
    const auto listed = maps_.find({scene_.pair_of_node[a.node][a.surface()], a.face, piece, b.face});
    if (listed != maps_.end()) maps.push_back(listed->second);
    if (ends_sections(a)) maps.resize(1);
    for (const Ratio& map : maps) {
      const bool is_free = free_[a.node][a.face] || free_[b.node][b.face];
      if (classes_.of(a.node) == classes_.of(b.node) && !(is_sweep_ && is_free)) return;
      const std::optional<Range> image = image_of(map, along(a));
      if (!image || !image->meets(as_range(along(b)))) continue;
      if (run_together(a, b, map)) join(a, piece, b.face, *image);
    }
  }

  const Scene& scene_;
  bool is_sweep_;
  const std::vector<Node>& nodes_;
  std::vector<std::string>& unchecked_;
  Classes classes_;
  std::vector<std::bitset<faces>> free_;
  std::map<Sides, Ratio> maps_;
  std::map<std::pair<Pair, std::size_t>, std::vector<std::size_t>> on_face_;
};

}  // namespace

Box Scene::parameters(std::size_t node, std::size_t surface) const {
  const std::vector<std::size_t> unknowns = pieces(pair_of_node[node]).parameters(surface);
  return {unknowns[0] == unknowns[1] ? exactly(0) : curve.nodes[node].enclosure[unknowns[0]],
          curve.nodes[node].enclosure[unknowns[1]]};
}

std::vector<Range> Scene::position(std::size_t node) const {
  if (const std::optional<Sections>& sections = piece(node, 1).sections;
      sections && piece(node, 0).is_implicit()) {
    const Box& unit = curve.nodes[node].enclosure;
    return {placed(unit[0], sections->space[0]), placed(unit[1], sections->space[1]),
            placed(unit[2], sections->space[2])};
  }
  // Both pieces give the same point, so take the smaller.
  const auto cost = [&](const Piece& own) {
    return own.is_implicit() || own.sections ? SIZE_MAX : own.net.size();
  };
  const std::size_t surface = cost(piece(node, 0)) <= cost(piece(node, 1)) ? 0 : 1;
  const Net net = restricted(piece(node, surface).net, {0, 1}, parameters(node, surface));
  require_positive_weights(net, curve.nodes[node].step);
  return {range_of(net, net.numerators[0]), range_of(net, net.numerators[1]),
          range_of(net, net.numerators[2])};
}

Glued glue(const Scene& scene, bool is_sweep, const Json& borders, std::vector<std::string>& unchecked) {
  return Gluing(scene, is_sweep, borders, unchecked).run();
}

}  // namespace verisect::checker
