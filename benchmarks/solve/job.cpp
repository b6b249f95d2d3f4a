#include "benchmarks/solve/job.hpp"

#include <stdexcept>
#include <utility>
#include <variant>

#include "benchmarks/solve/phcpack.hpp"
#include "benchmarks/solve/systems.hpp"
#include "interfaces/formats/formats.hpp"

namespace verisect::benchmarks {
namespace {

using solve::Problem;

Run run_verisect(const Problem& problem) {
  solve::Options options;
  options.limits.threads = 1;

  Run run;
  const Stopwatch stopwatch;
  const solve::Result result = solve::solve(problem, options);
  run.cpu_seconds = stopwatch.seconds();

  run.remark = result.reason;
  if (result.status == Status::certified) {
    run.readings = {result.dimension > 0 ? "infinite" : std::to_string(result.roots.size())};
  }
  return run;
}

Case make_case(std::string name, std::function<Problem()> make_problem) {
  return {.name = std::move(name),
          .load = [make_problem = std::move(make_problem)](std::size_t contender) -> Solver {
            if (contender != 0) return phcpack_solver(make_problem());
            return [problem = make_problem()] { return run_verisect(problem); };
          }};
}

Case case_from_file(const std::filesystem::path& file) {
  return make_case(formats::printable(file.stem().string()), [file] {
    formats::ProblemFile contents = formats::read_problem(file);
    auto* problem = std::get_if<Problem>(&contents.problem);
    if (problem == nullptr) throw std::invalid_argument("not a solve problem");
    return std::move(*problem);
  });
}

}  // namespace

Job solve_job() {
  Job job;
  job.name = "solve";
  job.legend =
      "An answer is the number of real roots in the box; the ratio is PHCpack's time over verisect's.";
  job.contenders = {own_name, "phc"};
  for (const GeneratedSystem& system : generated_systems())
    job.own_cases.push_back(make_case(system.name, system.make));
  job.case_from_file = case_from_file;
  return job;
}

}  // namespace verisect::benchmarks
