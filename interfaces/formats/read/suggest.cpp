#include "interfaces/formats/read/suggest.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>
#include <utility>

#include "interfaces/formats/read/source.hpp"

namespace verisect::formats {
namespace {

bool same_letter(unsigned char a, unsigned char b) { return std::tolower(a) == std::tolower(b); }

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 0; j < b.size(); ++j) {
      const std::size_t replaced = diagonal + (same_letter(letter, b[j]) ? 0 : 1);
      diagonal = std::exchange(row[j + 1], std::min({replaced, row[j] + 1, row[j + 1] + 1}));
    }
  }
  return row.back();
}

}  // namespace

std::string suggest(std::string_view word, const std::vector<std::string_view>& choices) {
  constexpr std::size_t compared_length = 40, listed_choices = 12;
  std::string_view best;
  std::size_t best_distance = 3;
  for (const std::string_view choice : choices) {
    const std::size_t distance =
        edit_distance(word.substr(0, compared_length), choice.substr(0, compared_length));
    if (distance >= std::min({best_distance, word.size(), choice.size()})) continue;
    best = choice;
    best_distance = distance;
  }
  if (!best.empty()) return "did you mean " + excerpt(best) + "?";
  std::string list = "expected ";
  for (std::size_t i = 0; i < choices.size(); ++i) {
    if (i == listed_choices) return list + ", ...";
    if (i > 0) list += i + 1 == choices.size() ? " or " : ", ";
    list += excerpt(choices[i]);
  }
  return list;
}

}  // namespace verisect::formats
