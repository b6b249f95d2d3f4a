// Typed access to a JSON file, with errors that name the place.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "interfaces/formats/read/json_tree.hpp"
#include "interfaces/formats/read/number.hpp"
#include "interfaces/formats/read/source.hpp"
#include "kernel/polynomial/sparse.hpp"

namespace verisect::formats {

/// A value, which keeps its file alive. Each accessor throws FileError if the value is something else.
class Node {
 public:
  /// The root of a JSON file.
  explicit Node(Source source);

  [[nodiscard]] const Source& source() const { return document_->source; }
  [[nodiscard]] bool is_null() const { return value_->kind == JsonValue::Kind::null; }

  [[nodiscard]] bool is_object() const { return value_->kind == JsonValue::Kind::object; }

  /// "file:line:column: path: cause".
  [[nodiscard]] FileError error(const std::string& cause) const;
  /// The value at a path such as ".knots[0][3]", or the last one on the way that exists.
  [[nodiscard]] Node nearest(std::string_view path) const;

  /// Refuses any other key, and a repeated one.
  void allow_keys(const std::vector<std::string_view>& keys) const;
  [[nodiscard]] Node member(std::string_view key) const;
  /// A member that is null counts as missing.
  [[nodiscard]] std::optional<Node> find(std::string_view key) const;

  [[nodiscard]] std::vector<Node> items() const;
  /// Exactly `count` items; `what` is their plural noun.
  [[nodiscard]] std::vector<Node> items(std::size_t count, std::string_view what) const;

  [[nodiscard]] const std::string& string() const;
  [[nodiscard]] std::string_view one_of(const std::vector<std::string_view>& choices) const;
  /// A list of distinct variable names.
  [[nodiscard]] std::vector<std::string> names() const;
  [[nodiscard]] Rational number(Arithmetic& arithmetic) const;
  [[nodiscard]] Polynomial equation(const std::vector<std::string>& variables, Arithmetic& arithmetic) const;
  [[nodiscard]] RationalFunction rational_function(const std::vector<std::string>& variables,
                                                   Arithmetic& arithmetic) const;

 private:
  struct Document {
    Source source;
    JsonValue root;
  };

  [[nodiscard]] Node at(const JsonValue& value) const;
  [[nodiscard]] std::string path() const;
  [[nodiscard]] const std::string& scalar_text(std::string_view what) const;
  [[nodiscard]] FileError expression_error(const TextError& cause) const;
  void require(JsonValue::Kind kind) const;

  std::shared_ptr<const Document> document_;
  const JsonValue* value_ = nullptr;
};

}  // namespace verisect::formats
