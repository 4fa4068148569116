use wave_analysis::*;
fn main() {
    for (name, r) in laws::SHIPPED {
        let t = std::time::Instant::now();
        let l = laws::derive(&r);
        std::fs::write(format!("src/law/tables/{name}.rs"), laws::source::file(&l)).unwrap();
        let e = t.elapsed();
        let d = renyi::divergence(
            &r.shape,
            &l,
            match name {
                "level_3" => 384,
                "level_5" => 512,
                _ => 256,
            },
        );
        let b = laws::laplace::bounds(&r.shape, &l);
        println!(
            "{name} {e:?} {:?} {} {} {:?} {:?} pmin 1/{} {} {} {}",
            t.elapsed(),
            d.log2_excess,
            d.log2_dropped,
            d.log2_edge,
            d.acceptance,
            (-l.least_success as f64 / 2f64.powi(46)).exp2(),
            b.v,
            b.mean_u,
            b.largest_u
        );
    }
}
