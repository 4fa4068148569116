name: WAVE-822-FDH
type: signature
claimed-nist-level: 1
length-public-key: 3677389
length-secret-key: 18932
length-signature: 822
nistkat-sha256: e8c04640bd5b4c9c59dd2b8703c0fa5fae7f4de5889271a914bf28d32a878122
