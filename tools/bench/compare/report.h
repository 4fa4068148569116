/* The table and the chart of a comparison. */
#ifndef COMPARE_REPORT_H
#define COMPARE_REPORT_H

#include <stdio.h>

typedef struct {
    const char *name;
    int is_wave;
    /* What the verifier holds, and what travels with a message. */
    size_t key_bytes, signature_bytes;
    /* Medians, in seconds. */
    double keypair, sign, verify;
} result;

/* In Markdown. */
void print_table(const result *results, size_t count);
/* In SVG. */
void draw_chart(FILE *out, const result *results, size_t count);

#endif
