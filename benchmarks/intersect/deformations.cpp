// Deformations, against intersections of their slices.
#include <fmt/core.h>

#include "benchmarks/intersect/job.hpp"
#include "benchmarks/intersect/peers.hpp"
#include "benchmarks/intersect/problems.hpp"
#include "benchmarks/intersect/topology.hpp"
#include "interfaces/formats/deformed.hpp"

namespace verisect::benchmarks {
namespace {

using DeformationMaker = std::function<deform::Problem()>;

constexpr int peer_slices = 200, tracked_frames = 1000, fresh_frames = 40;
/// The slice whose topology stands for the answer.
constexpr int shown_slice = 101;

/// The middle of one of `count` equal parts.
Rational slice_time(const deform::Problem& problem, int index, int count) {
  return problem.time.lo + problem.time.width() * fraction(2 * index + 1, 2 * count);
}

intersect::Problem slice_at(const deform::Problem& problem, const Rational& time) {
  return {deform::surface_at(problem.a, time), deform::surface_at(problem.b, time)};
}

std::string text_of(const intersect::Summary& summary) {
  return topology_text(summary.components, summary.cycles, summary.endpoints);
}

Run run_deform(const deform::Problem& problem, deform::Options options) {
  options.limits.threads = 1;
  const Stopwatch stopwatch;
  const deform::Result result = deform::deform(problem, options);
  Run run{stopwatch.seconds(), {}, result.reason};
  for (const deform::Span& span : result.spans) {
    if (result.status == Status::certified &&
        span.time.contains(slice_time(problem, shown_slice, peer_slices)))
      run.readings = {text_of(span.summary)};
  }
  return run;
}

Run run_slices(const deform::Problem& problem) {
  Run all;
  for (int k = 0; k < peer_slices; ++k) {
    const Run one = run_occt(to_doubles(slice_at(problem, slice_time(problem, k, peer_slices))));
    all.cpu_seconds += one.cpu_seconds;
    if (k == shown_slice) all.readings = one.readings;
  }
  return all;
}

/// All that frames add to the events, the history included, shared among them.
Run run_tracked(const deform::Problem& problem) {
  deform::Options options;
  options.polyline_tolerance = fraction(1, 1000);
  const double events_alone = run_deform(problem, options).cpu_seconds;
  for (int k = 0; k < tracked_frames; ++k) options.frames.push_back(slice_time(problem, k, tracked_frames));
  Run run = run_deform(problem, options);
  run.cpu_seconds = (run.cpu_seconds - events_alone) / tracked_frames;
  return run;
}

Run run_fresh(const deform::Problem& problem) {
  intersect::Options options;
  options.polyline_tolerance = fraction(1, 1000);
  options.limits.threads = 1;
  Run mean{
      0,
      {text_of(intersect::intersect(slice_at(problem, slice_time(problem, shown_slice, peer_slices)), options)
                   .summary)},
      {}};
  for (int k = 0; k < fresh_frames; ++k) {
    const intersect::Problem still = slice_at(problem, slice_time(problem, k, fresh_frames));
    const Stopwatch stopwatch;
    const intersect::Result result = intersect::intersect(still, options);
    mean.cpu_seconds += stopwatch.seconds() / fresh_frames;
  }
  return mean;
}

Job with_deformations(Job job, const std::array<std::function<Run(const deform::Problem&)>, 2>& runs) {
  const auto case_of = [runs](const std::string& name, const DeformationMaker& make) {
    return Case{name, [runs, make](std::size_t contender) -> Solver {
                  return [run = runs.at(contender), problem = make()] { return run(problem); };
                }};
  };
  for (const GeneratedDeformation& problem : generated_deformations())
    job.own_cases.push_back(case_of(problem.name, problem.make));
  job.case_from_file = [case_of](const std::filesystem::path& file) {
    return case_of(formats::printable(file.stem().string()),
                   [file] { return formats::read_deform(file).problem; });
  };
  return job;
}

}  // namespace

Job deform_job() {
  const std::string legend = fmt::format(
      "verisect finds all events; Open CASCADE intersects {} slices. An answer is the topology of one.",
      peer_slices);
  return with_deformations(
      {"deform", legend, {own_name, "occt"}, {}, {}},
      {[](const deform::Problem& problem) { return run_deform(problem, {}); }, run_slices});
}

Job frame_job() {
  const std::string legend =
      fmt::format("verisect tracks one of {} frames; `intersect` draws one afresh. Both at tolerance 1e-3.",
                  tracked_frames);
  return with_deformations({"frame", legend, {own_name, "intersect"}, {}, {}}, {run_tracked, run_fresh});
}

}  // namespace verisect::benchmarks
