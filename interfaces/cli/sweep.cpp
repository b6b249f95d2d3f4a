// verisect sweep
#include <memory>

#include "interfaces/cli/job.hpp"
#include "interfaces/formats/swept.hpp"

namespace verisect::cli {
namespace {

struct SweepSettings {
  JobSettings job;
  std::optional<Rational> polyline_tolerance;
  std::optional<std::string> svg;
};

/// The size of the scene, and then that of a tiny curve, is known only from a result. So smooth curves take
/// up to two more runs, in the time that is left.
sweep::Result smooth_enough(const sweep::Problem& problem, sweep::Result result, const Limits& limits,
                            Clock::time_point start) {
  for (int run = 0; run < 2 && result.graph.status == Status::certified; ++run) {
    const std::optional<Rational> tolerance = formats::picture_tolerance(problem, result);
    const std::optional<Limits> left = limits_left(limits, start);
    if (!tolerance || !left) break;
    sweep::Result finer = sweep::sweep(problem, {.polyline_tolerance = tolerance, .limits = *left});
    if (finer.graph.status != Status::certified) break;
    result = std::move(finer);
  }
  return result;
}

ExitStatus run_sweep(const SweepSettings& settings, const std::vector<std::string>& files) {
  const auto picture = output_file("--svg", settings.svg, files);
  const auto certificate = output_file("--certificate", settings.job.certificate, files);
  const formats::SweepFile file = formats::read_sweep(files[0], settings.job.numbers);
  const sweep::Options options{settings.job.bits, settings.polyline_tolerance, certificate.has_value(),
                               settings.job.limits};
  const Clock::time_point start = Clock::now();
  const sweep::Result result = run_located(file, [&] { return sweep::sweep(file.problem, options); });

  // The result goes first, so that a full disk loses only the files.
  print(settings.job.json ? formats::result_json(result) : formats::report(result, options.bits));
  if (certificate) certificate->write(formats::certificate_json(result));
  if (picture)
    picture->write(formats::svg_picture(
        file.problem, smooth_enough(file.problem, result, options.limits, start), title_of(files)));
  return exit_status(result.graph.status);
}

}  // namespace

Command sweep_command() {
  using Text = const std::string&;
  const auto settings = std::make_shared<SweepSettings>();
  std::vector<Flag> flags = job_flags(settings->job);
  flags.push_back({"--polyline", "TOLERANCE",
                   "Give each edge of the JSON result points this close to the curve",
                   [settings](Text text) { settings->polyline_tolerance = positive_number(text); }});
  flags.push_back({"--svg", "FILE", "Draw the domain, the critical sections and a view in space",
                   [settings](Text text) { settings->svg = text; }});
  return {.name = "sweep",
          .help = "Prove how a surface meets a swept surface, section by section",
          .files_help = "A problem in JSON; - is standard input",
          .flags = std::move(flags),
          .run = [settings](const std::vector<std::string>& files) { return run_sweep(*settings, files); }};
}

}  // namespace verisect::cli
