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

[[gnu::always_inline]] inline Interval with_error(double lo, double hi, double error) {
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

template <class Sizes>
bool Ranges::load_terms(Sizes sizes) {
  const int m = sizes.equations;
  terms_.resize(sizes.terms);
  equations_.resize(m);
  errors_.resize(m);
  rounding_ = (m + sizes.unknowns + sizes.terms + 4) * unit_roundoff;
  unweighted_term_ = -1;
  Lanes lo(sizes.lanes), hi(sizes.lanes), errors(sizes.lanes);
  for (int t = 0; t < sizes.terms; ++t) {
    const Shape& shape = system_->terms()[t].shape();
    terms_[t].points = model_->net(t);
    for (int c = 0; c < m; ++c) errors[c] = model_->error(t, c);
    if (shape.rational && !project(t, errors)) unweighted_term_ = t;
    loops_.extremes({terms_[t].points, shape.count, sizes.lanes, m}, lo.data(), hi.data());
    for (int c = 0; c < m; ++c) {
      equations_[c] =
          t == 0 ? Interval{lo[c], hi[c]} : Interval{equations_[c].lo + lo[c], equations_[c].hi + hi[c]};
      errors_[c] = (t == 0 ? 0 : errors_[c]) + errors[c] + rounding_ * std::max(hi[c], -lo[c]);
    }
  }
  for (int c = 0; c < m; ++c) {
    noisy_ |= !(errors_[c] < noise_threshold * equations_[c].magnitude());
    equations_[c] = with_error(equations_[c].lo, equations_[c].hi, errors_[c]);
  }
  return unweighted_term_ < 0;
}

bool Ranges::load(const Model& model) {
  model_ = &model;
  system_ = &model.frame().system();
  noisy_ = false;
  const std::size_t doubles = system_->offset(system_->terms().size());
  if (projected_.size() < doubles) {
    projected_.resize(doubles);
    scratch_.resize(3 * doubles);
  }
  return with_sizes(*system_, [this](auto sizes) { return load_terms(sizes); });
}

const Matrix<double>& Ranges::secant() {
  with_sizes(*system_, [this](auto sizes) {
    const int m = sizes.equations, n = sizes.unknowns;
    secant_.reshape(m, n);
    double* total = secant_.row(0);
    for (int k = 0; k < m * n; ++k) total[k] = 0;
    for (int t = 0; t < sizes.terms; ++t) {
      const Shape& shape = system_->terms()[t].shape();
      const int dimension = sizes.dimension(t);
      const std::size_t edges = std::size_t{1} << (dimension - 1);
      terms_[t].secant.reshape(dimension, m);
      for (int axis = 0; axis < dimension; ++axis) {
        double* mean = terms_[t].secant.row(axis);
        const std::size_t step = std::size_t{1} << axis;
        for (std::size_t k = 0; k < edges; ++k) {
          const std::size_t start = 2 * (k & ~(step - 1)) + (k & (step - 1));
          const double* from = terms_[t].points + shape.corners[start] * sizes.lanes;
          const double* to = terms_[t].points + shape.corners[start + step] * sizes.lanes;
          for (int c = 0; c < m; ++c)
            mean[c] = (k == 0 ? 0 : mean[c]) + (to[c] - from[c]) / static_cast<double>(edges);
        }
        for (int c = 0; c < m; ++c) total[c * n + sizes.unknown(t, axis)] += mean[c];
      }
    }
  });
  return secant_;
}

Interval Ranges::drift(int term, int axis) {
  const Shape& shape = system_->terms()[term].shape();
  const int w = shape.channels;
  Lanes lo(shape.lanes), hi(shape.lanes);
  loops_.differences(model_->net(term), scratch_.data(), shape.fibres(axis), shape.lanes, lo.data(),
                     hi.data());
  const double error = 2 * (model_->error(term, w) + model_->roundoff(term, w));
  return Interval{0, 0.25} * (with_error(lo[w], hi[w], error) / terms_[term].weight);
}

template <bool linear, class Sizes>
void Ranges::bound_batch(Sizes sizes, const double* rows, int count, int vital, double* slopes,
                         Interval* result) {
  using Batch = std::array<double, form_batch>;
  const int m = sizes.equations, n = sizes.unknowns;
  Vector<Batch, 8> factors(m + n);
  Batch lo{}, hi{}, error{}, linear_size{};
  for (int c = 0; c < m + (linear ? n : 0); ++c) factors[c] = {};
  for (int r = 0; r < count; ++r) {
    for (int c = 0; c < m; ++c) {
      factors[c][r] = rows[r * m + c];
      error[r] += std::fabs(rows[r * m + c]) * errors_[c];
    }
    for (int j = 0; linear && j < n; ++j) slopes[r * n + j] = 0;
  }
  for (int t = 0; t < sizes.terms; ++t) {
    const Shape& shape = system_->terms()[t].shape();
    const int dimension = linear ? sizes.dimension(t) : 0;
    for (int axis = 0; axis < dimension; ++axis) {
      // A rational net reproduces a coordinate only up to a drift.
      const Interval off = shape.rational ? drift(t, axis) : Interval{0, 0};
      const double* secant = terms_[t].secant.row(axis);
      for (int r = 0; r < count; ++r) {
        double slope = 0;
        for (int c = 0; c < m; ++c) slope += rows[r * m + c] * secant[c];
        factors[m + axis][r] = -slope;
        slopes[r * n + sizes.unknown(t, axis)] += slope;
        linear_size[r] += std::fabs(slope);
        if (!shape.rational) continue;
        lo[r] += std::min(slope * off.lo, slope * off.hi);
        hi[r] += std::max(slope * off.lo, slope * off.hi);
        linear_size[r] += std::fabs(slope) * off.magnitude();
      }
    }
    Batch least, greatest;
    loops_.bound_forms({terms_[t].points, shape.count, sizes.lanes, m}, shape.abscissae.data(), dimension,
                       factors.data()->data(), least.data(), greatest.data());
    for (int r = 0; r < form_batch; ++r) {
      lo[r] += least[r];
      hi[r] += greatest[r];
    }
  }
  for (int r = 0; r < count; ++r) {
    const double total = error[r] + sizes.terms * rounding_ * linear_size[r];
    noisy_ |= r < vital && !(total < noise_threshold * (std::max(hi[r], -lo[r]) + linear_size[r]));
    result[r] = with_error(lo[r], hi[r], 2 * total);
  }
}

void Ranges::bound(const Matrix<double>& rows, int vital, Vector<Interval, 8>& result) {
  result.resize(rows.rows());
  with_sizes(*system_, [&](auto sizes) {
    for (int r = 0; r < rows.rows(); r += form_batch) {
      bound_batch<false>(sizes, rows.row(r), std::min(form_batch, rows.rows() - r), vital - r, nullptr,
                         &result[r]);
    }
  });
}

void Ranges::linearize(const Matrix<double>& rows, Matrix<double>& slopes, Vector<Interval, 8>& remainders) {
  with_sizes(*system_, [&](auto sizes) {
    const int m = sizes.equations;
    remainders.resize(m);
    slopes.reshape(m, sizes.unknowns);
    for (int r = 0; r < m; r += form_batch) {
      bound_batch<true>(sizes, rows.row(r), std::min(form_batch, m - r), form_batch, slopes.row(r),
                        &remainders[r]);
    }
  });
}

template <class Sizes>
void Ranges::numerator_jets(Sizes sizes, int term, const Matrix<double>& rows, int order,
                            TermJets<Interval>& jets) {
  const Shape& shape = system_->terms()[term].shape();
  const int m = sizes.equations, lanes = sizes.lanes, dimension = sizes.dimension(term);
  Matrix<double> factors(m + 1, lanes, 0);
  Lanes errors(lanes, 0), lo(lanes), hi(lanes);
  const auto error_of = [&](int c) { return model_->error(term, c) + (m + 6) * model_->roundoff(term, c); };
  for (int c = 0; c < m; ++c) {
    for (int r = 0; r < m; ++r) {
      factors(c, r) = rows(r, c);
      errors[r] += std::fabs(rows(r, c)) * error_of(c);
    }
  }
  if (shape.rational) {
    // Subtracting a constant changes no derivative, and keeps the quotient rule from overestimating.
    const double* first = terms_[term].points;
    const double* last = first + shape.doubles() - lanes;
    for (int r = 0; r < m; ++r) {
      for (int c = 0; c < m; ++c) factors(m, r) -= rows(r, c) * 0.5 * (first[c] + last[c]);
    }
    factors(m, m) = 1;
    for (int r = 0; r <= m; ++r) errors[r] += std::fabs(factors(m, r)) * error_of(m);
  }
  jets.reshape(jet_rows(dimension, order), m + 1);
  const auto fill = [&](int row, double factor, double differences) {
    const auto entry = [&](int c) {
      return with_error(factor * lo[c], factor * hi[c], factor * differences * errors[c]);
    };
    for (int c = 0; c < m; ++c) jets(row, c) = entry(c);
    if (shape.rational) jets(row, m) = entry(m);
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
  int row = 1 + dimension;
  for (int a = 0; a < dimension; ++a) {
    const Fibres along = shape.fibres(a);
    loops_.differences(net, once, along, lanes, lo.data(), hi.data());
    fill(1 + a, shape.degrees[a], 2);
    for (int b = a; order >= 2 && b < dimension; ++b, ++row) {
      Fibres across = shape.fibres(b);
      if (b == a) --across.degree;
      if (b != a) across.outer -= across.outer / (along.degree + 1);
      if (across.degree == 0) {
        std::fill_n(jets.row(row), m + 1, Interval{0, 0});
        continue;
      }
      loops_.differences(once, twice, across, lanes, lo.data(), hi.data());
      fill(row, static_cast<double>(along.degree * across.degree), 4);
    }
  }
}

void Ranges::differentiate(const Matrix<double>& rows, int order, Jets<Interval>& result) {
  with_sizes(*system_, [&](auto sizes) {
    const auto jets_of = [&](int t, TermJets<Interval>& jets) {
      numerator_jets(sizes, t, rows, order, jets);
    };
    sum_terms(*system_, sizes, order, Interval::point(0), jets_of, result);
  });
}

void Ranges::differentiate_term(int term, TermJets<Interval>& result) {
  const Shape& shape = system_->terms()[term].shape();
  Matrix<double> identity(shape.channels, shape.channels, 0);
  for (int c = 0; c < shape.channels; ++c) identity(c, c) = 1;
  numerator_jets(AnySizes(*system_), term, identity, 2, result);
  if (shape.rational) divide_by_weight(shape, 2, result);
}

Ranges::Unevenness Ranges::unevenness() {
  return with_sizes(*system_, [&](auto sizes) {
    const int m = sizes.equations, n = sizes.unknowns;
    Unevenness result{Vector<double>(n, 0), Vector<double>(n, 0)};
    Matrix<double> lengths(n, m, 0), variations(n, m, 0);
    Lanes lo(sizes.lanes), hi(sizes.lanes), totals(m, error_floor);
    for (int t = 0; t < sizes.terms; ++t) {
      if (unweighted_term_ >= 0 && t != unweighted_term_) continue;
      const Shape& shape = system_->terms()[t].shape();
      for (int axis = 0; axis < sizes.dimension(t); ++axis) {
        const int j = sizes.unknown(t, axis);
        loops_.differences(terms_[t].points, scratch_.data(), shape.fibres(axis), sizes.lanes, lo.data(),
                           hi.data());
        if (t == unweighted_term_) result.length[j] = shape.degrees[axis] * std::max(hi[m], -lo[m]);
        for (int c = 0; c < m; ++c) {
          const double length = shape.degrees[axis] * std::max(hi[c], -lo[c]);
          totals[c] += length;
          lengths(j, c) += length;
          variations(j, c) += shape.degrees[axis] * (hi[c] - lo[c]);
        }
      }
    }
    for (int c = 0; c < m && unweighted_term_ < 0; ++c) {
      const double scale = 1 / totals[c];
      for (int j = 0; j < n; ++j) {
        result.length[j] += lengths(j, c) * scale;
        result.variation[j] += variations(j, c) * scale;
      }
    }
    return result;
  });
}

}  // namespace verisect
