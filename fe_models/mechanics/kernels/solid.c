/* Cell kernels that DOLFINx calls: a 20-node brick whose 8 Gauss points are the 8 lanes.
   Plasticity is additive in the Lagrangian logarithmic strain E = ln(C) / 2
   (Miehe, Apel and Lambrecht 2002), worked in the eigenvectors of C. */
#include "plasticity.h"

typedef struct { /* assembly.py writes this layout */
  double displacement[20][3], material, small_strain, unused[2];
  v8 volume, gradient[20][3];
  History history;
} Cell;

typedef struct { /* assembly.py reads this layout */
  double force[20][3], unused[4];
  v8 von_mises, dissipated, stored, net_plastic, axial_strain;
} Output;

typedef struct {
  v8 F[3][3], N[3][3], lambda[3], theta[3][3], T[3][3], S[3][3], strain[6];
  Return flow;
} Point;

static const int ROW[6] = {0, 1, 2, 1, 0, 0}, COLUMN[6] = {0, 1, 2, 2, 2, 1};
static const int PAIR[3][3] = {{0, 5, 4}, {5, 1, 3}, {4, 3, 2}};
static const double MANDEL[6] = {1, 1, 1, M_SQRT2, M_SQRT2, M_SQRT2};
#define UNROLLED(i, n) _Pragma("GCC unroll 9") FOR(i, n)

/* Cyclic Jacobi: C becomes diagonal, and the columns of N its eigenvectors. */
INLINE void diagonalise(v8 C[3][3], v8 N[3][3]) {
  FOR(i, 3) FOR(j, 3) N[i][j] = ZERO + (double)(i == j);
  FOR(sweep, 8) {
    if (!(total(C[0][1] * C[0][1] + C[0][2] * C[0][2] + C[1][2] * C[1][2]) > 1e-22)) break;
    UNROLLED(r, 3) {
      const int p = ROW[3 + r], q = COLUMN[3 + r];
      v8 half = 0.5 * (C[q][q] - C[p][p]), off = C[p][q];
      v8 radius = root(half * half + off * off + 1e-60);
      v8 t = off / (half + choose(half < 0, -radius, radius));
      v8 c = 1 / root(1 + t * t), s = t * c, rp = C[r][p], rq = C[r][q];
      C[p][p] -= t * off, C[q][q] += t * off, C[p][q] = C[q][p] = ZERO;
      C[r][p] = C[p][r] = c * rp - s * rq;
      C[r][q] = C[q][r] = s * rp + c * rq;
      FOR(i, 3) {
        v8 a = N[i][p], b = N[i][q];
        N[i][p] = c * a - s * b, N[i][q] = s * a + c * b;
      }
    }
  }
}

INLINE void to_principal(const v8 mandel[6], const v8 N[3][3], v8 out[3][3]) {
  v8 half[3][3];
  UNROLLED(i, 3) UNROLLED(b, 3) {
    half[i][b] = ZERO;
    UNROLLED(j, 3) half[i][b] += mandel[PAIR[i][j]] * (1 / MANDEL[PAIR[i][j]]) * N[j][b];
  }
  UNROLLED(v, 6) {
    const int a = ROW[v], b = COLUMN[v];
    out[a][b] = out[b][a] = N[0][a] * half[0][b] + N[1][a] * half[1][b] + N[2][a] * half[2][b];
  }
}

INLINE void evaluate(const Cell *cell, const Material *m, Point *p) {
  v8 C[3][3], e[3], H[3][3] = {{ZERO}};
  FOR(n, 20) UNROLLED(i, 3) UNROLLED(j, 3) H[i][j] += cell->displacement[n][i] * cell->gradient[n][j];
  if (cell->small_strain) { /* With F = N = I and theta = 1/2, the rest is the linear theory. */
    FOR(i, 3) FOR(j, 3) p->F[i][j] = p->N[i][j] = ZERO + (double)(i == j), p->theta[i][j] = ZERO + 0.5;
    FOR(v, 6) p->strain[v] = 0.5 * MANDEL[v] * (H[ROW[v]][COLUMN[v]] + H[COLUMN[v]][ROW[v]]);
  } else {
    FOR(i, 3) FOR(j, 3) p->F[i][j] = H[i][j] + (double)(i == j);
    FOR(i, 3) FOR(j, 3) C[i][j] = p->F[0][i] * p->F[0][j] + p->F[1][i] * p->F[1][j] + p->F[2][i] * p->F[2][j];
    diagonalise(C, p->N);
    FOR(a, 3) {
      p->lambda[a] = C[a][a], p->theta[a][a] = 0.5 / C[a][a];
      FOR(q, 8) e[a][q] = 0.5 * log(C[a][a][q]);
    }
    UNROLLED(r, 3) { /* theta: divided differences of ln / 2, by series where they cancel */
      const int a = ROW[3 + r], b = COLUMN[3 + r];
      v8 gap = C[a][a] - C[b][b], mean = 1 / (C[a][a] + C[b][b]), z2 = gap * gap * mean * mean;
      p->theta[a][b] = p->theta[b][a] = choose(z2 < 1e-6, (1 + z2 / 3) * mean, (e[a] - e[b]) / gap);
    }
    UNROLLED(v, 6) {
      p->strain[v] = ZERO;
      FOR(a, 3) p->strain[v] += MANDEL[v] * e[a] * p->N[ROW[v]][a] * p->N[COLUMN[v]][a];
    }
  }
  return_map(m, &cell->history, p->strain, &p->flow);
  to_principal(p->flow.stress, p->N, p->T);
  v8 half[3][3] = {{ZERO}};
  FOR(i, 3) FOR(b, 3) FOR(a, 3) half[i][b] += p->N[i][a] * 2 * p->theta[a][b] * p->T[a][b];
  FOR(i, 3) FOR(j, 3) p->S[i][j] = half[i][0] * p->N[j][0] + half[i][1] * p->N[j][1] + half[i][2] * p->N[j][2];
}

INLINE void nodal_forces(const Cell *cell, const Point *p, double *force) {
  v8 P[3][3];
  FOR(i, 3) FOR(j, 3)
  P[i][j] = cell->volume * (p->F[i][0] * p->S[0][j] + p->F[i][1] * p->S[1][j] + p->F[i][2] * p->S[2][j]);
  FOR(n, 20) FOR(i, 3) {
    const v8 *g = cell->gradient[n];
    force[3 * n + i] = total(P[i][0] * g[0] + P[i][1] * g[1] + P[i][2] * g[2]);
  }
}

/* The stress's work on the second derivative of E, from second divided differences of ln / 2. */
INLINE void add_curvature(const Point *p, v8 D[6][6]) {
  const v8 *l = p->lambda;
  v8 gamma[3][3], spread = ZERO, slope = ZERO, mean = (l[0] + l[1] + l[2]) / 3;
  FOR(a, 3) FOR(b, 3) {
    v8 gap = l[a] - l[b], centre = (2 * l[a] + l[b]) / 3;
    gamma[a][b] = choose(gap * gap < 1e-7, -0.25 / (centre * centre), (p->theta[a][a] - p->theta[a][b]) / gap);
  }
  FOR(c, 3) {
    const int a = ROW[3 + c], b = COLUMN[3 + c];
    spread += (l[a] - l[b]) * (l[a] - l[b]);
    slope += (l[a] - l[b]) * (p->theta[a][c] - p->theta[b][c]);
  }
  v8 distinct = choose(spread < 1e-7, -0.25 / (mean * mean), slope / spread);
  UNROLLED(a, 3) UNROLLED(b, 3) UNROLLED(c, 3) {
    v8 g = a == b ? gamma[a][c] : b == c ? gamma[b][a] : a == c ? gamma[a][b] : distinct;
    D[PAIR[a][b]][PAIR[b][c]] += 8 / (MANDEL[PAIR[a][b]] * MANDEL[PAIR[b][c]]) * p->T[a][c] * g;
  }
}

/* A = volume * dP/dF. Backstress recall makes it slightly unsymmetric; that part is left out. */
INLINE void moduli(const Cell *cell, const Material *m, const Point *p, v8 A[9][9]) {
  v8 normal[3][3], along[3][3], D[6][6], f[3][3], B[6][9], DB[6][9];
  to_principal(p->flow.normal, p->N, normal);
  to_principal(p->flow.along, p->N, along);
  v8 twice_shear = 2 * m->shear * (1 - p->flow.beta);
  UNROLLED(v, 6) UNROLLED(w, 6) {
    const int a = ROW[v], b = COLUMN[v], c = ROW[w], d = COLUMN[w];
    v8 entry = 0.5 * MANDEL[v] * MANDEL[w] * (along[a][b] * normal[c][d] + normal[a][b] * along[c][d]);
    if (v == w) entry += twice_shear;
    if (v < 3 && w < 3) entry += m->bulk - twice_shear / 3;
    D[v][w] = 4 * p->theta[a][b] * p->theta[c][d] * entry;
  }
  if (!cell->small_strain) add_curvature(p, D);
  FOR(k, 3) FOR(a, 3) f[k][a] = p->F[k][0] * p->N[0][a] + p->F[k][1] * p->N[1][a] + p->F[k][2] * p->N[2][a];
  FOR(v, 6) FOR(k, 3) FOR(j, 3)
  B[v][3 * k + j] = 0.5 * MANDEL[v] * (f[k][ROW[v]] * p->N[j][COLUMN[v]] + f[k][COLUMN[v]] * p->N[j][ROW[v]]);
  FOR(v, 6) FOR(i, 9) {
    v8 sum = ZERO;
    FOR(w, 6) sum += D[v][w] * B[w][i];
    DB[v][i] = sum;
  }
  FOR(i, 9) FOR(j, i + 1) {
    v8 sum = i / 3 == j / 3 && !cell->small_strain ? p->S[i % 3][j % 3] : ZERO;
    FOR(v, 6) sum += B[v][i] * DB[v][j];
    A[i][j] = A[j][i] = cell->volume * sum;
  }
}

void cell_residual(double *force, const Cell *cell, const Material *materials) {
  Point p;
  evaluate(cell, materials + (int)cell->material, &p);
  nodal_forces(cell, &p, force);
}

void cell_tangent(double K[60][60], const Cell *cell, const Material *materials) {
  const Material *m = materials + (int)cell->material;
  Point p;
  v8 A[9][9], by_node[24][3];
  evaluate(cell, m, &p);
  moduli(cell, m, &p, A);
  /* From here the lanes are nodes, so that the sum over Gauss points needs no reduction. */
  FOR(d, 3) FOR(q, 8) FOR(j, 24) by_node[8 * d + q][j / 8][j % 8] = j < 20 ? cell->gradient[j][d][q] : 0;
  FOR(i, 20) FOR(k, 3) {
    const v8 *g = cell->gradient[i];
    v8 t[9], row[3][3] = {{ZERO}};
    FOR(ld, 9) t[ld] = g[0] * A[3 * k][ld] + g[1] * A[3 * k + 1][ld] + g[2] * A[3 * k + 2][ld];
    const double *weight = (const double *)t;
    FOR(dq, 24) UNROLLED(l, 3) UNROLLED(j, 3) row[l][j] += weight[24 * l + dq] * by_node[dq][j];
    const double *out = (const double *)row;
    FOR(j, 20) FOR(l, 3) K[3 * i + k][3 * j + l] = out[24 * l + j];
  }
}

/* Accept the present displacement: move the history on, and report the state. */
void advance_cells(int count, Cell *cells, const Material *materials, Output *outputs) {
  FOR(c, count) {
    Cell *cell = cells + c;
    Output *out = outputs + c;
    const Material *m = materials + (int)cell->material;
    Point p;
    evaluate(cell, m, &p);
    nodal_forces(cell, &p, out->force[0]);
    v8 opening = flow_stress(m, &cell->history, p.flow.normal);
    advance_history(m, &p.flow, &cell->history);
    const v8 *T = p.flow.stress, *plastic = cell->history.plastic;
    v8 pressure = (T[0] + T[1] + T[2]) / 3, square = ZERO, net = ZERO, energy = ZERO;
    FOR(v, 6) {
      v8 s = T[v] - (v < 3 ? pressure : ZERO);
      square += s * s, net += plastic[v] * plastic[v];
      energy += 0.5 * T[v] * (p.strain[v] - plastic[v]);
    }
    out->von_mises = ROOT_3_2 * root(square);
    out->dissipated = cell->volume * p.flow.slip * (opening + flow_stress(m, &cell->history, p.flow.normal)) / 2;
    out->stored = cell->volume * energy;
    out->net_plastic = root(net) / ROOT_3_2;
    out->axial_strain = p.strain[2];
  }
}

/* The material law alone, at eight points, with its exact tangent. */
void material_points(const Material *m, History *history, const v8 strain[6], v8 stress[6], v8 D[6][6]) {
  Return r;
  return_map(m, history, strain, &r);
  advance_history(m, &r, history);
  v8 twice_shear = 2 * m->shear * (1 - r.beta);
  FOR(v, 6) {
    stress[v] = r.stress[v];
    FOR(w, 6)
    D[v][w] = r.along[v] * r.normal[w] + (double)(v == w) * twice_shear + (double)(v < 3 && w < 3) * (m->bulk - twice_shear / 3);
  }
}
