//! Attempts to pass a worse solution off as optimal, starting from a true certificate.

use anyhow::{Result, ensure};
use edgecsp_check::cases::{Split, Step};
use edgecsp_check::objective::{Duals, Proof, Set};
use edgecsp_check::{Certificate, Claim};
use fastrand::Rng;

use super::task::Task;

const ATTEMPTS: u64 = 12;

/// Returns the number of forgeries, each of which the checker has refused.
pub fn try_forgeries(
    task: &Task,
    real: &Certificate,
    worse: &[bool],
    rng: &mut Rng,
) -> Result<u64> {
    let mut forged = real.clone();
    for attempt in 0..ATTEMPTS {
        let Claim::Optimum(optimum) = &mut forged.claim else {
            return Ok(0);
        };
        optimum.values = worse.to_vec();
        match &mut optimum.proof {
            // Duals for the worse solution get past the comparison of costs, to the slacks.
            Proof::Whole(steps) if attempt == 1 => {
                if let [Step::Duals(duals)] = &mut steps[..] {
                    (duals.values.iter_mut().zip(worse)).for_each(|(own, &value)| *own = value);
                }
            }
            // So do payments that are overstated.
            Proof::Whole(steps) if attempt == ATTEMPTS - 1 => {
                if let [Step::Duals(duals)] = &mut steps[..] {
                    (duals.paid.iter_mut()).for_each(|paid| *paid = paid.saturating_add(100));
                }
            }
            Proof::Whole(steps) if attempt > 1 => mutate_steps(steps, rng),
            Proof::Parts(parts) if attempt > 0 && !parts.is_empty() => {
                let index = rng.usize(..parts.len());
                match rng.u8(..8) {
                    0 => drop(parts.remove(index)),
                    2 => parts.push(parts[index].clone()),
                    1 => mutate_number(&mut parts[index].costs, rng),
                    _ => mutate_steps(&mut parts[index].steps, rng),
                }
            }
            _ => {}
        }
        ensure!(
            task.check_optimum(&forged).is_err(),
            "a forgery passes: {forged:?}"
        );
    }
    Ok(ATTEMPTS)
}

fn mutate_steps(steps: &mut Vec<Step>, rng: &mut Rng) {
    let [index, other] = [(); 2].map(|()| rng.usize(..steps.len()));
    match &mut steps[index] {
        Step::Duals(duals) => mutate_duals(duals, rng),
        Step::Split(
            Split::Variable(number)
            | Split::Count {
                at_most: number, ..
            },
        ) if rng.bool() => {
            *number ^= 1;
        }
        // Keeps one leaf of the whole tree.
        _ if rng.bool() => *steps = vec![steps[other].clone()],
        _ => steps[index] = steps[other].clone(),
    }
}

fn mutate_duals(duals: &mut Duals, rng: &mut Rng) {
    let variable = rng.usize(..duals.values.len().max(1));
    let base = rng.u32(..duals.shifts.len().max(1) as u32);
    let set = rng.usize(..duals.sets.len().max(1));
    match (rng.u8(..8), duals.sets.get_mut(set)) {
        (0, Some(set)) => mutate_number(std::slice::from_mut(&mut set.multiplier), rng),
        (1, Some(set)) => set.base = base,
        (2, Some(set)) => set.variables.retain(|_| rng.bool()),
        (3, _) => {
            let multiplier = duals.prices.get(variable).map_or(1, |p| p.saturating_abs());
            (duals.sets).push(Set::new(None, base, multiplier, vec![variable as u32]));
        }
        (4, _) => (duals.values.iter_mut().skip(variable).take(1)).for_each(|value| *value ^= true),
        (6, _) if !duals.paid.is_empty() => mutate_number(&mut duals.paid, rng),
        (7, _) if !duals.has_gaps => duals.has_gaps = true,
        (5, _) => mutate_number(&mut duals.shifts, rng),
        _ => mutate_number(&mut duals.prices, rng),
    }
}

fn mutate_number(numbers: &mut [i128], rng: &mut Rng) {
    if numbers.is_empty() {
        return;
    }
    let [index, other] = [(); 2].map(|()| rng.usize(..numbers.len()));
    numbers[index] = match rng.u8(..16) {
        0 => [i128::MIN, i128::MAX, 1 << 124, -(1 << 124)][rng.usize(..4)],
        1..6 => numbers[other],
        6..8 => numbers[index].saturating_neg(),
        _ => numbers[index].saturating_add(rng.i128(-4..=4)),
    };
}
