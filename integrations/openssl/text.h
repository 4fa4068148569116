/* What -text shows of a key: its set, sizes and fingerprint. It never shows the key's own bytes. */
#ifndef TEXT_H
#define TEXT_H

#include <openssl/bio.h>

#include "key.h"

int describe_key(BIO *out, wave_key *key, int selection);

#endif
