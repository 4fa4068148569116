//! A set's files: its keys, its hints and its JSON. No string here needs an escape.

use crate::case::{Case, Group, NOTES};
use std::path::Path;
use std::{fs, io};
use wave_sign::internals::f3::packing::pack;
use wave_sign::internals::params::Params;

pub fn write(folder: &Path, params: &Params, groups: &[Group]) -> io::Result<()> {
    let name = params.name;
    let hint_bytes = params.shape.r().div_ceil(5);
    let mut hints = Vec::new();
    let mut json_groups = Vec::new();
    let mut count = 0;
    for (i, group) in groups.iter().enumerate() {
        let key_file = format!("{name}-{}.pk", i + 1);
        fs::write(folder.join(&key_file), &group.key)?;
        let mut tests = Vec::new();
        for case in &group.cases {
            hints.resize((count + 1) * hint_bytes, 0);
            pack(&mut hints[count * hint_bytes..], &case.u);
            count += 1;
            tests.push(json_test(count, case));
        }
        json_groups.push(json_group(&key_file, &tests));
    }
    if params.has_digests() {
        fs::write(folder.join(format!("{name}.hints")), hints)?;
    }
    fs::write(folder.join(format!("{name}.json")), json_file(params.algorithm, count, &json_groups))
}

fn json_file(algorithm: &str, count: usize, groups: &[String]) -> String {
    let notes =
        NOTES.map(|(flag, note)| format!(r#"    "{flag:?}": {{"description": "{note}"}}"#)).join(",\n");
    let groups = groups.join(",\n");
    format!(
        r#"{{
  "algorithm": "{algorithm}",
  "numberOfTests": {count},
  "notes": {{
{notes}
  }},
  "testGroups": [
{groups}
  ]
}}
"#
    )
}

fn json_group(key_file: &str, tests: &[String]) -> String {
    let tests = tests.join(",\n");
    format!(
        r#"    {{
      "type": "WaveVerify",
      "publicKeyFile": "{key_file}",
      "tests": [
{tests}
      ]
    }}"#
    )
}

fn json_test(id: usize, case: &Case) -> String {
    let Case { flag, comment, input, signature, .. } = case;
    let [message, context, signature] = [&input.message, &input.context, signature].map(|bytes| hex(bytes));
    let result = if case.is_valid { "valid" } else { "invalid" };
    format!(
        r#"        {{
          "tcId": {id},
          "comment": "{comment}",
          "flags": ["{flag:?}"],
          "msg": "{message}",
          "ctx": "{context}",
          "sig": "{signature}",
          "result": "{result}"
        }}"#
    )
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
