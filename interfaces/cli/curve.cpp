// verisect curve
#include "certified/curve/curve.hpp"

#include <chrono>
#include <memory>

#include "interfaces/cli/job.hpp"
#include "interfaces/cli/typed.hpp"

namespace verisect::cli {
namespace {

using CurveArguments = std::vector<std::string>;

struct CurveSettings {
  JobSettings job;
  formats::TypedProblem typed;
  std::optional<Rational> polyline_tolerance;
  std::optional<std::string> svg;
};

formats::ProblemFile read_curve(const CurveSettings& settings, const CurveArguments& arguments,
                                bool is_typed) {
  if (is_typed) {
    return formats::read_typed_curve({arguments, settings.typed.variables, settings.typed.box},
                                     settings.job.numbers.value_or(formats::Numbers::exact));
  }
  formats::ProblemFile file = formats::read_problem(arguments[0], settings.job.numbers);
  require_job(file, arguments[0], "curve");
  return file;
}

ExitStatus run_curve(const CurveSettings& settings, const CurveArguments& arguments) {
  const bool is_typed = are_equations(arguments, settings.typed);
  const auto picture = output_file("--svg", settings.svg, arguments);
  const auto certificate = output_file("--certificate", settings.job.certificate, arguments);
  const formats::ProblemFile file = read_curve(settings, arguments, is_typed);
  const auto& problem = std::get<curve::Problem>(file.problem);

  curve::Options options;
  options.bits = settings.job.bits;
  options.limits = settings.job.limits;
  options.certify = certificate.has_value();
  options.polyline_tolerance = settings.polyline_tolerance;
  const auto start = std::chrono::steady_clock::now();
  const curve::Result result = run_located(file, [&] { return curve::describe(problem, options); });
  print(settings.job.json ? formats::result_json(result)
                          : formats::report(result, file.variables, options.bits));
  if (certificate) certificate->write(formats::certificate_json(result));
  if (picture) {
    if (options.limits.seconds) {
      *options.limits.seconds -=
          std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    }
    picture->write(
        formats::svg_picture(problem, options, result, is_typed ? arguments[0] : title_of(arguments)));
  }
  return exit_status(result.status);
}

}  // namespace

Command curve_command() {
  using Text = const std::string&;
  const auto settings = std::make_shared<CurveSettings>();
  std::vector<Flag> flags = job_flags(settings->job);
  add_typed_flags(flags, settings->typed);
  flags.push_back({"--polyline", "TOLERANCE",
                   "Give each edge of the JSON result points this close to the curve",
                   [settings](Text text) { settings->polyline_tolerance = positive_number(text); }});
  flags.push_back({"--svg", "FILE", "Draw the curve, with insets of features too small to see",
                   [settings](Text text) { settings->svg = text; }});
  return {.name = "curve",
          .help = "Prove the topology of a plane algebraic curve",
          .files_help = "A problem in JSON, or an equation in x and y; - is standard input",
          .flags = std::move(flags),
          .run = [settings](const CurveArguments& arguments) { return run_curve(*settings, arguments); }};
}

}  // namespace verisect::cli
