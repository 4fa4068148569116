/* Writes three files of `inputs` for a set: SET.1, SET.2 and SET.3. Each has another compact key for one public key.
 *
 *     host SET
 *
 * Random keys would never take a branch on a rare value, such as a word of zeros. So the damaged keys are extreme.
 */
#include "../support/test.h"
#include "inputs.h"

static inputs made;

static void save(int number) {
    char name[32];
    snprintf(name, sizeof name, "%s.%d", made.set, number);
    FILE *file = fopen(name, "wb");
    CHECK(file && fwrite(&made, sizeof made, 1, file) == 1 && !fclose(file));
}

int main(int argc, char **argv) {
    CHECK(argc == 2 && strlen(argv[1]) < sizeof made.set);
    strcpy(made.set, argv[1]);
    const keys *k = keys_of(made.set);
    size_t key_len = wave_compact_key_bytes(k->set);
    size_t hint_len = wave_hint_bytes(k->set);

    size_t len = sizeof made.signature;
    OK(wave_signer_sign_digest(k->signer, made.signature, &len, made.digest, seeded(3)));
    made.signature_len = (uint32_t)len;
    OK(wave_hint(k->set, made.hint, hint_len, made.signature, len, made.digest, k->pk, k->pk_len));

    /* Negating a trit keeps the weight. */
    uint8_t *byte = memcpy(made.wrong_hint, made.hint, hint_len);
    while (*byte % 3 != 1) byte++;
    ++*byte;

    OK(wave_compact_key(k->set, made.key, key_len, k->pk, k->pk_len, seeded(4)));
    memcpy(made.damaged_key, made.key, key_len);
    made.damaged_key[key_len - 200] ^= 1;
    save(1);

    OK(wave_compact_key(k->set, made.key, key_len, k->pk, k->pk_len, seeded(5)));
    memset(made.damaged_key, 0, key_len);
    save(2);

    OK(wave_compact_key(k->set, made.key, key_len, k->pk, k->pk_len, seeded(6)));
    memset(made.damaged_key, 0xff, key_len);
    save(3);
    return 0;
}
