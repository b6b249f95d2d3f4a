#include "kernel/polynomial/evaluate.hpp"

#include <algorithm>

namespace verisect {
namespace {

/// Writes the basis of `degree` at `t` and its derivatives up to `order`, as rows of degree + 1.
template <int fixed_degree>
void fill_bases(int any_degree, int order, double t, double* rows) {
  const int degree = fixed_degree != 0 ? fixed_degree : any_degree;
  const std::ptrdiff_t length = degree + 1;
  const double rest = 1 - t;
  std::fill_n(rows, 3 * length, 0);
  rows[0] = 1;
  for (int raised = 1; raised <= degree; ++raised) {
    // The k-th derivative is the basis of k degrees less, differenced k times.
    for (int k = std::min(order, 2); k >= 1; --k) {
      if (raised + k <= degree) continue;
      double* row = rows + k * length;
      const double* source = raised + k == degree + 1 ? rows : row;
      if (k > degree) continue;
      for (int i = raised; i > 0; --i) row[i] = raised * (source[i - 1] - source[i]);
      row[0] = -raised * source[0];
    }
    for (int i = raised; i > 0; --i) rows[i] = rest * rows[i] + t * rows[i - 1];
    rows[0] *= rest;
  }
}

void fill_bases(int degree, int order, double t, double* rows) {
  if (degree == 1) return fill_bases<1>(degree, order, t, rows);
  if (degree == 2) return fill_bases<2>(degree, order, t, rows);
  if (degree == 3) return fill_bases<3>(degree, order, t, rows);
  fill_bases<0>(degree, order, t, rows);
}

}  // namespace

void PointJets::evaluate(const Frame& frame, const double* point, int order) {
  frame_ = &frame;
  point_.resize(frame.system().unknowns());
  std::copy_n(point, point_.size(), point_.data());
  order_ = order;
  const System& system = frame.system();
  const VectorKernels& loops = kernels();
  terms_.resize(system.terms().size());
  for (int t = 0; t < system.terms().size(); ++t) {
    const Term& term = system.terms()[t];
    const Shape& shape = term.shape();
    Vector<double, 64> bases(3 * (shape.total_degree + shape.dimension()));
    Vector<double*> starts(shape.dimension());
    for (int axis = 0, used = 0; axis < shape.dimension(); used += 3 * (shape.degrees[axis++] + 1)) {
      starts[axis] = bases.data() + used;
      fill_bases(shape.degrees[axis], order, point[term.unknowns[axis]], starts[axis]);
    }
    const auto combine = [&](int axis, int derivative, const double* source, std::ptrdiff_t inner,
                             double* result) {
      const std::ptrdiff_t rows = shape.degrees[axis] + 1;
      loops.combine_rows(source, starts[axis] + derivative * rows, rows, inner, result);
    };
    Vector<double, 512> scratch(static_cast<int>(2 * shape.strides[0] * shape.lanes));
    terms_[t].reshape(jet_rows(shape.dimension(), order), shape.lanes);
    Contraction<double, decltype(combine)>{shape, shape.lanes, combine, terms_[t].row(0)}.run(
        frame.coefficients().data() + system.offset(t), scratch.data(), order);
  }
}

void PointJets::approximate(Jets<double>& result) const {
  sum_terms(frame_->system(), order_, 0.0, [&](int t, TermJets<double>& jets) { jets = terms_[t]; }, result);
}

void PointJets::enclose(double radius, int order, Jets<Interval>& result) const {
  const auto jets_of = [&](int t, TermJets<Interval>& jets) {
    const Term& term = frame_->system().terms()[t];
    const Shape& shape = term.shape();
    double growth = 1;
    for (int axis = 0; axis < shape.dimension(); ++axis) {
      growth *= basis_growth(Interval::around(point_[term.unknowns[axis]], radius), shape.degrees[axis]);
    }
    const double roundings = 1 + 5 * shape.total_degree + 6 * shape.dimension();
    const double units =
        growth < 0x1p100 ? growth * (roundings + 0x1p54 * shape.total_degree * radius) : HUGE_VAL;
    jets.reshape(jet_rows(shape.dimension(), order), shape.columns());
    const auto fill = [&](int row, double factor) {
      for (int c = 0; c < shape.columns(); ++c) {
        jets(row, c) = Interval::around(terms_[t](row, c), safe_bound(factor * units * frame_->unit(t, c)));
      }
    };
    fill(0, 1);
    for (int a = 0; order >= 1 && a < shape.dimension(); ++a) fill(1 + a, 2.0 * shape.degrees[a]);
    if (order < 2) return;
    each_second_derivative(shape.dimension(), [&](int row, int a, int b) {
      fill(row, 4.0 * shape.degrees[a] * shape.degrees[b]);
    });
  };
  sum_terms(frame_->system(), order, Interval::point(0), jets_of, result);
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
  sum_terms(system, order, Twofold::point(0), jets_of, result);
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
