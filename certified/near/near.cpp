#include "certified/near/near.hpp"

#include <map>

#include "certified/near/level.hpp"
#include "certified/near/root.hpp"
#include "certified/near/sieve.hpp"
#include "certified/solve/roots.hpp"

namespace verisect::near {
namespace {

// Work is counted in the solver's operations, so the result does not depend on a clock.
constexpr double first_ration = 1e7, second_ration = 2e8;
/// After this many searches have failed, contact is unlikely to be isolated: first rations in one pair of
/// pieces, and second rations in the job.
constexpr int most_first_failures = 3, most_second_failures = 3;

/// The pairs of pieces whose bounds are at most `gap` apart in each coordinate.
std::vector<std::array<std::size_t, 2>> pairs_within(const surface::Pieces& a, const surface::Pieces& b,
                                                     double gap, const Budget& budget) {
  // Consecutive pieces lie close together, so their common bounds rule out most of them at once.
  constexpr std::size_t run = 64;
  std::vector<std::array<std::size_t, 2>> pairs;
  for (std::size_t start = 0; start < b.size(); start += run) {
    const std::size_t end = std::min(b.size(), start + run);
    Bounds all = b[start].bounds;
    for (std::size_t j = start; j < end; ++j) all = hull(all, b[j].bounds);
    for (std::size_t i = 0; i < a.size(); ++i) {
      budget.poll();
      const Bounds reach = widened(a[i].bounds, gap);
      if (!meet(reach, all)) continue;
      for (std::size_t j = start; j < end; ++j) {
        if (meet(reach, b[j].bounds)) pairs.push_back({i, j});
      }
    }
  }
  return pairs;
}

bool regions_touch(const Tangency& a, const Tangency& b) {
  const auto touch = [](const auto& x, const auto& y) {
    return std::ranges::equal(x, y, &RationalInterval::meets);
  };
  const auto on = [&](int side) {
    return a.parameters[side] ? touch(*a.parameters[side], *b.parameters[side])
                              : touch(a.xyz[side], b.xyz[side]);
  };
  return a.patches == b.patches && on(0) && on(1);
}

void include_region(Tangency& region, const Tangency& other) {
  const auto include = [](RationalInterval& x, const RationalInterval& y) {
    x = {std::min(x.lo, y.lo), std::max(x.hi, y.hi)};
  };
  for (int side = 0; side < 2; ++side) {
    for (int c = 0; c < 3; ++c) include(region.xyz[side][c], other.xyz[side][c]);
    for (int axis = 0; axis < 2 && region.parameters[side]; ++axis)
      include((*region.parameters[side])[axis], (*other.parameters[side])[axis]);
  }
  include(region.gap, other.gap);
}

/// The part of a zone in a box of the sheets' variables.
std::optional<Zone> part_of(const Sheets& sheets, const Zone& zone, const RationalBox& box) {
  std::array<Box, 2> boxes = zone.boxes;
  std::size_t j = 0;
  for (Box& own : boxes) {
    for (Interval& side : own) {
      const Interval part = Interval::enclosing(box[j++]);
      if (!part.meets(side)) return std::nullopt;
      side = overlap(side, part);
    }
  }
  std::optional<Zone> part = zone_over(sheets, boxes, zone.gap.hi);
  if (!part || !part->gap.meets(zone.gap)) return std::nullopt;
  part->gap = overlap(part->gap, zone.gap);
  return part;
}

class Search {
 public:
  Search(const Request& request, Budget& budget)
      : request_(request), budget_(budget), most_(placed_gap(request)) {}

  void run(const surface::Pieces& a, const surface::Pieces& b) {
    for (const auto& [i, j] : pairs_within(a, b, most_, budget_)) search({&sheet_of(a[i]), &sheet_of(b[j])});
  }

  [[nodiscard]] std::vector<Tangency> items() const {
    std::vector<Tangency> items;
    items.reserve(points_.size() + regions_.size());
    for (const Finding& point : points_) items.push_back(point.tangency);
    std::ranges::stable_sort(items, [](const Tangency& a, const Tangency& b) { return a.gap.lo < b.gap.lo; });
    items.insert(items.end(), regions_.begin(), regions_.end());
    return items;
  }

 private:
  static double placed_gap(const Request& request) {
    const Rational gap = scaled(request.gap, -request.placement.exponent);
    return Interval::enclosing({gap, gap}).hi;
  }

  const Sheet& sheet_of(const surface::Piece& piece) {
    return sheets_.try_emplace(&piece, piece, budget_).first->second;
  }

  void search(const Sheets& sheets) {
    std::vector<Zone> open;
    int failures = 0;
    for (const auto& [zone, axis] : sieve(sheets, most_)) {
      std::vector<Zone> left{zone};
      if (axis && failures < most_first_failures) {
        left = solve_patiently(sheets, zone, *axis);
        failures += static_cast<int>(!left.empty());
      }
      for (Zone& part : left) add_joined(open, std::move(part), &Zone::touches, &Zone::include);
    }
    for (const Zone& zone : open) {
      if (const std::optional<Zone> left = narrowed_by_levels(sheets, zone)) add_region(sheets, *left);
    }
  }

  /// Lists the points that it finds, and returns the parts of the zone that may hold others.
  std::vector<Zone> solve_patiently(const Sheets& sheets, const Zone& zone, int axis) {
    const NormalLines lines(sheets, zone, axis);
    std::vector<Zone> left = solve(sheets, zone, lines, first_ration);
    if (left.empty() || second_failures_ >= most_second_failures) return left;
    left = solve(sheets, zone, lines, second_ration);
    second_failures_ += static_cast<int>(!left.empty());
    return left;
  }

  std::vector<Zone> solve(const Sheets& sheets, const Zone& zone, const NormalLines& lines, double ration) {
    budget_.set_ration(ration);
    solve::Roots roots = solve::find_roots(lines.system(), false);
    budget_.poll();
    std::vector<RationalBox> open = std::move(roots.cover.open);
    for (const solve::PointPtr& root : roots.points) {
      try {
        if (std::optional<Finding> point = examine(*root, lines, sheets, request_))
          add_point(std::move(*point));
      } catch (const Exhausted&) {
        throw;
      } catch (const Undecided&) {
        open.push_back(root->box());
      }
    }
    std::vector<Zone> left;
    for (const RationalBox& box : open) {
      if (std::optional<Zone> part = part_of(sheets, zone, lines.variables_of(box)))
        left.push_back(std::move(*part));
    }
    return left;
  }

  void add_point(Finding point) {
    const auto known =
        std::ranges::find_if(points_, [&](const Finding& other) { return are_one(point, other); });
    if (known == points_.end()) {
      points_.push_back(std::move(point));
    } else if (known->tangency.kind != point.tangency.kind) {
      known->tangency.kind = Kind::undetermined;  // The curvature jumps at a knot line.
    }
  }

  void add_region(const Sheets& sheets, const Zone& zone) {
    Tangency region;
    for (int side = 0; side < 2; ++side) {
      const surface::Piece& piece = sheets[side]->patch().piece();
      region.patches[side] = piece.patch;
      if (!sheets[side]->is_implicit()) {
        region.parameters[side] = {request_.parameter(piece, 0, to_rational(zone.boxes[side][0])),
                                   request_.parameter(piece, 1, to_rational(zone.boxes[side][1]))};
      }
      const Bounds reach = widened(zone.bounds[1 - side], zone.gap.hi);
      if (!meet(zone.bounds[side], reach)) return;
      for (int c = 0; c < 3; ++c) {
        const Interval x = overlap(zone.bounds[side][c], reach[c]);
        if (!std::isfinite(x.width())) throw Undecided("a region lies beyond the range of doubles");
        region.xyz[side][c] = request_.position(c, to_rational(x));
      }
    }
    const long exponent = request_.placement.exponent;
    region.gap = {scaled(zone.gap.lo, exponent), request_.gap};
    if (std::isfinite(zone.gap.hi)) region.gap.hi = std::min(region.gap.hi, scaled(zone.gap.hi, exponent));
    if (region.gap.lo <= region.gap.hi)
      add_joined(regions_, std::move(region), regions_touch, include_region);
  }

  const Request& request_;
  Budget& budget_;
  /// At least the gap, in placed space.
  double most_;
  std::map<const surface::Piece*, Sheet> sheets_;
  std::vector<Finding> points_;
  std::vector<Tangency> regions_;
  int second_failures_ = 0;
};

}  // namespace

Tangencies find_tangencies(const surface::Surface& a, const surface::Surface& b, const Rational& gap,
                           long bits, Budget& budget) {
  const Request request{surface::common_placement(a, b), gap, bits};
  const double ration = budget.ration();
  std::optional<surface::Pieces> first, second;
  Search search(request, budget);
  Tangencies result;
  try {
    first.emplace(a, request.placement, "a", budget);
    second.emplace(b, request.placement, "b", budget);
    search.run(*first, *second);
  } catch (const Undecided& error) {
    result.incomplete = error.what();
  }
  budget.set_ration(ration);
  result.items = search.items();
  return result;
}

}  // namespace verisect::near
