#include "interfaces/formats/read/source.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <system_error>

#include "interfaces/formats/read/caps.hpp"

namespace verisect::formats {
namespace {

bool continues_character(char byte) { return (byte & 0xc0) == 0x80; }

std::string name_of(const std::filesystem::path& path) {
  return path == "-" ? "standard input" : printable(path.string());
}

[[noreturn]] void refuse(const std::filesystem::path& path, const std::string& cause) {
  throw FileError(name_of(path) + ": " + cause);
}

struct CloseFile {
  void operator()(std::FILE* file) const {
    if (file != stdin) std::fclose(file);
  }
};

std::string read_bytes(const std::filesystem::path& path, std::size_t max_bytes) {
  const std::unique_ptr<std::FILE, CloseFile> file(path == "-" ? stdin : std::fopen(path.c_str(), "rb"));
  if (!file) refuse(path, "cannot be read: " + std::generic_category().message(errno));
  std::string bytes;
  std::array<char, 16384> block{};
  while (std::feof(file.get()) == 0) {
    const std::size_t count = std::fread(block.data(), 1, block.size(), file.get());
    if (std::ferror(file.get()) != 0)
      refuse(path, "cannot be read: " + std::generic_category().message(errno));
    bytes.append(block.data(), count);
    if (bytes.size() > max_bytes) {
      refuse(path, fmt::format("the input is beyond the limit of {} MiB", max_input_bytes >> 20));
    }
  }
  return bytes;
}

/// Every format starts with an ASCII character, so its zero bytes reveal the encoding even without a mark.
const char* wide_encoding(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.size() < 2) return nullptr;
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe") || (bytes[0] != 0 && bytes[1] == 0)) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff") || (bytes[0] == 0 && bytes[1] != 0)) return "UTF-16BE";
  return nullptr;
}

std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
  std::string text(2 * bytes.size(), '\0');
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size(), out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left != 0) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

std::string with_plain_line_ends(std::string_view text) {
  std::string plain;
  plain.reserve(text.size());
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text.substr(i, 2) != "\r\n") plain += text[i] == '\r' ? '\n' : text[i];
  }
  return plain;
}

}  // namespace

FileError Source::error_at(std::size_t offset, const std::string& cause) const {
  const std::string_view before = std::string_view(text).substr(0, offset);
  const std::size_t line_start = before.rfind('\n') + 1;
  return FileError{fmt::format("{}:{}:{}: {}", name_of(path), std::ranges::count(before, '\n') + 1,
                               count_characters(before.substr(line_start)) + 1, printable(cause))};
}

Source load_source(const std::filesystem::path& path, std::size_t max_bytes) {
  std::string bytes = read_bytes(path, max_bytes);
  if (const char* encoding = wide_encoding(bytes)) {
    std::optional<std::string> converted = to_utf8(std::move(bytes), encoding);
    if (!converted) refuse(path, fmt::format("it starts like {} text, but is not", encoding));
    bytes = std::move(*converted);
  }
  std::string_view text = bytes;
  while (text.starts_with("\xef\xbb\xbf")) text.remove_prefix(3);
  // DOS tools end a file with Ctrl-Z.
  if (text.ends_with('\x1a')) text.remove_suffix(1);
  Source source{path, with_plain_line_ends(text)};
  if (const std::size_t zero = source.text.find('\0'); zero != std::string::npos) {
    throw source.error_at(zero, "a zero byte: this is not a text file");
  }
  if (source.text.find_first_not_of(" \t\n") == std::string::npos) refuse(path, "it is empty");
  return source;
}

bool has_extension(const Source& source, std::string_view extension) {
  return std::ranges::equal(source.path.extension().string(), extension,
                            [](unsigned char found, char wanted) { return std::tolower(found) == wanted; });
}

std::size_t count_characters(std::string_view utf8) {
  return utf8.size() - std::ranges::count_if(utf8, continues_character);
}

std::string excerpt(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 32);
  while (length > 0 && length < text.size() && continues_character(text[length])) --length;
  return fmt::format("\"{}{}\"", text.substr(0, length), length < text.size() ? "..." : "");
}

}  // namespace verisect::formats
