#include "check.hpp"

#include <algorithm>

#include "rules/jobs.hpp"

namespace verisect::checker {
namespace {

constexpr std::size_t most_listed = 20;

std::string quoted(std::string_view text) {
  std::string result = "\"";
  for (const char letter : text) {
    if (letter == '"' || letter == '\\') result += '\\';
    result += letter;
  }
  return result + '"';
}

Literals literals_of(const std::optional<Json>& problem, std::optional<bool> as_doubles) {
  const std::optional<Json> stated = problem ? problem->find("numbers") : std::nullopt;
  if (stated && stated->text() != "exact" && stated->text() != "double")
    stated->refuse(R"(expected "exact" or "double")");
  return as_doubles.value_or(stated && stated->text() == "double") ? Literals::nearest_double
                                                                   : Literals::exact;
}

void replay(std::vector<Source> files, const Json& certificate, std::optional<bool> as_doubles,
            Verdict& verdict) {
  if (certificate["format"].text() != "1") certificate["format"].refuse("this checker reads format 1");
  std::optional<Document> document;
  std::optional<Json> problem;
  if (files.size() == 1) problem = document.emplace(std::move(files[0])).root();
  const std::string_view job = problem ? (*problem)["problem"].text() : "intersect";
  require(certificate["problem"].text() == job, Condition::same_job, certificate["problem"]);
  const Literals literals = literals_of(problem, as_doubles);
  if (const std::optional<std::string> reason = admitted(certificate["proof"])) throw NoRule(*reason);
  if (job == "solve") return check_solve(*problem, literals, certificate);
  if (job == "curve") return check_plane_curve(*problem, literals, certificate);
  if (job == "deform") return check_deform(*problem, literals, certificate, verdict.unchecked);
  if (job == "sweep") {
    problem->allow_keys({"problem", "numbers", "surface", "sweep"});
    return check_intersect({read_surface((*problem)["surface"], literals),
                            read_sweep((*problem)["sweep"], literals, certificate)},
                           true, certificate, verdict.unchecked);
  }
  if (job != "intersect")
    throw NoRule(certificate["proof"].place() + ": there are no rules for this kind of problem");
  if (problem) problem->allow_keys({"problem", "numbers", "a", "b"});
  const auto surface = [&](std::size_t k) {
    return problem ? read_surface((*problem)[k == 0 ? "a" : "b"], literals)
                   : read_surface(std::move(files.at(k)), literals);
  };
  check_intersect({surface(0), surface(1)}, false, certificate, verdict.unchecked);
}

}  // namespace

void require_summary(const Json& claimed, long count) {
  require(read_integer(claimed) == count, Condition::summary, claimed);
}

void require_summary_list(const Json& claimed, const std::vector<long>& counts) {
  const auto is_count = [](const Json& item, long count) { return read_integer(item) == count; };
  require(std::ranges::equal(claimed.items(), counts, is_count), Condition::summary, claimed);
}

std::optional<std::string> admitted(const Json& step) {
  const std::optional<Json> reason = step.find("unchecked");
  if (!reason) return std::nullopt;
  return step.place() + ": " + printable(reason->text());
}

Verdict check(std::vector<Source> problem, Source certificate, std::optional<bool> as_doubles) {
  const Document document(std::move(certificate));
  Verdict verdict;
  try {
    replay(std::move(problem), document.root(), as_doubles, verdict);
  } catch (const Rejected& rejection) {
    verdict.failed = rejection.condition;
    verdict.step = rejection.what();
  } catch (const NoRule& step) {
    verdict.unchecked.emplace_back(step.what());
  } catch (const TooLarge& limit) {
    document.root().refuse(limit.what());
  }
  return verdict;
}

std::string Verdict::json() const {
  std::string text = R"({"format": 1, "verdict": )" + quoted(failed              ? "rejected"
                                                             : unchecked.empty() ? "holds"
                                                                                 : "unchecked");
  if (failed) {
    const Description& description = descriptions.at(static_cast<std::size_t>(*failed));
    text += R"(, "step": )" + quoted(step) + R"(, "condition": )" + quoted(description.name) +
            R"(, "cause": )" + quoted(description.failure);
  }
  text += R"(, "unchecked_steps": )" + std::to_string(unchecked.size()) + R"(, "unchecked": [)";
  for (std::size_t k = 0; k < std::min(unchecked.size(), most_listed); ++k)
    text += (k > 0 ? ", " : "") + quoted(unchecked[k]);
  return text + "]}\n";
}

std::string Verdict::report() const {
  if (failed)
    return "rejected: " + step + ": " +
           std::string(descriptions.at(static_cast<std::size_t>(*failed)).failure) + "\n";
  if (unchecked.empty()) return "the certificate holds\n";
  std::string text = "unchecked steps: " + std::to_string(unchecked.size()) + "\n";
  for (std::size_t k = 0; k < std::min(unchecked.size(), most_listed); ++k)
    text += "  " + unchecked[k] + "\n";
  return text;
}

}  // namespace verisect::checker
