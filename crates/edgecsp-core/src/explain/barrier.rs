//! Tutte's count for degree-constrained subgraphs, read off an obstruction.

use dmatroid::{CountSet, Relation};

use super::set_of_each_variable;
use crate::collections::UnionFind;
use crate::engine::Obstruction;
use crate::graph::Graph;
use crate::{ConstraintId, Instance, Labeling};

/// A split of a graph's vertices which shows that their degrees must fall short.
///
/// Split the vertices into a barrier U, needy vertices W and the rest. A component of the rest is
/// odd if each of its vertices has degrees of one parity only, and those parities and the number of
/// its edges to W have an odd sum. An odd component must use an edge to U or leave an edge to W
/// unused. So every labeling has at least this many inconsistent edges:
///
/// (least degrees of W) − (edge ends at W that avoid U) + (odd components) − (greatest degrees of U)
///
/// With degree 1 everywhere W is empty, and this is the Tutte–Berge formula. The obstruction only
/// suggests the split: the count is made on the graph, and holds whatever the split is.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Barrier {
    /// The barrier U, in increasing order.
    pub vertices: Vec<usize>,
    /// The needy vertices W, in increasing order.
    pub needy: Vec<usize>,
    /// The odd components, largest first.
    pub odd_components: Vec<Vec<usize>>,
    /// The sum of the greatest degrees of the barrier.
    pub supply: usize,
    /// The sum of the least degrees of the needy vertices.
    pub need: usize,
    /// The edge ends at needy vertices whose other end is not in the barrier.
    pub need_met: usize,
    /// The sum of the least degrees of all the vertices.
    pub total_need: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Barrier,
    Needy,
    Rest,
}

/// What the count uses of a vertex's possible degrees.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Demand {
    least: usize,
    greatest: usize,
    has_one_parity: bool,
}

impl Demand {
    const ONE: Self = Self {
        least: 1,
        greatest: 1,
        has_one_parity: true,
    };

    fn of(allowed: &CountSet) -> Option<Self> {
        let least = allowed.at_or_above(0)?;
        let mut degrees = allowed.ranges().flatten();
        Some(Self {
            least,
            greatest: allowed.at_or_below(usize::MAX)?,
            has_one_parity: degrees.all(|degree| degree % 2 == least % 2),
        })
    }
}

impl Barrier {
    /// The Tutte–Berge barrier of `graph`, whose [`deficiency`](Self::deficiency) is the number of
    /// vertices that a maximum matching misses. `labeling` and `obstruction` are the engine's answer
    /// for `instance`, which is [`graph.matching_instance(1)`](Graph::matching_instance).
    ///
    /// # Panics
    ///
    /// If the arguments are not all of one graph.
    pub fn of_matching(
        graph: &Graph,
        instance: &Instance,
        labeling: &Labeling,
        obstruction: &Obstruction,
    ) -> Option<Self> {
        // The instance asks nothing of an isolated vertex, but it is unmatched.
        let isolated = instance
            .constraints()
            .filter(|&v| instance.scope(v).is_empty());
        let wanted = obstruction.lower_bound() + isolated.count();
        let demands = vec![Demand::ONE; graph.vertex_count()];
        Self::find(graph, instance, labeling, obstruction, demands, wanted)
    }

    /// A barrier whose count proves as much as `obstruction`, for any `instance` that was made from
    /// `graph`. Degree sets with gaps may have none.
    ///
    /// # Panics
    ///
    /// If the arguments are not all of one graph.
    pub fn of_factor(
        graph: &Graph,
        instance: &Instance,
        labeling: &Labeling,
        obstruction: &Obstruction,
    ) -> Option<Self> {
        let (demands, wanted) = (demands(instance)?, obstruction.lower_bound());
        Self::find(graph, instance, labeling, obstruction, demands, wanted)
    }

    /// A barrier whose deficiency is at least `wanted`.
    fn find(
        graph: &Graph,
        instance: &Instance,
        labeling: &Labeling,
        obstruction: &Obstruction,
        demands: Vec<Demand>,
        wanted: usize,
    ) -> Option<Self> {
        assert!(
            instance.constraint_count() == graph.vertex_count()
                && instance.variable_count() == graph.edges().len()
                && instance.port_count() == labeling.port_count(),
            "the instance or the labeling is of another graph"
        );
        let count = |roles: Vec<Role>| {
            Some(Self::count(graph, &demands, &roles)).filter(|found| found.deficiency() >= wanted)
        };
        let mut roles = roles(instance, labeling, obstruction, &demands);
        if demands.iter().all(|&demand| demand == Demand::ONE) {
            // Each needy vertex is then an odd component by itself.
            let needy = roles.iter_mut().filter(|role| **role == Role::Needy);
            needy.for_each(|role| *role = Role::Rest);
            return count(roles);
        }
        // Parity alone is the simpler reason, where it is enough.
        count(vec![Role::Rest; roles.len()]).or_else(|| count(roles))
    }

    /// The count: by how much the degrees must fall short.
    pub fn deficiency(&self) -> usize {
        (self.need + self.odd_components.len()).saturating_sub(self.need_met + self.supply)
    }

    fn count(graph: &Graph, demands: &[Demand], roles: &[Role]) -> Self {
        let mut found = Self::default();
        let mut components = UnionFind::new(roles.len());
        let mut odd: Vec<bool> = demands.iter().map(|demand| demand.least % 2 == 1).collect();
        for &[u, v] in graph.edges() {
            for (end, other) in [(u as usize, v as usize), (v as usize, u as usize)] {
                match (roles[end], roles[other]) {
                    (Role::Rest, Role::Rest) => {
                        components.union(end, other);
                    }
                    (Role::Rest, Role::Needy) => odd[end] ^= true,
                    (Role::Needy, Role::Rest | Role::Needy) => found.need_met += 1,
                    (Role::Barrier, _) | (_, Role::Barrier) => {}
                }
            }
        }

        let mut rest = Vec::new();
        for (vertex, (role, demand)) in roles.iter().zip(demands).enumerate() {
            found.total_need += demand.least;
            match role {
                Role::Barrier => {
                    found.vertices.push(vertex);
                    found.supply += demand.greatest;
                }
                Role::Needy => {
                    found.needy.push(vertex);
                    found.need += demand.least;
                }
                Role::Rest => rest.push((components.find(vertex), vertex)),
            }
        }
        rest.sort_unstable();
        for component in rest.chunk_by(|a, b| a.0 == b.0) {
            let members = || component.iter().map(|&(_, vertex)| vertex);
            if members().all(|vertex| demands[vertex].has_one_parity)
                && members().filter(|&vertex| odd[vertex]).count() % 2 == 1
            {
                (found.odd_components).push(members().collect());
            }
        }
        (found.odd_components).sort_by_key(|members| std::cmp::Reverse(members.len()));
        found
    }
}

fn demands(instance: &Instance) -> Option<Vec<Demand>> {
    let demand = |vertex| match instance.relation(vertex) {
        Relation::Count(count) => Demand::of(count.allowed()),
        _ => None,
    };
    instance.constraints().map(demand).collect()
}

/// A vertex is in the barrier if it is at its greatest degree and each edge that it takes lies in
/// a set of its own that is based there. It is needy if the same holds of its least degree and the
/// edges that it leaves. Either way the obstruction must reach it from a set not based there.
fn roles(
    instance: &Instance,
    labeling: &Labeling,
    obstruction: &Obstruction,
    demands: &[Demand],
) -> Vec<Role> {
    let set_of = set_of_each_variable(instance, obstruction);
    let bases: Vec<_> = obstruction.sets().map(|set| set.base).collect();
    let role = |(vertex, demand): (ConstraintId, &Demand)| {
        let set_at = |port| set_of[instance.literal(port).var().index()];
        let is_based_here = |&set: &u32| bases[set as usize] == Some(vertex);
        if (instance.ports(vertex).filter_map(set_at)).all(|set| is_based_here(&set)) {
            return Role::Rest;
        }
        let ports = |taken| (instance.ports(vertex)).filter(move |&p| labeling.get(p) == taken);
        let each_has_its_own_set = |taken| {
            let sets = ports(taken).map(|port| set_at(port).filter(is_based_here));
            sets.collect::<Option<Vec<u32>>>().is_some_and(|mut sets| {
                sets.sort_unstable();
                sets.windows(2).all(|pair| pair[0] != pair[1])
            })
        };
        match ports(true).count() {
            degree if degree == demand.greatest && each_has_its_own_set(true) => Role::Barrier,
            degree if degree == demand.least && each_has_its_own_set(false) => Role::Needy,
            _ => Role::Rest,
        }
    };
    instance.constraints().zip(demands).map(role).collect()
}
