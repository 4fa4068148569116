//! The estimates against their published figures.

use num_bigint::BigUint;
use wave_analysis::claims::{attack_row, set};
use wave_analysis::estimates::{attacks_2023, hash_bias, paper};
use wave_sign::internals::params::Shape;

fn assert_near(got: f64, published: f64) {
    assert!((got - published).abs() < 1.0, "{got} is not {published}");
}

#[test]
fn the_formulas_give_the_paper_set() {
    let (got, set) = (paper::parameters(paper::ALPHA, paper::RATE, 162, 9078), Shape::PAPER);
    assert!(
        got.w.abs_diff(set.w) <= 1 && got.ku.abs_diff(set.ku) <= 1 && got.kv.abs_diff(set.kv) <= 1,
        "{got:?}"
    );
}

#[test]
fn the_2023_estimates_are_the_published_ones() {
    let published =
        [(Shape::LEVEL_1, 129.0, 138.0), (Shape::LEVEL_3, 194.0, 206.0), (Shape::LEVEL_5, 258.0, 274.0)];
    for (shape, forgery, key) in published {
        assert_near(attacks_2023::log2_forgery(&shape), forgery);
        assert_near(attacks_2023::log2_key_attack(&shape), key);
    }
}

#[test]
fn the_docs_have_each_computed_cell_of_the_attack_table() {
    let page = include_str!("../../docs/security.md").replace("**", "");
    for row in ["wave822", "wave1249", "wave1644", "wavepaper"].map(attack_row) {
        assert!(page.contains(&row), "docs/security.md lacks {row}");
    }
}

#[test]
fn the_paper_set_is_far_below_128_bits() {
    assert_near(attacks_2023::log2_key_attack(&Shape::PAPER), 53.0);
    assert_near(paper::log2_key_attack(&Shape::PAPER), 98.0);
    assert_near(paper::log2_key_attack(&Shape::LEVEL_1), 171.0);
}

#[test]
fn the_domain_sampling_bound_holds_and_improves_with_n_i() {
    let distance = |type_one| paper::log2_epsilon(&Shape::PAPER, type_one) / 2.0 - 1.0;
    // The paper states 2^-254 for n_I = n/6. Its formula gives less, and the last term decides it.
    assert!(distance(9078 / 6) <= -254.0 && distance(3026 - 192) < distance(9078 / 6));

    let choose =
        |n: usize, k: usize| (0..k.min(n + 1)).fold(BigUint::from(1u8), |ways, i| ways * (n - i) / (i + 1));
    let term = |j: usize| (choose(1513, j) * choose(9078 - 1513, 8444 - j).pow(2)) << (1513 - j);
    let sum = (1300..=1513).map(term).sum::<BigUint>() * BigUint::from(3u8).pow(790);
    let exact = sum.bits() as f64 - (choose(9078, 634).pow(2) << 1513u32).bits() as f64;
    assert_near(paper::log2_epsilon(&Shape::PAPER, 1513), exact);
}

#[test]
fn only_round_1s_hash_is_biased() {
    for (name, frequencies, constant) in
        [("wave822", [0.24, 0.23, 0.53], 230..250), ("wave822fdh", [1.0 / 3.0; 3], 0..1)]
    {
        let bias = hash_bias::measure(&set(name).params, 300).unwrap();
        assert!(bias.frequencies.iter().zip(frequencies).all(|(got, wanted)| (got - wanted).abs() < 0.006));
        assert!(constant.contains(&bias.constant_positions), "the count moves a little with the salts");
    }
}
