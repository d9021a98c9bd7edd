use edgecsp_core::dmatroid::Relation;
use edgecsp_core::{BuildError, ConstraintId, Instance, Labeling, Lit, Port, RelationId, Var};

#[test]
fn a_refused_constraint_leaves_the_instance_as_it_was() {
    let mut instance = Instance::new();
    let short = instance.add(Relation::exactly(2, 1), [Var::new(7)]);
    assert_eq!(
        short,
        Err(BuildError::ArityMismatch {
            expected: 2,
            found: 1
        })
    );
    let huge = instance.add(Relation::exactly(1, 1), [Var::new(usize::MAX)]);
    assert_eq!(huge, Err(BuildError::TooLarge));
    let foreign = instance.add_interned(RelationId::new(9), [Var::new(0)]);
    assert_eq!(foreign, Err(BuildError::UnknownRelation));
    assert_eq!((instance.variable_count(), instance.port_count()), (0, 0));
    assert_eq!(instance.constraint_count(), 0);
}

#[test]
fn ports_find_their_constraint_past_empty_scopes() {
    let mut instance = Instance::new();
    for arity in [0, 2, 0, 0, 2] {
        instance
            .add(Relation::parity(arity, false), (0..arity).map(Var::new))
            .unwrap();
    }
    assert_eq!(instance.relations().len(), 2);
    let owners = [0, 1, 2, 3].map(|port| instance.constraint_of(Port::new(port)));
    assert_eq!(owners, [1, 1, 4, 4].map(ConstraintId::new));
}

#[test]
fn a_labeling_gives_values_to_variables_and_the_relation_sees_literals() {
    let [a, b] = [0, 1].map(|index| Lit::from(Var::new(index)));
    let mut instance = Instance::new();
    let first = instance.add(Relation::exactly(2, 2), [a, !b]).unwrap();
    instance.add(Relation::exactly(2, 2), [a, b]).unwrap();

    let mut labeling = Labeling::from_fn(&instance, |port| port.index() != 1);
    assert!(labeling.is_valid(&instance));
    assert_eq!(labeling.tuple(&instance, first).to_string(), "11");
    assert_eq!(labeling.inconsistent_variables(&instance), [b.var()]);
    assert_eq!(labeling.assignment(&instance), [true, false]);
    assert!(!instance.is_solution(&[true, false]));

    labeling.flip(Port::new(1));
    assert!(!labeling.is_valid(&instance));
}
