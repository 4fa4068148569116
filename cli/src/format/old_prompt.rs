//! What the prompt of release 1.1 made of keystrokes, which is the password of the keys that were made at it.
//!
//! That prompt was the crate `rpassword` 7.5.5. This reading must never change.

const BACKSPACE: char = '\x08';
const DELETE: char = '\x7f';
const CTRL_U: char = '\x15';
const CTRL_W: char = '\x17';
const ESCAPE: char = '\x1b';

pub fn reading(mut line: &[u8]) -> Vec<u8> {
    let mut keys = std::iter::from_fn(|| take_character(&mut line));
    let mut password = String::new();
    while let Some(key) = keys.next() {
        match key {
            '\n' | '\r' => break,
            BACKSPACE | DELETE => drop(password.pop()),
            CTRL_U => password.clear(),
            CTRL_W => password.truncate(password.trim_end().rfind(' ').map_or(0, |space| space + 1)),
            ESCAPE => {
                // It took the next key with it, or the whole sequence of an arrow or a function key.
                if let Some('[' | 'O') = keys.next() {
                    keys.find(|key| ('@'..='~').contains(key));
                }
            }
            _ if key.is_control() => {}
            _ => password.push(key),
        }
    }
    password.into_bytes()
}

/// Takes as many bytes as the first would have in UTF-8, whatever they are. At the end of the line, those were
/// further presses of Enter.
fn take_character(line: &mut &[u8]) -> Option<char> {
    let width = match line.first()? {
        0xC2..=0xDF => 2,
        0xE0..=0xEF => 3,
        0xF0..=0xF4 => 4,
        _ => 1,
    };
    let bytes = line.split_off(..width.min(line.len()))?;
    str::from_utf8(bytes).map_or(Some(char::REPLACEMENT_CHARACTER), |text| text.chars().next())
}
