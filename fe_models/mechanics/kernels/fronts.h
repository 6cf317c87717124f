/* The elimination tree shared by dissection.c, which builds it, and cholesky.c, which works it. */
#pragma once
#include "lanes.h"

typedef struct {
  int32_t source, row, column; /* a 3 x 3 block of the matrix, and its place in the front */
} Entry;

typedef struct {
  int pivots, size; /* nodes eliminated here; those and the nodes they touch */
  int *nodes;
  int k, n;     /* the same two counts in unknowns, each part padded to whole tiles of 8 */
  int child[2]; /* -1 for a leaf */
  int first;    /* the subtree is the fronts from here to this one */
  int runs, (*run)[3]; /* stretches of the update that stay together in the parent: from, to, length */
  Entry *entries;
  int entry_count;
  float *L;        /* tiles of 8 rows, each stored column by column */
  double *update;  /* the Schur complement, while the parent waits for it */
  double work;     /* floating-point operations in the subtree */
} Front;

typedef struct {
  int node_count, front_count, largest;
  Front *fronts;
  int *front_of, *rank; /* for each node: where, and in what order, it is eliminated */
  Entry *entries;
  float *storage;
  int64_t stored;
  double *scratch[2];
} Tree;

INLINE int padded(int n) { return (n + 7) / 8 * 8; }
INLINE int place(const Front *f, int i) { return i < f->pivots ? 3 * i : f->k + 3 * (i - f->pivots); }
