#include "kernel/limits/float_environment.hpp"

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

namespace verisect {

// Out of line, so that the compiler moves no arithmetic across the switch.
FloatEnvironment::FloatEnvironment() {
  std::fegetenv(&saved_);
  std::fesetenv(FE_DFL_ENV);
#if defined(__x86_64__)
  _mm_setcsr(0x1f80);  // Flush-to-zero is outside the C standard, so do not rely on the line above for it.
#endif
}

FloatEnvironment::~FloatEnvironment() { std::fesetenv(&saved_); }

}  // namespace verisect
