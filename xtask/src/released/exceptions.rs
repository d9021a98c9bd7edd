//! The released tests that no longer pass, each with its reason.
//!
//! A test belongs here only if it holds a result that was wrong, or forbids an addition. Today's
//! version of the test holds the right result. An entry whose test passes is reported as stale.

pub struct Exception {
    /// The crate's folder, the test target and the test, as the task prints them.
    pub test: &'static str,
    pub reason: &'static str,
}

pub const EXCEPTIONS: &[Exception] = &[
    Exception {
        test: "formats-it detection::two_readings_or_a_foreign_format_are_refused",
        reason: "GML, Pajek and JSON were refused, and are read now",
    },
    Exception {
        test: "formats-it graphs::an_empty_file_is_an_empty_graph",
        reason: "an empty graph6 file was counted as one graph, but it holds none",
    },
    Exception {
        test: "formats-it tables::each_ambiguity_names_the_flag_that_settles_it",
        reason: "the library's errors named the command's flags, and now carry typed hints",
    },
    Exception {
        test: "formats-it tables::faults_are_placed",
        reason: "adjacency matrices were refused, and are read now",
    },
    Exception {
        test: "formats-it graphs::faults_are_placed",
        reason: "Matrix Market arrays and sparse6 were refused, and are read now",
    },
    Exception {
        test: "cli-it endings::the_time_limit_stops_the_fallback",
        reason: "its instance had to time out, and a relaxation now refutes it",
    },
    Exception {
        test: "cli-it formulas::the_fallback_says_why_and_certifies_only_models",
        reason: "the fallback's \"no\" for a formula had to be uncertified, and now has a proof",
    },
    Exception {
        test: "cli-it formulas::conversions_keep_the_status",
        reason: "converting to a name in .cnf.gz had to be refused, and now compresses",
    },
    Exception {
        test: "cli-it certificates::a_bound_that_is_not_tight_is_not_called_certified",
        reason: "an answer with interference had to be uncertified, and now has patches",
    },
    Exception {
        test: "check-it text::other_versions_are_named",
        reason: "version 2 of the certificate format had to be unknown, and is read now",
    },
    Exception {
        test: "cli-it manual::examples_print_what_the_pages_say",
        reason: "its pages compare every line, and graphs now get a line `c read as …`",
    },
];

/// Fixtures whose snapshots hold a message that has been reworded, each with the change. They are
/// left out, because excepting their test would give up the other snapshots of their folder.
pub const REWORDED: &[(&str, &str)] = &[(
    "fixtures/errors/missing-end.csv",
    "the error now also advises reading the rows as lists of neighbours",
)];
