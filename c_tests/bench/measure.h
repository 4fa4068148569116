/* Times, heap and throughput of one operation. */
#ifndef BENCH_MEASURE_H
#define BENCH_MEASURE_H

#include "operations.h"

enum { MAX_SAMPLES = 40000 };

typedef struct {
    operation *run;
    const nist_library *library;
    size_t count;
    double seconds[MAX_SAMPLES];
} series;

/* Adds at least one sample, and then more for about `budget` seconds, up to `most`. */
void sample(series *s, const fixture *f, double budget, size_t most);
/* 0.5 gives the median. */
double quantile(series *s, double share);
/* The most heap that one run holds at once, in bytes. */
long long peak_heap(const series *s, const fixture *f);
/* The throughput of two threads over that of one: the median of several pairs of runs. */
double two_thread_gain(operation *run, const fixture *f);

#endif
