/* A message over 4 GiB is hashed to its end, where it lies. */
#include "../support/test.h"

#include <sys/mman.h>
#include <sys/resource.h>

int main(void) {
    /* Pages that are never written cost no memory. */
    const size_t size = ((size_t)1 << 32) + 1000;
    uint8_t *m = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    CHECK(m != MAP_FAILED);
    for (size_t i = 0; i < 2; i++) {
        const keys *k = keys_of(families[i]);
        uint8_t sig[MAX_SIGNATURE];
        size_t len = sizeof sig;
        double start = seconds();
        OK(wave_sign(k->set, sig, &len, m, size, NULL, 0, k->sk, k->sk_len, NULL));
        double signed_at = seconds();
        OK(wave_verify(k->set, sig, len, m, size, NULL, 0, k->pk, k->pk_len));
        printf("%s: signed in %.1f s, verified in %.1f s\n", families[i], signed_at - start,
               seconds() - signed_at);
        CHECK(verify_both(k, sig, len, m, (uint32_t)size, NULL, 0) == WAVE_ERR_SIGNATURE);
        m[size - 1] ^= 1;
        CHECK(wave_verifier_verify(k->verifier, sig, len, m, size, NULL, 0) == WAVE_ERR_SIGNATURE);
    }
    struct rusage usage;
    CHECK(getrusage(RUSAGE_SELF, &usage) == 0 && usage.ru_maxrss < 100000);
    printf("peak resident size %ld kB\n", usage.ru_maxrss);
    return 0;
}
