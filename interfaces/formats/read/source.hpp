// The decoded text of an input file, and places in it.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

#include "interfaces/formats/formats.hpp"

namespace verisect::formats {

struct Source {
  /// "-" for standard input.
  std::filesystem::path path;
  /// Without a byte-order mark, converted from UTF-16, with "\n" ending each line.
  std::string text;

  /// "file:line:column: cause" for a byte offset into `text`.
  [[nodiscard]] FileError error_at(std::size_t offset, const std::string& cause) const;
};

/// Throws FileError if the file is unreadable, not text, or longer than `max_bytes`.
[[nodiscard]] Source load_source(const std::filesystem::path& path, std::size_t max_bytes);

/// In either case; `extension` is in lower case, with its dot.
[[nodiscard]] bool has_extension(const Source& source, std::string_view extension);

[[nodiscard]] std::size_t count_characters(std::string_view utf8);

/// The start of `text` in quotation marks, for a message.
[[nodiscard]] std::string excerpt(std::string_view text);

}  // namespace verisect::formats
