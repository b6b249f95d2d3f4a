#include "interfaces/formats/read/json_tree.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <optional>
#include <utility>

#include "interfaces/formats/read/caps.hpp"
#include "interfaces/formats/read/number.hpp"

namespace verisect::formats {
namespace {

using Json = nlohmann::json;
using Kind = JsonValue::Kind;

/// nlohmann-json reports no positions, rounds numbers and rejects 1e999. So it gets a copy of the same length
/// in which each number is 0 and each comment blank, and its events are matched with these tokens.
struct MaskedText {
  std::string text;
  /// Each key, scalar and opening bracket, as a view into the source.
  std::vector<std::string_view> tokens;
};

bool starts_comment(std::string_view text) { return text.starts_with("//") || text.starts_with("/*"); }

std::size_t comment_length(const Source& source, std::size_t start) {
  const std::string_view rest = std::string_view(source.text).substr(start);
  if (rest.starts_with("//")) return std::min(rest.find('\n'), rest.size());
  const std::size_t end = rest.find("*/", 2);
  if (end == std::string_view::npos) throw source.error_at(start, "this comment is never closed");
  return end + 2;
}

std::size_t token_length(std::string_view text) {
  if (text[0] == '{' || text[0] == '[') return 1;
  std::size_t length = 1;
  if (text[0] == '"') {
    while (length < text.size() && text[length] != '"') length += text[length] == '\\' ? 2 : 1;
    return std::min(length + 1, text.size());
  }
  constexpr std::string_view delimiters = " \t\n,:[]{}\"";
  while (length < text.size() && delimiters.find(text[length]) == std::string_view::npos &&
         !starts_comment(text.substr(length))) {
    ++length;
  }
  return length;
}

MaskedText mask(const Source& source) {
  MaskedText masked{source.text, {}};
  for (std::size_t position = 0; position < source.text.size();) {
    const std::string_view rest = std::string_view(source.text).substr(position);
    std::size_t length = 1;
    if (starts_comment(rest)) {
      length = comment_length(source, position);
      std::fill_n(&masked.text[position], length, ' ');
    } else if (std::string_view(" \t\n,:]}").find(rest[0]) == std::string_view::npos) {
      length = token_length(rest);
      masked.tokens.push_back(rest.substr(0, length));
      if (std::string_view("0123456789+.").find(rest[0]) != std::string_view::npos ||
          minus_length(rest) > 0) {
        std::fill_n(&masked.text[position], length, ' ');
        masked.text[position] = '0';
      }
    }
    position += length;
  }
  return masked;
}

/// The library's own words, without its position and its quotation of the masked text.
std::string cause_of(std::string message) {
  if (const std::size_t dash = message.find(" - "); dash != std::string::npos) message.erase(0, dash + 3);
  if (const std::size_t quote = message.find("; last read:"); quote != std::string::npos)
    message.erase(quote);
  return message;
}

class TreeBuilder final : public Json::json_sax_t {
 public:
  TreeBuilder(const Source& source, const std::vector<std::string_view>& tokens)
      : source_(source), tokens_(tokens), open_(1) {}

  JsonValue take_root() { return std::move(open_.front().children.front()); }

  bool null() override { return append(next_value(Kind::null)); }
  bool boolean(bool /*value*/) override { return append(next_value(Kind::boolean)); }
  bool number_integer(number_integer_t /*value*/) override { return number(); }
  bool number_unsigned(number_unsigned_t /*value*/) override { return number(); }
  bool number_float(number_float_t /*value*/, const string_t& /*text*/) override { return number(); }
  bool binary(binary_t& /*value*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open(Kind::object); }
  bool start_array(std::size_t /*size*/) override { return open(Kind::array); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool string(string_t& text) override {
    JsonValue value = next_value(Kind::string);
    value.text = std::move(text);
    return append(std::move(value));
  }

  bool key(string_t& text) override {
    key_ = {std::move(text), next_offset()};
    return true;
  }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const Json::exception& error) override {
    // The library stops at the end of the token that it did not expect; people look for its start.
    std::size_t offset = std::min(position - 1, source_.text.size());
    if (next_token_ < tokens_.size()) offset = std::min(offset, next_offset());
    const std::string_view rest = std::string_view(source_.text).substr(offset);
    const std::string at = rest.empty() ? "" : " at " + excerpt(rest.substr(0, rest.find('\n')));
    throw source_.error_at(offset, "malformed JSON" + at + ": " + cause_of(error.what()));
  }

 private:
  std::size_t next_offset() { return tokens_.at(next_token_++).data() - source_.text.data(); }

  JsonValue next_value(Kind kind) {
    JsonValue value;
    value.kind = kind;
    value.offset = next_offset();
    if (key_) std::tie(value.key, value.offset) = std::move(*key_);
    key_.reset();
    return value;
  }

  bool number() {
    JsonValue value = next_value(Kind::number);
    value.text = tokens_[next_token_ - 1];
    return append(std::move(value));
  }

  bool append(JsonValue value) {
    open_.back().children.push_back(std::move(value));
    return true;
  }

  bool open(Kind kind) {
    open_.push_back(next_value(kind));
    if (open_.size() <= max_nesting + 1) return true;
    throw source_.error_at(open_.back().offset,
                           fmt::format("the nesting is beyond the limit of {}", max_nesting));
  }

  bool close() {
    JsonValue value = std::move(open_.back());
    open_.pop_back();
    return append(std::move(value));
  }

  const Source& source_;
  const std::vector<std::string_view>& tokens_;
  std::size_t next_token_ = 0;
  /// The containers being filled, under one that receives the root.
  std::vector<JsonValue> open_;
  std::optional<std::pair<std::string, std::size_t>> key_;
};

}  // namespace

JsonValue parse_json(const Source& source) {
  const MaskedText masked = mask(source);
  TreeBuilder builder(source, masked.tokens);
  Json::sax_parse(masked.text, &builder);
  return builder.take_root();
}

}  // namespace verisect::formats
