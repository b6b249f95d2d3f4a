// verisect intersect
#include "certified/intersect/intersect.hpp"

#include <fmt/core.h>

#include <memory>

#include "interfaces/cli/job.hpp"

namespace verisect::cli {
namespace {

using Files = std::vector<std::string>;

struct IntersectSettings {
  JobSettings job;
  intersect::Options options;
  std::optional<std::string> svg;
};

/// The size of a tiny curve is known only once it is found, so drawing it smoothly takes a second run, in the
/// time that is left.
std::optional<intersect::Result> retrace_if_tiny(const intersect::Problem& problem,
                                                 const intersect::Result& result, intersect::Options options,
                                                 Clock::time_point start) {
  if (result.status != Status::certified) return std::nullopt;
  options.polyline_tolerance = formats::magnified_tolerance(problem, result);
  const std::optional<Limits> limits = limits_left(options.limits, start);
  if (!options.polyline_tolerance || !limits) return std::nullopt;
  options.limits = *limits;
  options.certify = false;
  options.near.reset();
  intersect::Result finer = intersect::intersect(problem, options);
  if (finer.status != Status::certified) return std::nullopt;
  finer.near_tangencies = result.near_tangencies;
  return finer;
}

ExitStatus run_intersect(const IntersectSettings& settings, const Files& files) {
  const auto picture = output_file("--svg", settings.svg, files);
  const auto certificate = output_file("--certificate", settings.job.certificate, files);
  const formats::ProblemFile file = read_surfaces(files, settings.job.numbers);
  const auto& problem = std::get<intersect::Problem>(file.problem);

  intersect::Options options = settings.options;
  options.bits = settings.job.bits;
  options.limits = settings.job.limits;
  options.certify = certificate.has_value();
  const bool polyline_is_for_picture = picture && !options.polyline_tolerance;
  if (polyline_is_for_picture) options.polyline_tolerance = formats::picture_tolerance(problem);
  const Clock::time_point start = Clock::now();
  intersect::Result result = run_located(file, [&] { return intersect::intersect(problem, options); });

  std::string drawing;
  if (picture) {
    const auto finer =
        polyline_is_for_picture ? retrace_if_tiny(problem, result, options, start) : std::nullopt;
    drawing = formats::svg_picture(problem, finer ? *finer : result, title_of(files));
  }
  if (polyline_is_for_picture) {
    for (intersect::Edge& edge : result.edges) edge.polyline.clear();
  }
  // The result goes first, so that a full disk loses only the files.
  print(settings.job.json ? formats::result_json(result) : formats::report(problem, result, options.bits));
  if (certificate) certificate->write(formats::certificate_json(result));
  if (picture) picture->write(drawing);
  return exit_status(result.status);
}

}  // namespace

Command intersect_command() {
  using Text = const std::string&;
  const auto settings = std::make_shared<IntersectSettings>();
  std::vector<Flag> flags = job_flags(settings->job);
  flags.push_back({"--polyline", "TOLERANCE",
                   "Give each edge of the JSON result points this close to the curve",
                   [settings](Text text) { settings->options.polyline_tolerance = positive_number(text); }});
  flags.push_back({"--near", "GAP", "List the near-tangencies with a gap of at most this",
                   [settings](Text text) { settings->options.near = positive_number(text); }});
  flags.push_back({"--svg", "FILE", "Draw both domains and a view in space",
                   [settings](Text text) { settings->svg = text; }});
  flags.push_back(
      {"--max-cells", "N",
       fmt::format("Stop making the cells disjoint at N cells (default {})", settings->options.max_cells),
       [settings](Text text) { settings->options.max_cells = integer_between(text, 0, 1'000'000'000); }});
  return {.name = "intersect",
          .help = "Prove the topology of the intersection of two surfaces",
          .files_help = "A problem in JSON, or two surfaces in JSON or .bpt; - is standard input",
          .most_files = 2,
          .flags = std::move(flags),
          .run = [settings](const Files& files) { return run_intersect(*settings, files); }};
}

}  // namespace verisect::cli
