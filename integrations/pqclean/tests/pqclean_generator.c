/* The generator of pqclean_record.c. It goes in an archive, and only libwave_pqclean asks for it. */
#include <wave.h>

extern wave_drbg drbg;

int PQCLEAN_randombytes(uint8_t *out, size_t len) { return wave_drbg_fill(&drbg, out, len); }
