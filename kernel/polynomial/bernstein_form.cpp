// From the power basis to the Bernstein basis, in integers.
#include "kernel/polynomial/net.hpp"

namespace verisect {
namespace {

/// x = (lo (1 - y) + hi y) / denominator.
struct IntegerSide {
  explicit IntegerSide(const RationalInterval& side)
      : denominator(lcm(side.lo.get_den(), side.hi.get_den())),
        lo(side.lo * denominator),
        hi(side.hi * denominator) {}

  Integer denominator;
  Integer lo;
  Integer hi;
};

/// Multiplies a form of `degree` in (1 - y) and y by lo (1 - y) + hi y.
void multiply_form(std::vector<Integer>& form, std::ptrdiff_t degree, const Integer& lo, const Integer& hi) {
  form[degree + 1] = 0;
  for (std::ptrdiff_t i = degree; i >= 0; --i) {
    mpz_addmul(form[i + 1].get_mpz_t(), form[i].get_mpz_t(), hi.get_mpz_t());
    form[i] *= lo;
  }
}

/// Horner's rule along one axis. Entry i becomes binomial(degree, i) denominator^degree times Bernstein
/// coefficient i; `scales` receives those factors.
void convert_axis(std::vector<Integer>& tensor, Fibres fibres, const IntegerSide& side,
                  std::vector<Integer>& scales, const Budget& budget) {
  std::vector<Integer> form(fibres.degree + 1);
  scales.resize(fibres.degree + 1);
  for (std::ptrdiff_t fibre = 0; fibre < fibres.outer * fibres.inner; ++fibre) {
    Integer* entries =
        &tensor[fibre / fibres.inner * (fibres.degree + 1) * fibres.inner + fibre % fibres.inner];
    // The first fibre also gives the scales.
    bool is_zero = fibre > 0;
    for (std::ptrdiff_t i = 0; is_zero && i <= fibres.degree; ++i) is_zero = entries[i * fibres.inner] == 0;
    if (is_zero) continue;
    form[0] = entries[fibres.degree * fibres.inner];
    scales[0] = 1;
    for (std::ptrdiff_t degree = 0; degree < fibres.degree; ++degree) {
      budget.poll();
      multiply_form(form, degree, side.lo, side.hi);
      multiply_form(scales, degree, side.denominator, side.denominator);
      const Integer& coefficient = entries[(fibres.degree - 1 - degree) * fibres.inner];
      for (std::ptrdiff_t i = 0; i <= degree + 1; ++i) {
        mpz_addmul(form[i].get_mpz_t(), scales[i].get_mpz_t(), coefficient.get_mpz_t());
      }
    }
    for (std::ptrdiff_t i = 0; i <= fibres.degree; ++i) entries[i * fibres.inner].swap(form[i]);
  }
}

}  // namespace

ExactCoefficients bernstein_form(std::span<const Polynomial> polynomials, const Shape& shape,
                                 const Vector<int>& variables, const RationalBox& box, const Budget& budget) {
  const std::ptrdiff_t columns = shape.columns();
  std::vector<Integer> tensor(shape.count * columns), denominators(columns, 1);
  for (std::ptrdiff_t c = 0; c < columns; ++c) {
    for (const auto& term : polynomials[c].terms())
      denominators[c] = lcm(denominators[c], term.second.get_den());
    for (const auto& [monomial, coefficient] : polynomials[c].terms()) {
      std::ptrdiff_t point = 0;
      for (int axis = 0; axis < shape.dimension(); ++axis)
        point += monomial[variables[axis]] * shape.strides[axis];
      tensor[point * columns + c] = denominators[c] / coefficient.get_den() * coefficient.get_num();
    }
  }
  std::vector<std::vector<Integer>> scales(shape.dimension());
  for (int axis = 0; axis < shape.dimension(); ++axis) {
    const Fibres fibres{shape.slabs[axis], shape.degrees[axis], shape.strides[axis] * columns};
    convert_axis(tensor, fibres, IntegerSide(box[variables[axis]]), scales[axis], budget);
  }
  ExactCoefficients result(tensor.size());
  for (std::ptrdiff_t point = 0; point < shape.count; ++point) {
    budget.poll();
    Integer scale = 1;
    for (int axis = 0; axis < shape.dimension(); ++axis) {
      scale *= scales[axis][point / shape.strides[axis] % (shape.degrees[axis] + 1)];
    }
    for (std::ptrdiff_t c = 0; c < columns; ++c) {
      if (tensor[point * columns + c] == 0) continue;
      Rational& x = result[point * columns + c];
      x.get_num().swap(tensor[point * columns + c]);
      x.get_den() = scale * denominators[c];
      x.canonicalize();
    }
  }
  return result;
}

}  // namespace verisect
