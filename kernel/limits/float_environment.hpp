// The floating-point settings that every error bound assumes, whatever the host program has chosen.
#pragma once

#include <cfenv>

namespace verisect {

/// While it lives, this thread rounds to nearest, keeps subnormals and traps nothing.
class FloatEnvironment {
 public:
  FloatEnvironment();
  FloatEnvironment(const FloatEnvironment&) = delete;
  FloatEnvironment& operator=(const FloatEnvironment&) = delete;
  ~FloatEnvironment();

 private:
  std::fenv_t saved_{};
};

}  // namespace verisect
