#include "benchmarks/harness/measure.hpp"

#include <algorithm>
#include <deque>
#include <utility>

#include "benchmarks/harness/worker.hpp"

namespace verisect::benchmarks {
namespace {

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

class Entrant {
 public:
  Entrant(const Case& problem, std::size_t contender) : worker_([&] { return problem.load(contender); }) {}

  void take_turn(bool timed, double limit_seconds) {
    if (!measurement_.finished()) return;
    try {
      Run run = worker_.run(limit_seconds);
      if (timed && run.readings != measurement_.readings) {
        throw WorkerFailure("unstable", "the answer changed from one run to the next");
      }
      if (timed) seconds_.push_back(run.cpu_seconds);
      measurement_.readings = std::move(run.readings);
      measurement_.remark = std::move(run.remark);
    } catch (const WorkerFailure& failure) {
      measurement_ = {};
      measurement_.failure = failure.label();
      measurement_.remark = failure.what();
    }
  }

  [[nodiscard]] Measurement result() const {
    Measurement result = measurement_;
    if (!result.finished()) return result;
    result.median_seconds = median(seconds_);
    result.peak_bytes = worker_.peak_bytes();
    return result;
  }

 private:
  Worker worker_;
  std::vector<double> seconds_;
  Measurement measurement_;
};

}  // namespace

std::vector<Measurement> measure(const Case& problem, const std::vector<std::size_t>& contenders,
                                 const Schedule& schedule) {
  std::deque<Entrant> entrants;
  for (const std::size_t contender : contenders) entrants.emplace_back(problem, contender);

  // Taking turns spreads a change of load or clock speed over all contenders.
  for (int round = 0; round <= schedule.repetitions; ++round) {
    for (Entrant& entrant : entrants) entrant.take_turn(round > 0, schedule.limit_seconds);
  }

  std::vector<Measurement> measurements;
  measurements.reserve(entrants.size());
  for (const Entrant& entrant : entrants) measurements.push_back(entrant.result());
  return measurements;
}

}  // namespace verisect::benchmarks
