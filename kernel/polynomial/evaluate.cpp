#include "kernel/polynomial/evaluate.hpp"

#include <algorithm>
#include <array>

namespace verisect {
namespace {

/// Raises a basis of `degree - 1` by one degree: to the basis itself, or to its derivative.
[[gnu::always_inline]] inline void raise(const double* lower, int degree, double own, double previous,
                                         double* result) {
  result[degree] = previous * lower[degree - 1];
#pragma GCC unroll 8
  for (int i = degree - 1; i > 0; --i) result[i] = own * lower[i] + previous * lower[i - 1];
  result[0] = own * lower[0];
}

/// Writes the basis of `degree` at `t`, and its first and second derivative, as rows of degree + 1.
template <int fixed_degree>
void fill_bases(int any_degree, double t, double* __restrict rows) {
  const int degree = fixed_degree != 0 ? fixed_degree : any_degree;
  double *first = rows + degree + 1, *second = first + degree + 1;
  const double rest = 1 - t;
  rows[0] = 1;
#pragma GCC unroll 8
  for (int raised = 1; raised < degree - 1; ++raised) raise(rows, raised, rest, t, rows);
  if (degree == 1) {
    second[0] = second[1] = 0;
  } else {
    raise(rows, degree - 1, 1 - degree, degree - 1, second);
    raise(second, degree, -degree, degree, second);
    raise(rows, degree - 1, rest, t, rows);
  }
  raise(rows, degree, -degree, degree, first);
  raise(rows, degree, rest, t, rows);
}

void fill_bases(int degree, double t, double* rows) {
  constexpr std::array unrolled{fill_bases<0>, fill_bases<1>, fill_bases<2>, fill_bases<3>,
                                fill_bases<4>, fill_bases<5>, fill_bases<6>, fill_bases<7>};
  unrolled[degree < std::ssize(unrolled) ? degree : 0](degree, t, rows);
}

void contract(const Shape& shape, const double* net, const double* bases, int order, double* result) {
  const auto combine = [&](int axis, int derivative, const double* source, std::ptrdiff_t inner,
                           double* sum) {
    const double* own = bases;
    for (int before = 0; before < axis; ++before) own += 3 * (shape.degrees[before] + 1);
    const std::ptrdiff_t rows = shape.degrees[axis] + 1;
    kernels().combine_rows(source, own + derivative * rows, rows, inner, sum);
  };
  Vector<double, 512> scratch(static_cast<int>(2 * shape.strides[0] * shape.lanes));
  Contraction<double, decltype(combine)>{shape, shape.lanes, combine, result}.run(net, scratch.data(), order);
}

}  // namespace

void PointJets::evaluate(const Frame& frame, const double* point, int order) {
  const System& system = frame.system();
  frame_ = &frame;
  order_ = order;
  with_sizes(system, [&](auto sizes) {
    point_.resize(sizes.unknowns);
    terms_.resize(sizes.terms);
    for (int t = 0; t < sizes.terms; ++t) {
      const Shape& shape = system.terms()[t].shape();
      const int dimension = sizes.dimension(t);
      Vector<double, 96> bases(3 * (shape.total_degree + dimension));
      for (int axis = 0, used = 0; axis < dimension; used += 3 * (shape.degrees[axis++] + 1)) {
        const double at = point_[sizes.unknown(t, axis)] = point[sizes.unknown(t, axis)];
        fill_bases(shape.degrees[axis], at, bases.data() + used);
      }
      terms_[t].reshape(jet_rows(dimension, order), sizes.lanes);
      const double* net = frame.coefficients().data() + system.offset(t);
      if (dimension == 2 && sizes.lanes == 4 && order > 0) {
        const int rows = shape.degrees[0] + 1;
        loops_.patch_jets(net, rows, shape.degrees[1] + 1, bases.data(), &bases[3 * rows], order,
                          terms_[t].row(0));
      } else {
        contract(shape, net, bases.data(), order, terms_[t].row(0));
      }
    }
  });
}

void PointJets::approximate(Jets<double>& result) const {
  with_sizes(frame_->system(), [&](auto sizes) {
    const auto jets_of = [&](int t, TermJets<double>& jets) {
      jets.reshape(terms_[t].rows(), sizes.lanes);
      for (int row = 0; row < jets.rows(); ++row) {
        for (int lane = 0; lane < sizes.lanes; ++lane) jets(row, lane) = terms_[t](row, lane);
      }
    };
    sum_terms(frame_->system(), sizes, order_, 0.0, jets_of, result);
  });
}

void PointJets::enclose(double radius, int order, Jets<Interval>& result) const {
  with_sizes(frame_->system(), [&](auto sizes) {
    const auto jets_of = [&](int t, TermJets<Interval>& jets) {
      const Shape& shape = frame_->system().terms()[t].shape();
      const int dimension = sizes.dimension(t), m = sizes.equations;
      double growth = 1;
      for (int axis = 0; axis < dimension; ++axis) {
        growth *= basis_growth(Interval::around(point_[sizes.unknown(t, axis)], radius), shape.degrees[axis]);
      }
      const double roundings = 1 + 5 * shape.total_degree + 6 * dimension;
      const double units =
          growth < 0x1p100 ? growth * (roundings + 0x1p54 * shape.total_degree * radius) : HUGE_VAL;
      jets.reshape(jet_rows(dimension, order), m + 1);
      const auto fill = [&](int row, double factor) {
        const auto entry = [&](int c) {
          return Interval::around(terms_[t](row, c), safe_bound(factor * units * frame_->unit(t, c)));
        };
        for (int c = 0; c < m; ++c) jets(row, c) = entry(c);
        if (shape.rational) jets(row, m) = entry(m);
      };
      fill(0, 1);
      for (int a = 0; order >= 1 && a < dimension; ++a) fill(1 + a, 2.0 * shape.degrees[a]);
      if (order < 2) return;
      each_second_derivative(
          dimension, [&](int row, int a, int b) { fill(row, 4.0 * shape.degrees[a] * shape.degrees[b]); });
    };
    sum_terms(frame_->system(), sizes, order, Interval::point(0), jets_of, result);
  });
}

Jets<Twofold> twofold_jets(const System& system, const double* point, int order) {
  const auto jets_of = [&](int t, TermJets<Twofold>& jets) {
    const Term& term = system.terms()[t];
    Vector<Twofold> own;
    for (const int unknown : term.unknowns) own.push_back(Twofold::point(point[unknown]));
    term.net->evaluate(own.data(), order >= 1, jets);
    if (term.negated) negate_channels(term.shape(), jets);
  };
  system.budget().note_precision(Twofold::precision_bits);
  Jets<Twofold> result;
  sum_terms(system, AnySizes(system), order, Twofold::point(0), jets_of, result);
  return result;
}

Jets<BigInterval> big_jets(const System& system, const Vector<BigInterval>& box, int order, long precision) {
  const auto coefficients_of = [&](const Net& net) -> const std::vector<BigInterval>& {
    system.budget().poll();
    return net.at_precision(precision);
  };
  return system_jets(system, box, order, BigInterval(1, precision), coefficients_of);
}

}  // namespace verisect
