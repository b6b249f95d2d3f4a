// verisect solve
#include "certified/solve/solve.hpp"

#include <memory>

#include "interfaces/cli/job.hpp"

namespace verisect::cli {
namespace {

ExitStatus run(const JobSettings& settings, const std::string& path) {
  const formats::ProblemFile file = formats::read_problem(path, settings.numbers);
  require_job(file, path, "solve");
  solve::Options options;
  options.bits = settings.bits;
  options.limits = settings.limits;
  const solve::Result result =
      run_located(file, [&] { return solve::solve(std::get<solve::Problem>(file.problem), options); });
  print(settings.json ? formats::result_json(result)
                      : formats::report(result, file.variables, settings.bits));
  return exit_status(result.status);
}

}  // namespace

Command solve_command() {
  const auto settings = std::make_shared<JobSettings>();
  return {.name = "solve",
          .help = "Isolate every real root of a polynomial system in a box",
          .files_help = "A problem in JSON; - is standard input",
          .flags = job_flags(*settings),
          .run = [settings](const std::vector<std::string>& files) { return run(*settings, files[0]); }};
}

}  // namespace verisect::cli
