/* Adds Wave to liboqs's functions on names and on its list of schemes.
 *
 * With the flags of wave-oqs.pc, the linker sends the program's calls of F to __wrap_F, and those of __real_F
 * to liboqs's F. Calls within liboqs stay as they are, so every function that takes a name is here.
 */
#include <wave_oqs.h>

OQS_SIG *__real_OQS_SIG_new(const char *name);
int __real_OQS_SIG_alg_is_enabled(const char *name);
int __real_OQS_SIG_alg_count(void);
const char *__real_OQS_SIG_alg_identifier(size_t index);

/* A newer libwave may have more sets than wave_oqs.h can connect. They come last, and are left out. */
static const wave_set *known_set(size_t index) {
    return index < wave_oqs_detail_set_count ? wave_set_by_index(index) : NULL;
}

OQS_SIG *__wrap_OQS_SIG_new(const char *name) {
    OQS_SIG *sig = __real_OQS_SIG_new(name);
    return sig ? sig : wave_oqs_sig_new(name);
}

int __wrap_OQS_SIG_alg_is_enabled(const char *name) {
    const wave_set *set = wave_set_by_name(name);
    for (size_t i = 0; known_set(i); i++)
        if (known_set(i) == set) return 1;
    return __real_OQS_SIG_alg_is_enabled(name);
}

int __wrap_OQS_SIG_alg_count(void) { return __real_OQS_SIG_alg_count() + wave_oqs_detail_set_count; }

/* Wave's sets come last, so liboqs's schemes keep their numbers. */
const char *__wrap_OQS_SIG_alg_identifier(size_t index) {
    size_t first = (size_t)__real_OQS_SIG_alg_count();
    if (index < first) return __real_OQS_SIG_alg_identifier(index);
    return wave_set_algname(known_set(index - first));
}

/* It does not call liboqs's own, which older versions lack. */
bool __wrap_OQS_SIG_supports_ctx_str(const char *name) {
    OQS_SIG *sig = __wrap_OQS_SIG_new(name);
    if (!sig) return false;
    bool has_contexts = sig->sig_with_ctx_support;
    OQS_SIG_free(sig);
    return has_contexts;
}
