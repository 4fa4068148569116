/* Writes records as text. */
#ifndef KAT_OUTPUT_H
#define KAT_OUTPUT_H

#include "record.h"

#include <stdio.h>

typedef struct {
    FILE *file;
    const char *name;
    /* Whether `file` is a temporary one, and not a pipe or a device. */
    int is_partial;
    /* A file in the way, which may be replaced only if the new one starts with all of it. */
    FILE *guarded;
} output;

int output_text(output *out, const char *text, error *e);
/* The lines of a record. Fields from `filled` on are left empty. */
int output_record(output *out, const record *r, field_id filled, error *e);

/* These report errno, and that the guarded file has other contents. They return -1. */
int output_failed(const output *out, error *e);
int output_in_the_way(const output *out, error *e);

#endif
