//! The lists of sets that C code needs, so that none is kept by hand.

use wave_sign::ParameterSet;

#[path = "../../../cli/src/preparing.rs"]
mod preparing;

const GENERATED: &str = "/* Generated: change tools/headers/src/lists.rs, and run `make headers`. */";

/// The body of a macro, with a line for each set for which `row` gives one.
pub fn rows(row: impl Fn(ParameterSet) -> Option<String>) -> String {
    ParameterSet::all().filter_map(row).map(|row| format!(" \\\n    {row}")).collect()
}

/// `wave_oqs.h`, which is written by hand but for its list.
pub fn wave_oqs_h(text: &str) -> String {
    const DEFINE: &str = "#define WAVE_OQS_DETAIL_SETS(X)";
    let (before, rest) = text.split_once(DEFINE).expect("the list");
    let (_, after) = rest.split_once("\n\n").expect("an empty line after the list");
    let all = rows(|set| Some(format!("X({set})")));
    format!("{before}{DEFINE}{all}\n\n{after}")
}

pub fn provider_h() -> String {
    let offered = rows(|set| {
        let arc = 1 + ParameterSet::all().position(|other| other == set)?;
        let is_offered = set.has_digests() && set.nist_level().is_some();
        is_offered.then(|| format!("X({set}, TEXT({set}, WAVE_ARC \".{arc}\"))"))
    });
    let prepare_from = preparing::PREPARE_FROM;
    format!(
        "\
{GENERATED}

/* Expands X(name, TEXT(name, identifier)) for each set. The last arc is 1 plus the set's index in wave_set_by_index. */
#define FOR_EACH_SET_WITH(X, TEXT){offered}

/* The verification that prepares a public key. cli/src/preparing.rs has the reason. */
enum {{ PREPARE_FROM = {prepare_from} }};
"
    )
}

pub fn tests_h() -> String {
    let row = |set: ParameterSet| format!("X({})", set.name().to_uppercase());
    let all = rows(|set| Some(row(set)));
    let with_digests = rows(|set| set.has_digests().then(|| row(set)));
    let count = ParameterSet::all().count();
    format!(
        "\
{GENERATED}

enum {{ SET_COUNT = {count} }};

#define EACH_SET_NAME(X){all}

#define EACH_SET_NAME_WITH_DIGESTS(X){with_digests}
"
    )
}
