// The parts of a result that its certificate repeats word for word, as JSON.
#pragma once

#include "certified/deform/deform.hpp"
#include "interfaces/formats/swept.hpp"

namespace verisect::formats {

[[nodiscard]] std::string claimed_summary(const solve::Result& result);
[[nodiscard]] std::string claimed_summary(const curve::Result& result);
[[nodiscard]] std::string claimed_summary(const intersect::Result& result);
[[nodiscard]] std::string claimed_summary(const sweep::Result& result);
[[nodiscard]] std::string claimed_summary(const deform::Result& result);
[[nodiscard]] std::string claimed_events(const deform::Result& result);

[[nodiscard]] std::string quoted_json(std::string_view text);

}  // namespace verisect::formats
