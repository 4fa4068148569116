/* Times, heap and throughput of one operation. */
#ifndef BENCH_MEASURE_H
#define BENCH_MEASURE_H

#include "operations.h"

enum { MAX_SAMPLES = 40000 };

typedef struct {
    operation *run;
    const fixture *fixture;
    const nist_library *library;
    size_t count;
    double seconds[MAX_SAMPLES];
} series;

/* Adds at least one sample, and then more for about `budget` seconds, up to `most`. */
void sample(series *s, double budget, size_t most);
/* 0.5 gives the median. */
double quantile(series *s, double share);
/* The most heap that one run holds at once, in bytes. */
long long peak_heap(const series *s);
/* The throughput of two threads over that of one: the median of several pairs of runs. */
double two_thread_gain(const series *s);

#endif
