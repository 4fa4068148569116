#include "identifiers.h"

#include <pthread.h>

#include <openssl/objects.h>

#include "error.h"

#define ROW(name, oid) {#name, oid},
static const struct {
    const char *name, *oid;
} identifiers[] = {FOR_EACH_SET(ROW)};

enum { SETS = sizeof identifiers / sizeof *identifiers };

/* OpenSSL has one table for the process. It looks for an entry and then adds it, and fails if another thread has
 * added it in between. */
static pthread_mutex_t registering = PTHREAD_MUTEX_INITIALIZER;

/* Files and certificates find an algorithm by its identifier, which stands for both the key and the signature, with
 * no digest. Registering again does no harm. */
int register_identifiers(const provider *prov, const OSSL_DISPATCH *core) {
    OSSL_FUNC_core_obj_create_fn *create = OSSL_FUNC_core_obj_create(find_function(core, OSSL_FUNC_CORE_OBJ_CREATE));
    OSSL_FUNC_core_obj_add_sigid_fn *add_signature =
        OSSL_FUNC_core_obj_add_sigid(find_function(core, OSSL_FUNC_CORE_OBJ_ADD_SIGID));
    if (!create || !add_signature || pthread_mutex_lock(&registering) != 0) return 0;

    int ok = 1;
    for (size_t i = 0; ok && i < SETS; i++) {
        const char *name = identifiers[i].name;
        const char *oid = identifiers[i].oid;
        ok = create(prov->handle, oid, name, name) && add_signature(prov->handle, name, "", name);
        if (!ok) FAIL_WITH(prov, REASON_AT_LOADING, "cannot give the name %s to %s: one of them may be taken", name, oid);
    }
    pthread_mutex_unlock(&registering);
    return ok;
}

/* It is not looked up by name: a program with a static libcrypto has another table than the one this module sees. */
ASN1_OBJECT *new_identifier(const wave_set *set) {
    const int digits_only = 1;
    for (size_t i = 0; i < SETS; i++)
        if (wave_set_by_name(identifiers[i].name) == set) return OBJ_txt2obj(identifiers[i].oid, digits_only);
    return NULL;
}
