/* Threads, fork, and a process with no file descriptor to spare. */
#include "../support/test.h"

#include <pthread.h>
#ifndef _WIN32
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#endif

enum { SALT = 32, THREADS = 16 };

static void fresh_salt(const keys *k, uint8_t salt[SALT]) {
    uint8_t sig[MAX_SIGNATURE];
    size_t len = sizeof sig;
    OK(wave_signer_sign(k->signer, sig, &len, k->message, MESSAGE_BYTES, NULL, 0, NULL));
    OK(verify_both(k, sig, len, k->message, MESSAGE_BYTES, NULL, 0));
    memcpy(salt, sig + len - SALT, SALT);
}

static void *use_shared_keys(void *shared) {
    const keys *k = shared;
    for (int round = 0; round < 4; round++) {
        uint8_t sig[MAX_SIGNATURE], salt[SALT];
        size_t len = sizeof sig;
        OK(wave_signer_sign(k->signer, sig, &len, k->message, MESSAGE_BYTES, NULL, 0, seeded(2)));
        CHECK(len == k->sig_len && !memcmp(sig, k->sig, len));
        fresh_salt(k, salt);
    }
    return NULL;
}

static void many_threads_share_keys(void) {
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        pthread_t threads[THREADS];
        void *k = (void *)keys_of(families[i]);
        for (int t = 0; t < THREADS; t++) CHECK(pthread_create(&threads[t], NULL, use_shared_keys, k) == 0);
        for (int t = 0; t < THREADS; t++) CHECK(pthread_join(threads[t], NULL) == 0);
    }
}

#ifndef _WIN32
static void salts_differ_after_fork(void) {
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        const keys *k = keys_of(families[i]);
        uint8_t ours[SALT], theirs[SALT];
        int ends[2], status;
        fresh_salt(k, ours);
        CHECK(pipe(ends) == 0);
        pid_t child = fork();
        CHECK(child >= 0);
        fresh_salt(k, ours);
        if (child == 0) _exit(write(ends[1], ours, SALT) != SALT);
        close(ends[1]);
        CHECK(read(ends[0], theirs, SALT) == SALT && waitpid(child, &status, 0) == child && status == 0);
        CHECK(memcmp(ours, theirs, SALT));
        close(ends[0]);
    }
}

/* First of all, so that the library has had no chance to open anything. */
static void no_file_descriptor_is_needed(void) {
    struct rlimit before;
    CHECK(getrlimit(RLIMIT_NOFILE, &before) == 0 &&
          setrlimit(RLIMIT_NOFILE, &(struct rlimit){0, before.rlim_max}) == 0);
    CHECK(dup(STDOUT_FILENO) < 0);
    const keys *k = keys_of("wave822");
    uint8_t salt[SALT], *pk = untouched(k->pk_len), *sk = untouched(k->sk_len);
    OK(wave_keypair(k->set, pk, k->pk_len, sk, k->sk_len, NULL));
    fresh_salt(k, salt);
    CHECK(setrlimit(RLIMIT_NOFILE, &before) == 0);
    free(pk), free(sk);
}
#endif

int main(void) {
#ifndef _WIN32
    RUN(no_file_descriptor_is_needed);
    RUN(salts_differ_after_fork);
#endif
    RUN(many_threads_share_keys);
    return report();
}
