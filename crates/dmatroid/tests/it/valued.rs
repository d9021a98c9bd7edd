//! Costs against their definitions: the exchange rule on the even lift, and cheapest matchings.

use std::collections::BTreeMap;

use dmatroid::{CountSet, Gadget, Relation, Table, Tuple, Valued};
use edgecsp_testkit::seeds;

/// The cost of each allowed word.
type Words = BTreeMap<u64, i128>;

fn valued(arity: usize, words: &Words) -> Valued {
    let rows = words
        .iter()
        .map(|(&word, &cost)| (Tuple::from_word(arity, word), cost));
    Valued::table(arity, rows).unwrap()
}

fn obeys_the_exchange_rule(arity: usize, words: &Words) -> bool {
    let lift = |word: u64| word | u64::from(word.count_ones() % 2) << arity;
    let lifted = Words::from_iter(words.iter().map(|(&word, &cost)| (lift(word), cost)));
    let pairs = lifted
        .iter()
        .flat_map(|s| lifted.iter().map(move |t| (s, t)));
    pairs.into_iter().all(|((s, first), (t, second))| {
        let differences = || (0..=arity).map(|i| 1 << i).filter(|bit| (s ^ t) & bit != 0);
        differences().all(|i| {
            differences().filter(|&j| j != i).any(|j| {
                let after = lifted.get(&(s ^ i ^ j)).zip(lifted.get(&(t ^ i ^ j)));
                after.is_some_and(|(a, b)| a + b <= first + second)
            })
        })
    })
}

/// The cheapest matching of `gadget` that covers exactly `nodes`.
fn cheapest(gadget: &Gadget, nodes: u32) -> Option<i128> {
    let edges = gadget
        .edges()
        .iter()
        .map(|[u, v]| 1_u32 << u | 1 << v)
        .zip(gadget.costs());
    let first =
        edges.filter(|&(ends, _)| ends & nodes == ends && ends >> nodes.trailing_zeros() & 1 == 1);
    let totals = first.filter_map(|(ends, cost)| Some(cost + cheapest(gadget, nodes ^ ends)?));
    totals
        .chain((nodes == 0).then_some(gadget.constant()))
        .min()
}

fn realized(gadget: &Gadget) -> Words {
    let (arity, base) = (gadget.base().len(), gadget.base().as_word().unwrap());
    let others = (1_u32 << gadget.node_count()) - (1 << arity);
    let spare = gadget.spare().map_or(0, |node| 1 << node);
    let cost = |word: u64| {
        let nodes = others | (word ^ base) as u32;
        Some((
            word,
            cheapest(gadget, nodes).or(cheapest(gadget, nodes ^ spare))?,
        ))
    };
    (0..1 << arity).filter_map(cost).collect()
}

/// Holds the gadget and the violation against the definitions, and returns the gadget.
fn judge(arity: usize, words: &Words) -> Option<Gadget> {
    let (valued, obeys) = (valued(arity, words), obeys_the_exchange_rule(arity, words));
    assert_eq!(valued.exchange_violation().is_none(), obeys, "{words:?}");
    let gadget = valued.gadget();
    assert_eq!(gadget.is_some(), obeys && !words.is_empty(), "{words:?}");
    gadget.inspect(|gadget| {
        assert_eq!(&realized(gadget), words);
        assert_eq!(&realized(&gadget.with_base_of_ones()), words);
    })
}

/// Every way to give `words` the costs 0, 1 and ∞.
fn tables(words: Vec<u64>) -> impl Iterator<Item = Words> {
    (0..3_u32.pow(words.len() as u32)).map(move |code| {
        let digits = words
            .iter()
            .zip(0..)
            .map(|(&word, at)| (word, (code / 3_u32.pow(at) % 3).into()));
        digits.filter(|&(_, digit)| digit < 2).collect()
    })
}

#[test]
fn up_to_arity_four_after_lifting_a_gadget_exists_exactly_when_the_exchange_rule_holds() {
    let any = (0..=3).map(|arity| (arity, Vec::from_iter(0..1 << arity)));
    let even = [0, 1].map(|parity| {
        (
            4,
            Vec::from_iter((0..16_u64).filter(|word| word.count_ones() % 2 == parity)),
        )
    });
    let mut found = [0, 0];
    for (arity, words) in any.chain(even) {
        tables(words).for_each(|table| found[usize::from(judge(arity, &table).is_some())] += 1);
    }
    assert!(found.iter().all(|&count| count > 5_000), "{found:?}");
}

/// A random table seldom obeys the rule, so each is one change away from the last that did.
#[test]
fn a_walk_through_the_tables_of_arity_five_finds_a_gadget_exactly_when_the_rule_holds() {
    let (mut rng, mut current) = (fastrand::Rng::with_seed(1), Words::from([(0, 0)]));
    let mut by_hidden_nodes = [0, 0];
    let classes = dmatroid::census(5, dmatroid::CensusScope::Even, |_, _| {})
        .unwrap()
        .classes;
    for step in seeds(20_000) {
        // Few tables need a hub, so the walk keeps starting again from each class in turn.
        if step % 20 == 0 {
            let tuples = classes[step as usize / 20 % classes.len()].tuples().iter();
            let word = |tuple: &dmatroid::Tuple| {
                tuple.iter().fold(0, |word, bit| 2 * word + u64::from(bit))
            };
            current = tuples.map(|tuple| (word(tuple), 0)).collect();
        }
        let (mut next, half) = (current.clone(), rng.u64(..16));
        let parity = current.keys().next().map_or(0, |word| word.count_ones());
        let word = half | u64::from((half.count_ones() + parity) % 2) << 4;
        match rng.i128(0..8) {
            3.. => next.remove(&word),
            cost => next.insert(word, cost),
        };
        if let Some(gadget) = judge(5, &next) {
            by_hidden_nodes[gadget.node_count() - 5] += 1;
            current = next;
        }
    }
    assert!(
        by_hidden_nodes.iter().all(|&count| count > 10),
        "{by_hidden_nodes:?}"
    );
}

#[test]
fn a_count_breaks_the_rule_exactly_when_its_table_does() {
    let mut broken = 0;
    for seed in seeds(3_000) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (arity, density) = (rng.usize(..7), rng.u8(2..=8));
        let allowed: CountSet = (0..=arity).filter(|_| rng.u8(..8) < density).collect();
        let count = Valued::from_fn(Relation::count(arity, &allowed), |_| rng.i128(0..4));
        let table = count.to_table(64).unwrap();
        let violation = count.exchange_violation();
        assert_eq!(
            violation.is_some(),
            table.exchange_violation().is_some(),
            "{count:?}"
        );
        broken += usize::from(violation.is_some());
    }
    assert!(broken > 500, "{broken}");
}

#[test]
fn a_soft_table_keeps_its_own_costs_and_a_minor_keeps_those_of_its_rows() {
    let soft = valued(3, &[(0b001, 2), (0b110, -1)].into())
        .or_else(7)
        .unwrap();
    let cost = |valued: &Valued, tuple: &str| valued.cost(&tuple.parse().unwrap()).copied();
    assert_eq!(
        ["100", "011", "111"].map(|tuple| cost(&soft, tuple)),
        [2, -1, 7].map(Some)
    );
    let minor = soft.on_minor(Table::from_words(1, 0..2).into(), &[(0, false), (2, true)]);
    assert_eq!(
        ["0", "1"].map(|tuple| cost(&minor, tuple)),
        [7, -1].map(Some)
    );
    assert_eq!(Valued::free(Table::from_words(17, [0])).or_else(1), None);
}
