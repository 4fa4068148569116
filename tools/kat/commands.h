/* wave-kat's two commands. */
#ifndef KAT_COMMANDS_H
#define KAT_COMMANDS_H

#include "reader.h"

typedef struct {
    /* Each is NULL or 0 if it was not given. */
    const wave_set *set;
    size_t count;
    const char *input, *out;
    int liboqs, progress;
    size_t jobs;
} options;

/* A file of records, and its size in bytes if that is known. */
typedef struct {
    reader reader;
    unsigned long long size;
} input;

/* `requests` is NULL for NIST's own. */
int generate(const options *o, input *requests, error *e);
int check(const options *o, input *responses, error *e);

/* The share of the file that has been parsed, or 0. */
static inline double input_fraction(const input *file) {
    const lines *in = &file->reader.in;
    size_t unparsed = (in->end - in->at) * (in->encoding == UTF8 ? 1 : 2);
    return file->size >= in->consumed ? (double)(in->consumed - unparsed) / (double)file->size : 0;
}

#endif
