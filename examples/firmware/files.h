/* The files that provision.sh makes, where files.S puts them. */
#ifndef FILES_H
#define FILES_H

#include <stddef.h>
#include <stdint.h>

#define SET_NAME "wave822fdh"
/* A signature made for this purpose is good for no other. */
#define CONTEXT "firmware"

typedef struct {
    const uint8_t *bytes;
    size_t len;
} file;

/* In the chip's own flash, which is trusted. The compact key must be unreadable from outside, too. */
extern const file fingerprint, compact_key;

/* In the same flash, where an update has put them. They are not trusted, but stay as they are during the check. */
extern const file image, changed_image, signature, hint;

/* In external flash, where anyone may write at any time. */
extern const file public_key;

#endif
