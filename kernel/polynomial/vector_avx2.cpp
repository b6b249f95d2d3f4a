#if defined(__x86_64__)
#include <immintrin.h>

#include "kernel/polynomial/vector_loops.hpp"

namespace verisect {
namespace {

using Four [[gnu::vector_size(32)]] = double;

struct Avx2 {
  static Four fused(Four a, Four b, Four c) { return _mm256_fmadd_pd(a, b, c); }
};

}  // namespace

constinit const VectorKernels avx2_kernels = VectorLoops<Avx2, Four, Four>::table("avx2");

}  // namespace verisect
#endif
