#include "benchmarks/harness/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <utility>

namespace verisect::benchmarks {
namespace {

const char* const no_value = "-";

double geometric_mean(const std::vector<double>& values) {
  double log_sum = 0;
  for (const double value : values) log_sum += std::log(value);
  return std::exp(log_sum / static_cast<double>(values.size()));
}

std::string milliseconds(double seconds) { return fmt::format("{:.2f}", 1000 * seconds); }

std::string ratio_text(double ratio) { return fmt::format("{:.2f}", ratio); }

}  // namespace

Table::Table(std::vector<std::string> contenders, const std::vector<Case>& cases)
    : contenders_(std::move(contenders)) {
  const auto add_column = [&](const std::string& title, std::size_t width) {
    columns_.push_back({.title = title, .width = std::max(width, title.size())});
  };
  std::size_t name_width = 14;
  for (const Case& problem : cases) name_width = std::max(name_width, problem.name.size());
  add_column("case", name_width);
  for (const std::string& name : contenders_) {
    add_column(name + " ms", 8);
    add_column("answer", name == own_name ? 18 : 8);
  }
  if (has_ratio()) add_column("ratio", 6);
  if (has_own()) add_column("peak MB", 0);
}

void Table::print_cells(const std::vector<std::string>& cells) const {
  fmt::print("| {:<{}} |", cells[0], columns_[0].width);
  for (std::size_t i = 1; i < cells.size(); ++i) fmt::print(" {:>{}} |", cells[i], columns_[i].width);
  fmt::print("\n");
  std::fflush(stdout);
}

void Table::print_header() const {
  std::vector<std::string> titles;
  std::vector<std::string> rules;
  for (const Column& column : columns_) {
    titles.push_back(column.title);
    rules.push_back(std::string(column.width - 1, '-') + (rules.empty() ? '-' : ':'));
  }
  print_cells(titles);
  print_cells(rules);
}

std::optional<std::string> Table::certified_answer(const std::vector<Measurement>& row) const {
  if (!has_own() || row.front().readings.empty()) return std::nullopt;
  return row.front().readings.front();
}

std::optional<double> Table::ratio(const std::vector<Measurement>& row) const {
  if (!certified_answer(row)) return std::nullopt;
  std::vector<double> peer_seconds;
  for (std::size_t peer = 1; peer < row.size(); ++peer) {
    if (row[peer].finished()) peer_seconds.push_back(row[peer].median_seconds);
  }
  if (peer_seconds.empty()) return std::nullopt;
  return std::ranges::min(peer_seconds) / row.front().median_seconds;
}

std::string Table::verdict(const std::vector<Measurement>& row, std::size_t contender) const {
  const Measurement& entry = row[contender];
  if (!entry.finished()) return entry.failure;
  if (entry.readings.empty()) return "undecided";
  const std::optional<std::string> truth = certified_answer(row);
  if (!truth) return entry.readings.front();
  if (contender == 0) return "certified " + *truth;
  return std::ranges::find(entry.readings, *truth) != entry.readings.end() ? "matches" : "differs";
}

void Table::print_row(const std::string& case_name, const std::vector<Measurement>& row) {
  std::vector<std::string> cells{case_name};
  for (std::size_t i = 0; i < row.size(); ++i) {
    const Measurement& entry = row[i];
    const std::string answer = verdict(row, i);
    cells.push_back(entry.finished() ? milliseconds(entry.median_seconds) : no_value);
    cells.push_back(answer);

    const std::string subject = fmt::format("{}, {}", case_name, contenders_[i]);
    if (!entry.remark.empty()) remarks_.push_back(fmt::format("{}: {}", subject, entry.remark));
    if (answer == "differs" || (entry.readings.size() > 1 && answer != "matches")) {
      remarks_.push_back(fmt::format("{}: reads as {}", subject, fmt::join(entry.readings, " or ")));
    }
  }
  if (has_ratio()) {
    const std::optional<double> value = ratio(row);
    if (value) ratios_.push_back(*value);
    cells.push_back(value ? ratio_text(*value) : no_value);
  }
  if (has_own())
    cells.push_back(row[0].finished() ? fmt::format("{:.1f}", row[0].peak_bytes / 1e6) : no_value);
  print_cells(cells);
  rows_.push_back(row);
}

std::string Table::mean_time(std::size_t contender) const {
  std::vector<double> seconds;
  for (const std::vector<Measurement>& row : rows_) {
    // A mean over fewer cases would not compare with the other columns.
    if (row[contender].readings.empty()) return no_value;
    seconds.push_back(row[contender].median_seconds);
  }
  return milliseconds(geometric_mean(seconds));
}

void Table::print_spread(std::size_t peer) const {
  std::vector<double> multiples;
  std::size_t matches = 0;
  for (const std::vector<Measurement>& row : rows_) {
    if (!row[peer].finished()) continue;
    // An undecided case counts as endlessly slow.
    multiples.push_back(certified_answer(row) ? row.front().median_seconds / row[peer].median_seconds
                                              : HUGE_VAL);
    matches += verdict(row, peer) == "matches" ? 1 : 0;
  }
  if (multiples.empty()) return;
  std::ranges::sort(multiples);
  const double median = (multiples[multiples.size() / 2] + multiples[(multiples.size() - 1) / 2]) / 2;
  fmt::print(
      "{} finished {} and matched {}; on those it finished, verisect took a median of {} times its time, and "
      "at most {}.\n",
      contenders_[peer], multiples.size(), matches, ratio_text(median), ratio_text(multiples.back()));
}

void Table::print_footer() const {
  std::vector<std::string> cells{"geometric mean"};
  for (std::size_t i = 0; i < contenders_.size(); ++i) cells.insert(cells.end(), {mean_time(i), ""});
  if (has_ratio()) {
    cells.push_back(ratios_.size() == rows_.size() ? ratio_text(geometric_mean(ratios_)) : no_value);
  }
  cells.resize(columns_.size());
  print_cells(cells);

  if (has_own()) {
    const auto certified =
        std::ranges::count_if(rows_, [&](const auto& row) { return certified_answer(row).has_value(); });
    fmt::print("\nverisect certified {} of {} cases", certified, rows_.size());
    if (has_ratio()) {
      fmt::print(" and beat the faster peer on {}",
                 std::ranges::count_if(ratios_, [](double value) { return value > 1; }));
    }
    fmt::print(".\n");
  }
  if (!ratios_.empty() && ratios_.size() < rows_.size()) {
    fmt::print("Only {} of {} cases have a ratio; the geometric mean of those is {}.\n", ratios_.size(),
               rows_.size(), ratio_text(geometric_mean(ratios_)));
  }
  for (std::size_t peer = 1; has_own() && peer < contenders_.size(); ++peer) print_spread(peer);
  if (!remarks_.empty()) fmt::print("\n");
  for (const std::string& remark : remarks_) fmt::print("- {}\n", remark);
}

}  // namespace verisect::benchmarks
