// Helps with a misspelt word.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace verisect::formats {

/// `did you mean "box"?` if one of the choices is close to `word`; otherwise the choices.
[[nodiscard]] std::string suggest(std::string_view word, const std::vector<std::string_view>& choices);

}  // namespace verisect::formats
