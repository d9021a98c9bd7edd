//! What the text of a single field suggests.

use crate::graph::cell::Cell;

/// Column names for the first end of an edge, and for the second.
const SOURCES: &str = "source src from start origin tail sender parent orig quelle von origen \
    origem sorgente источник";
const TARGETS: &str = "target tgt trg dst dest destination to end head receiver recipient child \
    sink ziel nach destino cible destinazione цель";
/// Words for a vertex, which name a column alone or beside one of the above.
const VERTICES: &str = "node nodes vertex vertices vertice id name label index person people user \
    item actor author gene protein character city station airport point endpoint entity member \
    player team friend partner neighbor neighbour follower followee left right first second \
    worker job task student project applicant mentor mentee employee donor patient col column var";
/// Names of columns that hold something other than an end.
const ATTRIBUTES: &str = "weight weights w value cost capacity length distance count score rating \
    time timestamp date year type kind id index no edge edgeid key row label note notes comment \
    interaction relation unnamed";
/// Names for the weight itself, and for quantities that serve as one.
const WEIGHTS: &str = "weight weights w wt edgeweight gewicht poids peso вес";
const MEASURES: &str = "value cost capacity length distance dist count score rating similarity \
    strength affinity price profit benefit utility coupling";
/// Names for numbers that identify or date a row, and so are no weights.
const RECORDS: &str =
    "id index no edge edgeid key row unnamed unnamed0 timestamp date year type kind";
/// Words that say nothing about what kind of thing a column holds.
const KINDLESS: &str = "id ids idx no nr num number name names label code key index node nodes \
    vertex vertices point endpoint first second one two other of the";
/// Words for one vertex as seen from another of the same kind.
const RELATIVES: &str = "friend friends partner partners neighbor neighbors neighbour neighbours \
    adjacent adjacency adjacencies adj connection connections contact contacts opponent roommate \
    spouse follower followee follows following citing cited home away winner loser white black";
/// Names for the column of sets in a degree file.
const SETS: &str = "set sets degree degrees degreeset degreesets allowed";
/// Labels of a matrix's last row or column when that holds no pairs.
const MARGINS: &str = "total totals grandtotal sum all supply demand capacity";
/// Letters that name two columns as often as two vertices.
const LETTER_PAIRS: [[&str; 2]; 5] = [["u", "v"], ["i", "j"], ["x", "y"], ["s", "t"], ["v1", "v2"]];

fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// The letters and digits of `field`, in lower case. A long field is no column name.
fn squeeze(field: &str) -> String {
    let letters = field.chars().filter(|c| c.is_alphanumeric());
    letters.take(64).flat_map(char::to_lowercase).collect()
}

/// Whether `word` is nothing or up to two words for a vertex, as in `nodeid`.
fn is_vertex_words(word: &str) -> bool {
    let mut rests = VERTICES
        .split(' ')
        .filter_map(|first| word.strip_prefix(first));
    word.is_empty() || rests.any(|rest| rest.is_empty() || is_in(VERTICES, rest))
}

/// Which end a column called `field` holds, as `source`, `FromNodeId` or `id_to` do, and whether
/// the word stands alone.
pub(super) fn end_named(field: &str) -> Option<(usize, bool)> {
    let word = squeeze(field);
    [SOURCES, TARGETS]
        .into_iter()
        .enumerate()
        .find_map(|(end, list)| {
            let rests = list
                .split(' ')
                .flat_map(|e| [word.strip_prefix(e), word.strip_suffix(e)]);
            let rest = rests.flatten().find(|rest| is_vertex_words(rest))?;
            Some((end, rest.is_empty()))
        })
}

/// Whether both are the same word for a vertex, with different endings, as in `node1,node2` or `Gene A,Gene B`.
pub(super) fn are_numbered_columns([first, second]: [&str; 2]) -> bool {
    let (first, second) = (squeeze(first), squeeze(second));
    let marks = [
        ['1', '2'],
        ['0', '1'],
        ['a', 'b'],
        ['u', 'v'],
        ['i', 'j'],
        ['x', 'y'],
    ];
    marks.into_iter().any(|[a, b]| {
        let stem = first.strip_suffix(a).filter(|stem| !stem.is_empty());
        stem.is_some_and(|stem| second.strip_suffix(b) == Some(stem) && is_vertex_words(stem))
    })
}

pub(super) fn are_letter_columns(ends: [&str; 2]) -> bool {
    LETTER_PAIRS.iter().any(|pair| *pair == ends.map(squeeze))
}

pub(crate) fn names_vertices(field: &str) -> bool {
    let word = squeeze(field);
    !word.is_empty() && is_vertex_words(&word) || end_named(field).is_some()
}

/// Whether `field` names a column of neighbours.
pub(super) fn names_relatives(field: &str) -> bool {
    split_words(field).iter().any(|word| is_in(RELATIVES, word))
}

/// Whether the names of two columns speak of different kinds of thing, as `userId,movieId` do and
/// `from_user,to_user` or `name,friend` do not.
pub(super) fn name_two_kinds(ends: [&str; 2]) -> bool {
    let kind = |field| {
        let mut words = split_words(field);
        let lists = [KINDLESS, SOURCES, TARGETS];
        let is_letter = |word: &str| word.len() == 1;
        words.retain(|word| !is_letter(word) && !lists.iter().any(|list| is_in(list, word)));
        words
    };
    // In `fromnode`, nothing shows where the word for the end stops.
    let is_fused_end = |field| end_named(field).is_some() && split_words(field).len() == 1;
    kind(ends[0]) != kind(ends[1])
        && !ends.into_iter().any(names_relatives)
        && !ends.into_iter().all(is_fused_end)
        && !are_numbered_columns(ends)
}

/// The runs of letters in `field`, in lower case. A capital after a small letter starts a new one.
pub(crate) fn split_words(field: &str) -> Vec<String> {
    let (mut words, mut previous) = (Vec::<String>::new(), ' ');
    for c in field.chars().take(64) {
        let starts_word = !previous.is_alphabetic() || previous.is_lowercase() && c.is_uppercase();
        match words.last_mut() {
            _ if !c.is_alphabetic() => {}
            Some(word) if !starts_word => word.extend(c.to_lowercase()),
            _ => words.push(c.to_lowercase().collect()),
        }
        previous = c;
    }
    words
}

pub(crate) fn names_margin(label: &str) -> bool {
    is_in(MARGINS, &squeeze(label))
}

pub(super) fn names_sets(field: &str) -> bool {
    let word = squeeze(field);
    is_in(
        SETS,
        word.strip_prefix("allowed")
            .filter(|rest| !rest.is_empty())
            .unwrap_or(&word),
    )
}

/// An empty name counts, as the column of row numbers that pandas and R write has none.
pub(super) fn names_attribute(field: &str) -> bool {
    let word = squeeze(field);
    word.is_empty() || word == "unnamed0" || is_in(ATTRIBUTES, &word)
}

pub(in crate::graph) fn names_weight(field: &str) -> bool {
    is_in(WEIGHTS, &squeeze(field))
}

pub(in crate::graph) fn names_measure(field: &str) -> bool {
    is_in(MEASURES, &squeeze(field))
}

/// Whether a user may mean a file's weights by `word`, whatever the file calls them.
pub(in crate::graph) fn names_quantity(word: &str) -> bool {
    let word = squeeze(word);
    let singular = word.strip_suffix('s').unwrap_or(&word);
    [WEIGHTS, MEASURES, "time duration"]
        .iter()
        .any(|list| is_in(list, singular))
}

pub(crate) fn names_record(field: &str) -> bool {
    field.is_empty() || is_in(RECORDS, &squeeze(field))
}

/// Whether `field` is a number, with either decimal mark.
pub(super) fn is_number(field: &str) -> bool {
    let is_numeric = |byte: u8| byte.is_ascii_digit() || b"+-.,eE".contains(&byte);
    field.bytes().all(is_numeric) && field.replace(',', ".").parse::<f64>().is_ok()
}

/// Whether `field` could be a weight: a number in any spelling, or an infinity.
pub(crate) fn is_weight(field: &str) -> bool {
    matches!(Cell::of(field), Cell::Number(_) | Cell::Infinite)
}

/// Whether `field` is a number that is not whole.
pub(crate) fn is_fraction(field: &str) -> bool {
    is_number(field)
        && field
            .replace(',', ".")
            .parse()
            .is_ok_and(|x: f64| x.fract() != 0.0)
}

/// What programs and spreadsheets write for a missing value.
pub(in crate::graph) const MISSING: [&str; 15] = [
    "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "None", "none", "\\N", "-",
    "--", "?",
];

pub(super) fn is_arrow(field: &str) -> bool {
    matches!(
        field,
        "-" | "--" | "->" | "-->" | "<->" | "=>" | "→" | "," | ";"
    )
}

pub(crate) fn is_integer(field: &str) -> bool {
    field.parse::<i128>().is_ok()
}

/// Whether both look like names from one series: single letters, or one stem with other digits.
pub(crate) fn look_alike(first: &str, second: &str) -> bool {
    let is_letter = |field: &str| field.chars().count() == 1;
    let is_digit = |c: char| c.is_ascii_digit();
    let (stem, other_stem) = (
        first.trim_end_matches(is_digit),
        second.trim_end_matches(is_digit),
    );
    let is_upper = |field: &str| field.starts_with(char::is_uppercase);
    is_letter(first) && is_letter(second) && is_upper(first) == is_upper(second)
        || stem == other_stem && stem != first && stem != second
}
