#include "certified/solve/certify.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <numeric>

namespace verisect::solve {
namespace {

long denominator_bits(const Rational& x) {
  return static_cast<long>(mpz_sizeinbase(x.get_den_mpz_t(), 2)) - 1;
}

/// The exponent of the lowest bit of a double that is not zero.
int lowest_bit(double x) {
  const auto bits = std::bit_cast<std::uint64_t>(x);
  return static_cast<int>(bits >> 52U & 0x7ffU) - 1075 + std::countr_zero(bits | std::uint64_t{1} << 52U);
}

}  // namespace

int Scribe::basis_of(const Frame& frame) {
  const auto [known, is_new] = numbers_.try_emplace(&frame, static_cast<int>(bases_.size()));
  if (!is_new) return known->second;
  const std::size_t m = exponents_.size();
  const auto mix = [&](std::size_t i, std::size_t c) {
    return frame.is_root() ? Rational(i == c ? 1 : 0) : frame.mix()[i][c];
  };
  RowBasis& basis = bases_.emplace_back(RowBasis{-std::ranges::max(exponents_), std::vector<Integer>(m * m)});
  for (std::size_t k = 0; k < m * m && !frame.is_root(); ++k)
    basis.exponent = std::min(basis.exponent, -denominator_bits(mix(k / m, k % m)) - exponents_[k % m]);
  for (std::size_t k = 0; k < m * m; ++k) {
    if (frame.is_root() && k / m != k % m) continue;
    basis.entries[k] = scaled(mix(k / m, k % m), -exponents_[k % m] - basis.exponent).get_num();
  }
  return known->second;
}

RowsProof Scribe::rounded(const Multipliers& multipliers) {
  const int columns = multipliers.rows.columns(), count = multipliers.rows.rows() * columns;
  RowsProof rows{basis_of(*multipliers.frame), std::numeric_limits<int>::max(), Vector<double, 9>(count)};
  for (int k = 0; k < count; ++k) {
    // The greatest power of two that is at most half the step.
    const auto step_bits = std::bit_cast<std::uint64_t>(multipliers.steps[k % columns] / 2);
    const auto step = std::bit_cast<double>(step_bits & 0x7ffULL << 52U);
    const double entry = multipliers.rows.row(0)[k], steps = entry / step;
    rows.entries[k] = steps == 0 ? 0 : std::fabs(steps) < 0x1p52 ? std::round(steps) * step : entry;
    if (rows.entries[k] != 0) rows.exponent = std::min(rows.exponent, lowest_bit(rows.entries[k]));
  }
  const double scale = std::ldexp(1.0, -rows.exponent);
  for (double& entry : rows.entries) {
    entry *= scale;
    if (scale == 0 || !std::isfinite(entry)) throw Undecided("the multipliers differ too much in size");
  }
  return rows;
}

ViewProof Scribe::view(const Place& place, int axis, const Multipliers& rows) {
  return {axis, place.global(), rounded(rows)};
}

CoverProof Scribe::cover(const Step& root, const std::vector<int>& chart_numbers) {
  CoverProof proof;
  for (std::vector<const Step*> pending{&root}; !pending.empty();) {
    const Step& step = *pending.back();
    pending.pop_back();
    if (step.rule == Step::Rule::halved) {
      proof.steps.push_back({step.rule, step.axis});
      pending.insert(pending.end(), {step.upper.get(), step.lower.get()});
      continue;
    }
    const RowsProof rows = rounded(step.multipliers);
    proof.steps.push_back(
        {step.rule, step.axis, rows.basis, rows.exponent, rows.entries.size(), step.slices.size()});
    proof.entries.insert(proof.entries.end(), rows.entries.begin(), rows.entries.end());
    for (const Slice& slice : step.slices)
      proof.slices.push_back({slice.end, slice.chart < 0 ? -1 : chart_numbers[slice.chart]});
  }
  return proof;
}

Depths::Depths(const Place& place)
    : longest(std::numeric_limits<long>::max()), shortest(std::numeric_limits<long>::min()) {
  for (int j = 0; j < place.box.size(); ++j) {
    const long depth = place.frame->exponent(j) - std::ilogb(place.box[j].width());
    longest = std::min(longest, depth);
    shortest = std::max(shortest, depth);
  }
}

long grid_bits(const RationalInterval& side) {
  return side.lo == side.hi ? 0 : std::max(denominator_bits(side.lo), denominator_bits(side.hi));
}

Proof certify(const Roots& roots, const std::vector<long>& exponents,
              const std::vector<ReportedRoot>& reported) {
  std::map<const Point*, std::size_t> places;
  for (std::size_t k = 0; k < reported.size(); ++k) places[reported[k].point] = k;
  Proof proof;
  Scribe scribe(exponents);
  try {
    for (std::size_t k = 0; k < roots.points.size(); ++k) {
      const Chart& chart = *roots.atlas.charts()[k];
      Point& point = *roots.points[k];
      point.system().budget().poll();
      const auto place = places.find(&point);
      const ReportedRoot root = place != places.end() ? reported[place->second] : ReportedRoot();
      proof.roots.push_back({scribe.view(chart.place, no_axis, chart.rows),
                             certify_point(point, chart.place, root.bits, root.is_on_face), root.box});
    }
    std::vector<int> chart_numbers(roots.points.size());
    std::iota(chart_numbers.begin(), chart_numbers.end(), 0);
    proof.cover = scribe.cover(*roots.cover.witness, chart_numbers);
  } catch (const Undecided& error) {
    return {error.what(), {}, {}, {}};
  }
  proof.bases = scribe.take_bases();
  return proof;
}

}  // namespace verisect::solve
