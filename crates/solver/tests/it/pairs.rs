//! Assignments and pairings, against the same question about the complete graph.

use edgecsp_solver::{
    Costs, Degrees, Graph, Objective, Question, Rules, Sense, Solver, Status, Stop, Weights,
};
use edgecsp_testkit::seeds;
use fastrand::Rng;

#[test]
fn costs_and_their_complete_graph_give_the_same_answer() {
    // Within one set, with loads, and with loads that cannot be met.
    let mut seen = [0; 3];
    for seed in seeds(600) {
        let mut rng = Rng::with_seed(seed);
        let (within, rows) = (rng.bool(), rng.usize(1..7));
        let columns = if within { rows } else { rng.usize(1..7) };
        let huge = ["", "e60"][rng.usize(..2)];
        let mut cells = Vec::from_iter((0..rows * columns).map(|_| {
            let text = format!("{}.5{}", rng.i8(-3..9), if rng.bool() { huge } else { "" });
            (text.parse().unwrap(), rng.u8(..5) == 0)
        }));
        let (mut edges, mut weights) = (Vec::new(), Vec::new());
        for cell in 0..cells.len() {
            let (row, column) = (cell / columns, cell % columns);
            if within && column <= row {
                cells[cell] = Clone::clone(&cells[column * columns + row]);
            } else if !cells[cell].1 {
                edges
                    .push([row, if within { column } else { rows + column }].map(|end| end as u32));
                weights.push(Clone::clone(&cells[cell].0));
            }
        }
        let (numbers, forbidden): (Vec<_>, Vec<_>) = cells.into_iter().unzip();
        let exact = |numbers| Weights::from_numbers(numbers).unwrap();
        let costs = Costs::exact(rows, columns, &exact(numbers), &forbidden).unwrap();
        let graph = Graph::new(if within { rows } else { rows + columns }, edges).unwrap();

        let (mut rules, mut degrees) = (Rules::default(), Degrees::new(0..=1));
        rules.maximize = rng.bool();
        if !within {
            rules.loads[0].default = (rng.usize(..2)..=2).into();
            (0..rows).for_each(|row| degrees.set(row, &rules.loads[0].default));
        }
        let sense = if rules.maximize {
            Sense::Maximize
        } else {
            Sense::Minimize
        };
        let listed = Question::factor(&graph, degrees).largest(true);
        let expected = Solver::new()
            .answer(&listed.objective(Objective::new(sense, exact(weights))))
            .unwrap();
        let ask = if within {
            Question::pair
        } else {
            Question::assign
        };
        let question = ask(&costs, rules.clone());
        let answer = Solver::new().answer(&question).unwrap();
        assert_eq!(
            (answer.status(), answer.exact_value()),
            (expected.status(), expected.exact_value()),
            "{seed}"
        );
        assert!(answer.is_certified(), "{seed}");
        assert_eq!(
            question.verify(answer.certificate()).unwrap().status(),
            answer.status()
        );
        rules.maximize ^= true;
        assert!(ask(&costs, rules).verify(answer.certificate()).is_err());
        seen[usize::from(!within) + usize::from(answer.status() == Status::Unsatisfiable)] += 1;
    }
    assert!(seen.iter().all(|&count| count > 20), "{seen:?}");
}

#[test]
fn a_stopped_assignment_is_not_called_optimal() {
    let cells = Vec::from_iter((0..300 * 300).map(|cell| f64::from(cell / 300 * (cell % 300))));
    let (costs, stop) = (Costs::matrix(300, 300, cells).unwrap(), Stop::default());
    stop.cancel();
    let answer = Solver::new()
        .stop(stop)
        .assign(&costs, Rules::default())
        .unwrap();
    assert!(
        answer.reason().is_some() && !answer.score().unwrap().is_optimal && !answer.is_certified()
    );
}
