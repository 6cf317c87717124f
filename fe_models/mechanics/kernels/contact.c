/* Penalty contact with Coulomb friction between pairs of 8-node faces, at 3 x 3 points a face.
   The first face carries the points. With 8 nodes a pair, the other is the rigid plane z = 0. */
#include "simd.h"

typedef struct { /* contact.py writes this layout */
  double weight[16]; /* the gap vector is sum(weight * position) */
  double normal[3], natural[2], side, area, stiffness, overlap, friction_limit, damping;
  double converged_shear[3];
  double pressure, shear[3], force[3], touching, sticking; /* the last is the share of the trial shear kept */
} ContactPoint;

static const double S[8] = {-1, 1, 1, -1, 0, 1, 0, -1}, T[8] = {-1, -1, 1, 1, -1, 0, 1, 0};
static const double STICK = 0.2; /* tangential over normal stiffness */
/* The exact tangent, with 1 here, has no stiffness along the slip: a part held by nothing else
   would leap back and forth over the place where it sticks. */
static const double SLIDING = 0.99;

#define DOT(a, b) (a[0] * b[0] + a[1] * b[1] + a[2] * b[2])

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
      double aa = DOT(a, a), ab = DOT(a, b), bb = DOT(b, b), det = aa * bb - ab * ab;
      double move[2] = {bb * DOT(a, gap) - ab * DOT(b, gap), aa * DOT(b, gap) - ab * DOT(a, gap)};
      /* A quadratic face can be trusted only a little way past its edge. */
      FOR(i, 2) p->natural[i] = fmax(-1.4, fmin(1.4, p->natural[i] + move[i] / det));
    }
    FOR(n, 8) p->weight[8 + n] = -N[n];
    FOR(i, 3) p->normal[i] = a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3];
    double scale = p->side / sqrt(DOT(p->normal, p->normal));
    FOR(i, 3) p->normal[i] *= scale;
  }
}

typedef double v4 __attribute__((vector_size(32), aligned(8)));

void contact_forces(int pairs, int width, const int32_t *nodes, const double (*x)[3], const double (*moved)[3],
                    ContactPoint *points, double (*residual)[3]) {
  FOR(f, pairs) {
    const int32_t *node = nodes + f * width;
    v4 place[16], motion[16], force[16];
    FOR(a, width) {
      const double *at = x[node[a]], *by = moved[node[a]];
      place[a] = (v4){at[0], at[1], at[2]}, motion[a] = (v4){by[0], by[1], by[2]}, force[a] = (v4){0};
    }
    FOR(q, 9) {
      ContactPoint *p = points + 9 * f + q;
      const v4 n = {p->normal[0], p->normal[1], p->normal[2]};
      const int first = q < 8 ? 8 : 0; /* a point on a node has no weight on the face's other nodes */
      v4 gap = first ? place[q] : (v4){0}, slide = first ? motion[q] : (v4){0}, shear = {0};
      for (int a = first; a < width; a++) gap += p->weight[a] * place[a], slide += p->weight[a] * motion[a];
      const double depth = p->overlap - DOT(gap, n);
      p->touching = depth > -1e-10, p->sticking = 0;
      p->pressure = p->touching ? p->stiffness * depth : 0;
      if (p->friction_limit > 0) {
        v4 trial = (v4){p->converged_shear[0], p->converged_shear[1], p->converged_shear[2]} - STICK * p->stiffness * slide;
        trial -= DOT(trial, n) * n;
        const double size2 = DOT(trial, trial);
        p->sticking = size2 > p->friction_limit * p->friction_limit ? p->friction_limit / sqrt(size2) : 1;
        shear = p->sticking * trial;
      }
      const v4 total = p->area * (p->pressure * n + shear - p->damping * slide);
      FOR(i, 3) p->shear[i] = shear[i], p->force[i] = total[i];
      if (first) force[q] += total;
      for (int a = first; a < width; a++) force[a] += p->weight[a] * total;
    }
    FOR(a, width) FOR(i, 3) residual[node[a]][i] -= force[a][i];
  }
}

/* A pair's tangent at the last forces, as the `Stiffness` of fronts.h. */
void contact_stiffness(const ContactPoint *points, const void *unused, int width, const int *order, float *K, int stride) {
  double sum[16][16][9] = {0};
  FOR(q, 9) {
    const ContactPoint *p = points + q;
    const double *n = p->normal, *shear = p->shear;
    const double sliding = p->sticking < 1 ? SLIDING / (DOT(shear, shear) + 1e-200) : 0;
    double D[9];
    FOR(i, 3) FOR(j, 3) {
      const double tangential = (i == j) - n[i] * n[j] - sliding * shear[i] * shear[j];
      D[3 * i + j] = p->stiffness * (p->touching * n[i] * n[j] + p->sticking * STICK * tangential) + (i == j) * p->damping;
    }
    FOR(a, width) if (fabs(p->weight[order[a]]) > 1e-12)
      for (int b = a; b < width; b++) FOR(i, 9) sum[a][b][i] += p->area * p->weight[order[a]] * p->weight[order[b]] * D[i];
  }
  FOR(a, width) for (int b = a; b < width; b++) FOR(i, 3) FOR(j, 3) K[(3 * a + i) * stride + 3 * b + j] = sum[a][b][3 * i + j];
}

/* The actuator's spring, v v'. */
void spring_stiffness(const double (*v)[3], const void *unused, int nodes, const int *order, float *K, int stride) {
  FOR(a, nodes) for (int b = a; b < nodes; b++) FOR(i, 3) FOR(j, 3) K[(3 * a + i) * stride + 3 * b + j] = v[order[a]][i] * v[order[b]][j];
}
