// verisect-benchmark: times verisect and its peers side by side.

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cstdio>
#include <exception>
#include <filesystem>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

#include "benchmarks/curve/job.hpp"
#include "benchmarks/harness/job.hpp"
#include "benchmarks/harness/measure.hpp"
#include "benchmarks/harness/table.hpp"
#include "benchmarks/intersect/job.hpp"
#include "benchmarks/solve/job.hpp"

namespace verisect::benchmarks {
namespace {

namespace fs = std::filesystem;

constexpr int bad_usage = 2;

/// An empty list of names chooses all.
struct Request {
  std::vector<std::string> paths;
  std::vector<std::string> jobs;
  std::vector<std::string> contenders;
  std::string filter;
  Schedule schedule;
};

bool is_chosen(const std::string& name, const std::vector<std::string>& chosen) {
  return chosen.empty() || std::ranges::find(chosen, name) != chosen.end();
}

std::set<fs::path> problem_files(const fs::path& path) {
  if (!fs::is_directory(path)) return {path};
  std::set<fs::path> files;
  for (const fs::directory_entry& entry : fs::directory_iterator(path)) {
    if (entry.is_regular_file() && entry.path().extension() == ".json") files.insert(entry.path());
  }
  return files;
}

std::vector<Case> chosen_cases(const Job& job, const Request& request) {
  std::vector<Case> cases;
  if (request.paths.empty()) cases = job.own_cases;
  if (!job.case_from_file && !request.paths.empty()) return {};
  for (const std::string& path : request.paths) {
    for (const fs::path& file : problem_files(path)) cases.push_back(job.case_from_file(file));
  }
  std::erase_if(cases, [&](const Case& c) { return c.name.find(request.filter) == std::string::npos; });
  return cases;
}

/// Returns whether there was anything to time.
bool compare(const Job& job, const Request& request) {
  std::vector<std::size_t> contenders;
  std::vector<std::string> names;
  for (std::size_t i = 0; i < job.contenders.size(); ++i) {
    if (!is_chosen(job.contenders[i], request.contenders)) continue;
    contenders.push_back(i);
    names.push_back(job.contenders[i]);
  }
  const std::vector<Case> cases = chosen_cases(job, request);
  if (cases.empty() || contenders.empty()) return false;

  fmt::print("{}: CPU time on one thread, median of {} after a warm-up.\n{}\n\n", job.name,
             request.schedule.repetitions, job.legend);
  Table table(names, cases);
  table.print_header();
  for (const Case& problem : cases)
    table.print_row(problem.name, measure(problem, contenders, request.schedule));
  table.print_footer();
  return true;
}

void declare_options(CLI::App& app, const std::vector<Job>& jobs, Request& request) {
  std::set<std::string> job_names;
  std::set<std::string> contender_names;
  for (const Job& job : jobs) {
    job_names.insert(job.name);
    contender_names.insert(job.contenders.begin(), job.contenders.end());
  }
  const auto add_choice = [&](const char* flag, std::vector<std::string>& chosen,
                              const std::set<std::string>& names) {
    app.add_option(flag, chosen, "Only these, separated by commas")
        ->delimiter(',')
        ->allow_extra_args(false)
        ->check(CLI::IsMember(names));
  };
  app.add_option("files", request.paths,
                 "Problem files, or folders of them; by default the built-in problems")
      ->check(CLI::ExistingPath);
  add_choice("--jobs", request.jobs, job_names);
  add_choice("--contenders", request.contenders, contender_names);
  app.add_option("--filter", request.filter, "Only the cases whose name contains this");
  app.add_option("--repetitions", request.schedule.repetitions, "Timed runs of each contender on each case")
      ->check(CLI::Range(1, 1'000'000))
      ->capture_default_str();
  app.add_option("--time-limit", request.schedule.limit_seconds, "Wall-clock seconds for each run")
      ->check(CLI::Range(0.001, 86'400.0))
      ->capture_default_str();
}

int run(int argc, char** argv) {
  const std::vector<Job> jobs{intersect_job(), contact_job(), trim_job(),  sweep_job(), reduction_job(),
                              deform_job(),    frame_job(),   curve_job(), solve_job()};
  Request request;
  CLI::App app("Times verisect and its peers side by side.", "verisect-benchmark");
  declare_options(app, jobs, request);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : bad_usage;
  }

  bool timed_any = false;
  for (const Job& job : jobs) {
    if (is_chosen(job.name, request.jobs) && compare(job, request)) timed_any = true;
  }
  if (!timed_any) throw std::invalid_argument("the files and options given leave no case to time");
  return 0;
}

}  // namespace
}  // namespace verisect::benchmarks

int main(int argc, char** argv) {
  try {
    return verisect::benchmarks::run(argc, argv);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "verisect-benchmark: %s\n", error.what());
    return verisect::benchmarks::bad_usage;
  }
}
