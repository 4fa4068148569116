//! Key and password files: the fixtures, as people keep them, and gone wrong.

use crate::{Folder, fixture, public_pem};
use wave_sign::pkcs8::der::{Decode, Encode};
use wave_sign::pkcs8::pkcs5::{EncryptionScheme, pbes2::Kdf};
use wave_sign::pkcs8::*;
use wave_sign::{ParameterSet, SigningKey, VerifyingKey};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
}

#[test]
fn the_library_reads_and_writes_the_fixture_of_every_set() {
    for set in ParameterSet::all() {
        let der = fixture(&format!("key_files/{set}.der"));
        let key = SigningKey::from_pkcs8_der(&der).unwrap();
        assert_eq!(key.parameter_set(), set);
        // Release 1.0 had the first seven sets.
        if ParameterSet::all().take(7).any(|old| old == set) {
            assert_eq!(key.as_bytes(), fixture(&format!("v1/{set}.sk")));
        }
        assert_eq!(key.to_pkcs8_der().unwrap().as_bytes(), der);
    }
    let public = VerifyingKey::from_public_key_pem(public_pem()).unwrap();
    assert_eq!(public.parameter_set(), ParameterSet::WAVE_822_FDH);
}

#[test]
fn the_command_opens_the_fixtures() {
    let f = Folder::new();
    let sha256 = "{ sha256sum 2>/dev/null || shasum -a 256; }";
    let listed = |name| String::from_utf8(fixture(name)).unwrap();
    f.write("old.key", fixture("key_files/pbkdf2.key"));
    f.expect(
        &format!("$W public --key old.key --password-file pw | {sha256}"),
        0,
        &listed("key_files/SHA256SUMS")[..64],
    );
    let sums = listed("v1/SHA256SUMS");
    let raw = sums.lines().find(|line| line.ends_with("wave822fdh.pk")).unwrap();
    f.expect(&format!("$W public --key k.pub --format raw | {sha256}"), 0, &raw[..64]);
    f.write("old.key", fixture("key_files/scrypt.key"));
    f.expect("$W inspect --password-file pw old.key", 0, &listed("key_files/scrypt.fingerprint"));
}

#[test]
fn files_read_as_people_keep_them() {
    let f = Folder::new();
    for (name, pem) in [("key", String::from_utf8(f.read("k.key")).unwrap()), ("pub", public_pem().into())] {
        let variants = [
            format!("\u{feff}{}", pem.replace('\n', "\r\n")).into_bytes(),
            utf16(&pem, u16::to_le_bytes),
            utf16(&pem, u16::to_be_bytes),
            format!("0. It starts with -----BEGIN PUBLIC KEY-----:\n{pem}\n-- \nZoë").into_bytes(),
            pem.replace('\n', "\n\t \u{a0}").replace('A', "A\n").into_bytes(),
            pem.replace('\n', "").into_bytes(),
        ];
        for variant in variants {
            f.write(format!("variant.{name}"), variant);
            let line = match name {
                "key" => "$W sign --force --key variant.key a && $W verify --key k.pub a",
                _ => "$W verify --key variant.pub a",
            };
            f.expect(line, 0, "a: OK");
        }
    }
    f.write("old.key", fixture("key_files/pbkdf2.key"));
    for password in
        ["pässword".into(), "\u{feff}pässword\r\nmore".into(), utf16("pässword\r\n", u16::to_le_bytes)]
    {
        f.write("pw", password);
        f.expect("$W sign --force --key old.key --password-file pw a", 0, "");
    }
}

#[test]
fn a_wrong_key_is_named_with_its_cause() {
    let f = Folder::new();
    let der = fixture("key_files/wave822fdh.der");
    let mut flipped = der.clone();
    flipped[9000] ^= 1;
    let cases = [
        (Vec::new(), "is empty"),
        (f.read("k.key")[..9000].to_vec(), "the key is cut short"),
        (der[..9000].to_vec(), "the key is cut short"),
        (flipped, "the key is damaged"),
        (f.read("k.key").repeat(2), "holds more than one key"),
        (f.read("k.pub"), "is a public key"),
        (fixture("v1/wave822fdh.sk"), "has the size of a raw key"),
        (fixture("key_files/wave822.der"), "wave822 is a round-1 set"),
        (fixture("key_files/wavepaper.der"), "wavepaper is for study only"),
        (fixture("key_files/pbkdf2.key"), "wrong password"),
        (costly_key(), "its password cost is beyond the limit"),
    ];
    for (bytes, cause) in cases {
        f.write("bad", bytes);
        f.expect("$W sign --key bad --password-file b a", 2, &format!("bad: {cause}"));
    }
    std::fs::File::create(f.path("bad")).unwrap().set_len(64_000_001).unwrap();
    f.expect("$W verify --key bad a", 2, "bad: is over 64 MB");
    f.write("bad", fixture("key_files/pbkdf2.key"));
    for (password, cause) in
        [(&b""[..], "an empty first line"), (b"p ", "spaces"), (b"p\xe4", "not in UTF-8")]
    {
        f.write("pw", password);
        f.expect("$W sign --key bad --password-file pw a", 2, cause);
    }
    f.expect("$W verify --key k.key a", 2, "k.key: is a secret key");
    f.expect("$W keygen new", 2, "--password-file FILE, or --no-password");
    f.expect("$W keygen --password-file /dev/null new", 2, "the password is empty");
}

fn costly_key() -> Vec<u8> {
    let (_, der) = der::pem::decode_vec(&fixture("key_files/scrypt.key")).unwrap();
    let mut info = EncryptedPrivateKeyInfoRef::from_der(&der).unwrap();
    let EncryptionScheme::Pbes2(parameters) = &mut info.encryption_algorithm else { panic!() };
    let Kdf::Scrypt(cost) = &mut parameters.kdf else { panic!() };
    cost.cost_parameter = 1 << 19;
    info.to_der().unwrap()
}
