name: WAVE-1217
type: signature
claimed-nist-level: 3
length-public-key: 7867597
length-secret-key: 27629
length-signature: 1218
nistkat-sha256: 90e6c05d90c5b71ac37d530b9d7822e509797577462b99c589a5b2066b72a380
