name: WAVE-1612
type: signature
claimed-nist-level: 5
length-public-key: 13632308
length-secret-key: 36359
length-signature: 1644
nistkat-sha256: af84b29970809ffbc02e8d40f8f1d77a833498f67486ddf02708672708102439
