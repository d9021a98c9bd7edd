//! The order of an OPB file's variables, and those that its header declares and no constraint uses.
//!
//! The formula has only the variables that occur, since stored certificates depend on that
//! numbering. The others are added back for output.

use edgecsp_core::{Lit, Var};

use super::NamedFormula;
use crate::scan::plain_number;
use crate::{Names, limits};

/// The variables `x1` to `xN` of a header, or the same with another stem.
#[derive(Clone, Debug)]
pub(super) struct Declared {
    stem: String,
    count: usize,
    /// For each variable of the formula, its place among the declared ones. These increase.
    places: Vec<Var>,
}

impl Declared {
    /// The declaration of `count` variables, if `names` are some of them, in order, but not all.
    pub(super) fn new(count: usize, names: &Names) -> Option<Self> {
        let first = names
            .iter()
            .next()
            .map_or(Some("x"), |name| name.as_text())?;
        let stem = first.trim_end_matches(|c: char| c.is_ascii_digit());
        let place = |name: &str| {
            let place = (plain_number(name.strip_prefix(stem)?)? as usize).checked_sub(1)?;
            (place < count).then(|| Var::new(place))
        };
        if count <= names.len() || count > limits::VARIABLES {
            return None;
        }
        let places = names
            .iter()
            .map(|name| place(name.as_text()?))
            .collect::<Option<_>>()?;
        Some(Self {
            stem: stem.to_owned(),
            count,
            places,
        })
    }
}

impl NamedFormula {
    /// If the header declares variables that the formula lacks: the name of every declared
    /// variable, in order, with the formula's variable for those that occur.
    pub fn declared_variables(&self) -> Option<impl Iterator<Item = (String, Option<Var>)>> {
        let Declared {
            stem,
            count,
            places,
        } = self.declared.as_ref()?;
        let mut used = places.iter().enumerate().peekable();
        Some((0..*count).map(move |place| {
            let variable = used.next_if(|(_, own)| own.index() == place);
            (
                format!("{stem}{}", place + 1),
                variable.map(|(index, _)| Var::new(index)),
            )
        }))
    }

    /// The same file with every declared variable in its formula, so that `x7` is the seventh.
    /// Certificates are not about this formula.
    #[must_use]
    pub fn with_declared_variables(mut self) -> Self {
        let Some(names) = self
            .declared_variables()
            .map(|all| all.map(|(name, _)| name).collect())
        else {
            return self;
        };
        self.names = names;
        if let Some(Declared { count, places, .. }) = self.declared.take() {
            self.formula = self.formula.renumbered(count, &places);
            for (_, lit) in self
                .objective
                .iter_mut()
                .flat_map(|objective| &mut objective.terms)
            {
                *lit = Lit::new(places[lit.var().index()], lit.is_negated());
            }
        }
        self
    }
}

/// Sorts names that are all one word and a number, such as `x7`, by that number. Returns the names
/// and the new place of each.
pub(super) fn in_natural_order(names: Names) -> (Names, Vec<Var>) {
    let texts: Vec<&str> = names.iter().filter_map(|name| name.as_text()).collect();
    let stem = |name| str::trim_end_matches(name, |c: char| c.is_ascii_digit());
    let mut order: Vec<usize> = (0..texts.len()).collect();
    if texts.windows(2).all(|pair| stem(pair[0]) == stem(pair[1])) {
        order.sort_unstable_by_key(|&index| (texts[index].len(), texts[index]));
    }
    let mut numbers = vec![Var::new(0); order.len()];
    for (number, &index) in order.iter().enumerate() {
        numbers[index] = Var::new(number);
    }
    (order.iter().map(|&index| texts[index]).collect(), numbers)
}
