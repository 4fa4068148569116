/* Buffers, files and other programs. A failure ends the test. */
#ifndef VECTORS_FILES_H
#define VECTORS_FILES_H

#include "../support/test.h"

typedef struct {
    uint8_t *bytes;
    size_t len;
} buffer;

/* The two arguments that a buffer stands for. */
#define SPAN(buffer) (buffer).bytes, (buffer).len

/* On the heap, at exactly this length, so that a sanitizer sees any access past it. */
buffer new_buffer(size_t len);
/* Reads FOLDER/NAME with that ending. A NUL follows its bytes. */
buffer read_file(const char *folder, const char *name, const char *ending);
/* Writes the parts, one after the other, to a file in the current folder. */
void write_file(const char *name, const buffer *parts, size_t count);
/* Runs a program, with its output and errors in the file "output" there. Returns its exit status. */
int run_program(const char *const *argv);

#endif
