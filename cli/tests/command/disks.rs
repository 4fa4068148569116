//! Disks that lack what most have, or that another run writes to. `limited_disk.c` and `rival.c` stand in for them.
#![cfg(all(target_os = "linux", target_env = "gnu"))]

use super::*;
use nix::errno::Errno;

const LIMITED_DISK: &str = include_str!("../limited_disk.c");

/// A folder with this source built as `disk.so`.
fn folder(source: &str) -> Folder {
    let f = Folder::new();
    f.write("disk.c", source);
    f.expect("${CC:-cc} -shared -fPIC -Wall -Wextra -Werror disk.c -o disk.so", 0, "");
    f
}

fn failing_with(error: Errno) -> String {
    format!("LD_PRELOAD=./disk.so DISK_ERRNO={} $W", error as i32)
}

#[test]
fn a_disk_needs_neither_fsync_nor_locks() {
    let f = folder(LIMITED_DISK);
    for error in [Errno::EINVAL, Errno::ENOTSUP, Errno::ENOSYS] {
        let program = failing_with(error);
        f.expect(&format!("{program} sign --force --key k.key a && $W verify --key k.pub a"), 0, "a: OK");
        f.expect(&format!("{program} password --key k.key --no-password"), 0, "");
    }
    f.expect(&format!("{} sign --key k.key b", failing_with(Errno::EIO)), 2, "b.sig: cannot be written");
    assert!(!f.path("b.sig").exists());
}

#[test]
fn a_failed_keygen_keeps_the_public_key_without_hard_links() {
    let f = folder(LIMITED_DISK);
    // The program opens the pipe after it has checked both names, and then waits for the password.
    let meanwhile = "mkfifo pipe; { rm k.key; mkdir k.key; echo password; } >pipe &";
    let keygen = format!("{} keygen --force --password-file pipe k", failing_with(Errno::ENOTSUP));
    f.expect(&format!("{meanwhile} {keygen}"), 2, "k.key: cannot be written");
    assert!(f.read("k.pub") == public_pem().as_bytes());
    assert_eq!(f.count(), 8);
}

#[test]
fn two_keygens_at_once_leave_one_pair() {
    let f = folder(include_str!("../rival.c"));
    let keygen = "$W keygen --force --no-password n >/dev/null";
    let overtaken_at =
        |step| format!("LD_PRELOAD=./disk.so RIVAL_AT={step} RIVAL='{keygen} 2>rival' {keygen}");
    let is_one_pair = "$W public --key n.key | cmp - n.pub && rm n.key n.pub";

    // Steps 1 and 2 flush the drafts. At step 3 the first run has found the name free.
    f.expect(&overtaken_at(3), 2, "n.key: was just made by another program");
    f.expect(is_one_pair, 0, "");
    // At step 4 its secret key is in place, and its public key is not.
    f.expect(&format!("{} 2>/dev/null && cat rival", overtaken_at(4)), 0, "n.key: is locked");
    f.expect(is_one_pair, 0, "");
    assert_eq!(f.count(), 8);
}

#[test]
fn a_new_secret_key_goes_if_its_public_key_cannot_be_written() {
    let f = folder(include_str!("../rival.c"));
    let keygen = "LD_PRELOAD=./disk.so RIVAL_AT=4 RIVAL='echo other >n.pub' $W keygen --no-password n";
    f.expect(keygen, 2, "n.pub: already exists");
    assert!(f.read("n.pub") == b"other\n" && !f.path("n.key").exists() && f.count() == 8);
}
