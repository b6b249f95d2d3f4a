// JSON that keeps its numbers as text, and knows the place of every value.
#pragma once

#include <cstdint>
#include <initializer_list>

#include "check.hpp"

namespace verisect::checker {

class Json;

/// `text` with every byte that is not printable ASCII as '?', so that it is safe in a message.
[[nodiscard]] std::string printable(std::string_view text);

class Document {
 public:
  /// Allows comments. Throws Malformed.
  explicit Document(Source source);
  Document(const Document&) = delete;
  Document& operator=(const Document&) = delete;
  ~Document() = default;

  [[nodiscard]] Json root() const;

 private:
  friend class Json;
  /// Values come in the order of the text, an object's keys among them.
  struct Entry {
    /// '{', '[', '"', '0' for a number, or the first letter of true, false or null.
    char kind;
    std::uint32_t line;
    std::uint32_t start;
    std::uint32_t length;
    /// The entry after this value and all that is in it.
    std::uint32_t next;
  };

  void read_value(int depth);
  void read_members(char closing, int depth);
  std::size_t read_string();
  char peek();
  [[noreturn]] void refuse(const std::string& cause) const;

  Source source_;
  std::vector<Entry> entries_;
  std::size_t position_ = 0;
  std::uint32_t line_ = 1;
};

/// A value in a document, which must outlive it. Whatever expects a kind of value throws Malformed on
/// another.
class Json {
 public:
  Json(const Document& document, std::uint32_t index) : document_(&document), index_(index) {}

  [[nodiscard]] bool is_null() const { return entry().kind == 'n'; }
  [[nodiscard]] bool is_true() const { return entry().kind == 't'; }
  [[nodiscard]] bool is_array() const { return entry().kind == '['; }
  [[nodiscard]] bool is_object() const { return entry().kind == '{'; }
  /// Of a number or a string.
  [[nodiscard]] std::string_view text() const;
  /// An integer from 0 to `bound` - 1.
  [[nodiscard]] std::size_t natural(std::size_t bound = 1'000'000'000) const;
  [[nodiscard]] std::vector<Json> items() const;
  [[nodiscard]] std::vector<Json> items(std::size_t count) const;
  /// A member that is null counts as absent.
  [[nodiscard]] std::optional<Json> find(std::string_view key) const;
  [[nodiscard]] Json operator[](std::string_view key) const;
  /// Refuses any other key, and any repeated one.
  void allow_keys(std::initializer_list<std::string_view> keys) const;

  [[nodiscard]] const std::string& path() const { return document_->source_.path; }
  /// The file, the line and the way down from the root.
  [[nodiscard]] std::string place() const;
  [[noreturn]] void refuse(const std::string& cause) const;

 private:
  [[nodiscard]] const Document::Entry& entry() const { return document_->entries_[index_]; }
  [[nodiscard]] std::vector<Json> children() const;

  const Document* document_;
  std::uint32_t index_;
};

}  // namespace verisect::checker
