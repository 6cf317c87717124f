/* Von Mises plasticity with tabulated isotropic and two Armstrong-Frederick (Chaboche) terms.
   Tensors are Mandel vectors: xx, yy, zz, then sqrt(2) times yz, xz, xy. */
#pragma once
#include "lanes.h"

enum { CURVE_POINTS = 32, BACKSTRESSES = 2 };

typedef struct { /* materials.py writes this layout */
  double bulk, shear, C[BACKSTRESSES], gamma[BACKSTRESSES];
  double strain[CURVE_POINTS], stress[CURVE_POINTS];
} Material;

typedef struct {
  v8 equivalent, plastic[6], back[BACKSTRESSES][6];
} History;

/* The tangent is  bulk 1x1 + 2 shear (1 - beta) Idev + along x normal. */
typedef struct {
  v8 stress[6], normal[6], along[6], beta, slip;
} Return;

static const double ROOT_3_2 = 1.2247448713915890;

INLINE double yield_stress(const Material *m, double p, double *slope) {
  int i = 0;
  while (i < CURVE_POINTS - 2 && p >= m->strain[i + 1]) i++;
  *slope = (m->stress[i + 1] - m->stress[i]) / (m->strain[i + 1] - m->strain[i]);
  return m->stress[i] + *slope * (p - m->strain[i]);
}

/* Backward Euler. The increment dp solves
   |s - sum a_k / (1 + gamma_k dp)| = yield(p + dp) + 3 G dp + sum C_k dp / (1 + gamma_k dp). */
INLINE void return_map(const Material *m, const History *old, const v8 strain[6], Return *r) {
  const double G = m->shear;
  const int kinematic = m->C[0] > 0;
  v8 volume = strain[0] + strain[1] + strain[2], s[6], shifted[6], recall[6], dp = ZERO, h = ZERO;
  v8 size = ZERO;
  v8mask flowing = {0};
  FOR(i, 6) s[i] = 2 * G * (strain[i] - old->plastic[i] - (i < 3) / 3. * volume);
  FOR(i, 6) r->stress[i] = s[i] + (i < 3) * m->bulk * volume;

  FOR(iteration, 50) {
    v8 resist = 3 * G * dp;
    h = ZERO + 3 * G;
    FOR(i, 6) shifted[i] = s[i], recall[i] = ZERO;
    if (kinematic) FOR(k, BACKSTRESSES) {
      v8 fade = 1 / (1 + m->gamma[k] * dp);
      FOR(i, 6) {
        shifted[i] -= fade * old->back[k][i];
        recall[i] += m->gamma[k] * fade * fade * old->back[k][i];
      }
      resist += m->C[k] * dp * fade;
      h += m->C[k] * fade * fade;
    }
    v8 square = ZERO + 1e-30, lean = ZERO;
    FOR(i, 6) square += shifted[i] * shifted[i], lean += shifted[i] * recall[i];
    size = root(square);
    v8 strength, slope;
    FOR(q, 8) {
      double H;
      strength[q] = yield_stress(m, old->equivalent[q] + dp[q], &H);
      slope[q] = H;
    }
    h += slope - ROOT_3_2 * lean / size;
    v8 excess = ROOT_3_2 * size - resist - strength;
    if (iteration == 0) flowing = excess > 1e-9 * strength;
    excess = choose(flowing, excess, ZERO);
    if (!(total(excess * excess) > 1e-14)) break;
    dp += excess / h;
  }

  v8 lean = ZERO, inverse = 1 / size, gain = choose(flowing, 2 * G * ROOT_3_2 / h, ZERO);
  r->slip = dp;
  r->beta = 2 * G * ROOT_3_2 * dp * inverse;
  FOR(i, 6) r->normal[i] = shifted[i] * inverse, lean += r->normal[i] * recall[i];
  FOR(i, 6) {
    v8 n = r->normal[i];
    r->stress[i] -= 2 * G * ROOT_3_2 * dp * n;
    r->along[i] = 2 * G * r->beta * n - gain * (2 * G * ROOT_3_2 * n + r->beta * (recall[i] - lean * n));
  }
}

/* The plastic work for each unit of equivalent strain along `normal`. */
INLINE v8 flow_stress(const Material *m, const History *state, const v8 normal[6]) {
  v8 stress;
  double slope;
  FOR(q, 8) stress[q] = yield_stress(m, state->equivalent[q], &slope);
  FOR(k, BACKSTRESSES) FOR(i, 6) stress += ROOT_3_2 * state->back[k][i] * normal[i];
  return stress;
}

INLINE void advance_history(const Material *m, const Return *r, History *state) {
  state->equivalent += r->slip;
  FOR(i, 6) {
    v8 flow = ROOT_3_2 * r->slip * r->normal[i];
    state->plastic[i] += flow;
    FOR(k, BACKSTRESSES)
    state->back[k][i] = (state->back[k][i] + 2. / 3 * m->C[k] * flow) / (1 + m->gamma[k] * r->slip);
  }
}
