name: WAVE-822
type: signature
claimed-nist-level: 1
length-public-key: 3677389
length-secret-key: 18900
length-signature: 822
nistkat-sha256: da8087502d5876a5f11a9222bb219eba9c6560f583adc13126643ea059684fc7
