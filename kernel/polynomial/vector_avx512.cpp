#if defined(__x86_64__)
#include <immintrin.h>

#include "kernel/polynomial/vector_loops.hpp"

namespace verisect {
namespace {

using Four [[gnu::vector_size(32)]] = double;
using Eight [[gnu::vector_size(64)]] = double;

struct Avx512 {
  static Four fused(Four a, Four b, Four c) { return _mm256_fmadd_pd(a, b, c); }
  static Eight fused(Eight a, Eight b, Eight c) { return _mm512_fmadd_pd(a, b, c); }
};

}  // namespace

constinit const VectorKernels avx512_kernels = VectorLoops<Avx512, Eight, Four>::table("avx512");

}  // namespace verisect
#endif
