/* Penalty contact with Coulomb friction between pairs of 8-node faces, at 3 x 3 points a face.
   The first face carries the points. With 8 nodes a pair, the other is the rigid plane z = 0. */
#include "lanes.h"

typedef struct { /* contact.py writes this layout */
  double weight[16]; /* the gap vector is sum(weight * position) */
  double normal[3], natural[2], side, area, stiffness, overlap, friction_limit, damping;
  double converged_shear[3];
  double pressure, shear[3], force[3];
} ContactPoint;

static const double S[8] = {-1, 1, 1, -1, 0, 1, 0, -1}, T[8] = {-1, -1, 1, 1, -1, 0, 1, 0};
static const double STICK = 0.2; /* tangential over normal stiffness */
/* The exact tangent, with 1 here, has no stiffness along the slip: a part held by nothing else
   would leap back and forth over the place where it sticks. */
static const double SLIDING = 0.99;

INLINE double dot(const double *a, const double *b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

static void shape(double s, double t, double N[8], double Ns[8], double Nt[8]) {
  FOR(n, 8) {
    double a = 1 + S[n] * s, b = 1 + T[n] * t;
    if (n < 4) {
      N[n] = a * b * (a + b - 3) / 4;
      Ns[n] = S[n] * b * (2 * a + b - 3) / 4, Nt[n] = T[n] * a * (a + 2 * b - 3) / 4;
    } else if (S[n] == 0) {
      N[n] = (1 - s * s) * b / 2, Ns[n] = -s * b, Nt[n] = (1 - s * s) * T[n] / 2;
    } else {
      N[n] = (1 - t * t) * a / 2, Ns[n] = (1 - t * t) * S[n] / 2, Nt[n] = -t * a;
    }
  }
}

/* Find, for each point, the nearest point of the opposite face and the normal there. */
void project_points(int pairs, const int32_t (*nodes)[16], const double (*x)[3], ContactPoint *points, int passes) {
  FOR(f, pairs) FOR(q, 9) {
    ContactPoint *p = points + 9 * f + q;
    double here[3] = {0}, N[8], Ns[8], Nt[8], a[3], b[3];
    FOR(n, 8) FOR(i, 3) here[i] += p->weight[n] * x[nodes[f][n]][i];
    for (int pass = 0;; pass++) {
      double gap[3];
      shape(p->natural[0], p->natural[1], N, Ns, Nt);
      FOR(i, 3) {
        gap[i] = here[i], a[i] = b[i] = 0;
        FOR(n, 8) {
          double node = x[nodes[f][8 + n]][i];
          gap[i] -= N[n] * node, a[i] += Ns[n] * node, b[i] += Nt[n] * node;
        }
      }
      if (pass == passes) break;
      double aa = dot(a, a), ab = dot(a, b), bb = dot(b, b), det = aa * bb - ab * ab;
      double move[2] = {bb * dot(a, gap) - ab * dot(b, gap), aa * dot(b, gap) - ab * dot(a, gap)};
      /* A quadratic face can be trusted only a little way past its edge. */
      FOR(i, 2) p->natural[i] = fmax(-1.4, fmin(1.4, p->natural[i] + move[i] / det));
    }
    FOR(n, 8) p->weight[8 + n] = -N[n];
    FOR(i, 3) p->normal[i] = a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3];
    double scale = p->side / sqrt(dot(p->normal, p->normal));
    FOR(i, 3) p->normal[i] *= scale;
  }
}

/* Add the contact forces to `residual`; with `blocks`, write each pair's tangent as 3 x 3 blocks. */
void contact_forces(int pairs, int width, const int32_t *nodes, const double (*x)[3],
                    const double (*moved)[3], ContactPoint *points, double (*residual)[3], double *blocks) {
  if (blocks) memset(blocks, 0, sizeof(double) * pairs * width * width * 9);
  FOR(f, pairs) FOR(q, 9) {
    const int32_t *node = nodes + f * width;
    ContactPoint *p = points + 9 * f + q;
    const double *n = p->normal;
    double gap[3] = {0}, slide[3] = {0}, D[9] = {0};
    FOR(a, width) FOR(i, 3) {
      gap[i] += p->weight[a] * x[node[a]][i];
      slide[i] += p->weight[a] * moved[node[a]][i];
    }
    double depth = p->overlap - dot(gap, n);
    int touching = depth > -1e-10;
    p->pressure = touching ? p->stiffness * depth : 0;
    FOR(i, 3) p->shear[i] = p->force[i] = 0;
    if (!touching && p->friction_limit == 0 && p->damping == 0) continue;
    if (touching) FOR(i, 9) D[i] = p->stiffness * n[i / 3] * n[i % 3];
    if (p->friction_limit > 0) {
      double stick = STICK * p->stiffness, trial[3];
      FOR(i, 3) trial[i] = p->converged_shear[i] - stick * slide[i];
      double off = dot(trial, n);
      FOR(i, 3) trial[i] -= off * n[i];
      double size2 = dot(trial, trial), kept = fmin(1, p->friction_limit / sqrt(size2 + 1e-60));
      FOR(i, 3) p->shear[i] = kept * trial[i];
      if (blocks) FOR(i, 9)
        D[i] += kept * stick * ((i % 4 == 0) - n[i / 3] * n[i % 3] - (kept < 1 ? SLIDING * trial[i / 3] * trial[i % 3] / size2 : 0));
    }
    FOR(i, 3) {
      p->force[i] = p->area * (p->pressure * n[i] + p->shear[i] - p->damping * slide[i]);
      D[4 * i] += p->damping;
    }
    FOR(a, width) FOR(i, 3) residual[node[a]][i] -= p->weight[a] * p->force[i];
    if (blocks) FOR(a, width) {
      if (fabs(p->weight[a]) < 1e-12) continue;
      FOR(b, width) {
        double *block = blocks + 9 * ((f * width + a) * width + b), w = p->area * p->weight[a] * p->weight[b];
        FOR(i, 9) block[i] += w * D[i];
      }
    }
  }
}
