#include "interfaces/formats/read/bpt.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace verisect::formats {
namespace {

/// The words of a line, up to a comment.
std::vector<std::string_view> split(std::string_view line) {
  constexpr std::string_view spaces = " \t\f";
  line = line.substr(0, std::min(line.find('#'), line.find("//")));
  std::vector<std::string_view> words;
  for (;;) {
    line.remove_prefix(std::min(line.find_first_not_of(spaces), line.size()));
    if (line.empty()) return words;
    words.push_back(line.substr(0, line.find_first_of(spaces)));
    line.remove_prefix(words.back().size());
  }
}

class BptReader {
 public:
  BptReader(const Source& source, Arithmetic& arithmetic)
      : source_(source), arithmetic_(arithmetic), rest_(source.text) {}

  std::vector<BptPatch> read() {
    const std::size_t count = whole_number(line(1, "the number of patches")[0], "patch count", max_patches);
    std::vector<BptPatch> patches;
    while (patches.size() < count) {
      context_ = fmt::format("patch {}: ", patches.size());
      patches.push_back(patch());
    }
    if (const auto extra = next_words(); !extra.empty()) {
      throw source_.error_at(offset_of(extra[0]),
                             fmt::format("the patch count is {}, but more follows the last patch", count));
    }
    return patches;
  }

 private:
  BptPatch patch() {
    const auto degrees = line(2, "two degrees");
    const std::size_t rows = whole_number(degrees[0], "degree", max_patch_degree) + 1;
    const std::size_t columns = whole_number(degrees[1], "degree", max_patch_degree) + 1;
    std::vector<std::vector<surface::Point3>> points(rows);
    for (auto& row : points) {
      while (row.size() < columns) {
        const auto xyz = line(3, "the three coordinates of a point");
        row.push_back({number(xyz[0]), number(xyz[1]), number(xyz[2])});
      }
    }
    return {surface::bezier(std::move(points)), offset_of(degrees[0])};
  }

  /// Empty at the end of the file.
  std::vector<std::string_view> next_words() {
    while (!rest_.empty()) {
      const std::string_view text = rest_.substr(0, rest_.find('\n'));
      rest_.remove_prefix(std::min(text.size() + 1, rest_.size()));
      if (auto words = split(text); !words.empty()) return words;
    }
    return {};
  }

  std::vector<std::string_view> line(std::size_t count, std::string_view what) {
    auto words = next_words();
    if (words.empty()) refuse(rest_, fmt::format("expected {}, but the file ends", what));
    if (words.size() == count) return words;
    const std::string_view text(words.front().begin(), words.back().end());
    refuse(text,
           fmt::format(
               "expected {}, not {}{}", what, excerpt(text),
               text.find_first_of(",;") == std::string_view::npos ? "" : "; separate numbers by spaces"));
  }

  Rational number(std::string_view word) {
    try {
      return parse_number(word, arithmetic_);
    } catch (const TextError& error) {
      refuse(word, error.what());
    }
  }

  std::size_t whole_number(std::string_view word, std::string_view what, std::size_t most) {
    const Rational value = number(word);
    if (value.get_den() == 1 && value >= 1 && value <= most) return value.get_num().get_ui();
    refuse(word, fmt::format("a {} must be an integer from 1 to {}, not {}", what, most, excerpt(word)));
  }

  [[nodiscard]] std::size_t offset_of(std::string_view word) const {
    return word.data() - source_.text.data();
  }

  [[noreturn]] void refuse(std::string_view word, const std::string& cause) const {
    throw source_.error_at(offset_of(word), context_ + cause);
  }

  const Source& source_;
  Arithmetic& arithmetic_;
  std::string_view rest_;
  std::string context_;
};

}  // namespace

std::vector<BptPatch> parse_bpt(const Source& source, Arithmetic& arithmetic) {
  return BptReader(source, arithmetic).read();
}

}  // namespace verisect::formats
