/* Eight doubles worked at once. The compiler maps them on to whatever vectors the CPU has. */
#pragma once
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef double v8 __attribute__((vector_size(64), aligned(8), may_alias));
typedef float v8f __attribute__((vector_size(32), aligned(4), may_alias));
typedef int64_t v8mask __attribute__((vector_size(64), aligned(8)));

#define FOR(i, n) for (int i = 0; i < (n); i++)
#define INLINE static inline __attribute__((always_inline))
#define ZERO ((v8){0})

INLINE v8 choose(v8mask when, v8 a, v8 b) { return (v8)(((v8mask)a & when) | ((v8mask)b & ~when)); }

INLINE v8 root(v8 a) {
  v8 r;
  FOR(q, 8) r[q] = sqrt(a[q]);
  return r;
}

INLINE double total(v8 a) {
  return ((a[0] + a[4]) + (a[2] + a[6])) + ((a[1] + a[5]) + (a[3] + a[7]));
}
