#include "certified/sweep/motion.hpp"

namespace verisect::sweep {
namespace {

/// From the stretches of a point on the line, and `direction(stretch, c)`.
template <class Direction>
std::vector<Stretch> lines_of(const Functions& functions, const std::string& place, Direction direction) {
  std::vector<Stretch> stretches = functions.stretches();
  for (Stretch& stretch : stretches) {
    std::vector<IntPoly> rows(12);
    for (int c = 0; c < 3; ++c) {
      rows[c] = direction(stretch, c);
      rows[9 + c] = stretch.numerators[c];
    }
    stretch.numerators = std::move(rows);
    functions.refuse_zeros(zeros_of_row(stretch, 0), stretch.range, place,
                           "the direction of the ruling vanishes");
  }
  return stretches;
}

}  // namespace

Vector3<MultiPoly> row_of(const Stretch& stretch, int row, int variable) {
  const auto entry = [&](int c) { return MultiPoly(stretch.numerators[3 * row + c], variable); };
  return {entry(0), entry(1), entry(2)};
}

IntPoly zeros_of_row(const Stretch& stretch, int row) {
  const auto entry = stretch.numerators.begin() + 3L * row;
  return gcd(gcd(entry[0], entry[1]), entry[2]);
}

std::vector<Stretch> motion_of(const Motion& motion, const RationalInterval& time, const Budget& budget) {
  Functions functions(time, "t", budget);
  for (int row = 0; row < 3; ++row)
    functions.add(motion.linear[row], "sweep.linear[" + std::to_string(row) + "]");
  functions.add(motion.translation, "sweep.translation");
  std::vector<Stretch> stretches = functions.stretches();
  for (const Stretch& stretch : stretches) {
    const MultiPoly determinant =
        dot(row_of(stretch, 0, 0), cross(row_of(stretch, 1, 0), row_of(stretch, 2, 0)));
    functions.refuse_zeros(determinant.univariate(0), stretch.range, "sweep.linear",
                           "the motion is singular");
  }
  return stretches;
}

std::vector<Stretch> motion_of(const Extrusion& shape, const RationalInterval& time, const Budget& budget) {
  const Curve direction{constant(shape.direction[0]), constant(shape.direction[1]),
                        constant(shape.direction[2])};
  Functions functions(time, "t", budget);
  functions.add(shape.curve, "sweep.curve");
  functions.add(direction, "sweep.direction");
  return lines_of(functions, "sweep.direction",
                  [](const Stretch& stretch, int c) { return stretch.numerators[3 + c]; });
}

std::vector<Stretch> motion_of(const Ruled& shape, const RationalInterval& time, const Budget& budget) {
  Functions functions(time, "t", budget);
  functions.add(shape.from, "sweep.from");
  functions.add(shape.to, "sweep.to");
  return lines_of(functions, "sweep.to", [](const Stretch& stretch, int c) {
    return (MultiPoly(stretch.numerators[3 + c], 0) - MultiPoly(stretch.numerators[c], 0)).univariate(0);
  });
}

}  // namespace verisect::sweep
