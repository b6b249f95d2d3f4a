#include "certified/surface/sections.hpp"

#include <algorithm>

#include "certified/surface/pieces.hpp"
#include "kernel/algebra/ideal.hpp"

namespace verisect::surface {
namespace {

using Section = std::array<MultiPoly, 2>;

/// In x, y and z.
Section section_at(const SectionSpan& span, int end) {
  Section section;
  for (int k = 0; k < 2; ++k) section[k] = span.equations[k].at(SectionSpan::clock, end).at(3, 1).primitive();
  return section;
}

/// Hilbert's Nullstellensatz: a polynomial vanishes on the zeros just if it has no inverse there.
bool lies_in(const Section& inner, const Section& outer, Effort& effort) {
  return std::ranges::all_of(outer, [&](const MultiPoly& equation) {
    const MultiPoly inverse = equation * MultiPoly::variable(3) - MultiPoly(Integer(1));
    return Ideal(4, {inner[0].sparse(4), inner[1].sparse(4), inverse.sparse(4)}, effort).dimension() < 0;
  });
}

SectionSpan placed(SectionSpan span, const Placement& placement) {
  if (placement.is_identity) return span;
  const Rational size = scaled(1, placement.exponent);
  Integer common = size.get_den();
  for (const Rational& x : placement.origin) common = lcm(common, x.get_den());
  std::array<MultiPoly, 5> values{
      {{}, {}, {}, common * MultiPoly::variable(3), MultiPoly::variable(SectionSpan::clock)}};
  for (int c = 0; c < 3; ++c) {
    values[c] = Integer(size * common) * MultiPoly::variable(c) +
                Integer(placement.origin[c] * common) * MultiPoly::variable(3);
    const auto move = [&](Rational& x) { x = (x - placement.origin[c]) / size; };
    for (std::optional<Box3>* box : {&span.bounds, &span.space}) {
      if (!*box) continue;
      move((**box)[c].lo);
      move((**box)[c].hi);
    }
    for (std::optional<Point3>& pole : span.poles) {
      if (pole) move((*pole)[c]);
    }
  }
  for (MultiPoly& equation : span.equations) equation = equation.composed(values).primitive();
  return span;
}

}  // namespace

MultiPoly homogenized(const Polynomial& equation) {
  std::vector<MultiPoly::Term> terms = MultiPoly::cleared(equation).terms();
  const auto degree_of = [](const MultiPoly::Term& term) {
    return term.exponents[0] + term.exponents[1] + term.exponents[2];
  };
  unsigned degree = 0;
  for (const MultiPoly::Term& term : terms) degree = std::max(degree, degree_of(term));
  // A fourth variable is the time.
  for (MultiPoly::Term& term : terms)
    term.exponents[SectionSpan::clock] = std::exchange(term.exponents[3], degree - degree_of(term));
  return MultiPoly(terms);
}

long degree_in_space(const MultiPoly& equation) {
  return equation.coefficient(SectionSpan::clock, equation.degree(SectionSpan::clock)).total_degree();
}

bool are_equal_sections(const SectionSpan& a, int a_end, const SectionSpan& b, int b_end,
                        const Budget& budget) {
  if (a.poles[a_end] || b.poles[b_end]) return a.poles[a_end] == b.poles[b_end];
  const Section first = section_at(a, a_end), second = section_at(b, b_end);
  if (first == second) return true;
  Effort effort(budget);
  const Ideal common(3, {first[0].sparse(3), first[1].sparse(3), second[0].sparse(3), second[1].sparse(3)},
                     effort);
  if (common.dimension() <= 0) return false;
  if (lies_in(first, second, effort) && lies_in(second, first, effort)) return true;
  throw Undecided("two sections may coincide in part");
}

Pieces::Pieces(const Sections& sections, const Placement& placement) {
  const Span* none = add_span({0, 1});
  for (const SectionSpan& given : sections.spans) {
    const SectionSpan& span = sections_.emplace_back(placed(given, placement));
    Piece piece{0, {none, add_span(span.time)}};
    piece.kind = Piece::Kind::sections;
    piece.sections = &span;
    for (int c = 0; c < 3; ++c)
      piece.bounds[c] = span.bounds ? Interval::enclosing((*span.bounds)[c]) : Interval::whole();
    if (span.continues) {
      piece.neighbours[2] = static_cast<int>(pieces_.size()) - 1;
      pieces_.back().neighbours[3] = static_cast<int>(pieces_.size());
    }
    pieces_.push_back(piece);
  }
}

}  // namespace verisect::surface
