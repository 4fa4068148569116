/* Times signing with one fixed key against signing with random ones, in random order, and compares
 * them by Welch's t, as dudect does. |t| above 4.5 would show a difference. */
#include "../support/test.h"

#include <math.h>

enum { KEYS = 64, SAMPLES = 20000 };

static double times[SAMPLES];
static uint8_t classes[SAMPLES];

/* Over the samples up to `limit`, with the fixed key's made longer by the factor `stretch`. */
static double welch(double limit, double stretch) {
    double n[2] = {0}, sum[2] = {0}, squares[2] = {0}, spread = 0;
    for (size_t i = 0; i < SAMPLES; i++) {
        double t = times[i] * (classes[i] ? 1 : stretch);
        if (t <= limit) n[classes[i]]++, sum[classes[i]] += t, squares[classes[i]] += t * t;
    }
    for (int c = 0; c < 2; c++) spread += (squares[c] - sum[c] * sum[c] / n[c]) / (n[c] - 1) / n[c];
    return (sum[0] / n[0] - sum[1] / n[1]) / sqrt(spread);
}

/* The largest |t|, over all the samples and over the faster ones, which are less noisy. */
static double statistic(double stretch) {
    double mean = 0;
    for (size_t i = 0; i < SAMPLES; i++) mean += times[i] / SAMPLES;
    return fmax(fabs(welch(INFINITY, stretch)),
                fmax(fabs(welch(1.5 * mean, stretch)), fabs(welch(mean, stretch))));
}

int main(void) {
    const wave_set *set = wave_set_by_name("wave822");
    static uint8_t pk[WAVE822_PUBLIC_KEY_BYTES], pool[KEYS][WAVE822_SECRET_KEY_BYTES],
        sk[WAVE822_SECRET_KEY_BYTES];
    for (size_t i = 0; i < KEYS; i++) OK(wave_keypair(set, pk, sizeof pk, pool[i], sizeof sk, NULL));

    const wave_rng *coins = seeded(0);
    for (size_t i = 0; i < SAMPLES; i++) {
        uint8_t coin[2], sig[MAX_SIGNATURE];
        size_t len = sizeof sig;
        OK(coins->fill(coins->state, coin, 2));
        classes[i] = coin[0] & 1;
        memcpy(sk, pool[classes[i] * (1 + coin[1] % (KEYS - 1))], sizeof sk);
        double start = seconds();
        OK(wave_sign(set, sig, &len, pk, 100, NULL, 0, sk, sizeof sk, NULL));
        times[i] = seconds() - start;
    }
    printf("%d signatures on the %s back end: |t| = %.2f\n", SAMPLES, wave_backend(), statistic(1));
    printf("the control, with the fixed key's times made 3%% longer: |t| = %.2f\n", statistic(1.03));
    CHECK(statistic(1) < 4.5 && statistic(1.03) > 4.5);
    return 0;
}
