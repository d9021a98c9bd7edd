//! Why a certificate is refused.

use crate::ProblemError;

/// The first condition that a certificate fails. Indices count from 0, as the certificate's do.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Rejection {
    /// The certificate asks a question that this kind of input does not answer.
    #[error("the certificate is for another kind of problem")]
    OtherQuestion,
    /// The input's fingerprint is not the certificate's.
    #[error("the certificate is for another input: the fingerprints differ")]
    OtherInput,
    /// The input and the question make no problem.
    #[error(transparent)]
    Problem(#[from] ProblemError),
    /// A proof about a matrix or points fails.
    #[error(transparent)]
    Pairs(#[from] crate::dense::Fault),
    /// There is no claim to check.
    #[error("the certificate makes no claim")]
    NoClaim,
    /// The assignment does not have one value for each variable.
    #[error("the assignment has {found} values for {expected} variables")]
    AssignmentLength {
        /// The number of variables.
        expected: usize,
        /// The number of values.
        found: usize,
    },
    /// The labeling does not have one value for each port.
    #[error("the labeling has {found} values for {expected} ports")]
    LabelingLength {
        /// The number of ports.
        expected: usize,
        /// The number of values.
        found: usize,
    },
    /// A constraint does not allow the tuple that the assignment or labeling gives it.
    #[error("constraint {constraint} does not allow the values that it is given")]
    Violated {
        /// The constraint.
        constraint: usize,
    },
    /// A base, or the constraint said to be empty, does not exist.
    #[error("there is no constraint {constraint}")]
    UnknownConstraint {
        /// The index that was given.
        constraint: usize,
    },
    /// The constraint said to be empty allows a tuple.
    #[error("constraint {constraint} is said to allow no tuple, but allows one")]
    NotEmpty {
        /// The constraint.
        constraint: usize,
    },
    /// A set has no variable.
    #[error("set {set} is empty")]
    EmptySet {
        /// The set.
        set: usize,
    },
    /// A set holds a variable that does not exist.
    #[error("set {set} holds variable {variable}, which does not exist")]
    UnknownVariable {
        /// The set.
        set: usize,
        /// The index that was given.
        variable: usize,
    },
    /// A set holds a variable that does not have exactly two ports.
    #[error("set {set} holds variable {variable}, which does not occur exactly twice")]
    NotAnEdge {
        /// The set.
        set: usize,
        /// The variable.
        variable: usize,
    },
    /// A variable is listed twice.
    #[error("set {set} holds variable {variable}, which is already in a set")]
    Overlap {
        /// The set that lists it the second time.
        set: usize,
        /// The variable.
        variable: usize,
    },
    /// A root set holds an even number of inconsistent variables.
    #[error("set {set} is a root but holds an even number of inconsistent variables")]
    EvenRoot {
        /// The set.
        set: usize,
    },
    /// A set with a base holds an odd number of inconsistent variables.
    #[error("set {set} has a base but holds an odd number of inconsistent variables")]
    OddBasedSet {
        /// The set.
        set: usize,
    },
    /// A constraint allows a tuple with more odd sets based elsewhere than odd sets based at it.
    #[error(
        "constraint {constraint} allows a tuple for which the odd sets not based there outnumber \
         those that are"
    )]
    Excess {
        /// The constraint.
        constraint: usize,
    },
    /// The lower bound is not the number of root sets.
    #[error("the lower bound is given as {lower}, but the number of root sets is {found}")]
    LowerBound {
        /// The bound that was claimed.
        lower: usize,
        /// The number of root sets.
        found: usize,
    },
    /// The upper bound is not the labeling's number of inconsistent variables.
    #[error(
        "the upper bound is given as {upper}, but the number of inconsistent variables is {found}"
    )]
    UpperBound {
        /// The bound that was claimed.
        upper: usize,
        /// The number of inconsistent variables.
        found: usize,
    },
    /// A step of a tree of cases fails.
    #[error("step {step}: {reason}")]
    AtStep {
        /// The step.
        step: usize,
        /// The condition that it fails.
        reason: Box<Rejection>,
    },
    /// A part of the proof of an optimum fails.
    #[error("part {part}: {reason}")]
    InPart {
        /// The part.
        part: usize,
        /// The condition that it fails.
        reason: Box<Rejection>,
    },
    /// The constraints of a part are not in increasing order.
    #[error("the constraints are not listed in increasing order")]
    UnorderedPart,
    /// A split by count names a table or a parity.
    #[error("constraint {constraint} is split by its count, but is no count")]
    NotACount {
        /// The constraint.
        constraint: usize,
    },
    /// The steps end before every case has a leaf.
    #[error("the steps end while a case is open")]
    OpenCase,
    /// Steps follow the leaf of the last case.
    #[error("there are steps after the last case")]
    NeedlessSteps,
    /// The sets of a leaf have no root, so they refute nothing.
    #[error("no set is a root, so the case is not refuted")]
    NoRoot,
    /// The proof bounds a cost, but the check was given no weights.
    #[error("the proof is about an objective, and there is none")]
    NoObjective,
    /// The check was given weights, but the claim is not about an optimum.
    #[error("the certificate claims no optimum")]
    NoOptimum,
    /// There is not one weight, or one cost of a part, for each variable.
    #[error("there are {found} weights for {expected} variables")]
    WeightCount {
        /// The number of variables.
        expected: usize,
        /// The number of weights.
        found: usize,
    },
    /// A number, or a sum of weights or of nested multipliers, is beyond 2^124.
    #[error("a number is too large to be checked exactly")]
    NumberTooLarge,
    /// The duals do not have a value and a price for each variable, and a shift for each constraint.
    #[error("the duals need {variables} values, as many prices, and {constraints} shifts")]
    DualsLength {
        /// The number of variables.
        variables: usize,
        /// The number of constraints.
        constraints: usize,
    },
    /// A set's parent does not come before it.
    #[error("set {set} does not come after its parent")]
    LateParent {
        /// The set.
        set: usize,
    },
    /// A set has a negative multiplier.
    #[error("set {set} has a negative multiplier")]
    NegativeMultiplier {
        /// The set.
        set: usize,
    },
    /// The duals are not shown to hold for every tuple of a constraint.
    #[error("constraint {constraint} may allow a tuple with a negative slack")]
    NegativeSlack {
        /// The constraint.
        constraint: usize,
    },
    /// A variable in no constraint has its more costly value.
    #[error("variable {variable} is in no constraint, and its other value is better")]
    FreeVariable {
        /// The variable.
        variable: usize,
    },
    /// The duals prove a bound that the claimed solution does not reach.
    #[error("the duals leave room for a better solution")]
    WeakBound,
    /// The parts' costs for a variable do not add up to twice its cost.
    #[error("the parts' costs for variable {variable} do not add up to twice its cost")]
    UnevenShares {
        /// The variable.
        variable: usize,
    },
    /// The duals do not say what is paid at each constraint that has costs.
    #[error("the duals give {found} payments for {expected} constraints with costs")]
    PaidLength {
        /// The number of constraints with costs.
        expected: usize,
        /// The number of payments.
        found: usize,
    },
    /// The costs given for a constraint are on another relation than its own.
    #[error("the costs of constraint {constraint} are not on its relation")]
    OtherCosts {
        /// The constraint.
        constraint: usize,
    },
    /// A proof counts the costs of a constraint twice, or leaves them out.
    #[error("the costs of constraint {constraint} are not counted exactly once")]
    MiscountedCosts {
        /// The constraint.
        constraint: usize,
    },
    /// A walk meets some vertex an odd number of times.
    #[error("walk {walk} is not closed")]
    OpenWalk {
        /// The walk.
        walk: usize,
    },
    /// The two bounds of a patched bound differ.
    #[error("a patched bound must have as many root sets as inconsistent variables")]
    LooseBound,
    /// A patched bound is given for a relation that is not a Δ-matroid.
    #[error(
        "patches hold only for Δ-matroids, and the relation of constraint {constraint} is not one"
    )]
    NotDeltaMatroid {
        /// The constraint.
        constraint: usize,
    },
    /// A patched bound is given for a variable that occurs more than twice.
    #[error("patches hold only for edge CSPs, and variable {variable} occurs more than twice")]
    ThirdPort {
        /// The variable.
        variable: usize,
    },
    /// A tuple that no patch can excuse has more odd sets based elsewhere than at its constraint.
    #[error(
        "constraint {constraint} can reach a tuple for which the odd sets not based there \
         outnumber those that are"
    )]
    ReachableExcess {
        /// The constraint.
        constraint: usize,
    },
    /// The sets leave a walk room to end in a constraint, and no patch rules that out.
    #[error("a walk may end in constraint {constraint}, and no patch rules that out")]
    MissingPatch {
        /// The constraint.
        constraint: usize,
    },
    /// A patch fails. The sets that the reason names are the patch's own.
    #[error("patch {patch}: {reason}")]
    InPatch {
        /// The patch.
        patch: usize,
        /// The condition that it fails.
        reason: Box<Rejection>,
    },
    /// A patch gives no count for a count constraint, or no tuple of the right length for a table.
    #[error("the count or tuple does not suit the relation of constraint {constraint}")]
    WrongEnding {
        /// The constraint.
        constraint: usize,
    },
    /// A patch keeps to a set that is no blossom, or that has no port at its constraint.
    #[error("the set that it keeps to is no blossom at constraint {constraint}")]
    NotABlossom {
        /// The constraint.
        constraint: usize,
    },
    /// A set of a patch holds a variable outside the bound's sets, or outside the patch's blossom.
    #[error("set {set} holds variable {variable}, which the patch may not use")]
    OutOfScope {
        /// The set.
        set: usize,
        /// The variable.
        variable: usize,
    },
    /// A patch has no more roots than sets that hold an inconsistent variable of the bound.
    #[error("it has {roots} root sets, and needs more than {excused}")]
    TooFewRoots {
        /// The number of root sets.
        roots: usize,
        /// The number of sets that hold a variable inconsistent in the bound's labeling.
        excused: usize,
    },
}
