//! Whether a relation is matching realizable, and its graph in words and as a picture.

use dmatroid::{GADGET_ARITY, Gadget, Relation, Valued};
use edgecsp_core::objective::{Costs, Decimal, Number, Objective, Weights};

use super::{Finding, Property, RelationFacts, examine};
use crate::error::{Error, Result};
use crate::named::reason::failed_exchange;

/// As [`examine`] for the tuples of `valued`, with the further property `costs_realizable`. The
/// gadget is then that of the costs.
pub fn examine_costs(valued: &Valued<Number>, list_all: bool) -> Result<RelationFacts> {
    let mut facts = examine(valued.relation(), list_all)?;
    let mut costs = Costs::default();
    let position = costs.store(valued.clone());
    costs.assign(crate::ConstraintId::new(0), position);
    let objective = Objective::minimize(Weights::ones(0)).with_costs(costs).ok();
    let objective = objective.filter(|objective| !objective.weights.are_stand_ins());
    let in_units = objective
        .as_ref()
        .and_then(|own| Some((own.costs()?, own.weights.places())));
    let (costs, places) =
        in_units.ok_or_else(|| Error::TooLarge("the costs have too many digits".into()))?;
    let valued = &costs.relations()[position];

    facts.gadget = valued.gadget().map(|gadget| gadget.with_base_of_ones());
    facts.edge_costs = (facts.gadget.as_ref())
        .and_then(|own| Weights::from_units(own.costs().to_vec(), places).ok());
    let (finding, witness) = match (&facts.gadget, valued.exchange_violation()) {
        (Some(gadget), _) => {
            let costs = gadget
                .costs()
                .iter()
                .map(|&units| Decimal::new(units, places));
            let edges = named_edges(gadget).into_iter().zip(costs);
            let edges =
                Vec::from_iter(edges.map(|(ends, cost)| format!(" {}={cost}", ends.join("–"))));
            let constant = Decimal::new(gadget.constant(), places);
            (
                Finding::Yes,
                format!("by the constant {constant} and the edges{}", edges.concat()),
            )
        }
        (None, Some(violation)) => (Finding::No, failed_exchange(&violation)),
        _ if valued.relation().is_empty() => (Finding::NotApplicable, String::new()),
        _ if edgecsp_weighted::has_gadget(valued) => {
            (Finding::Yes, "as a count or a product".to_owned())
        }
        _ => (Finding::Undecided, "no graph was found".to_owned()),
    };
    facts.properties.push(Property {
        key: "costs_realizable",
        label: "costs realizable",
        finding,
        witness,
        covers: Vec::new(),
    });
    Ok(facts)
}

/// The finding and its witness, given the `gadget` that was found and the result of the pairing test.
pub(super) fn realizable(
    relation: &Relation,
    gadget: Option<&Gadget>,
    pairing: Finding,
) -> (Finding, String) {
    let (finding, witness) = match gadget {
        Some(gadget) if gadget.spare().is_none() => {
            (Finding::Yes, &*format!("by {}", describe(gadget)))
        }
        Some(gadget) => (
            Finding::No,
            &*format!(
                "it is not even; but it is realized, if s may stay unmatched, by {}",
                describe(gadget)
            ),
        ),
        None if relation.is_empty() => (Finding::NotApplicable, ""),
        None if pairing == Finding::No || !relation.is_even() || !relation.is_delta_matroid() => {
            (Finding::No, "it fails the pairing test")
        }
        None if relation.arity() > GADGET_ARITY => (
            Finding::Undecided,
            &*format!("graphs are sought for up to {GADGET_ARITY} variables"),
        ),
        None => (Finding::Undecided, "no graph was found"),
    };
    (finding, witness.to_owned())
}

fn describe(gadget: &Gadget) -> String {
    let edges = named_edges(gadget).into_iter().map(|ends| ends.join("–"));
    match Vec::from_iter(edges).join(" ") {
        none if none.is_empty() => "the terminals alone".to_owned(),
        edges => format!("the edges {edges}"),
    }
}

/// Terminals are called by their positions, from 1, the spare node `s`, and hidden ones `h1`, `h2`, ….
fn node_name(gadget: &Gadget, node: usize) -> String {
    match node.checked_sub(gadget.base().len()) {
        None => (node + 1).to_string(),
        Some(_) if gadget.spare() == Some(node) => "s".to_owned(),
        Some(hidden) => format!("h{}", hidden + usize::from(gadget.spare().is_none())),
    }
}

pub(super) fn named_edges(gadget: &Gadget) -> Vec<[String; 2]> {
    let name = |ends: &[usize; 2]| ends.map(|node| node_name(gadget, node));
    gadget.edges().iter().map(name).collect()
}

#[cfg(feature = "draw")]
impl RelationFacts {
    /// The [`gadget`](Self::gadget) as an SVG picture.
    pub fn to_svg(&self) -> Option<String> {
        let gadget = self.gadget.as_ref()?;
        let edges = gadget
            .edges()
            .iter()
            .map(|ends| ends.map(|node| node as u32));
        let graph = crate::Graph::new(gadget.node_count(), edges.collect()).ok()?;
        let picture = edgecsp_draw::Picture::of_graph(&graph, |node| node_name(gadget, node));
        let picture = self
            .edge_costs
            .iter()
            .fold(picture, edgecsp_draw::Picture::weights);
        let rest = gadget.spare().map_or("the rest", |_| "all else but s");
        picture
            .heading(format!("A 1 deletes its terminal; {rest} must be matched"))
            .to_svg()
            .ok()
    }
}
