//! `wave-sign password`.

use super::*;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::time::{Duration, Instant};

#[test]
fn a_password_is_set_changed_and_removed_in_each_form() {
    let folder = Folder::new();
    for name in ["wave822fdh.key", "wave1644.der", "seed.key", "seed.der"] {
        let before = fixture(&format!("key_files/{name}"));
        folder.write("x", &before);
        folder.expect("$W password --key x --new-password-file pw && $W inspect x", 0, "encrypted");
        assert_eq!(folder.read("x")[0], before[0], "{name}");
        assert!(folder.read("x").len() < before.len() + 200, "{name}");
        assert_eq!(fs::metadata(folder.path("x")).unwrap().permissions().mode() & 0o777, 0o600);
        folder.expect("P=other $W password --key x --password-file pw --new-password-env P", 0, "");
        folder.expect("P=other $W password --key x --password-env P --no-password", 0, "");
        assert!(folder.read("x") == before, "{name}");
    }
}

#[test]
fn all_else_in_the_file_stays() {
    let folder = Folder::new();
    let key = String::from_utf8(folder.read("k.key")).unwrap();
    let public_der = folder.expect("$W public --key k.pub --format der", 0, "");
    let der = fixture("key_files/wave822fdh.der");
    let files = [
        format!("For releases.\n{key}Made in May.\n").replace('\n', "\r\n").into_bytes(),
        format!("{}{key}", public_pem()).into_bytes(),
        [&der[..], &public_der].concat(),
        [&public_der[..], &der].concat(),
    ];
    symlink("x", folder.path("link")).unwrap();
    for before in files {
        folder.write("x", &before);
        folder.expect("$W password --key link --new-password-file pw && $W inspect x", 0, "encrypted");
        folder.expect("$W password --key link --password-file pw --no-password", 0, "");
        assert!(folder.read("x") == before && folder.path("link").is_symlink());
    }

    folder.write("x", key.bytes().flat_map(|byte| [byte, 0]).collect::<Vec<_>>());
    folder.expect("$W password --key x --no-password && cmp x k.key", 0, "");
}

#[test]
fn a_failure_leaves_the_file_as_it_was() {
    let folder = Folder::new();
    let key = String::from_utf8(folder.read("k.key")).unwrap();
    folder.write("e.key", encrypted_key(b"right"));
    folder.write("json", format!("{{\"name\": \"releases\", \"key\": {key:?}}}"));
    folder.write("empty", "");
    let state = || (folder.count(), ["k.key", "k.pub", "e.key", "json"].map(|name| folder.read(name)));
    let before = state();
    for (line, cause) in [
        ("$W password --key e.key --password-file pw --no-password", "wrong password"),
        ("$W password --key k.key --new-password-file empty", "the password is empty"),
        ("$W password --key k.key --new-password-env UNSET", "--new-password-env: no such variable"),
        ("$W password --key k.key", "--new-password-file FILE"),
        ("$W password --key k.key --new-password-file k.key", "first line of a key file"),
        ("$W password --key k.key --new-password-file k.pub", "first line of a key file"),
        ("$W password --key k.pub --no-password", "is a public key"),
        ("$W password --key - --no-password <k.key", "is not a regular file"),
        ("$W password --key json --new-password-file pw", "would be lost"),
        // The draft is cut off partway, as on a full disk.
        ("ulimit -f 8 && $W password --key k.key --new-password-file pw", "Free some space"),
    ] {
        folder.expect(line, 2, cause);
        assert!(state() == before, "{line}");
    }
}

/// The kill comes as soon as the draft shows, which is the only time when anything is written.
#[test]
fn a_kill_leaves_the_old_key_or_the_new() {
    let folder = Folder::new();
    let plain = fixture("key_files/wave822fdh.der");
    let old = encrypted_key("pässword".as_bytes());
    for delay in (0..20).map(|step| Duration::from_micros(step * step * 5)) {
        folder.write("e.key", &old);
        let files = folder.count();
        let mut child =
            folder.shell("exec $W password --key e.key --password-file pw --no-password").spawn().unwrap();
        while folder.count() == files && child.try_wait().unwrap().is_none() {}
        let seen = Instant::now();
        while seen.elapsed() < delay {}
        child.kill().unwrap();
        child.wait().unwrap();
        assert!([&old, &plain].contains(&&folder.read("e.key")));
    }
}
