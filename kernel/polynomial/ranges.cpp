#include "kernel/polynomial/ranges.hpp"

#include <algorithm>
#include <array>

namespace verisect {
namespace {

using Lanes = Vector<double, 8>;

/// Doubles are given up while they still have 20 good bits, so that a proof never hangs on the last of them.
constexpr double noise_threshold = 0x1p-20;

/// Below this error bound nothing that it covers has overflowed.
constexpr double overflow_guard = 0x1p800;

Interval with_error(double lo, double hi, double error) {
  return error < overflow_guard ? Interval{lo, hi}.widened(safe_bound(error)) : Interval::whole();
}

}  // namespace

bool Ranges::project(int term, Lanes& errors) {
  const Shape& shape = system_->terms()[term].shape();
  const Points net{model_->net(term), shape.count, shape.lanes, shape.channels};
  Lanes lo(shape.lanes), hi(shape.lanes);
  loops_.extremes(net, lo.data(), hi.data());
  const double error = model_->error(term, shape.channels);
  const Interval weight = with_error(lo[shape.channels], hi[shape.channels], error);
  noisy_ |= !(error < noise_threshold * std::max(hi[shape.channels], -lo[shape.channels]));
  if (weight.sign() == 0) return false;
  const double least = std::min(std::fabs(weight.lo), std::fabs(weight.hi));
  for (int c = 0; c < shape.channels; ++c) {
    const double quotient = std::max(hi[c], -lo[c]) / least;
    errors[c] = (errors[c] + quotient * error) / least + unit_roundoff * quotient;
  }
  double* points = projected_.data() + system_->offset(term);
  loops_.project(net, points);
  terms_[term].points = points;
  terms_[term].weight = weight;
  return true;
}

bool Ranges::load(const Model& model) {
  model_ = &model;
  system_ = &model.frame().system();
  noisy_ = false;
  const int m = system_->equations(), lanes = system_->lanes(), count = system_->terms().size();
  const std::size_t doubles = system_->offset(count);
  if (projected_.size() < doubles) {
    projected_.resize(doubles);
    scratch_.resize(3 * doubles);
  }
  terms_.resize(count);
  equations_.resize(m);
  errors_.resize(m);
  std::fill(equations_.begin(), equations_.end(), Interval{0, 0});
  std::fill(errors_.begin(), errors_.end(), 0);
  rounding_ = (m + system_->unknowns() + count + 4) * unit_roundoff;
  bool weights_hold = true;
  Lanes lo(lanes), hi(lanes), errors(lanes);
  for (int t = 0; t < count; ++t) {
    const Shape& shape = system_->terms()[t].shape();
    terms_[t].points = model.net(t);
    for (int c = 0; c < m; ++c) errors[c] = model.error(t, c);
    if (shape.rational && !project(t, errors)) weights_hold = false;
    loops_.extremes({terms_[t].points, shape.count, lanes, m}, lo.data(), hi.data());
    for (int c = 0; c < m; ++c) {
      equations_[c].lo += lo[c];
      equations_[c].hi += hi[c];
      errors_[c] += errors[c] + rounding_ * std::max(hi[c], -lo[c]);
    }
  }
  for (int c = 0; c < m; ++c) {
    noisy_ |= !(errors_[c] < noise_threshold * equations_[c].magnitude());
    equations_[c] = with_error(equations_[c].lo, equations_[c].hi, errors_[c]);
  }
  return weights_hold;
}

const Matrix<double>& Ranges::secant() {
  const int m = system_->equations(), n = system_->unknowns();
  secant_.reshape(m, n);
  std::fill_n(secant_.row(0), m * n, 0);
  for (int t = 0; t < terms_.size(); ++t) {
    const Term& term = system_->terms()[t];
    const Shape& shape = term.shape();
    const double share = 2.0 / static_cast<double>(shape.corners.size());
    terms_[t].secant.reshape(m, shape.dimension());
    for (int axis = 0; axis < shape.dimension(); ++axis) {
      const std::ptrdiff_t across = shape.degrees[axis] * shape.strides[axis] * shape.lanes;
      for (int c = 0; c < m; ++c) {
        double sum = 0;
        for (std::size_t k = 0; k < shape.corners.size() / 2; ++k) {
          const std::size_t low_side = (k >> axis << (axis + 1)) | (k & ((std::size_t{1} << axis) - 1));
          const double* corner = terms_[t].points + shape.corners[low_side] * shape.lanes + c;
          sum += corner[across] - corner[0];
        }
        terms_[t].secant(c, axis) = share * sum;
        secant_(c, term.unknowns[axis]) += share * sum;
      }
    }
  }
  return secant_;
}

void Ranges::bound_batch(const double* rows, int count, int vital, double* slopes, Interval* result) {
  using Batch = std::array<double, form_batch>;
  const int m = system_->equations(), n = system_->unknowns();
  Vector<Batch, 8> factors(m + n);
  Batch lo{}, hi{}, error{}, linear_size{};
  for (int c = 0; c < m; ++c) {
    factors[c].fill(0);
    for (int r = 0; r < count; ++r) factors[c][r] = rows[r * m + c];
    for (int r = 0; r < form_batch; ++r) error[r] += std::fabs(factors[c][r]) * errors_[c];
  }
  for (int t = 0; t < terms_.size(); ++t) {
    const Term& term = system_->terms()[t];
    const Shape& shape = term.shape();
    const int dimension = slopes != nullptr ? shape.dimension() : 0;
    for (int axis = 0; axis < dimension; ++axis) {
      Batch slope{};
      for (int c = 0; c < m; ++c) {
        for (int r = 0; r < form_batch; ++r) slope[r] += factors[c][r] * terms_[t].secant(c, axis);
      }
      for (int r = 0; r < form_batch; ++r) {
        factors[m + axis][r] = -slope[r];
        linear_size[r] += std::fabs(slope[r]);
      }
      for (int r = 0; r < count; ++r) slopes[r * n + term.unknowns[axis]] += slope[r];
      if (!shape.rational) continue;
      // A rational net reproduces a coordinate only up to y (1 - y) times the weight's relative slope.
      Lanes least(shape.lanes), greatest(shape.lanes);
      loops_.differences(model_->net(t), scratch_.data(), shape.fibres(axis), shape.lanes, least.data(),
                         greatest.data());
      const double step_error = 2 * (model_->error(t, m) + model_->roundoff(t, m));
      const Interval drift =
          Interval{0, 0.25} * (with_error(least[m], greatest[m], step_error) / terms_[t].weight);
      for (int r = 0; r < form_batch; ++r) {
        lo[r] += std::min(slope[r] * drift.lo, slope[r] * drift.hi);
        hi[r] += std::max(slope[r] * drift.lo, slope[r] * drift.hi);
        linear_size[r] += std::fabs(slope[r]) * drift.magnitude();
      }
    }
    Batch least, greatest;  // NOLINT(cppcoreguidelines-pro-type-member-init): filled by the next call
    loops_.bound_forms({terms_[t].points, shape.count, shape.lanes, m}, shape.abscissae.data(), dimension,
                       factors.data()->data(), least.data(), greatest.data());
    for (int r = 0; r < form_batch; ++r) {
      lo[r] += least[r];
      hi[r] += greatest[r];
    }
  }
  for (int r = 0; r < count; ++r) {
    const double total = error[r] + terms_.size() * rounding_ * linear_size[r];
    noisy_ |= r < vital && !(total < noise_threshold * (std::max(hi[r], -lo[r]) + linear_size[r]));
    result[r] = with_error(lo[r], hi[r], 2 * total);
  }
}

void Ranges::bound(const Matrix<double>& rows, int vital, Vector<Interval, 8>& result) {
  result.resize(rows.rows());
  for (int r = 0; r < rows.rows(); r += form_batch) {
    bound_batch(rows.row(r), std::min(form_batch, rows.rows() - r), vital - r, nullptr, &result[r]);
  }
}

void Ranges::linearize(const Matrix<double>& rows, Matrix<double>& slopes, Vector<Interval, 8>& remainders) {
  remainders.resize(rows.rows());
  slopes.reshape(rows.rows(), system_->unknowns());
  std::fill_n(slopes.row(0), slopes.rows() * slopes.columns(), 0);
  for (int r = 0; r < rows.rows(); r += form_batch) {
    bound_batch(rows.row(r), std::min(form_batch, rows.rows() - r), form_batch, slopes.row(r),
                &remainders[r]);
  }
}

void Ranges::numerator_jets(int term, const Matrix<double>& rows, int order, TermJets<Interval>& jets) {
  const Shape& shape = system_->terms()[term].shape();
  const int m = shape.channels, lanes = shape.lanes;
  Matrix<double> factors(shape.columns(), lanes, 0);
  for (int r = 0; r < m; ++r) {
    for (int c = 0; c < m; ++c) factors(c, r) = rows(r, c);
  }
  if (shape.rational) {
    // Subtracting a constant changes no derivative, and keeps the quotient rule from overestimating.
    const double* first = terms_[term].points;
    const double* last = first + shape.doubles() - lanes;
    for (int r = 0; r < m; ++r) {
      for (int c = 0; c < m; ++c) factors(m, r) -= rows(r, c) * 0.5 * (first[c] + last[c]);
    }
    factors(m, m) = 1;
  }
  Lanes errors(lanes, 0), lo(lanes), hi(lanes);
  for (int c = 0; c < shape.columns(); ++c) {
    const double error = model_->error(term, c) + (m + 6) * model_->roundoff(term, c);
    for (int r = 0; r < shape.columns(); ++r) errors[r] += std::fabs(factors(c, r)) * error;
  }
  jets.reshape(jet_rows(shape.dimension(), order), shape.columns());
  const auto fill = [&](int row, double factor, double differences) {
    for (int c = 0; c < shape.columns(); ++c) {
      jets(row, c) = with_error(factor * lo[c], factor * hi[c], factor * differences * errors[c]);
    }
  };
  double* net = scratch_.data();
  double* once = net + shape.doubles();
  double* twice = once + shape.doubles();
  loops_.transform({model_->net(term), shape.count, lanes, shape.columns()}, factors.row(0), net);
  if (shape.rational) {
    loops_.extremes({net, shape.count, lanes, m}, lo.data(), hi.data());
    fill(0, 1, 1);
  } else {
    std::fill_n(jets.row(0), m, Interval{0, 0});
  }
  int row = 1 + shape.dimension();
  for (int a = 0; a < shape.dimension(); ++a) {
    const Fibres along = shape.fibres(a);
    loops_.differences(net, once, along, lanes, lo.data(), hi.data());
    fill(1 + a, shape.degrees[a], 2);
    for (int b = a; order >= 2 && b < shape.dimension(); ++b, ++row) {
      Fibres across = shape.fibres(b);
      if (b == a) --across.degree;
      if (b != a) across.outer = across.outer / (along.degree + 1) * along.degree;
      if (across.degree == 0) {
        std::fill_n(jets.row(row), shape.columns(), Interval{0, 0});
        continue;
      }
      loops_.differences(once, twice, across, lanes, lo.data(), hi.data());
      fill(row, static_cast<double>(along.degree * across.degree), 4);
    }
  }
}

void Ranges::differentiate(const Matrix<double>& rows, int order, Jets<Interval>& result) {
  const auto jets_of = [&](int t, TermJets<Interval>& jets) { numerator_jets(t, rows, order, jets); };
  sum_terms(*system_, order, Interval::point(0), jets_of, result);
}

void Ranges::differentiate_term(int term, TermJets<Interval>& result) {
  const Shape& shape = system_->terms()[term].shape();
  Matrix<double> identity(shape.channels, shape.channels, 0);
  for (int c = 0; c < shape.channels; ++c) identity(c, c) = 1;
  numerator_jets(term, identity, 2, result);
  if (shape.rational) divide_by_weight(shape, 2, result);
}

void Ranges::steepness(Matrix<double>& size, Matrix<double>& variation) {
  const int m = system_->equations(), n = system_->unknowns();
  size.reshape(m, n);
  variation.reshape(m, n);
  std::fill_n(size.row(0), m * n, 0);
  std::fill_n(variation.row(0), m * n, 0);
  Lanes lo(system_->lanes()), hi(system_->lanes());
  for (int t = 0; t < terms_.size(); ++t) {
    const Term& term = system_->terms()[t];
    const Shape& shape = term.shape();
    for (int axis = 0; axis < shape.dimension(); ++axis) {
      loops_.differences(terms_[t].points, scratch_.data(), shape.fibres(axis), shape.lanes, lo.data(),
                         hi.data());
      for (int c = 0; c < m; ++c) {
        size(c, term.unknowns[axis]) += shape.degrees[axis] * std::max(hi[c], -lo[c]);
        variation(c, term.unknowns[axis]) += shape.degrees[axis] * (hi[c] - lo[c]);
      }
    }
  }
}

}  // namespace verisect
