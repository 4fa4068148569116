/* handshake ROOT CHAIN KEY: a TLS handshake in memory, at security level 2. The client trusts only ROOT. */
#include <openssl/err.h>
#include <openssl/provider.h>
#include <openssl/ssl.h>

/* Whether the side has finished, or waits for the other. */
static int step(SSL *side) {
    int error = SSL_get_error(side, SSL_do_handshake(side));
    return error == SSL_ERROR_NONE || error == SSL_ERROR_WANT_READ || error == SSL_ERROR_WANT_WRITE;
}

static int shake_hands(SSL *client, SSL *server) {
    BIO *client_end, *server_end;
    if (!client || !server || !BIO_new_bio_pair(&client_end, 0, &server_end, 0)) return 0;
    SSL_set_bio(client, client_end, client_end);
    SSL_set_bio(server, server_end, server_end);
    SSL_set_connect_state(client);
    SSL_set_accept_state(server);
    while (!SSL_is_init_finished(client) || !SSL_is_init_finished(server))
        if (!step(client) || !step(server)) return 0;
    return 1;
}

int main(int argc, char **argv) {
    if (argc != 4 || !OSSL_PROVIDER_load(NULL, "default") || !OSSL_PROVIDER_load(NULL, "wave")) return 2;
    SSL_CTX *client = SSL_CTX_new(TLS_client_method());
    SSL_CTX *server = SSL_CTX_new(TLS_server_method());
    if (!client || !server || !SSL_CTX_load_verify_file(client, argv[1])) return 2;
    SSL_CTX_set_verify(client, SSL_VERIFY_PEER, NULL);
    SSL_CTX_set_security_level(client, 2);
    SSL_CTX_set_security_level(server, 0);

    int ok = SSL_CTX_use_certificate_chain_file(server, argv[2]) &&
             SSL_CTX_use_PrivateKey_file(server, argv[3], SSL_FILETYPE_PEM) &&
             shake_hands(SSL_new(client), SSL_new(server));
    ERR_print_errors_fp(stderr);
    return !ok;
}
