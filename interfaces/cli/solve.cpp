// verisect solve
#include "certified/solve/solve.hpp"

#include <limits>
#include <memory>

#include "interfaces/cli/job.hpp"
#include "interfaces/cli/typed.hpp"

namespace verisect::cli {
namespace {

using SolveArguments = std::vector<std::string>;

struct SolveSettings : JobSettings {
  formats::TypedProblem typed;
  bool minimal_polynomials = false;
  std::vector<std::string> evaluate;
};

std::vector<std::string> split_at_commas(const std::string& text) {
  std::vector<std::string> parts(1);
  for (const char letter : text) {
    if (letter == ',') {
      parts.emplace_back();
    } else {
      parts.back() += letter;
    }
  }
  return parts;
}

formats::ProblemFile read_typed(const SolveSettings& settings, const formats::TypedProblem& typed) {
  return formats::read_typed_system(typed, settings.numbers.value_or(formats::Numbers::exact));
}

formats::ProblemFile read_system(const SolveSettings& settings, const SolveArguments& arguments) {
  if (are_equations(arguments, settings.typed)) {
    return read_typed(settings, {arguments, settings.typed.variables, settings.typed.box});
  }
  formats::ProblemFile file = formats::read_problem(arguments[0], settings.numbers);
  require_job(file, arguments[0], "solve");
  return file;
}

std::vector<Polynomial> to_evaluate(const SolveSettings& settings,
                                    const std::vector<std::string>& variables) {
  try {
    return std::get<solve::Problem>(read_typed(settings, {settings.evaluate, variables, {}}).problem)
        .equations;
  } catch (const formats::FileError& error) {
    throw UsageError(std::string("--evaluate: ") + error.what());
  }
}

ExitStatus run_solve(const SolveSettings& settings, const SolveArguments& arguments) {
  const auto certificate = output_file("--certificate", settings.certificate, arguments);
  const formats::ProblemFile file = read_system(settings, arguments);
  solve::Options options;
  options.minimal_polynomials = settings.minimal_polynomials;
  options.evaluate = to_evaluate(settings, file.variables);
  options.bits = settings.bits;
  options.limits = settings.limits;
  options.certify = certificate.has_value();
  const solve::Result result =
      run_located(file, [&] { return solve::solve(std::get<solve::Problem>(file.problem), options); });
  print(settings.json ? formats::result_json(result)
                      : formats::report(result, file.variables, settings.bits));
  if (certificate) certificate->write(formats::certificate_json(result));
  return exit_status(result.status);
}

}  // namespace

Command solve_command() {
  using Text = const std::string&;
  const auto settings = std::make_shared<SolveSettings>();
  std::vector<Flag> flags = job_flags(*settings);
  add_typed_flags(flags, settings->typed);
  flags.push_back({"--minimal-polynomials", "", "Give the minimal polynomial of each coordinate of each root",
                   [settings](Text) { settings->minimal_polynomials = true; }});
  flags.push_back({"--evaluate", "P,Q", "Give the exact sign and the value of these polynomials at each root",
                   [settings](Text text) { settings->evaluate = split_at_commas(text); }});
  return {.name = "solve",
          .help = "Find every real solution of a polynomial system",
          .files_help = "A problem in JSON, or equations; - is standard input",
          .most_files = std::numeric_limits<int>::max(),
          .flags = std::move(flags),
          .run = [settings](const SolveArguments& arguments) { return run_solve(*settings, arguments); }};
}

}  // namespace verisect::cli
