name: WAVE-PAPER
type: signature
claimed-nist-level: 0
length-public-key: 3828652
length-secret-key: 20036
length-signature: 1040
nistkat-sha256: 164971025d55bbb50c701dcdb066d732c4ac4b9c0f9f89dfd59f6e265b5200b8
