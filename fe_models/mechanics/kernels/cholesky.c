/* Multifrontal Cholesky without pivoting, straight from the elements. The factor only steers a
   quasi-Newton iteration on a double-precision residual. So it is worked in single precision and
   kept in 16 bits, since each substitution is bound by the memory that it reads. */
#include "fronts.h"

enum { TILES = 3, COLUMNS = TILE / 2 }; /* the block of results that fits in the registers */

typedef struct {
  Tree *tree;
  const Element *elements;
  const double *diagonal;
  float lift; /* scales each element's diagonal, to outweigh its rounding */
  atomic_int failed;
} Job;

/* out = (out, if `adding`) - rows * column', over `depth` pivots. */
INLINE void update_tiles(const int tiles, const int adding, int depth, const vf *rows, int64_t stride,
                         const float *column, vf *out, int64_t tile_step, int64_t column_step) {
  vf sum[TILES][COLUMNS];
  UNROLLED(j, COLUMNS) UNROLLED(t, tiles) sum[t][j] = adding ? out[t * tile_step + j * column_step] : (vf){0};
  FOR(p, depth) UNROLLED(j, COLUMNS) UNROLLED(t, tiles) sum[t][j] -= rows[t * stride + p] * column[TILE * p + j];
  UNROLLED(j, COLUMNS) UNROLLED(t, tiles) out[t * tile_step + j * column_step] = sum[t][j];
}

/* One tile of columns, of which the first `width` count, from its diagonal down. */
INLINE void update_columns(const int adding, int width, int tiles, int depth, const vf *rows, int64_t stride, vf *out,
                           int64_t tile_step, int64_t column_step) {
  int t = 0;
#define NEXT(count) \
  for (; t + (count) <= tiles; t += (count)) \
    for (int j = 0; j < TILE && j < width; j += COLUMNS) \
  update_tiles(count, adding, depth, rows + t * stride, stride, (const float *)rows + j, out + t * tile_step + j * column_step, tile_step, column_step)
  NEXT(3);
  NEXT(2);
  NEXT(1);
}

/* Factor a diagonal tile of `width` pivots, invert it, and divide the tiles below by it. */
static int eliminate(vf *top, int width, int tiles, int64_t stride, vf *inverse) {
  vi lane;
  float reciprocal[TILE] = {0};
  FOR(i, TILE) lane[i] = i;
  FOR(j, TILE) {
    vf column = top[j];
    FOR(p, j) column -= top[p] * top[p][j];
    if (j < width && !(column[j] > 0)) return 1;
    if (j < width) reciprocal[j] = 1 / sqrtf(column[j]);
    top[j] = (vf)((vi)(column * reciprocal[j]) & (lane > (j < width ? j : TILE)));
  }
  for (int j = TILE - 1; j >= 0; j--) {
    vf column = (vf)((vi)((vf){0} + 1) & (lane == j));
    for (int i = TILE - 1; i > j; i--) column -= inverse[i] * top[j][i];
    inverse[j] = column * reciprocal[j];
  }
  for (int t = 1; t < tiles; t++) {
    vf *tile = top + t * stride, x[TILE];
    UNROLLED(j, TILE) x[j] = tile[j];
    UNROLLED(j, TILE) {
      tile[j] = x[j] *= reciprocal[j];
      UNROLLED(i, TILE) if (i > j) x[i] -= x[j] * ((const float *)top)[TILE * j + i];
    }
  }
  return 0;
}

/* Add the columns of a contribution that fall from row `low` of the front up to `high`. Whatever
   lies above the diagonal is carried along, and never used. */
INLINE void extend_add(const Contribution *c, const float *values, int low, int high, vf *out, int64_t tile_step,
                       int64_t column_step) {
  const Spread *first = c->spreads, *end = first + c->spread_count;
  FOR(a, c->size) if (c->row[a] >= low && c->row[a] < high) {
    const float *from = values + (int64_t)3 * a * c->stride;
    vf *to = out + (c->row[a] - low) * column_step - low / TILE * tile_step;
    while (first->tile < c->row[a] / TILE) first++;
    for (const Spread *s = first; s < end; s++) {
      const vi lane = s->lane;
      const int64_t tile = s->tile * tile_step, start = s->from, stride = c->stride;
      UNROLLED(j, 3) to[tile + j * column_step] += spread(from + j * stride + start, lane);
    }
  }
}

static void keep(const Front *f, const vf *L) {
  vs *kept = f->L;
  FOR(t, f->n / TILE) {
    const int depth = depth_of(f, t);
    const vf *rows = L + (int64_t)t * f->k;
    vi largest = (vi)((vf){0} + 1e-20f);
    FOR(p, depth) { /* positive floats order as their bits do */
      const vi size = (vi)rows[p] & INT32_MAX, more = size > largest;
      largest = (size & more) | (largest & ~more);
    }
    const vf gain = 32767 / (vf)largest, rounder = (vf){0} + 0x1.8p23f;
    f->scale[t] = 1 / gain;
    FOR(p, depth) *kept++ = __builtin_convertvector((vi)(rows[p] * gain + rounder), vs);
  }
}

static int factor_front(const Job *job, Front *f, float *workspace) {
  const int64_t n = f->n, k = f->k, pivots = 3 * f->pivots, rest = 3 * (f->size - f->pivots), below = (n - k) / TILE;
  const float *values[LEAF_ELEMENTS];
  vf *L = (vf *)workspace;
  float *next = workspace + n * k;
  if (f->stacked >= 0) f->update = workspace + f->stacked;
  memset(L, 0, sizeof(float) * n * k);
  FOR(j, pivots) L[j / TILE * k + j][j % TILE] = job->diagonal[3 * f->nodes[j / 3] + j % 3];
  FOR(i, f->count) {
    const Contribution *c = f->from + i;
    if (f->is_leaf) {
      const Element *element = job->elements + c->source;
      element->stiffness(element->record, element->constants, c->size, c->order, next, c->stride);
      FOR(j, 3 * c->size) next[j * (c->stride + 1)] *= job->lift;
      values[i] = next, next += c->stride * c->stride;
    } else {
      values[i] = job->tree->fronts[c->source].update;
    }
    extend_add(c, values[i], 0, k, L, k, 1);
  }
  for (int j = 0; j < k; j += TILE) {
    vf *rows = L + j / TILE * k;
    if (j) update_columns(1, pivots - j, (n - j) / TILE, j, rows, k, rows + j, k, 1);
    if (eliminate(rows + j, pivots - j, (n - j) / TILE, k, f->inverse + j)) return 1;
  }
  FOR(t, below)
  update_columns(0, rest - TILE * t, below - t, pivots, L + (k / TILE + t) * k, k, (vf *)f->update + t * (TILE * below + 1), 1, below);
  FOR(i, f->count) extend_add(f->from + i, values[i], k, n, (vf *)f->update, 1, below);
  keep(f, L);
  return 0;
}

static void factor_task(void *shared, int item, int thread) {
  Job *job = shared;
  Tree *tree = job->tree;
  const Task task = tree->upwards[item];
  for (Front *f = tree->fronts + task.first; f <= tree->fronts + task.last; f++) {
    if (!f->is_leaf) FOR(c, 2) wait_for(tree, f->from[c].source);
    if (!job->failed && factor_front(job, f, tree->workspace + thread * tree->workspace_floats)) job->failed = 1;
    f->done = tree->sweep;
  }
}

INLINE int64_t update_size(const Front *f) { return (int64_t)(f->n - f->k) * (f->n - f->k) + TILE; }

/* A front writes its Schur complement while its children's are still read, so the generations of
   a subtree take turns on two stacks, which grow towards each other. Returns their joint height. */
static int64_t stack_updates(Tree *tree, Front *f, int end, int64_t used[2], int64_t low, int64_t high) {
  int64_t most = 0;
  const int64_t before = used[!end];
  if (!f->is_leaf) FOR(c, 2) {
    const int64_t height = stack_updates(tree, tree->fronts + f->from[c].source, !end, used, low, high);
    if (height > most) most = height;
  }
  f->stacked = end ? high - used[end] - update_size(f) : low + used[end];
  used[end] += update_size(f);
  if (used[0] + used[1] > most) most = used[0] + used[1];
  used[!end] = before;
  return most;
}

/* Hand out the storage, and return the bytes that it needs. */
int64_t use_storage(Tree *tree, char *storage) {
  int64_t used = 0, panel = (int64_t)TILE * tree->largest, stack = 0;
#define TAKE(bytes) (used += ((bytes) + 63) / 64 * 64, (void *)((intptr_t)storage + used - ((bytes) + 63) / 64 * 64))
  FOR(i, tree->front_count) {
    Front *f = tree->fronts + i;
    int64_t columns = 0, floats = (int64_t)f->n * f->k + TILE;
    FOR(t, f->n / TILE) columns += depth_of(f, t);
    f->scale = TAKE(sizeof(float) * f->n), f->inverse = TAKE(sizeof(vf) * f->k), f->L = TAKE(sizeof(vs) * columns);
    if (f->is_leaf) FOR(c, f->count) floats += f->from[c].stride * f->from[c].stride;
    if (floats > panel) panel = floats;
  }
  FOR(i, tree->front_count) tree->fronts[i].vector = TAKE(sizeof(float) * (tree->fronts[i].n + TILE));
  FOR(pass, 2) FOR(i, tree->task_count) {
    const Task task = tree->upwards[i];
    Front *f = tree->fronts + task.last;
    const int64_t height = task.first == task.last ? 0 : stack_updates(tree, f, 0, (int64_t[2]){0}, panel, panel + stack);
    if (height > stack) stack = height;
    if (pass) f->stacked = -1, f->update = TAKE(sizeof(float) * update_size(f));
  }
  tree->workspace_floats = panel + stack;
  tree->workspace = TAKE(sizeof(float) * tree->workspace_floats * tree->threads);
  return used;
}

/* Returns 1 if the elements plus the diagonal are positive definite. */
int factor(Tree *tree, const Element *elements, const double *diagonal, double lift) {
  Job job = {tree, elements, diagonal, 1 + lift};
  tree->sweep++;
  parallel_for(tree->threads, tree->task_count, factor_task, &job);
  return !job.failed;
}
