#include "certified/curve/regions.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>

#include "certified/curve/events.hpp"

namespace verisect::curve {
namespace {

using DisjointSets = boost::disjoint_sets_with_storage<>;

bool is_at(const RationalInterval& y, const std::optional<Rational>& border) {
  return y.lo == border && y.hi == border;
}

bool sector_is_empty(const Strip& strip, std::size_t k, const solve::Side& range) {
  if (strip.arcs.empty()) return false;
  return (k == 0 && is_at(strip.arcs.front().interval(), range.lo)) ||
         (k == strip.arcs.size() && is_at(strip.arcs.back().interval(), range.hi));
}

bool gap_is_empty(const Column& column, std::size_t k, const solve::Side& range) {
  if (column.is_line || column.points.empty()) return column.is_line;
  return (k == 0 && is_at(column.points.front().xy[1], range.lo)) ||
         (k == column.points.size() && is_at(column.points.back().xy[1], range.hi));
}

Position sample_of_sector(const Strip& strip, std::size_t k, const solve::Side& range, const Budget& budget) {
  std::optional<RealAlgebraic> below, above;
  if (k > 0 || range.lo) below = k > 0 ? strip.arcs[k - 1] : RealAlgebraic(*range.lo);
  if (k < strip.arcs.size() || range.hi)
    above = k < strip.arcs.size() ? strip.arcs[k] : RealAlgebraic(*range.hi);
  if (below && above && !strip.arcs.empty()) set_apart(*below, *above, budget);
  return {strip.sample, between(below ? std::optional(below->interval().hi) : std::nullopt,
                                above ? std::optional(above->interval().lo) : std::nullopt)};
}

/// Only a box without width has a face without a sector, and there x is rational.
Position sample_of_gap(const Column& column, std::size_t k, const solve::Side& range) {
  return {column.x.interval().lo, between(k > 0 ? column.points[k - 1].xy[1].hi : range.lo,
                                          k < column.points.size() ? column.points[k].xy[1].lo : range.hi)};
}

}  // namespace

std::size_t sector_beside(const Column& column, int side, std::size_t gap) {
  return std::ranges::lower_bound(column.ends[side], static_cast<long>(gap)) - column.ends[side].begin();
}

Regions::Regions(const Reduced& curve, const Sweep& sweep) {
  for (const std::optional<Strip>& strip : sweep.strips) {
    first_sector_.push_back(pieces_);
    if (strip) pieces_ += strip->arcs.size() + 1;
  }
  for (const Column& column : sweep.columns) {
    first_gap_.push_back(pieces_);
    pieces_ += column.points.size() + 1;
  }
  find_faces(curve, sweep);
  find_holes(sweep);
}

void Regions::find_faces(const Reduced& curve, const Sweep& sweep) {
  const solve::Side& range = curve.box[1];
  DisjointSets sets(pieces_);
  for (std::size_t c = 0; c < sweep.columns.size(); ++c) {
    const Column& column = sweep.columns[c];
    for (std::size_t k = 0; k <= column.points.size(); ++k) {
      for (const int side : {0, 1}) {
        if (!sweep.strips[c + side] || gap_is_empty(column, k, range)) continue;
        sets.union_set(first_gap_[c] + k, first_sector_[c + side] + sector_beside(column, side, k));
      }
    }
  }
  face_of_.resize(pieces_);
  std::vector<std::optional<std::size_t>> face_of_set(pieces_);
  const auto visit = [&](std::size_t piece, const auto& find_sample) {
    curve.budget.poll();
    std::optional<std::size_t>& face = face_of_set[sets.find_set(piece)];
    if (!face) {
      face = faces_.size();
      const Position sample = find_sample();
      faces_.push_back({sign_at(at_x(curve.given, sample[0]), sample[1]), sample, std::nullopt});
      first_piece_.push_back(piece);
      if (faces_.back().sign == 0) throw std::logic_error("the sample of a face is on the curve");
    }
    face_of_[piece] = face;
  };
  for (std::size_t s = 0; s < sweep.strips.size(); ++s) {
    const std::optional<Strip>& strip = sweep.strips[s];
    for (std::size_t k = 0; strip && k <= strip->arcs.size(); ++k) {
      if (sector_is_empty(*strip, k, range)) continue;
      visit(first_sector_[s] + k, [&] { return sample_of_sector(*strip, k, range, curve.budget); });
    }
  }
  for (std::size_t c = 0; c < sweep.columns.size(); ++c) {
    const Column& column = sweep.columns[c];
    for (std::size_t k = 0; k <= column.points.size(); ++k) {
      if (!gap_is_empty(column, k, range))
        visit(first_gap_[c] + k, [&] { return sample_of_gap(column, k, range); });
    }
  }
}

void Regions::find_holes(const Sweep& sweep) {
  const std::size_t outside = pieces_;
  DisjointSets sets(pieces_ + 1);
  for (std::size_t s = 0; s < sweep.strips.size(); ++s) {
    if (!sweep.strips[s]) continue;
    const std::size_t arcs = sweep.strips[s]->arcs.size();
    const auto escapes = [&](std::size_t arc) {
      if (s == 0 || s == sweep.columns.size()) return true;
      const Column &left = sweep.columns[s - 1], &right = sweep.columns[s];
      return left.ends[1][arc] < 0 || left.ends[1][arc] == std::ssize(left.points) ||
             right.ends[0][arc] < 0 || right.ends[0][arc] == std::ssize(right.points);
    };
    for (std::size_t k = 0; k <= arcs; ++k) {
      if (k == 0 || k == arcs || escapes(k - 1) || escapes(k)) sets.union_set(outside, first_sector_[s] + k);
    }
  }
  for (std::size_t c = 0; c < sweep.columns.size(); ++c) {
    const Column& column = sweep.columns[c];
    for (std::size_t k = 0; k <= column.points.size(); ++k) {
      for (const int side : {0, 1}) {
        // A vertical line spans the box, so nothing encloses it.
        const bool opens = sweep.strips[c + side] && !column.is_line;
        sets.union_set(first_gap_[c] + k,
                       opens ? first_sector_[c + side] + sector_beside(column, side, k) : outside);
      }
    }
  }
  // The first sector of a hole has nothing of the hole to its left, so its arcs are on the outer boundary.
  std::vector<std::optional<Rim>> rim_of_set(pieces_ + 1);
  for (std::size_t s = 0; s < sweep.strips.size(); ++s) {
    for (std::size_t k = 0; sweep.strips[s] && k < sweep.strips[s]->arcs.size(); ++k) {
      const std::size_t set = sets.find_set(first_sector_[s] + k);
      if (set != sets.find_set(outside) && !rim_of_set[set]) rim_of_set[set] = Rim{s, k};
    }
  }
  for (std::size_t piece = 0; piece < pieces_; ++piece) rim_of_.push_back(rim_of_set[sets.find_set(piece)]);
}

}  // namespace verisect::curve
