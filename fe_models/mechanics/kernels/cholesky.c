/* Multifrontal Cholesky without pivoting. It is worked in double precision and kept in single,
   which is ample for a Newton direction and halves the memory that each solve reads. */
#include <pthread.h>
#include <sys/mman.h>

#include "fronts.h"

#ifdef __AVX512F__
enum { TILES = 3, COLUMNS = 8 }; /* the block of results that fits in the registers */
#else
enum { TILES = 1, COLUMNS = 4 };
#endif
#define UNROLLED(i, n) _Pragma("GCC unroll 8") FOR(i, n)

typedef struct {
  const double *cells, *others; /* blocks from DOLFINx, then those of contact and loading */
  int cell_blocks;
  const double *diagonal;
} Matrix;

typedef struct {
  Tree *tree;
  const Matrix *matrix;
  int from, to, failed;
  double *front, *panel, *stack;
} Task;

/* out = in - rows * column', over `depth` pivots, for `tiles` tiles of 8 rows. */
INLINE void update_tiles(const int tiles, int depth, const v8 *rows, int64_t stride, const double *column,
                         const double *in, int in_step, v8 *out, int64_t out_tile, int64_t out_step) {
  for (int first = 0; first < 8; first += COLUMNS) {
    v8 sum[TILES][COLUMNS];
    UNROLLED(j, COLUMNS) UNROLLED(t, tiles) sum[t][j] = *(const v8 *)(in + (int64_t)(first + j) * in_step + 8 * t);
    FOR(p, depth) UNROLLED(j, COLUMNS) UNROLLED(t, tiles) sum[t][j] -= rows[t * stride + p] * column[8 * p + first + j];
    UNROLLED(j, COLUMNS) UNROLLED(t, tiles) out[t * out_tile + (first + j) * out_step] = sum[t][j];
  }
}

static void update_column(int tiles, int depth, const v8 *rows, int64_t stride, const double *column,
                          const double *in, int in_step, v8 *out, int64_t out_tile, int64_t out_step) {
  int t = 0;
#define NEXT(count) \
  for (; t + (count) <= tiles; t += (count)) \
  update_tiles(count, depth, rows + t * stride, stride, column, in + 8 * t, in_step, out + t * out_tile, out_tile, out_step)
  NEXT(TILES);
  if (TILES > 2) NEXT(TILES > 2 ? 2 : 1);
  NEXT(1);
}

/* Factor the 8 x 8 diagonal tile and divide the tiles below by it. Its diagonal is kept inverted. */
static int eliminate(v8 *top, int tiles, int64_t stride) {
  FOR(j, 8) {
    FOR(p, j) top[j] -= top[p] * top[p][j];
    if (!(top[j][j] > 0)) return 1;
    double inverse = 1 / sqrt(top[j][j]);
    top[j] *= inverse;
    FOR(i, j) top[j][i] = 0;
    top[j][j] = inverse;
  }
  for (int t = 1; t < tiles; t++) {
    v8 *tile = top + t * stride, x[8];
    UNROLLED(j, 8) {
      x[j] = tile[j];
      UNROLLED(p, j) x[j] -= x[p] * top[p][j];
      tile[j] = x[j] *= top[j][j];
    }
  }
  return 0;
}

static void gather(const Tree *tree, const Matrix *A, const Front *f, double *F) {
  const int64_t n = f->n;
  FOR(j, n) memset(F + j * n + j / 8 * 8, 0, sizeof(double) * (n - j / 8 * 8));
  FOR(j, f->k) F[j * n + j] = j < 3 * f->pivots ? A->diagonal[3 * f->nodes[j / 3] + j % 3] : 1;
  FOR(e, f->entry_count) {
    Entry entry = f->entries[e];
    const double *block = entry.source < A->cell_blocks ? A->cells + 9 * (int64_t)entry.source
                                                        : A->others + 9 * (int64_t)(entry.source - A->cell_blocks);
    FOR(j, 3) FOR(i, 3) F[(entry.column + j) * n + entry.row + i] += block[3 * i + j];
  }
  FOR(c, 2) if (f->child[c] >= 0) {
    const Front *child = tree->fronts + f->child[c];
    const int64_t m = child->n - child->k;
    FOR(r, child->runs) FOR(j, child->run[r][2]) {
      const double *restrict from = child->update + (child->run[r][0] + j) * m;
      double *restrict to = F + (child->run[r][1] + j) * n;
      for (int s = r; s < child->runs; s++) {
        const int skip = s == r ? j : 0, length = child->run[s][2] - skip;
        const double *a = from + child->run[s][0] + skip;
        double *b = to + child->run[s][1] + skip;
        int i = 0;
        for (; i + 8 <= length; i += 8) *(v8 *)(b + i) += *(const v8 *)(a + i);
        for (; i < length; i++) b[i] += a[i];
      }
    }
  }
}

static void *factor_fronts(void *argument) {
  Task *task = argument;
  for (int index = task->from; index < task->to && !task->failed; index++) {
    Front *f = task->tree->fronts + index;
    const int64_t n = f->n, k = f->k, m = n - k;
    double *F = task->front;
    v8 *L = (v8 *)task->panel;
    gather(task->tree, task->matrix, f, F);
    if (f->child[0] >= task->from) task->stack = task->tree->fronts[f->child[0]].update;
    f->update = task->stack, task->stack += m * m;
    for (int j = 0; j < k && !task->failed; j += 8) {
      v8 *rows = L + j / 8 * k;
      update_column((n - j) / 8, j, rows, k, (double *)rows, F + j * n + j, n, rows + j, k, 1);
      task->failed = eliminate(rows + j, (n - j) / 8, k);
    }
    for (int j = k; j < n && !task->failed; j += 8) {
      v8 *rows = L + j / 8 * k;
      update_column((n - j) / 8, k, rows, k, (double *)rows, F + j * n + j, n, (v8 *)(f->update + (j - k) * (m + 1)), 1, m / 8);
    }
    v8f *kept = (v8f *)f->L;
    FOR(t, n / 8) FOR(p, 8 * t < k ? 8 * t + 8 : k) *kept++ = __builtin_convertvector(L[t * k + p], v8f);
  }
  return NULL;
}

/* On huge pages where the system has them: the factor is read from end to end many times. */
static void *large_block(size_t bytes) {
  const size_t page = 2 << 20, size = (bytes + page - 1) / page * page;
  void *block = aligned_alloc(page, size);
#ifdef MADV_HUGEPAGE
  if (block) madvise(block, size, MADV_HUGEPAGE);
#endif
  return block;
}

static int64_t deepest_stack(const Tree *tree) {
  int64_t used = 0, most = 0;
  FOR(index, tree->front_count) {
    const Front *f = tree->fronts + index;
    FOR(c, 2) if (f->child[c] >= 0) {
      int64_t m = tree->fronts[f->child[c]].n - tree->fronts[f->child[c]].k;
      used -= m * m;
    }
    used += (int64_t)(f->n - f->k) * (f->n - f->k);
    if (used > most) most = used;
  }
  return most;
}

/* Returns 0, or 1 if the matrix is not positive definite, or 2 if memory ran out. */
int factor(Tree *tree, const double *cells, int cell_blocks, const double *others, const double *diagonal, int threads) {
  const int64_t square = (int64_t)tree->largest * tree->largest, top = tree->front_count - 1;
  const Front *root = tree->fronts + top;
  const int split = threads > 1 && root->child[0] >= 0 ? root->child[0] + 1 : 0;
  if (!tree->storage) {
    float *next = tree->storage = large_block(sizeof(float) * tree->stored);
    if (!next) return 2;
    FOR(i, tree->front_count) {
      Front *f = tree->fronts + i;
      f->L = next, next += (int64_t)f->k * f->n - (int64_t)f->k * (f->k - 8) / 2;
    }
  }
  Matrix matrix = {cells, others, cell_blocks, diagonal};
  Task tasks[2];
  FOR(t, split ? 2 : 1) {
    if (!tree->scratch[t]) tree->scratch[t] = large_block(sizeof(double) * (2 * square + deepest_stack(tree)));
    double *s = tree->scratch[t];
    if (!s) return 2;
    tasks[t] = (Task){tree, &matrix, t ? 0 : split, t ? split : top, 0, s, s + square, s + 2 * square};
  }
  pthread_t other;
  int shared = split && pthread_create(&other, NULL, factor_fronts, tasks + 1) == 0;
  factor_fronts(tasks);
  if (shared) pthread_join(other, NULL);
  else if (split) factor_fronts(tasks + 1);
  if (tasks[0].failed || (split && tasks[1].failed)) return 1;
  tasks[0].from = top, tasks[0].to = top + 1;
  factor_fronts(tasks);
  return tasks[0].failed;
}

enum { AHEAD = 128 }; /* columns of a tile to fetch early */
#define WIDE(column) __builtin_convertvector(column, v8)

/* Overwrite x with the solution of L L' y = x. */
void back_substitute(const Tree *tree, double *x) {
  double *w = tree->scratch[0];
  v8 *tiles = (v8 *)w, *sums = tiles + tree->largest / 8;
  FOR(index, tree->front_count) {
    const Front *f = tree->fronts + index;
    const v8f *L = (const v8f *)f->L;
    memset(w, 0, sizeof(double) * f->n);
    FOR(i, f->size) FOR(c, 3) w[place(f, i) + c] = x[3 * f->nodes[i] + c];
    FOR(t, f->n / 8) {
      const int depth = 8 * t < f->k ? 8 * t : f->k;
      v8 part[4] = {ZERO};
      for (int p = 0; p < depth; p += 4) {
        __builtin_prefetch(L + p + AHEAD), __builtin_prefetch(L + p + AHEAD + 2);
        UNROLLED(i, 4) part[i] += WIDE(L[p + i]) * w[p + i];
      }
      tiles[t] -= (part[0] + part[1]) + (part[2] + part[3]);
      L += depth;
      if (8 * t < f->k) {
        v8 rest = tiles[t];
        UNROLLED(j, 8) {
          double y = w[8 * t + j] = rest[j] * L[j][j];
          rest -= WIDE(L[j]) * y;
        }
        L += 8;
      }
    }
    FOR(i, f->size) FOR(c, 3) x[3 * f->nodes[i] + c] = w[place(f, i) + c];
  }
  for (int index = tree->front_count - 1; index >= 0; index--) {
    const Front *f = tree->fronts + index;
    const v8f *L = (const v8f *)f->L + ((int64_t)f->k * f->n - (int64_t)f->k * (f->k - 8) / 2) / 8;
    memset(w, 0, sizeof(double) * f->n);
    FOR(i, f->size) FOR(c, 3) w[place(f, i) + c] = x[3 * f->nodes[i] + c];
    FOR(p, f->k) sums[p] = ZERO;
    for (int t = f->n / 8 - 1; t >= 0; t--) {
      const int depth = 8 * t < f->k ? 8 * t : f->k;
      if (8 * t < f->k) {
        L -= 8;
        for (int j = 7; j >= 0; j--) {
          double rest = w[8 * t + j] - total(sums[8 * t + j]);
          for (int i = 7; i > j; i--) rest -= L[j][i] * w[8 * t + i];
          w[8 * t + j] = rest * L[j][j];
        }
      }
      L -= depth;
      const v8 known = tiles[t];
      for (int p = depth - 4; p >= 0; p -= 4) {
        __builtin_prefetch(L + p - AHEAD), __builtin_prefetch(L + p - AHEAD + 2);
        UNROLLED(i, 4) sums[p + 3 - i] += WIDE(L[p + 3 - i]) * known;
      }
    }
    FOR(i, f->pivots) FOR(c, 3) x[3 * f->nodes[i] + c] = w[3 * i + c];
  }
}
