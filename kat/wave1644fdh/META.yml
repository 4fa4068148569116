name: WAVE-1644-FDH
type: signature
claimed-nist-level: 5
length-public-key: 13632308
length-secret-key: 36391
length-signature: 1644
nistkat-sha256: 4addb9a4ea2b8ee3408a68f44faa03a67c42cae94c67b1334cb2c2f449c69e93
