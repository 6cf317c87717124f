/* Nested dissection by planes. The matrix is a sum of cliques (cells, contact pairs, the load);
   a node is eliminated in the smallest group that holds all of its cliques. */
#include "fronts.h"

typedef struct {
  double key;
  int clique;
} Keyed;

typedef struct {
  const int32_t *start, *member;
  const double (*centre)[3];
  int *degree, *seen, *first, *last, *cut, *left, eliminated;
  Keyed *order;
  Tree *tree;
} Job;

enum { LEAF_CLIQUES = 4 };

static int by_key(const void *a, const void *b) {
  const Keyed *p = a, *q = b;
  return p->key < q->key ? -1 : p->key > q->key ? 1 : p->clique - q->clique;
}

static void sort_along(Job *job, Keyed *group, int count, int axis) {
  FOR(i, count) group[i].key = job->centre[group[i].clique][axis];
  qsort(group, count, sizeof(Keyed), by_key);
}

#define EACH_NODE(node, clique) \
  for (int at = job->start[clique], node; at < job->start[(clique) + 1] && (node = job->member[at], 1); at++)

/* The split that cuts the fewest nodes for its balance. Leaves the group sorted for it. */
static int best_split(Job *job, Keyed *group, int count) {
  double best = INFINITY;
  int best_axis = 0, split = count / 2;
  FOR(axis, 3) {
    sort_along(job, group, count, axis);
    FOR(i, count) EACH_NODE(node, group[i].clique) job->last[node] = i, job->first[node] = -1;
    FOR(i, count + 1) job->cut[i] = job->left[i] = 0;
    int nodes = 0;
    FOR(i, count) EACH_NODE(node, group[i].clique) if (job->first[node] < 0) {
      job->first[node] = i, nodes++;
      job->cut[i]++, job->cut[job->last[node]]--, job->left[job->last[node]]++;
    }
    int cut = 0, left = 0;
    FOR(i, count - 1) {
      cut += job->cut[i], left += job->left[i];
      double cost = (cut + 1) / pow((left + 1.) * (nodes - cut - left + 1.), 0.6);
      if (cost < best) best = cost, best_axis = axis, split = i + 1;
    }
  }
  if (best_axis != 2) sort_along(job, group, count, best_axis);
  return split;
}

static int dissect(Job *job, Keyed *group, int count) {
  Tree *tree = job->tree;
  Front front = {.child = {-1, -1}, .first = tree->front_count};
  if (count > LEAF_CLIQUES) {
    int split = best_split(job, group, count);
    front.child[0] = dissect(job, group, split);
    front.child[1] = dissect(job, group + split, count - split);
  }
  int index = tree->front_count++, *found = job->first;
  FOR(i, count) EACH_NODE(node, group[i].clique) job->seen[node] = 0;
  FOR(i, count) EACH_NODE(node, group[i].clique)
  if (tree->front_of[node] < 0 && job->seen[node]++ == 0) found[front.size++] = node;
  front.nodes = malloc(sizeof(int) * (front.size + 1));
  int back = front.size;
  FOR(i, front.size) {
    int node = found[i];
    if (job->seen[node] < job->degree[node]) front.nodes[--back] = node;
    else front.nodes[front.pivots++] = node, tree->front_of[node] = index, tree->rank[node] = job->eliminated++;
  }
  tree->fronts[index] = front;
  return index;
}

static void lay_out(Tree *tree, Keyed *keyed, int *where) {
  FOR(index, tree->front_count) {
    Front *f = tree->fronts + index;
    FOR(i, f->size) keyed[i] = (Keyed){tree->rank[f->nodes[i]], f->nodes[i]};
    qsort(keyed, f->size, sizeof(Keyed), by_key);
    f->k = padded(3 * f->pivots), f->n = f->k + padded(3 * (f->size - f->pivots));
    FOR(i, f->size) f->nodes[i] = keyed[i].clique, where[f->nodes[i]] = place(f, i);
    if (f->n > tree->largest) tree->largest = f->n;
    double k = f->k, m = f->n - f->k;
    f->work = k * k * k / 3 + k * k * m + k * m * m;
    tree->stored += (int64_t)f->k * f->n - (int64_t)f->k * (f->k - 8) / 2;
    FOR(e, f->entry_count) f->entries[e].row = where[f->entries[e].row], f->entries[e].column = where[f->entries[e].column];
    FOR(c, 2) if (f->child[c] >= 0) {
      Front *child = tree->fronts + f->child[c];
      int (*run)[3] = child->run = malloc(sizeof(int[3]) * (child->size + 1));
      f->work += child->work;
      FOR(i, child->size - child->pivots) {
        int to = where[child->nodes[child->pivots + i]], r = child->runs;
        if (r && run[r - 1][1] + run[r - 1][2] == to) run[r - 1][2] += 3;
        else run[r][0] = 3 * i, run[r][1] = to, run[r][2] = 3, child->runs++;
      }
    }
  }
}

/* Hand each block of the lower triangle to the front that eliminates its column. */
static void deal_entries(Tree *tree, int blocks, const int32_t *row, const int32_t *column) {
  int count = 0;
  FOR(b, blocks) if (tree->rank[row[b]] >= tree->rank[column[b]]) tree->fronts[tree->front_of[column[b]]].entry_count++, count++;
  Entry *next = tree->entries = malloc(sizeof(Entry) * (count + 1));
  FOR(i, tree->front_count) {
    Front *f = tree->fronts + i;
    f->entries = next, next += f->entry_count, f->entry_count = 0;
  }
  FOR(b, blocks) if (tree->rank[row[b]] >= tree->rank[column[b]]) {
    Front *f = tree->fronts + tree->front_of[column[b]];
    f->entries[f->entry_count++] = (Entry){b, row[b], column[b]};
  }
}

Tree *analyse(int nodes, int cliques, const int32_t *start, const int32_t *member, const double (*centre)[3],
              int blocks, const int32_t *row, const int32_t *column) {
  Tree *tree = calloc(1, sizeof(Tree));
  int most = nodes + cliques + 1, *ints = calloc(6 * most, sizeof(int));
  Job job = {start, member, centre, ints, ints + most, ints + 2 * most, ints + 3 * most, ints + 4 * most,
             ints + 5 * most, 0, malloc(sizeof(Keyed) * most), tree};
  tree->node_count = nodes;
  tree->fronts = calloc(2 * cliques, sizeof(Front));
  tree->front_of = malloc(sizeof(int) * nodes), tree->rank = malloc(sizeof(int) * nodes);
  FOR(i, nodes) tree->front_of[i] = -1;
  FOR(i, start[cliques]) job.degree[member[i]]++;
  FOR(i, cliques) job.order[i].clique = i;
  dissect(&job, job.order, cliques);
  deal_entries(tree, blocks, row, column);
  lay_out(tree, job.order, job.seen);
  free(ints), free(job.order);
  return tree;
}

double factor_work(const Tree *tree) { return tree->fronts[tree->front_count - 1].work; }
double factor_size(const Tree *tree) { return tree->stored; }

void release(Tree *tree) {
  FOR(i, tree->front_count) free(tree->fronts[i].nodes), free(tree->fronts[i].run);
  free(tree->fronts), free(tree->front_of), free(tree->rank), free(tree->entries), free(tree->storage);
  free(tree->scratch[0]), free(tree->scratch[1]), free(tree);
}
