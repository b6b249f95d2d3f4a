#include "certified/deform/trio.hpp"

#include "certified/deform/report.hpp"
#include "kernel/number/ladder.hpp"

namespace verisect::deform {

Trio::Trio(const Stage& stage, const std::array<std::size_t, 3>& pieces, std::optional<Rational> time)
    : stage_(stage), pieces_(pieces), time_(std::move(time)) {
  for (int k = 0; k < 3; ++k)
    firsts_[k] = stage.piece(k, pieces[k]).is_implicit() ? -1 : std::exchange(parameters_, parameters_ + 2);
  // Each other surface is compared with the first that has parameters.
  const int base = firsts_[0] < 0 ? 1 : 0;
  Vector<Term, 2> terms;
  for (int k = 0; k < 3; ++k) {
    if (firsts_[k] < 0) continue;
    const Homogeneous& point = stage.piece(k, pieces[k]).point;
    const std::vector<Column> placed = stage.bodies[k].placed(pieces[k], point);
    std::vector<Column> columns;
    for (int other = 0; other < 3; ++other) {
      if (other == base) continue;
      if (firsts_[other] < 0) {
        const MultiPoly gap =
            k == base ? at_point(stage.piece(other, pieces[other]).equation, point) : MultiPoly();
        columns.push_back({gap, scaled(1, gap.is_zero() ? 0 : -gap.bits())});
      }
      for (int c = 0; c < 3 && firsts_[other] >= 0; ++c)
        columns.push_back(k == base || k == other ? placed[c] : Column{{}, 1});
    }
    columns.push_back(placed[3]);
    for (Column& column : columns) {
      if (!time_) break;
      for (long level = column.polynomial.degree(clock_axis); level > 0 && *time_ != 0; --level)
        column.factor /= time_->get_den();
      column.polynomial = column.polynomial.at(clock_axis, *time_);
    }
    const Column weight = columns.back();
    columns.pop_back();
    nets_.push_back(
        net_of(columns, weight, time_ ? Vector<int>{0, 1} : Vector<int>{0, 1, clock_axis}, stage.budget));
    Term term{nets_.back().get(), {firsts_[k], firsts_[k] + 1}, k != base};
    if (!time_) term.unknowns.push_back(parameters_);
    terms.push_back(term);
  }
  system_ = std::make_unique<System>(parameters_ + (time_ ? 0 : 1), std::move(terms), stage.budget);
}

bool Trio::is_smooth(trace::Mask faces) const {
  for (int k = 0; k < 3; ++k) {
    const Strata& strata = stage_.bodies[k].strata();
    for (int side = 0; side < 4 && firsts_[k] >= 0; ++side) {
      const std::size_t edge = strata.edge_of[pieces_[k]][side];
      if ((faces & trace::bit(2 * firsts_[k] + side)) != 0 &&
          (edge == Strata::none || strata.edges[edge].kind != SharedEdge::Kind::smooth))
        return false;
    }
  }
  return true;
}

TriplePoint Trio::locate(solve::Point& point, long bits) const {
  const auto unit = [&](int j) { return point.side(j).within_unit(); };
  const int base = firsts_[0] < 0 ? 1 : 0;
  for (long wanted = bits + 16;; wanted *= 2) {
    stage_.budget.poll();
    point.refine(wanted);
    TriplePoint located;
    bool is_sharp = true;
    for (int k = 0; k < 3; ++k) {
      const int first = std::max(firsts_[k], 0);
      located.feet[k] = stage_.piece(k, pieces_[k]).foot({unit(first), unit(first + 1)});
      is_sharp = round_for_report(located.feet[k], bits) && is_sharp;
    }
    const std::array sides{unit(0), unit(1), time_ ? RationalInterval{*time_, *time_} : unit(parameters_)};
    Cube cube;
    for (int j = 0; j < 3; ++j) cube[j] = {sides[j].lo, sides[j].hi, rung_for(wanted + 32)};
    located.xyz = position_on(stage_.piece(base, pieces_[base]), cube);
    for (RationalInterval& side : located.xyz) is_sharp = round_for_report(side, bits) && is_sharp;
    if (is_sharp) return located;
  }
}

}  // namespace verisect::deform
