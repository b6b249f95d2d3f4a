#include "certified/near/root.hpp"

#include "certified/near/curvature.hpp"

namespace verisect::near {
namespace {

constexpr long first_bits = 128, most_bits = 8192, most_bits_for_kind = 1024;
/// Enclosures are rounded at this many bits more than are asked for.
constexpr long guard_bits = 3;

RationalInterval square_root(const RationalInterval& square, long bits) {
  const RationalInterval large =
      rounded_outward({scaled(square.lo, 2 * bits), scaled(square.hi, 2 * bits)}, 0);
  const Integer lo = sqrt(Integer(std::max(large.lo, Rational(0)))), hi = sqrt(Integer(large.hi)) + 1;
  return {scaled(lo, -bits), scaled(hi, -bits)};
}

Residue value_at(const MultiPoly& polynomial, std::span<const Residue> point) {
  Residue sum = point[0].constant(0);
  for (const MultiPoly::Term& term : polynomial.terms()) {
    Residue product = sum.constant(term.coefficient);
    for (std::size_t j = 0; j < point.size(); ++j) {
      for (unsigned power = 0; power < term.exponents[j]; ++power) product = product * point[j];
    }
    sum = sum + product;
  }
  return sum;
}

/// Times `denominator`, which it sets.
IntPoly cleared(const Univariate& polynomial, Integer& denominator) {
  denominator = 1;
  for (const Rational& x : polynomial) denominator = lcm(denominator, x.get_den());
  IntPoly result;
  for (const Rational& x : polynomial) result.emplace_back(x * denominator);
  while (!result.empty() && result.back() == 0) result.pop_back();
  return result;
}

class Examination {
 public:
  Examination(solve::Point& root, const NormalLines& lines, const Sheets& sheets, const Request& request)
      : root_(root), lines_(lines), sheets_(sheets), request_(request), budget_(lines.system().budget()) {}

  std::optional<Finding> run() {
    const int place = std::min(place_on(0), place_on(1));
    const Rational most = scaled(request_.gap, -request_.placement.exponent);
    if (place < 0 || compare_gap(most) > 0 || compare_gap(0) == 0) return std::nullopt;
    Finding finding{{}, sheets_, {}, lines_.variables_of(root_.region().global()), {}};
    while (!describe(finding.tangency)) {
      if (bits_ > 4 * (most_bits + request_.bits)) throw Undecided("a near-tangency cannot be refined");
      sharpen();
    }
    while (bits_ < most_bits_for_kind && kind_of(*germs_[0], *germs_[1]) == Kind::undetermined) sharpen();
    if (!germs_[0].value().is_smooth() || !germs_[1].value().is_smooth())
      throw Undecided("a patch may have no tangent plane");
    finding.tangency.kind = kind_of(*germs_[0], *germs_[1]);
    finding.enclosure = box_;
    if (place == 0) finding.positions = exact_positions();
    return finding;
  }

  void sharpen() {
    bits_ = std::max(first_bits, 2 * bits_);
    root_.refine(bits_);
    box_ = lines_.variables_of(root_.box());
    std::vector<BigInterval> point;
    for (const RationalInterval& x : box_) point.emplace_back(x.lo, x.hi, bits_ + 64);
    for (int side = 0; side < 2; ++side) {
      // If this fails, an earlier germ still encloses the point.
      if (auto germ =
              germ_over(*sheets_[side], std::span(point).subspan(first(side), sheets_[side]->variables())))
        germs_[side] = std::move(germ);
    }
  }

 private:
  [[nodiscard]] int first(int side) const { return side == 0 ? 0 : sheets_[0]->variables(); }

  /// Whether the point is known exactly. The search is slow, so it is not made at every precision.
  bool is_exact() {
    if (!exact_.empty()) return true;
    const AlgebraicPoint* point = bits_ <= 512 || bits_ == 2048 ? root_.find_exact() : nullptr;
    if (point == nullptr) return false;
    for (std::size_t j = 0; j < box_.size(); ++j) {
      const Residue unit(point->coordinates[j], point->modulus);
      exact_.push_back(unit.constant(lines_.box()[j].lo) + unit.constant(lines_.box()[j].width()) * unit);
    }
    return true;
  }

  /// Of a number that `enclose` encloses, if it can, and that `is_zero` shows to be zero at the exact point.
  template <class Enclose, class IsZero>
  int sign_of(Enclose enclose, IsZero is_zero) {
    for (;; sharpen()) {
      const std::optional<RationalInterval> value = enclose();
      if (value && !value->contains(Rational(0))) return sgn(value->lo);
      if (is_exact() && is_zero()) return 0;
      if (bits_ >= most_bits) throw Undecided("a near-tangency cannot be told from a limiting case");
    }
  }

  /// -1 outside the piece, 0 on a side of it and 1 inside.
  int place_on(int side) {
    const surface::Piece& piece = sheets_[side]->patch().piece();
    const int u = first(side), v = u + 1;
    // Each side as (a, b, c), with a u + b v + c positive inside.
    constexpr std::array<std::array<int, 3>, surface::Piece::sides> lines{
        {{1, 0, 0}, {-1, 0, 1}, {0, 1, 0}, {0, -1, 1}, {-1, -1, 1}}};
    int place = 1;
    for (int k = 0; k < surface::Piece::sides && place >= 0; ++k) {
      if (!piece.has_side(k)) continue;
      const std::array<int, 3>& line = lines[k];
      const auto enclose = [&] {
        const Rational at_lo = line[0] * box_[u].lo + line[1] * box_[v].lo + line[2];
        const Rational at_hi = line[0] * box_[u].hi + line[1] * box_[v].hi + line[2];
        return std::optional(RationalInterval{std::min(at_lo, at_hi), std::max(at_lo, at_hi)});
      };
      const auto is_zero = [&] {
        return (Integer(line[0]) * exact_[u] + Integer(line[1]) * exact_[v] + exact_[u].constant(line[2]))
            .is_zero();
      };
      place = std::min(place, sign_of(enclose, is_zero));
    }
    return place;
  }

  [[nodiscard]] std::optional<RationalInterval> squared_gap() const {
    if (!germs_[0] || !germs_[1]) return std::nullopt;
    Vector3<BigInterval> offset;
    for (int c = 0; c < 3; ++c) offset[c] = germs_[1]->position[c] - germs_[0]->position[c];
    return dot(offset, offset).rational();
  }

  [[nodiscard]] Residue exact_position(int side, int coordinate) const {
    const auto point = std::span(exact_).subspan(first(side), sheets_[side]->variables());
    const contact::Homogeneous& columns = sheets_[side]->point();
    try {
      return value_at(columns[coordinate], point) * reciprocal(value_at(columns[3], point));
    } catch (const std::domain_error&) {
      throw Undecided("a weight vanishes at a conjugate of a near-tangency");
    }
  }

  /// The sign of the gap less `distance`, in placed space.
  int compare_gap(const Rational& distance) {
    const Rational square = distance * distance;
    const auto enclose = [&] {
      std::optional<RationalInterval> value = squared_gap();
      if (value) value = {value->lo - square, value->hi - square};
      return value;
    };
    return sign_of(enclose, [&] {
      Residue sum = exact_[0].constant(-square);
      for (int c = 0; c < 3; ++c) {
        const Residue offset = exact_position(1, c) - exact_position(0, c);
        sum.add_product(offset, offset);
      }
      return sum.is_zero();
    });
  }

  /// False if the enclosures are too wide.
  bool describe(Tangency& tangency) const {
    const RationalInterval placed = squared_gap().value();
    if (placed.lo <= 0) return false;
    const long shift = 2 * request_.placement.exponent;
    const RationalInterval square{scaled(placed.lo, shift), scaled(placed.hi, shift)};
    tangency.gap =
        square_root(square, request_.bits + guard_bits + std::max(0L, 2 - magnitude(square.lo) / 2));
    tangency.gap.hi = std::min(tangency.gap.hi, request_.gap);
    const Rational width = scaled(1, -request_.bits);
    bool is_sharp = tangency.gap.width() <= width * std::min(Rational(1), tangency.gap.lo);
    for (int side = 0; side < 2; ++side) {
      const surface::Piece& piece = sheets_[side]->patch().piece();
      tangency.patches[side] = piece.patch;
      for (int c = 0; c < 3; ++c) {
        tangency.xyz[side][c] = request_.position(c, germs_[side]->position[c].rational());
        is_sharp = is_sharp && tangency.xyz[side][c].width() <= width;
      }
      if (sheets_[side]->is_implicit()) continue;
      const std::array parameters{request_.parameter(piece, 0, box_[first(side)]),
                                  request_.parameter(piece, 1, box_[first(side) + 1])};
      is_sharp = is_sharp && parameters[0].width() <= width && parameters[1].width() <= width;
      tangency.parameters[side] = parameters;
    }
    return is_sharp;
  }

  [[nodiscard]] std::vector<contact::NumberPtr> exact_positions() const {
    const AlgebraicPoint& point = *root_.exact();
    Integer denominator;
    const auto generator = std::make_shared<contact::Number>(
        real_roots(cleared(point.modulus, denominator), budget_, point.root.lo, point.root.hi).at(0),
        budget_);
    std::vector<contact::NumberPtr> positions;
    for (int k = 0; k < 6; ++k) {
      const IntPoly numerator = cleared(exact_position(k / 3, k % 3).coefficients(), denominator);
      positions.push_back(
          numerator.size() > 1
              ? contact::image_of(generator, numerator, {denominator})
              : contact::make_number(numerator.empty() ? 0 : fraction(numerator[0], denominator), budget_));
    }
    return positions;
  }

  solve::Point& root_;
  const NormalLines& lines_;
  const Sheets& sheets_;
  const Request& request_;
  const Budget& budget_;
  long bits_ = 0;
  RationalBox box_;
  std::array<std::optional<Germ>, 2> germs_;
  /// The sheets' variables, once they are known exactly.
  std::vector<Residue> exact_;
};

bool lies_in(const RationalBox& inner, const RationalBox& outer) {
  return std::ranges::equal(outer, inner, [](const auto& x, const auto& y) { return x.contains(y); });
}

}  // namespace

RationalInterval Request::position(int coordinate, const RationalInterval& placed) const {
  const Rational& origin = placement.origin[coordinate];
  return rounded_outward(
      {origin + scaled(placed.lo, placement.exponent), origin + scaled(placed.hi, placement.exponent)},
      bits + guard_bits + std::max(0L, -placement.exponent));
}

RationalInterval Request::parameter(const surface::Piece& piece, int axis,
                                    const RationalInterval& unit) const {
  const RationalInterval& span = piece.spans[axis]->range;
  const RationalInterval own =
      rounded_outward({span.lo + span.width() * unit.lo, span.lo + span.width() * unit.hi},
                      bits + guard_bits + std::max(0L, -magnitude(span.width())));
  return {std::max(own.lo, span.lo), std::min(own.hi, span.hi)};
}

std::optional<Finding> examine(solve::Point& root, const NormalLines& lines, const Sheets& sheets,
                               const Request& request) {
  Examination examination(root, lines, sheets, request);
  examination.sharpen();
  return examination.run();
}

bool are_one(const Finding& a, const Finding& b) {
  for (int side = 0; side < 2; ++side) {
    if (!std::ranges::equal(a.tangency.xyz[side], b.tangency.xyz[side], &RationalInterval::meets))
      return false;
  }
  // Krawczyk's theorem: each is the only root in its region.
  if (a.sheets == b.sheets && (lies_in(a.enclosure, b.alone_in) || lies_in(b.enclosure, a.alone_in)))
    return true;
  return !a.positions.empty() &&
         std::ranges::equal(a.positions, b.positions,
                            [](const auto& x, const auto& y) { return x->compare(*y) == 0; });
}

}  // namespace verisect::near
