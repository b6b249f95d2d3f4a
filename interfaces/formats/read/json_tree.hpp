// JSON as a tree that keeps the text of each number and the position of each value.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "interfaces/formats/read/source.hpp"

namespace verisect::formats {

struct JsonValue {
  enum class Kind : std::uint8_t { null, boolean, number, string, array, object };

  Kind kind = Kind::null;
  /// Where it starts in the source; for a member of an object, where its key does.
  std::size_t offset = 0;
  /// Of a member of an object.
  std::string key;
  /// Of a number or a string.
  std::string text;
  /// In the order of the file, repeated keys included.
  std::vector<JsonValue> children;
};

/// Allows comments. Throws FileError.
[[nodiscard]] JsonValue parse_json(const Source& source);

}  // namespace verisect::formats
