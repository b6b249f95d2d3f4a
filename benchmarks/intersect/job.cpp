#include "benchmarks/intersect/job.hpp"

#include <malloc.h>

#include <array>
#include <stdexcept>
#include <utility>
#include <variant>

#include "benchmarks/intersect/peers.hpp"
#include "benchmarks/intersect/problems.hpp"
#include "benchmarks/intersect/topology.hpp"
#include "certified/intersect/intersect.hpp"
#include "certified/trim/trim.hpp"
#include "interfaces/formats/swept.hpp"

namespace verisect::benchmarks {
namespace {

using intersect::Problem;
using ProblemMaker = std::function<Problem()>;

Run run_of(double cpu_seconds, Status status, const std::string& reason, const intersect::Summary& summary) {
  if (status != Status::certified) return {cpu_seconds, {}, reason};
  return {cpu_seconds, {topology_text(summary.components, summary.cycles, summary.endpoints)}, {}};
}

Run run_verisect(const Problem& problem) {
  intersect::Options options;
  options.limits.threads = 1;
  const Stopwatch stopwatch;
  const intersect::Result result = intersect::intersect(problem, options);
  return run_of(stopwatch.seconds(), result.status, result.reason, result.summary);
}

Run run_trim(const Problem& problem) {
  trimming::Options options;
  options.tolerance = fraction(1, 10'000);
  options.limits.threads = 1;
  const Stopwatch stopwatch;
  const trimming::Result result = trimming::trim(problem, options);
  return run_of(stopwatch.seconds(), result.status, result.reason, result.intersection.summary);
}

Solver own_solver(const ProblemMaker& make_problem) {
  return [problem = make_problem()] { return run_verisect(problem); };
}

template <Run (*run_peer)(const DoubleProblem&)>
Solver peer_solver(const ProblemMaker& make_problem) {
  return [rounded = to_doubles(make_problem())] { return run_peer(rounded); };
}

struct Contender {
  const char* name;
  Solver (*make_solver)(const ProblemMaker&);
};

constexpr std::array contenders{Contender{own_name, own_solver}, Contender{"occt", peer_solver<run_occt>},
                                Contender{"sisl", peer_solver<run_sisl>}};

Case make_case(std::string name, ProblemMaker make_problem) {
  return {.name = std::move(name), .load = [make_problem = std::move(make_problem)](std::size_t contender) {
            return contenders.at(contender).make_solver(make_problem);
          }};
}

Case trim_case(std::string name, ProblemMaker make_problem) {
  return {.name = std::move(name),
          .load = [make_problem = std::move(make_problem)](std::size_t contender) -> Solver {
            // The allocator keeps an intersection's memory from run to run. Let it keep a mesh's too.
            mallopt(M_TRIM_THRESHOLD, 1 << 30);
            mallopt(M_MMAP_THRESHOLD, 1 << 25);
            return [contender, problem = make_problem()] {
              return contender == 0 ? run_trim(problem) : run_verisect(problem);
            };
          }};
}

template <Case (*make)(std::string, ProblemMaker)>
Case case_from_file(const std::filesystem::path& file) {
  return make(formats::printable(file.stem().string()), [file] {
    formats::ProblemFile contents = formats::read_problem(file);
    auto* problem = std::get_if<Problem>(&contents.problem);
    if (problem == nullptr) throw std::invalid_argument("not an intersect problem");
    return std::move(*problem);
  });
}

using SweepMaker = std::function<sweep::Problem()>;

sweep::Options on_one_thread() {
  sweep::Options options;
  options.limits.threads = 1;
  return options;
}

Run run_sweep(const sweep::Problem& problem) {
  const Stopwatch stopwatch;
  const intersect::Result graph = sweep::sweep(problem, on_one_thread()).graph;
  return run_of(stopwatch.seconds(), graph.status, graph.reason, graph.summary);
}

/// The others are handed the spline for free.
template <bool against_peers>
Case sweep_case(const std::string& name, SweepMaker make_problem) {
  return {.name = name, .load = [make_problem = std::move(make_problem)](std::size_t contender) -> Solver {
            if (contender == 0) return [problem = make_problem()] { return run_sweep(problem); };
            return contenders.at(against_peers ? contender : 0).make_solver([&] {
              sweep::Problem problem = make_problem();
              std::optional<surface::Spline> spline = sweep::sweep(problem, on_one_thread()).spline;
              if (!spline) throw std::invalid_argument("this sweep is no spline");
              return Problem{std::move(problem.surface), {{std::move(*spline)}}};
            });
          }};
}

template <bool against_peers>
Job with_sweeps(Job job) {
  job.own_cases.clear();
  for (const GeneratedSweep& problem : generated_sweeps())
    job.own_cases.push_back(sweep_case<against_peers>(problem.name, problem.make));
  job.case_from_file = [](const std::filesystem::path& file) {
    return sweep_case<against_peers>(formats::printable(file.stem().string()),
                                     [file] { return formats::read_sweep(file).problem; });
  };
  return job;
}

}  // namespace

Job intersect_job() {
  Job job;
  job.name = "intersect";
  job.legend =
      "An answer is components/cycles/endpoints; the ratio is the faster peer's time over verisect's.";
  for (const Contender& contender : contenders) job.contenders.emplace_back(contender.name);
  for (const GeneratedProblem& problem : generated_problems()) {
    job.own_cases.push_back(make_case(problem.name, problem.make));
  }
  job.case_from_file = case_from_file<make_case>;
  return job;
}

Job contact_job() {
  Job job = intersect_job();
  job.name = "contact";
  job.own_cases.clear();
  for (const GeneratedProblem& problem : degenerate_problems())
    job.own_cases.push_back(make_case(problem.name, problem.make));
  job.case_from_file = nullptr;
  return job;
}

Job sweep_job() {
  Job job = with_sweeps<true>(intersect_job());
  job.name = "sweep";
  return job;
}

Job reduction_job() {
  Job job;
  job.name = "reduction";
  job.legend = "verisect runs `sweep`; the ratio is the time of `intersect` on the same spline over that.";
  job.contenders = {own_name, "intersect"};
  return with_sweeps<false>(std::move(job));
}

Job trim_job() {
  Job job;
  job.name = "trim";
  job.legend =
      "verisect trims and meshes all faces at tolerance 1e-4; the ratio is the share that intersecting "
      "takes.";
  job.contenders = {own_name, "intersect"};
  for (const GeneratedProblem& problem : generated_problems()) {
    if (problem.name.find("bicubic") != std::string::npos)
      job.own_cases.push_back(trim_case(problem.name, problem.make));
  }
  job.case_from_file = case_from_file<trim_case>;
  return job;
}

}  // namespace verisect::benchmarks
