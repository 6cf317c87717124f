/* The two loops of L-BFGS (Nocedal 1980). They avoid BLAS, whose idle threads would spin on the
   cores that the factor needs. */
#include "simd.h"

double inner_product(int n, const double *a, const double *b) {
  vd sums[4] = {ZERO};
  double sum = 0;
  int i = 0;
  for (; i + 4 * LANES <= n; i += 4 * LANES) UNROLLED(k, 4) sums[k] += ((const vd *)(a + i))[k] * ((const vd *)(b + i))[k];
  for (; i < n; i++) sum += a[i] * b[i];
  FOR(k, 4) FOR(lane, LANES) sum += sums[k][lane];
  return sum;
}

/* Each update is a step, then the change of the residual over it. */
void first_loop(int n, int count, const double (*updates)[2][n], const double *inverse, double *share, double *restrict q) {
  for (int k = count - 1; k >= 0; k--) {
    const double weight = share[k] = inverse[k] * inner_product(n, updates[k][0], q);
    FOR(i, n) q[i] -= weight * updates[k][1][i];
  }
}

void second_loop(int n, int count, const double (*updates)[2][n], const double *inverse, const double *share, double *restrict q) {
  FOR(k, count) {
    const double weight = share[k] - inverse[k] * inner_product(n, updates[k][1], q);
    FOR(i, n) q[i] += weight * updates[k][0][i];
  }
}
