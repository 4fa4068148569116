name: WAVE-1249-FDH
type: signature
claimed-nist-level: 3
length-public-key: 7867597
length-secret-key: 27661
length-signature: 1218
nistkat-sha256: 0ab9334fdffbfe67489ab12dab7866018c76e2fb439a4657b735b4df67abf074
