#include "certified/near/normal_lines.hpp"

namespace verisect::near {
namespace {

/// The normal line's two slopes against `axis` and its two intercepts, then the constraint if there is one,
/// then their common denominator.
std::vector<Polynomial> line_of(const Sheet& sheet, int axis, bool constrained) {
  const contact::Homogeneous& point = sheet.point();
  const Vector3<MultiPoly>& normal = sheet.normal();
  std::vector<Polynomial> columns;
  const auto add = [&](const MultiPoly& column) { columns.push_back(column.sparse(sheet.variables())); };
  for (const int c : {(axis + 1) % 3, (axis + 2) % 3}) {
    add(normal[c] * point[3]);
    add(point[c] * normal[axis] - normal[c] * point[axis]);
  }
  if (constrained) add(sheet.constraint());
  add(normal[axis] * point[3]);
  return columns;
}

}  // namespace

NormalLines::NormalLines(const Sheets& sheets, const Zone& zone, int axis) {
  const Budget& budget = sheets[0]->patch().budget();
  const bool constrained = sheets[0]->is_implicit() || sheets[1]->is_implicit();
  Vector<Term, 2> terms;
  for (int side = 0; side < 2; ++side) {
    const std::vector<Polynomial> columns = line_of(*sheets[side], axis, constrained);
    Vector<int> degrees, variables, unknowns;
    RationalBox own;
    double points = 1;
    for (int j = 0; j < sheets[side]->variables(); ++j) {
      unsigned degree = 1;
      for (const Polynomial& column : columns) degree = std::max(degree, column.degree(j));
      points *= degree + 1;
      degrees.push_back(static_cast<int>(degree));
      variables.push_back(j);
      unknowns.push_back(static_cast<int>(box_.size()));
      own.push_back(box_.emplace_back(to_rational(zone.boxes[side][j])));
    }
    budget.require_memory(4096 * points);
    const auto shape = std::make_shared<const Shape>(degrees, std::ssize(columns) - 1, true);
    ExactCoefficients coefficients = bernstein_form(columns, *shape, variables, own, budget);
    // The denominator's value at a corner, which is not zero, gives the scale and the sign.
    const Rational corner = coefficients[columns.size() - 1];
    for (Rational& x : coefficients) x = scaled(x * sgn(corner), -magnitude(corner));
    terms.push_back({&nets_.emplace_back(shape, std::move(coefficients)), unknowns, side == 1});
  }
  system_.emplace(static_cast<int>(box_.size()), terms, budget);
}

RationalBox NormalLines::variables_of(RationalBox unknowns) const {
  for (std::size_t j = 0; j < box_.size(); ++j) {
    const Rational width = box_[j].width();
    unknowns[j] = {box_[j].lo + width * unknowns[j].lo, box_[j].lo + width * unknowns[j].hi};
  }
  return unknowns;
}

}  // namespace verisect::near
