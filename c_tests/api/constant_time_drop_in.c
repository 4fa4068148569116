/* Run under Valgrind's memcheck: a drop-in signs with a `randombytes` whose bytes are marked secret, as
 * SUPERCOP's and liboqs's checks of constant time mark them.
 *
 *     constant_time_drop_in SECRET_KEY_FILE
 */
#include "../support/test.h"
#include "api.h"

#include <sys/random.h>
#include <valgrind/memcheck.h>

static int calls;

void randombytes(uint8_t *out, unsigned long long len) {
    CHECK(getrandom(out, len, 0) == (ssize_t)len);
    VALGRIND_MAKE_MEM_UNDEFINED(out, len);
    calls++;
}

int main(int argc, char **argv) {
    CHECK(RUNNING_ON_VALGRIND && argc == 2);
    uint8_t sk[CRYPTO_SECRETKEYBYTES], sm[CRYPTO_BYTES + 1];
    unsigned long long len;
    FILE *file = fopen(argv[1], "rb");
    CHECK(file && fread(sk, 1, sizeof sk, file) == sizeof sk && !fclose(file));
    VALGRIND_MAKE_MEM_UNDEFINED(sk, sizeof sk);
    CHECK(!crypto_sign(sm, &len, (const uint8_t *)"m", 1, sk) && calls);
    return 0;
}
