//! How far a set's hash is from uniform.

use wave_sign::internals::error::Result;
use wave_sign::internals::hash::Message;
use wave_sign::internals::params::Params;

pub struct Bias {
    /// Of the trits 0, 1 and 2.
    pub frequencies: [f64; 3],
    /// Positions that held the same trit for every salt.
    pub constant_positions: usize,
}

pub fn measure(params: &Params, salts: usize) -> Result<Bias> {
    let (message, mut drbg) = (Message::new(params, &[b"bias"], &[])?, crate::sampling::seeded(0));
    let (mut counts, mut salt) = (vec![[0; 3]; params.shape.r()], vec![0; params.salt]);
    for _ in 0..salts {
        drbg.generate(&mut salt);
        let x = message.salted(&salt).syndrome_vartime(params.shape.r())?;
        counts.iter_mut().zip(x.iter()).for_each(|(counts, trit)| counts[usize::from(trit.0)] += 1);
    }
    let share = |trit: usize| {
        counts.iter().map(|counts| counts[trit]).sum::<usize>() as f64 / (salts * counts.len()) as f64
    };
    let constant_positions = counts.iter().filter(|counts| counts.contains(&salts)).count();
    Ok(Bias { frequencies: [0, 1, 2].map(share), constant_positions })
}
