#include "certified/intersect/stars.hpp"

#include <algorithm>
#include <map>

namespace verisect::intersect {
namespace {

using contact::surface_of;

constexpr int most_ray_halvings = 200;

class Unordered : public std::exception {};

/// A strand that leaves the vertex.
struct Ray {
  Strand strand;
  HalfBranch end;
  std::size_t node = 0;
  /// The signs of its first and second parameter's moves.
  std::array<int, 2> heading{};
};

/// In eighths of a turn from the first axis.
int angle_of(std::array<int, 2> heading) {
  constexpr std::array<int, 9> angles{5, 4, 3, 6, 0, 2, 7, 0, 1};
  return angles[3 * (heading[0] + 1) + heading[1] + 1];
}

/// One of the two ways along a side from a point: a face, and whether the parameter along it grows.
using Way = std::pair<int, bool>;

/// The angle of the way along a side that has the domain on its left, and whether its parameter grows then.
std::pair<int, bool> opening_of(int face) {
  constexpr std::array<std::pair<int, bool>, 5> openings{
      {{6, false}, {2, true}, {0, true}, {4, false}, {3, false}}};
  return openings[contact::side_of(face)];
}

/// What one piece holds of the vertex's surroundings: a full turn, or an angle between two sides.
struct Fan {
  std::vector<std::size_t> nodes;
  std::vector<Ray> rays;
  /// Counter-clockwise. Nothing for a full turn.
  std::optional<std::array<Way, 2>> limits;
};

class Star {
 public:
  Star(const Scene& scene, const Graph& graph, const std::vector<std::size_t>& nodes)
      : scene_(scene),
        graph_(graph),
        side_(scene.piece(*graph.nodes[nodes[0]].pair, 0).kind == surface::Piece::Kind::implicit ? 1 : 0) {
    std::map<std::size_t, std::size_t> local;
    for (const std::size_t node : nodes) {
      local[node] = scratch_.nodes.size();
      scratch_.nodes.push_back(graph.nodes[node]);
    }
    for (Joint joint : graph.joints) {
      if (!local.contains(joint.nodes[0])) continue;
      for (std::size_t& node : joint.nodes) node = local.at(node);
      scratch_.joints.push_back(std::move(joint));
    }
    local_ = std::move(local);
    fan_of_ =
        classes_of(scratch_, [&](const Joint& joint) { return joint.keeps[side_] || stays_in_piece(joint); });
    for (std::size_t node = 0; node < nodes.size(); ++node) fans_[fan_of_[node]].nodes.push_back(node);
  }

  std::vector<HalfBranch> sorted(const std::vector<HalfBranch>& star) {
    for (const HalfBranch& end : star) add_ray(end);
    for (auto& [name, fan] : fans_) sort_fan(fan);
    // Walk one way to a free side, or once around; then collect on the way back.
    std::size_t start = fans_.begin()->first;
    bool forward = false;
    for (std::size_t steps = 0; steps < fans_.size(); ++steps) {
      const auto next = next_fan(start, forward);
      if (!next) break;
      std::tie(start, forward) = *next;
    }
    std::vector<HalfBranch> order;
    std::vector<std::size_t> seen;
    for (std::optional at = std::pair(start, !forward);
         at && std::ranges::find(seen, at->first) == seen.end(); at = next_fan(at->first, at->second)) {
      seen.push_back(at->first);
      const std::vector<Ray>& rays = fans_.at(at->first).rays;
      for (std::size_t k = 0; k < rays.size(); ++k)
        order.push_back(rays[at->second ? k : rays.size() - 1 - k].end);
    }
    if (order.size() != star.size()) throw Unordered();
    return order;
  }

 private:
  [[nodiscard]] const Node& node(std::size_t index) const { return scratch_.nodes[index]; }
  [[nodiscard]] bool stays_in_piece(const Joint& joint) const {
    return joint.kind == Joint::Kind::pole && node(joint.nodes[0]).pair == node(joint.nodes[1]).pair;
  }
  [[nodiscard]] Mask own_faces(std::size_t index) const {
    return node(index).faces & contact::faces_on(side_);
  }
  [[nodiscard]] Mask own_poles(std::size_t index) const {
    return node(index).pair->exact ? own_faces(index) & node(index).pair->exact->poles() : 0;
  }

  void add_ray(const HalfBranch& end) {
    Ray ray{graph_.strands[end.edge], end,
            local_.at(end.is_start ? graph_.strands[end.edge].from : graph_.strands[end.edge].to)};
    const Mask falling = falling_along(graph_, ray.strand);
    for (int axis = 0; axis < 2; ++axis) {
      const Mask own = bit(2 * side_ + axis);
      ray.heading[axis] = (ray.strand.flat & own) != 0 ? 0 : ((falling & own) == 0) == end.is_start ? 1 : -1;
    }
    if (ray.heading == std::array{0, 0}) throw Unordered();
    std::size_t& far = end.is_start ? ray.strand.to : ray.strand.from;
    scratch_.nodes.push_back(graph_.nodes[far]);
    far = scratch_.nodes.size() - 1;
    (end.is_start ? ray.strand.from : ray.strand.to) = ray.node;
    fans_.at(fan_of_[ray.node]).rays.push_back(ray);
  }

  /// The sign of one parameter at a less that at b, counted along the heading. 0 if it is not yet clear.
  [[nodiscard]] int order_along(const Ray& ray, std::size_t a, std::size_t b, int axis) const {
    return ray.heading[axis] * apparent_order(node(a).site, node(b).site, 2 * side_ + axis);
  }

  /// 1 if a point is further along the second parameter than a monotone ray beside it, -1 if it is less far,
  /// and 0 if that is not found.
  int side_of_point(std::size_t point, const Ray& ray) {
    Strand part = ray.strand;
    for (int halvings = 0; halvings < most_ray_halvings; ++halvings) {
      scene_.budget().poll();
      const auto halves = split(scratch_, part);
      if (!halves) break;
      const std::size_t middle = (*halves)[0].to;
      if (halvings > 32) std::ignore = sharpen_coarser(node(point).site, node(middle).site);
      const int first = order_along(ray, point, middle, 0), second = order_along(ray, point, middle, 1);
      if (first * second < 0) return second;
      part = (*halves)[(first + second > 0) == ray.end.is_start ? 1 : 0];
    }
    return 0;
  }

  /// Of two rays into one quadrant. They do not cross, so one point tells.
  bool turns_further(const Ray& a, const Ray& b) {
    for (const bool swapped : {false, true}) {
      const Ray &own = swapped ? b : a, &other = swapped ? a : b;
      const std::size_t limit = other.end.is_start ? other.strand.to : other.strand.from;
      Strand part = own.strand;
      for (int halvings = 0, tries = 0; halvings < most_ray_halvings && tries < 2; ++halvings) {
        const auto halves = split(scratch_, part);
        if (!halves) break;
        const std::size_t point = (*halves)[0].to;
        part = (*halves)[own.end.is_start ? 0 : 1];
        if (order_along(own, point, limit, 0) >= 0) continue;
        ++tries;
        if (const int side = side_of_point(point, other))
          return (side * a.heading[0] * a.heading[1] > 0) != swapped;
      }
    }
    throw Unordered();
  }

  /// Whether the way along `face` that opens the domain starts at a corner with `other`.
  static bool opens_corner(int face, int other) {
    return (opening_of(other).first + 12 - opening_of(face).first) % 8 < 4;
  }

  void sort_fan(Fan& fan) {
    Mask faces = 0, poles = 0;
    for (const std::size_t index : fan.nodes) {
      faces |= own_faces(index);
      poles |= own_poles(index);
    }
    if (std::popcount(poles) > 1) throw Unordered();
    const int pole = std::countr_zero(poles);
    int first = -1, last = -1;
    contact::each_face(faces & ~poles, [&](int face) {
      const Mask others = poles != 0 ? poles : faces & ~bit(face);
      const bool opens = others == 0 || opens_corner(face, std::countr_zero(others));
      if (opens) first = face;
      if (others == 0 || !opens) last = face;
    });
    if (faces != 0 && (first < 0 || last < 0)) throw Unordered();
    if (faces != 0) fan.limits = {Way(first, opening_of(first).second), Way(last, !opening_of(last).second)};
    const int start = faces == 0 ? 0 : opening_of(poles != 0 ? pole : first).first;
    const auto precedes = [&](const Ray& a, const Ray& b) {
      if (poles != 0) {
        // Around a pole, counter-clockwise runs against the way that opens its side.
        const int j = contact::along(pole);
        const int order = (*node(a.node).site.exact())[j]->compare(*(*node(b.node).site.exact())[j]);
        if (order != 0) return (order > 0) == opening_of(pole).second;
      }
      // The hypotenuse cuts two quadrants, and a ray along it has the heading of either.
      const auto angle = [&](const Ray& ray) { return (angle_of(ray.heading) + 8 - start) % 8; };
      if (angle(a) != angle(b)) return angle(a) < angle(b);
      if (angle_of(a.heading) % 2 == 0) throw Unordered();
      return turns_further(b, a);
    };
    for (std::size_t done = 1; done < fan.rays.size(); ++done) {
      for (std::size_t k = done; k > 0 && precedes(fan.rays[k], fan.rays[k - 1]); --k)
        std::swap(fan.rays[k], fan.rays[k - 1]);
    }
  }

  /// The fan beyond one of a fan's limits, and whether the walk goes on counter-clockwise in it.
  [[nodiscard]] std::optional<std::pair<std::size_t, bool>> next_fan(std::size_t name, bool forward) const {
    const Fan& fan = fans_.at(name);
    if (!fan.limits) return std::nullopt;
    const Way way = (*fan.limits)[forward ? 1 : 0];
    std::optional<std::pair<std::size_t, bool>> found;
    for (const Joint& joint : scratch_.joints) {
      for (int k = 0; k < 2 && joint.kind != Joint::Kind::pole; ++k) {
        if (fan_of_[joint.nodes[k]] != name || joint.faces[k] != way.first) continue;
        if (joint.direction == 0) throw Unordered();
        const std::size_t other = fan_of_[joint.nodes[1 - k]];
        const Way there(joint.faces[1 - k], way.second == (joint.direction > 0));
        const std::array<Way, 2>& limits = *fans_.at(other).limits;
        if (limits[0] != there && limits[1] != there) continue;
        const std::pair next(other, limits[0] == there);
        if (found && found != next) throw Unordered();
        found = next;
      }
    }
    return found;
  }

  const Scene& scene_;
  const Graph& graph_;
  int side_;
  /// The vertex's nodes and joints, and then the points that were looked at.
  Graph scratch_;
  std::map<std::size_t, std::size_t> local_;
  std::vector<std::size_t> fan_of_;
  std::map<std::size_t, Fan> fans_;
};

}  // namespace

bool sort_star(const Scene& scene, const Graph& graph, const std::vector<std::size_t>& nodes,
               std::vector<HalfBranch>& star) {
  // Three things have the same cyclic order, or its reverse, however they are listed.
  if (star.size() < 3) return true;
  try {
    star = Star(scene, graph, nodes).sorted(star);
    return true;
  } catch (const Unordered&) {
    return star.size() == 3;
  }
}

}  // namespace verisect::intersect
