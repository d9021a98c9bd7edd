//! Joins two vertices whose degree may be 0, 2 or 3 by an edge, and covers the result.

use dmatroid::{Covered, Covering, Error, Tuple, check_covering};

fn main() -> Result<(), Error> {
    let vertex = Covered::compact(3, &"0,2..3".parse()?, Tuple::count_ones)?;
    println!("vertex: {}", vertex.table());
    if let Some(minor) = vertex.table().interference_minor() {
        println!("interference: {minor}");
    }

    let gadget = vertex.compose(&vertex, &[(2, 0)])?;
    check_covering(gadget.table(), &gadget)?;
    println!("gadget: {}", gadget.table());
    for class in gadget.table().reachable_classes() {
        let alpha = &class.tuples()[0];
        println!(
            "{alpha} reaches {class}, and is covered by {}",
            gadget.cover(alpha)?
        );
    }
    Ok(())
}
