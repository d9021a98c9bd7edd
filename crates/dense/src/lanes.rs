//! Scans of a row, which the compiler vectorises for the processor that `pulp` finds at run time.
//!
//! The number of lanes is fixed and no operations are fused, so every processor gives the same bits.

use pulp::Arch;

const LANES: usize = 16;

/// Writes `costs` plus `prices` to `sums`, and returns a number that 8 of the sums do not exceed:
/// the greatest of the minima of 8 interleaved parts. About 22 sums in random order do not.
pub(crate) fn add_prices(costs: &[f64], prices: &[f64], sums: &mut [f64]) -> f64 {
    Arch::new().dispatch(
        #[inline(always)]
        || {
            let lesser = |a: f64, b: f64| if a < b { a } else { b };
            let mut least = [f64::INFINITY; LANES];
            let (whole, rest) = sums.as_chunks_mut::<LANES>();
            let inputs = (costs.as_chunks::<LANES>().0.iter()).zip(prices.as_chunks::<LANES>().0);
            for (sums, (costs, prices)) in whole.iter_mut().zip(inputs) {
                for lane in 0..LANES {
                    sums[lane] = costs[lane] + prices[lane];
                    least[lane] = lesser(least[lane], sums[lane]);
                }
            }
            for (at, (sum, least)) in (whole.len() * LANES..).zip(rest.iter_mut().zip(&mut least)) {
                *sum = costs[at] + prices[at];
                *least = lesser(*least, *sum);
            }
            let parts: [f64; 8] = std::array::from_fn(|part| lesser(least[part], least[part + 8]));
            parts
                .into_iter()
                .fold(f64::MIN, |a, b| if a > b { a } else { b })
        },
    )
}

/// Whether no cost is NaN or minus infinity.
pub(crate) fn are_valid(costs: &[f64]) -> bool {
    Arch::new().dispatch(
        #[inline(always)]
        || (costs.iter()).fold(true, |all, &cost| all & (cost > f64::NEG_INFINITY)),
    )
}

/// Calls `visit` at each position where `test` holds of the numbers of `a` and `b` and a bound, and
/// at a few where it held of an earlier bound. A visit may change the bound and its number of `b`.
#[inline]
pub(crate) fn filter(
    a: &[f64],
    b: &mut [f64],
    bound: &mut f64,
    test: impl Fn(f64, f64, f64) -> bool,
    mut visit: impl FnMut(usize, &mut f64, &mut f64),
) {
    Arch::new().dispatch(
        #[inline(always)]
        || {
            let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<LANES>(), b.as_chunks_mut::<LANES>());
            for (block, (a, b)) in a.iter().zip(b).enumerate() {
                let now = *bound;
                let bit = |lane: usize| u32::from(test(a[lane], b[lane], now)) << lane;
                let mut mask = (0..LANES).fold(0, |mask, lane| mask | bit(lane));
                while mask != 0 {
                    let lane = mask.trailing_zeros() as usize % LANES;
                    visit(block * LANES + lane, &mut b[lane], bound);
                    mask &= mask - 1;
                }
            }
            for (at, (&a, b)) in (a.len() * LANES..).zip(a_rest.iter().zip(b_rest)) {
                if test(a, *b, *bound) {
                    visit(at, b, bound);
                }
            }
        },
    );
}
