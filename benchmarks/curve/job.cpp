#include "benchmarks/curve/job.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <random>
#include <stdexcept>

#include "interfaces/formats/formats.hpp"
#include "tests/peers/cgal_curve.hpp"

namespace verisect::benchmarks {
namespace {

using curve::Problem;

bool is_whole_plane(const Problem& problem) {
  return std::ranges::none_of(problem.box, [](const solve::Side& side) { return side.lo || side.hi; });
}

std::string topology(const curve::Summary& summary) {
  return fmt::format("{}/{}/{}", summary.components, summary.cycles, summary.endpoints);
}

std::size_t critical_points(const curve::Result& result) {
  std::vector<std::array<int, 2>> arcs(result.vertices.size());
  for (const curve::Edge& edge : result.edges) {
    if (result.vertices[edge.from].position[0] == result.vertices[edge.to].position[0]) continue;
    ++arcs[edge.to][0];
    ++arcs[edge.from][1];
  }
  std::size_t count = 0;
  for (std::size_t v = 0; v < arcs.size(); ++v) {
    const curve::Vertex& vertex = result.vertices[v];
    if (!vertex.on_border && vertex.kind != curve::VertexKind::infinity && arcs[v] != std::array{1, 1})
      ++count;
  }
  return count;
}

Run run_verisect(const Problem& problem) {
  curve::Options options;
  options.limits.threads = 1;
  const Stopwatch stopwatch;
  const curve::Result result = curve::describe(problem, options);
  Run run{stopwatch.seconds(), {}, result.reason};
  if (result.status != Status::certified) return run;
  run.readings = {is_whole_plane(problem) ? topology(result.summary)
                                          : std::to_string(critical_points(result))};
  return run;
}

Run run_cgal(const Problem& problem) {
  if (problem.equation.is_constant()) throw std::invalid_argument("the equation is constant");
  const Stopwatch stopwatch;
  const peers::CgalCurve analysis(problem);
  Run run{stopwatch.seconds(), {}, {}};
  run.readings = {is_whole_plane(problem) ? topology(analysis.summary())
                                          : std::to_string(analysis.critical_points())};
  return run;
}

Case make_case(std::string name, std::function<Problem()> make) {
  return {std::move(name), [make = std::move(make)](std::size_t contender) -> Solver {
            return [problem = make(), contender] {
              return contender == 0 ? run_verisect(problem) : run_cgal(problem);
            };
          }};
}

Case case_from_file(const std::filesystem::path& file) {
  return make_case(formats::printable(file.stem().string()), [file] {
    formats::ProblemFile contents = formats::read_problem(file);
    auto* problem = std::get_if<Problem>(&contents.problem);
    if (problem == nullptr) throw std::invalid_argument("not a curve problem");
    return std::move(*problem);
  });
}

Case typed_case(std::string name, const std::string& equation) {
  return make_case(std::move(name), [equation] {
    return std::get<Problem>(formats::read_typed_curve({{equation}, {}, {}}).problem);
  });
}

Case random_case(unsigned degree) {
  return make_case(fmt::format("dense-degree-{}", degree), [degree] {
    std::mt19937 random(degree);
    Problem problem{Polynomial(2, 0), {}};
    for (unsigned i = 0; i <= degree; ++i) {
      for (unsigned j = 0; i + j <= degree; ++j)
        problem.equation.add_term({i, j}, static_cast<long>(random() % 2001) - 1000);
    }
    return problem;
  });
}

}  // namespace

Job curve_job() {
  return {.name = "curve",
          .legend = "An answer is components/cycles/endpoints, or in a box the number of critical points.",
          .contenders = {own_name, "cgal"},
          .own_cases = {typed_case("trott", "144*(x^4+y^4) - 225*(x^2+y^2) + 350*x^2*y^2 + 81"),
                        typed_case("rose", "(x^2+y^2)^3 = 4*x^2*y^2"),
                        typed_case("cusps", "(x^2+2*y^2+x*y-5)^3 + (x^3-3*x*y+y^3-1)^2"),
                        typed_case("four-ellipses",
                                   "(x^2+5*y^2-7)*(6*x^2+y^2+x-9)*(x^2+x*y+y^2-y-3)*(2*x^2-3*x*y+2*y^2-4)"),
                        random_case(10), random_case(15), random_case(20)},
          .case_from_file = case_from_file};
}

}  // namespace verisect::benchmarks
