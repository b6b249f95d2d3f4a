#include "kernel/polynomial/vector_kernels.hpp"

#include <cmath>
#include <cstdlib>
#include <string_view>

#include "kernel/polynomial/vector_loops.hpp"

namespace verisect {
namespace {

using Two [[gnu::vector_size(16)]] = double;

struct Portable {
  static Two fused(Two a, Two b, Two c) {
    return Two{std::fma(a[0], b[0], c[0]), std::fma(a[1], b[1], c[1])};
  }
};

const VectorKernels& choose_kernels() {
  const char* wanted = std::getenv("VERISECT_VECTOR");  // NOLINT(concurrency-mt-unsafe)
  const VectorKernels* best = &portable_kernels;
  for (const VectorPath path : {VectorPath::portable, VectorPath::avx2, VectorPath::avx512}) {
    if (const VectorKernels* available = kernels_for(path)) best = available;
    if (wanted != nullptr && std::string_view(wanted) == best->name) break;
  }
  return *best;
}

}  // namespace

constinit const VectorKernels portable_kernels = VectorLoops<Portable, Two, Two>::table("portable");

const VectorKernels* kernels_for(VectorPath path) {
#if defined(__x86_64__)
  const bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  const bool has_avx512 = has_avx2 && __builtin_cpu_supports("avx512f") &&
                          __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq");
  if (path == VectorPath::avx2 && has_avx2) return &avx2_kernels;
  if (path == VectorPath::avx512 && has_avx512) return &avx512_kernels;
#endif
  return path == VectorPath::portable ? &portable_kernels : nullptr;
}

const VectorKernels& kernels() {
  static const VectorKernels& chosen = choose_kernels();
  return chosen;
}

}  // namespace verisect
