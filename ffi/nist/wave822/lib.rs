wave_nist::drop_in!();
