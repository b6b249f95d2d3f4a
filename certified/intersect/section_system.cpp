#include "certified/intersect/section_system.hpp"

#include <algorithm>

namespace verisect::intersect {
namespace {

using surface::SectionSpan;

/// The net is made twice by the same steps: at once in twofold arithmetic, and exactly if it comes to that.
template <class T>
T number(const Rational& x) {
  if constexpr (std::is_same_v<T, Rational>) {
    return x;
  } else {
    return T::enclosing(x);
  }
}

/// Bernstein coefficients times the binomial factors of their basis, so that a product is a convolution.
template <class T>
struct Sheet {
  Sheet(int row_count, int column_count)
      : rows(row_count),
        columns(column_count),
        entries(static_cast<std::size_t>(rows) * columns, number<T>(0)) {}

  [[nodiscard]] Sheet times(const Sheet& other) const {
    Sheet product(rows + other.rows - 1, columns + other.columns - 1);
    for (int k = 0; k < rows * columns; ++k) {
      for (int i = 0; i < other.rows; ++i) {
        T* to = &product.entries[(k / columns + i) * product.columns + k % columns];
        for (int j = 0; j < other.columns; ++j)
          to[j] = to[j] + entries[k] * other.entries[i * other.columns + j];
      }
    }
    return product;
  }

  int rows;
  int columns;
  std::vector<T> entries;
};

/// One monomial in space, with the Bernstein coefficients of its factor in time.
using Rows = std::map<std::array<unsigned, 4>, std::vector<Rational>>;

/// The equation over its leading coefficient, in `degree` in the time.
Rows rows_of(const MultiPoly& equation, int degree) {
  const std::vector<MultiPoly::Term> terms = equation.terms();
  std::map<std::array<unsigned, 4>, std::vector<Integer>> sums;
  for (const auto& [powers, coefficient] : terms) {
    std::vector<Integer>& sum =
        sums.try_emplace({powers[0], powers[1], powers[2], powers[3]}, degree + 1).first->second;
    const int power = static_cast<int>(powers[SectionSpan::clock]);
    for (int k = power; k <= degree; ++k) sum[k] += coefficient * binomial(degree - power, k - power);
  }
  Rows rows;
  for (const auto& [monomial, sum] : sums) {
    for (int k = 0; k <= degree; ++k)
      rows[monomial].push_back(fraction(sum[k], binomial(degree, k) * terms[0].coefficient));
  }
  return rows;
}

/// Placing space multiplies the leading coefficient by 2 to this power.
long shift_of(const MultiPoly& equation, const surface::Placement& placement) {
  const MultiPoly::Exponents powers = equation.terms()[0].exponents;
  return placement.exponent * (powers[0] + powers[1] + powers[2]);
}

/// Divides the rows by a power of two of about their size, and returns its exponent.
long normalize(Rows& rows) {
  long size = LONG_MIN;
  for (const auto& row : rows) {
    for (const Rational& x : row.second) size = x == 0 ? size : std::max(size, magnitude(x));
  }
  for (auto& row : rows) {
    for (Rational& x : row.second) x = scaled(x, -size);
  }
  return size;
}

/// The products of a patch's X, Y, Z and W, with W scaled to 1 at the corner.
template <class T>
class Monomials {
 public:
  explicit Monomials(const Net& net) : ones_(net.shape().degrees[0] + 1, net.shape().degrees[1] + 1) {
    const Shape& shape = net.shape();
    const ExactCoefficients& exact = net.exact();
    for (int k = 0; k < shape.count; ++k)
      ones_.entries[k] = number<T>(binomial(shape.degrees[0], k / ones_.columns) *
                                   binomial(shape.degrees[1], k % ones_.columns));
    const T scale = number<T>(shape.rational ? 1 / exact[3] : Rational(1));
    for (unsigned c = 0; c < 4; ++c) {
      std::array<unsigned, 5> powers{};
      powers[c] = 1;
      Sheet<T>& sheet = known_.try_emplace(powers, ones_).first->second;
      for (int k = 0; k < shape.count && static_cast<int>(c) < shape.columns(); ++k)
        sheet.entries[k] = sheet.entries[k] * scale * number<T>(exact[k * shape.columns() + c]);
    }
    known_.try_emplace({0, 0, 0, 0, 1}, ones_);
  }

  /// The last power is that of the constant 1, which only raises the degrees.
  const Sheet<T>& of(const std::array<unsigned, 5>& powers) {
    if (const auto known = known_.find(powers); known != known_.end()) return known->second;
    std::array<unsigned, 5> rest = powers, single{};
    const auto c = std::ranges::find_if(rest, std::identity()) - rest.begin();
    --rest[c];
    single[c] = 1;
    return known_.try_emplace(powers, of(rest).times(of(single))).first->second;
  }

 private:
  Sheet<T> ones_;
  std::map<std::array<unsigned, 5>, Sheet<T>> known_;
};

/// [control point][column]
template <class T>
std::vector<T> on_patch(const Net& patch, const std::array<Rows, 2>& equations, const Shape& shape,
                        unsigned degree) {
  const int times = shape.degrees[2] + 1, columns = shape.columns(), row = shape.degrees[1] + 1;
  const int places = (shape.degrees[0] + 1) * row;
  std::vector<T> per_binomials;
  per_binomials.reserve(places);
  for (int k = 0; k < places; ++k)
    per_binomials.push_back(
        number<T>(fraction(1, binomial(shape.degrees[0], k / row) * binomial(shape.degrees[1], k % row))));

  Monomials<T> monomials(patch);
  std::vector<T> net(shape.count * columns, number<T>(0)), in_time(times);
  for (int c = 0; c < 2; ++c) {
    for (const auto& [powers, factor] : equations[c]) {
      const Sheet<T>& sheet = monomials.of({powers[0], powers[1], powers[2], powers[3],
                                            degree - powers[0] - powers[1] - powers[2] - powers[3]});
      std::ranges::transform(factor, in_time.begin(), number<T>);
      for (int k = 0; k < places; ++k) {
        const T in_space = sheet.entries[k] * per_binomials[k];
        T* to = &net[k * shape.strides[1] * columns + c];
        for (int i = 0; i < times; ++i, to += shape.strides[2] * columns) *to = *to + in_space * in_time[i];
      }
    }
  }
  for (std::ptrdiff_t k = 0; k < shape.count && shape.dimension() == 4; ++k) {
    const auto place = static_cast<int>(k / shape.strides[1]);
    for (int c = 0; c < 2 && k % 2 == 1; ++c) net[k * columns + c] = net[(k - 1) * columns + c];
    net[k * columns + 2] = number<T>(fraction(place / row, shape.degrees[0]) +
                                     fraction(place % row, shape.degrees[1]) + (k % 2 - 1));
  }
  return net;
}

}  // namespace

SectionNet sections_on_patch(const surface::Piece& patch, const SectionSpan& span,
                             const surface::Placement& placement, const Budget& budget) {
  const auto& [first, second] = span.equations;
  const auto degree =
      static_cast<int>(std::max({surface::degree_in_space(first), surface::degree_in_space(second), 1L}));
  const auto in_time =
      static_cast<int>(std::max({first.degree(SectionSpan::clock), second.degree(SectionSpan::clock), 1L}));
  const Vector<int>& own = patch.net->shape().degrees;
  budget.require_memory(1024.0 * (1.0 * degree * own[0] + 1) * (1.0 * degree * own[1] + 1) *
                        (in_time + 1 + degree * degree));
  Vector<int> degrees{degree * own[0], degree * own[1], in_time};
  if (patch.kind == surface::Piece::Kind::triangle) degrees.push_back(1);
  const auto shape = std::make_shared<const Shape>(degrees, degrees.size() - 1, false);

  SectionNet result;
  std::array<Rows, 2> rows{rows_of(first, in_time), rows_of(second, in_time)};
  for (int c = 0; c < 2; ++c)
    result.exponents.push_back(normalize(rows[c]) + shift_of(span.equations[c], placement));
  std::vector<Twofold> rounded = on_patch<Twofold>(*patch.net, rows, *shape, degree);

  // Each equation is brought to a size of about 1, which is exact in both arithmetics.
  const int columns = shape->columns();
  std::vector<double> parts(2 * shape->doubles());
  Vector<double> errors(shape->lanes, 0);
  std::array<int, 3> sizes{};
  for (int c = 0; c < columns; ++c) {
    double largest = 0x1p-200;
    for (std::ptrdiff_t k = 0; k < shape->count; ++k)
      largest = std::max(largest, std::fabs(rounded[k * columns + c].hi));
    if (c < 2 && largest < HUGE_VAL) sizes[c] = std::ilogb(largest);
    const Twofold scale = Twofold::point(std::ldexp(1.0, -sizes[c]));
    for (std::ptrdiff_t k = 0; k < shape->count; ++k) {
      const Twofold value = rounded[k * columns + c] * scale;
      parts[k * shape->lanes + c] = value.hi;
      parts[shape->doubles() + k * shape->lanes + c] = value.lo;
      errors[c] = value.radius < HUGE_VAL ? std::max(errors[c], value.radius) : HUGE_VAL;
    }
    if (c < 2) result.exponents[c] += sizes[c];
  }
  result.exponents.resize(columns);
  const auto exact = [net = patch.net, rows = std::move(rows), shape, degree, sizes] {
    ExactCoefficients all = on_patch<Rational>(*net, rows, *shape, degree);
    for (std::size_t k = 0; k < all.size(); ++k) all[k] = scaled(all[k], -sizes[k % shape->columns()]);
    return all;
  };
  result.net = std::make_unique<const Net>(shape, std::move(parts), errors, exact);
  return result;
}

SectionNet sections_in_space(const Polynomial& implicit, const SectionSpan& span,
                             const surface::Placement& placement, const Budget& budget) {
  if (implicit.is_zero()) throw Undecided("the implicit surface is all of space");
  SectionNet result;
  std::vector<Polynomial> columns;
  Vector<int> degrees(4, 1);
  for (const MultiPoly& equation : {span.equations[0], span.equations[1], surface::homogenized(implicit)}) {
    Polynomial& column = columns.emplace_back(equation.at(3, 1).renamed({0, 1, 2, 4, 3}).sparse(4));
    column *= 1 / column.terms().rbegin()->second;
    result.exponents.push_back(shift_of(equation, placement));
    for (int j = 0; j < 4; ++j) degrees[j] = std::max(degrees[j], static_cast<int>(column.degree(j)));
  }
  budget.require_memory(1024.0 * (degrees[0] + 1) * (degrees[1] + 1) * (degrees[2] + 1) * (degrees[3] + 1));
  const auto shape = std::make_shared<const Shape>(degrees, 3, false);
  const surface::Box3& space = *span.space;
  ExactCoefficients net =
      bernstein_form(columns, *shape, {0, 1, 2, 3}, {space[0], space[1], space[2], {0, 1}}, budget);
  for (std::size_t c = 0; c < 3; ++c) {
    long size = LONG_MIN;
    for (std::size_t k = c; k < net.size(); k += 3)
      size = net[k] == 0 ? size : std::max(size, magnitude(net[k]));
    for (std::size_t k = c; k < net.size(); k += 3) net[k] = scaled(net[k], -size);
    result.exponents[c] += size;
  }
  result.net = std::make_unique<const Net>(shape, std::move(net));
  return result;
}

}  // namespace verisect::intersect
