/* Encrypts or decrypts PKCS#8 with libcrypto's defaults, from standard input to standard output.
 * `openssl pkcs8` makes the same calls, but only for an algorithm that it has a provider for. */
#include <openssl/pem.h>
#include <openssl/pkcs12.h>
#include <string.h>

int main(int argc, char **argv) {
    if (argc != 3) return 2;
    const char *password = argv[2];
    if (strcmp(argv[1], "decrypt") == 0) {
        X509_SIG *encrypted = PEM_read_PKCS8(stdin, NULL, NULL, NULL);
        PKCS8_PRIV_KEY_INFO *plain = encrypted ? PKCS8_decrypt(encrypted, password, -1) : NULL;
        return !(plain && PEM_write_PKCS8_PRIV_KEY_INFO(stdout, plain));
    }
    PKCS8_PRIV_KEY_INFO *plain = PEM_read_PKCS8_PRIV_KEY_INFO(stdin, NULL, NULL, NULL);
    X509_SIG *encrypted = plain ? PKCS8_encrypt(-1, EVP_aes_256_cbc(), password, -1, NULL, 0, 0, plain) : NULL;
    return !(encrypted && PEM_write_PKCS8(stdout, encrypted));
}
