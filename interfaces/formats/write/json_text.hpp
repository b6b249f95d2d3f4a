// The pieces of JSON text that all results share.
#pragma once

#include <fmt/core.h>

#include "interfaces/formats/write/claims.hpp"
#include "interfaces/formats/write/words.hpp"

namespace verisect::formats {

inline std::string json(std::size_t count) { return std::to_string(count); }
inline std::string json(bool flag) { return flag ? "true" : "false"; }
inline std::string json(const Integer& x) { return '"' + x.get_str() + '"'; }
inline std::string json(const Rational& x) { return '"' + x.get_str() + '"'; }
inline std::string json(const RationalInterval& x) { return fmt::format("[{}, {}]", json(x.lo), json(x.hi)); }

inline std::string box_json(std::span<const RationalInterval> box) {
  std::string text;
  for (const RationalInterval& side : box) text += (text.empty() ? "" : ", ") + json(side);
  return '[' + text + ']';
}

template <class Items, class Write>
std::string joined(const Items& items, std::string_view separator, Write write) {
  std::string text;
  for (const auto& item : items) {
    if (!text.empty()) text += separator;
    text += write(item);
  }
  return text;
}

template <class Item, class Write>
std::string one_per_line(const std::vector<Item>& items, Write write) {
  return items.empty() ? "[]" : "[\n    " + joined(items, ",\n    ", write) + "\n  ]";
}

/// The members that every result has, around those of its job.
class ResultObject {
 public:
  ResultObject(std::string_view job, Status status, std::string_view reason) {
    add("problem", quoted_json(job));
    add("status", quoted_json(name_of(status)));
    if (status != Status::certified) add("reason", quoted_json(reason));
  }

  void add(std::string_view key, std::string_view value) {
    text_ += fmt::format(",\n  \"{}\": ", key);
    text_ += value;
  }

  std::string finish(const Stats& stats) && {
    add("stats", fmt::format(R"({{"cpu_seconds": {:.6f}, "max_precision_bits": {}}})", stats.cpu_seconds,
                             stats.max_precision_bits));
    return std::move(text_) + "\n}\n";
  }

 private:
  std::string text_ = "{\n  \"format\": 1";
};

/// The members, without braces.
[[nodiscard]] std::string summary_members(const intersect::Summary& summary);

/// A list of decimals; a coordinate that has no finite one is a fraction.
[[nodiscard]] std::string decimals(std::span<const Rational> point);

[[nodiscard]] std::string overlaps_json(const std::vector<intersect::Overlap>& overlaps);

/// The summary, vertices, edges, overlaps, cells and open regions.
void add_graph(ResultObject& object, const intersect::Result& result);

}  // namespace verisect::formats
