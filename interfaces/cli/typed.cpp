#include "interfaces/cli/typed.hpp"

#include <algorithm>
#include <filesystem>
#include <iterator>
#include <sstream>

namespace verisect::cli {
namespace {

std::vector<std::string> words_of(std::string text) {
  std::ranges::replace(text, ',', ' ');
  std::istringstream stream(text);
  std::vector<std::string> words(std::istream_iterator<std::string>(stream), {});
  if (words.empty()) throw std::invalid_argument("expected a value");
  return words;
}

bool is_bound(const std::string& text) {
  try {
    if (text != "inf" && text != "-inf") std::ignore = formats::read_number(text);
    return true;
  } catch (const std::invalid_argument&) {
    return false;
  }
}

}  // namespace

void add_typed_flags(std::vector<Flag>& flags, formats::TypedProblem& typed) {
  using Text = const std::string&;
  flags.push_back({"--box", "LO HI ...", "With equations: each variable's range, perhaps from -inf or to inf",
                   [&](Text text) { typed.box = words_of(text); }, is_bound});
  flags.push_back({"--variables", "X,Y", "With equations: the variables, in the order of --box",
                   [&](Text text) { typed.variables = words_of(text); }});
}

bool are_equations(const std::vector<std::string>& arguments, const formats::TypedProblem& flags) {
  const std::string& first = arguments.front();
  const bool has_flags = !flags.box.empty() || !flags.variables.empty();
  std::error_code unreadable;
  const bool is_file = first == "-" || first.ends_with(".json") || std::filesystem::exists(first, unreadable);
  if (!is_file && (has_flags || first.find_first_of("=^*+(") != std::string::npos)) return true;
  if (has_flags) throw UsageError("--box and --variables go with equations; a file has its own");
  if (arguments.size() > 1) throw UsageError("too many files, from \"" + arguments[1] + "\" on");
  return false;
}

}  // namespace verisect::cli
