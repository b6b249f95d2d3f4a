#include "certified/curve/reduced.hpp"

namespace verisect::curve {

Reduced::Reduced(BivariatePoly equation, std::array<solve::Side, 2> domain, const Budget& job_budget)
    : budget(job_budget),
      box(std::move(domain)),
      given(std::move(equation)),
      vertical_lines(square_free_part(content_in_x(given))),
      f(square_free_part(exact_quotient(given, content_in_x(given)), budget)),
      horizontal_lines(content_in_x(transposed(f))),
      line_heights(simple_real_roots(horizontal_lines, budget)),
      with_x_derivative(f, derivative_in_x(f), budget),
      with_y_derivative(f, derivative_in_y(f), budget) {}

}  // namespace verisect::curve
