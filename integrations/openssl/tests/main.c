/* Tests the module that OPENSSL_MODULES leads to. They are one program, so that one key pair serves them all. */
#include "evp.h"

int main(void) {
    /* It replaces the allocator, which OpenSSL allows only before its first use. */
    test_wiping();
    test_signing();
    test_parameters();
    test_messages();
    test_keys();
    test_seeds();
    test_files();
    test_loading();
    return report();
}
