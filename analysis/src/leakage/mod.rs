//! The paper's leakage experiment: do the words behind many signatures show the secret pairs?

mod pairs;
mod picture;
mod plain;

pub use plain::PlainDecoder;

use crate::claims::set;
use crate::fit_test::Fit;
use crate::sampling::{Keys, in_parallel};
use pairs::Scores;
use std::error::Error;
use std::io::IsTerminal;
use std::path::Path;
use std::time::Instant;
use wave_sign::internals::error::Result as Signed;
use wave_sign::internals::f3::Trit;

/// Chance finds about one position's partner, and more than this once in 10^5 runs or less.
pub const MOST_BY_CHANCE: usize = 12;

pub struct Findings {
    pub fit: Fit,
    pub scores: Scores,
}

impl Findings {
    pub fn new(keys: &Keys, words: &[Vec<Trit>]) -> Signed<Self> {
        let outcomes = words.iter().map(|word| keys.outcome(word)).collect::<Signed<Vec<_>>>()?;
        let fit = Fit::new(&keys.trapdoor.set.params.shape, &outcomes);
        Ok(Self { fit, scores: pairs::scores(words, keys.trapdoor.key.pi.list()) })
    }
}

pub fn run(folder: &Path, count: usize) -> Result<(), Box<dyn Error>> {
    for name in ["wavepaper", "wave822"] {
        let (keys, n) = (Keys::new(set(name))?, set(name).params.shape.n);
        let plain = PlainDecoder::new(&keys)?;
        let signer = examine(&format!("{name}, signer"), &keys, count, |i| keys.signed_word(i))?;
        let control = examine(&format!("{name}, plain decoder"), &keys, count, |i| plain.word(i))?;

        let path = folder.join(format!("leakage-{name}.svg"));
        picture::draw(&path, &format!("{name}: {count} words from each decoder"), n, [&signer, &control])?;
        println!("drew {}", path.display());
        if signer.scores.recovered > MOST_BY_CHANCE || !signer.fit.passes() {
            return Err(format!("{name}: the signatures leak").into());
        }
        if control.scores.recovered < n * 99 / 100 || control.fit.passes() {
            return Err(format!("{name}: the experiment missed the control's leak").into());
        }
    }
    Ok(())
}

fn examine(
    title: &str,
    keys: &Keys,
    count: usize,
    word: impl Fn(usize) -> Signed<Vec<Trit>> + Sync,
) -> Signed<Findings> {
    let (start, terminal) = (Instant::now(), std::io::stderr().is_terminal());
    let (step, end) = if terminal { (count / 100, "\x1b[K\r") } else { (count / 5, "\n") };
    let words = in_parallel(count, |i| {
        if i > 0 && i % step == 0 {
            eprint!(
                "{title}: {i} of {count}, {:.0} s left{end}",
                start.elapsed().as_secs_f64() * (count - i) as f64 / i as f64
            );
        }
        word(i)
    });
    eprint!("{title}: scoring every pair{end}");
    let findings = Findings::new(keys, &words.into_iter().collect::<Signed<Vec<_>>>()?)?;
    let [t, j, joint] = findings.fit.p_values();
    println!(
        "{title}: {} of {} positions find their secret partner; \
         p = {t:.3} for t, {j:.3} for j, {joint:.3} for both",
        findings.scores.recovered, keys.trapdoor.set.params.shape.n
    );
    Ok(findings)
}
