//! Short loops that must be straight-line code.

/// A `for` loop over a constant range within `0..8`, whose body has no `break` or `continue`.
///
/// An array stays in registers only if each index is a constant. The optimizer sees to that by unrolling the
/// loop, unless it is set for size. Then the loop is written out here. Bare metal does want small code.
#[cfg(all(optimized_for_size, not(target_os = "none")))]
macro_rules! unroll {
    (for $i:ident in $start:literal..$end:tt $body:block) => {{
        const { assert!($end <= 8) };
        unroll!(@each [0 1 2 3 4 5 6 7] $i $start $end $body);
    }};
    (@each [$($turn:literal)*] $i:ident $start:literal $end:tt $body:block) => {$(
        if const { $start + $turn < $end } {
            // The call keeps the compiler's lints from judging an index in a turn that is never reached.
            let $i: usize = core::convert::identity($start + $turn);
            $body
        }
    )*};
}

#[cfg(not(all(optimized_for_size, not(target_os = "none"))))]
macro_rules! unroll {
    (for $i:ident in $start:literal..$end:tt $body:block) => {{
        const { assert!($end <= 8) };
        #[allow(clippy::needless_range_loop, reason = "an iterator could not be written out")]
        for $i in $start..$end $body
    }};
}

pub(crate) use unroll;
