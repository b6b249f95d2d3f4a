#include "read/json.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <fstream>
#include <iostream>

namespace verisect::checker {
namespace {

constexpr std::size_t most_bytes = std::size_t{1} << 29U;
constexpr std::size_t most_values = std::size_t{1} << 26U;
constexpr int deepest = 200;

void append_utf8(std::string& text, unsigned code) {
  if (code >= 0x80) {
    const unsigned more = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    text += static_cast<char>((0xff80U >> more) | (code >> (6 * more)));
    for (unsigned k = more; k-- > 0;) text += static_cast<char>(0x80U | ((code >> (6 * k)) & 0x3fU));
  } else {
    text += static_cast<char>(code);
  }
}

bool is_in_token(char letter) {
  return (letter >= '0' && letter <= '9') || (letter >= 'a' && letter <= 'z') || letter == '-' ||
         letter == '+' || letter == '.' || letter == 'E';
}

}  // namespace

std::string printable(std::string_view text) {
  std::string result(text.substr(0, 300));
  std::ranges::replace_if(result, [](char letter) { return letter < ' ' || letter > '~'; }, '?');
  return result;
}

Source load(const std::string& path) {
  std::ifstream file;
  if (path != "-") file.open(path, std::ios::binary);
  std::istream& stream = path == "-" ? std::cin : file;
  Source source{path, {}};
  std::array<char, 1U << 14U> block{};
  while (stream.read(block.data(), block.size()).gcount() > 0) {
    source.text.append(block.data(), stream.gcount());
    if (source.text.size() > most_bytes) throw Malformed(printable(path) + ": it is larger than 512 MiB");
  }
  if (!stream.eof()) throw Malformed(printable(path) + ": it cannot be read");
  if (source.text.starts_with("\xef\xbb\xbf")) source.text.erase(0, 3);
  if (source.text.find('\0') != std::string::npos)
    throw Malformed(printable(path) + ": it is not UTF-8 text");
  return source;
}

Document::Document(Source source) : source_(std::move(source)) {
  if (source_.text.size() > most_bytes) refuse("it is larger than 512 MiB");
  read_value(0);
  peek();
  if (position_ < source_.text.size()) refuse("more follows the value");
}

Json Document::root() const { return {*this, 0}; }

void Document::refuse(const std::string& cause) const {
  throw Malformed(printable(source_.path) + ":" + std::to_string(line_) + ": " + cause);
}

/// The next character after spaces and comments, or 0 at the end.
char Document::peek() {
  const std::string& text = source_.text;
  for (;;) {
    const char letter = text[position_];
    std::size_t end = position_ + 1;
    if (letter == '/' && text[end] == '/') {
      end = std::min(text.find_first_of("\n\r", end), text.size());
    } else if (letter == '/' && text[end] == '*') {
      end = text.find("*/", end + 1);
      if (end == std::string::npos) refuse("the comment never ends");
      end += 2;
    } else if (letter != ' ' && letter != '\n' && letter != '\t' && letter != '\r') {
      return letter;
    }
    for (; position_ < end; ++position_) line_ += text[position_] == '\n' ? 1 : 0;
  }
}

/// Decodes in place, since no escape is shorter than what it stands for. Returns the length.
std::size_t Document::read_string() {
  std::string& text = source_.text;
  const std::size_t start = position_;
  const auto code_unit = [&] {
    unsigned code = 0;
    const char* digits = &text[position_];
    if (text.size() - position_ < 4 || std::from_chars(digits, digits + 4, code, 16).ptr != digits + 4)
      refuse("expected four hexadecimal digits");
    position_ += 4;
    return code;
  };
  for (std::size_t end = start;;) {
    const char letter = text[position_];
    if (static_cast<unsigned char>(letter) < ' ') refuse("the string never ends");
    ++position_;
    if (letter == '"') return end - start;
    if (letter != '\\') {
      text[end++] = letter;
      continue;
    }
    const std::size_t escape = std::string_view("\"\\/bfnrtu").find(text[position_]);
    if (escape == std::string_view::npos) refuse("unknown escape");
    ++position_;
    unsigned code = escape < 8 ? static_cast<unsigned char>("\"\\/\b\f\n\r\t"[escape]) : code_unit();
    if (code >> 10U == 0x36 && text.compare(position_, 2, "\\u") == 0) {
      position_ += 2;
      code = 0x10000 + ((code & 0x3ffU) << 10U) + (code_unit() & 0x3ffU);
    }
    std::string decoded;
    append_utf8(decoded, code);
    for (const char byte : decoded) text[end++] = byte;
  }
}

void Document::read_members(char closing, int depth) {
  for (bool first = true; peek() != closing; first = false) {
    if (!first && peek() != ',') refuse(peek() == 0 ? "the file ends too early" : "expected a comma");
    if (!first) ++position_;
    if (closing == '}') {
      if (peek() != '"') refuse("expected a key");
      read_value(depth);
      if (peek() != ':') refuse("expected a colon");
      ++position_;
    }
    read_value(depth);
  }
  ++position_;
}

void Document::read_value(int depth) {
  if (depth > deepest) refuse("the nesting is beyond the limit");
  if (entries_.size() == most_values) refuse("the number of values is beyond the limit");
  char kind = peek();
  const std::uint32_t line = line_;
  const std::size_t index = entries_.size();
  entries_.emplace_back();
  if (kind == '{' || kind == '[' || kind == '"') ++position_;
  const std::size_t start = position_;
  std::size_t length = 0;
  if (kind == '{' || kind == '[') {
    read_members(kind == '{' ? '}' : ']', depth + 1);
  } else if (kind == '"') {
    length = read_string();
  } else {
    while (is_in_token(source_.text[position_])) ++position_;
    length = position_ - start;
    const std::string_view token(&source_.text[start], length);
    if (kind == '-' || (kind >= '0' && kind <= '9')) {
      kind = '0';
    } else if (token != "true" && token != "false" && token != "null") {
      refuse(kind == 0 ? "the file ends too early" : "expected a value");
    }
  }
  entries_[index] = {kind, line, static_cast<std::uint32_t>(start), static_cast<std::uint32_t>(length),
                     static_cast<std::uint32_t>(entries_.size())};
}

std::string_view Json::text() const {
  if (entry().kind != '"' && entry().kind != '0') refuse("expected a number or a string");
  return {&document_->source_.text[entry().start], entry().length};
}

std::size_t Json::natural(std::size_t bound) const {
  const std::string_view digits = text();
  std::size_t value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (error != std::errc() || end != digits.data() + digits.size() || value >= bound)
    refuse("expected a natural number below " + std::to_string(bound));
  return value;
}

std::vector<Json> Json::children() const {
  std::vector<Json> result;
  result.reserve(std::min(entry().next - index_, 16U));
  for (std::uint32_t at = index_ + 1; at < entry().next; at = document_->entries_[at].next)
    result.emplace_back(*document_, at);
  return result;
}

std::vector<Json> Json::items() const {
  if (!is_array()) refuse("expected a list");
  return children();
}

std::vector<Json> Json::items(std::size_t count) const {
  std::vector<Json> result = items();
  if (result.size() != count) refuse("expected " + std::to_string(count) + " items");
  return result;
}

std::optional<Json> Json::find(std::string_view key) const {
  if (!is_object()) refuse("expected an object");
  for (std::uint32_t at = index_ + 1; at < entry().next; at = document_->entries_[at + 1].next) {
    const Json value(*document_, at + 1);
    if (Json(*document_, at).text() == key) return value.is_null() ? std::nullopt : std::optional(value);
  }
  return std::nullopt;
}

Json Json::operator[](std::string_view key) const {
  const std::optional<Json> member = find(key);
  if (!member) refuse("\"" + std::string(key) + "\" is missing");
  return *member;
}

void Json::allow_keys(std::initializer_list<std::string_view> keys) const {
  if (!is_object()) refuse("expected an object");
  std::vector<std::string_view> unused(keys);
  const std::vector<Json> members = children();
  for (std::size_t k = 0; k < members.size(); k += 2) {
    if (std::erase(unused, members[k].text()) == 0) members[k + 1].refuse("unknown or repeated key");
  }
}

std::string Json::place() const {
  std::string way;
  for (Json at = document_->root(); at.index_ < index_;) {
    const std::vector<Json> members = at.children();
    std::size_t k = 0;
    while (members[k].entry().next <= index_) ++k;
    way += at.is_array() ? "[" + std::to_string(k) + "]" : "." + printable(members[k / 2 * 2].text());
    at = members[k];
  }
  return printable(path()) + ":" + std::to_string(entry().line) +
         (way.empty() ? "" : ": " + way.substr(way[0] == '.' ? 1 : 0));
}

void Json::refuse(const std::string& cause) const { throw Malformed(place() + ": " + cause); }

}  // namespace verisect::checker
