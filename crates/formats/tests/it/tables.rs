use edgecsp_formats::ErrorKind::{Ambiguous, Malformed, Truncated};
use edgecsp_formats::Format::{self, Csv, EdgeList, Tsv};
use edgecsp_formats::Result;
use edgecsp_formats::graph::{self, NamedGraph, TableOptions};

use crate::{assert_refused, edges};

/// `flags` are written as for the command, without dashes: `header`, `columns=2,3`.
fn read(format: Format, text: &str, flags: &str) -> Result<NamedGraph> {
    let mut options = TableOptions::default();
    for flag in flags.split_whitespace() {
        match flag.split_once('=') {
            Some(("columns", value)) => options.columns = Some(value.parse()?),
            Some(("delimiter", value)) => options.delimiter = Some(value.parse()?),
            _ => options.header = Some(flag == "header"),
        }
    }
    graph::read(text, format, &options)
}

#[track_caller]
fn check(format: Format, text: &str, expected: &str, warnings: usize) {
    let file = read(format, text, "").unwrap_or_else(|error| panic!("{text:?}: {error}"));
    assert_eq!(edges(&file), expected, "{text:?}");
    assert_eq!(
        file.warnings.len(),
        warnings,
        "{text:?}: {:?}",
        file.warnings
    );
}

#[test]
fn a_table_reads_the_same_however_it_is_saved() {
    for text in [
        "source,target\nAnn Lee,Bob\nCy,Di\n",
        "SOURCE;TARGET;WEIGHT\nAnn Lee;Bob;1,5\nCy;Di;2,5",
        "From\tTo\nAnn Lee\tBob\n\nCy\tDi\n\t\n",
        "\"src\", \"dst\"\n\"Ann Lee\", \"Bob\"\n Cy , Di ,\n,,\n",
        "sep=;\nnode1;node2\nAnn Lee;Bob\nCy;Di\n",
        "weight,target,source\n1,Bob,Ann Lee\n2,Di,Cy\n",
        "id,Source Node,type,Target Node\n1,Ann Lee,\"a,\nb\",Bob\n2,Cy,,Di\n",
        ",giver,taker\n0,Ann Lee,Bob\n1,Cy,Di\n",
        "weight,giver,taker\n0.5,Ann Lee,Bob\n1,Cy,Di\n",
        "Person A|Person B\nAnn Lee|Bob\nCy|Di\n",
        "name,friend\nAnn Lee,Bob\nCy,Di\n",
        "u,v\nAnn Lee,Bob\nCy,Di\n",
        "a,b,weight\nAnn Lee,Bob,1\nCy,Di,2\n",
        "Ann Lee,Bob,1\nCy,Di,2\n",
        "# exported today, at noon\n#source,target\nAnn Lee,Bob\nCy,Di\n",
        "source,target\nAnn Lee,Bob\nsource,target\nCy,Di\n",
    ] {
        check(Csv, text, "Ann Lee-Bob Cy-Di", 0);
    }
}

#[test]
fn numbers_read_the_same_however_they_are_saved() {
    for text in [
        "1 2\n2 30\n",
        "# FromNodeId\tToNodeId\n1\t2\n% note\n2\t30",
        "  1   2  \n\n2\t \t30 # last\n",
        "1 2 0,5\n2 30 1,5\n",
        "1 2 {'weight': 1, 'x': 2}\n2 30 {}\n",
        "1,2\n2,30\n",
        "1 -- 2\n2 -> 30\n",
        "1 , 2\n2 , 30\n",
        "1, 2, 7\n\"2\", \"30\", 8\n",
        "source target\n1 2\n2 30\n",
        "w,to,from\n0.5,2,1\n-1,30,2\n",
        "u\tv\n1\t2\n2\t30\n",
    ] {
        for format in [EdgeList, Csv, Tsv] {
            check(format, text, "1-2 2-30", 0);
        }
    }
}

#[test]
fn a_first_row_that_is_an_edge_is_kept() {
    check(Csv, "Ann,Bob\nBob,Cy\n", "Ann-Bob Bob-Cy", 0);
    check(Csv, "a,b\nc,d\n", "a-b c-d", 0);
    check(Csv, "u,v\nv,w\n", "u-v v-w", 0);
    check(
        Csv,
        "node1,node2\nnode3,node4\n",
        "node1-node2 node3-node4",
        0,
    );
    check(Csv, "Ann,Bob\n", "Ann-Bob", 0);
    check(Csv, "Ann,Bob,n/a\nBob,Cy,2\n", "Ann-Bob Bob-Cy", 0);
    check(EdgeList, "s 1\n1 2\n2 t\n", "s-1 1-2 2-t", 0);
    check(
        EdgeList,
        "source a\na target\nsource target\n",
        "source-a a-target source-target",
        0,
    );
    let far = format!("Ann,Bob\n{}Cy,Ann\n", "Cy,Di\n".repeat(500));
    check(Csv, &far, "Ann-Bob Cy-Di Cy-Ann", 0);
}

#[test]
fn a_guess_comes_with_a_warning() {
    check(Csv, "My network\n\nsource,target\nAnn,Bob\n", "Ann-Bob", 1);
    check(
        Csv,
        "Exported,today\nBy,me\nsource,target\nAnn,Bob\n",
        "Ann-Bob",
        2,
    );
    check(Csv, "My network,\nAnn,Bob\nBob,Cy\n", "Ann-Bob Bob-Cy", 1);
    check(Csv, "giver,taker\n1,2\n", "1-2", 1);
    check(Csv, "Report,March\nnode1,node2\nAnn,Bob\n", "Ann-Bob", 1);
    check(EdgeList, "The roads of Rome\n1 2\n2 3\n", "1-2 2-3", 1);
    check(EdgeList, "Ann Bob\nCy Di\n", "Ann-Bob Cy-Di", 1);
    check(Csv, "source,target\n#rust,#go\n", "#rust-#go", 1);
    check(Csv, "1,2\n2.0,3\n", "1-2 2.0-3", 1);
    check(Csv, "1,2e0\n02,3\n", "1-2e0 02-3", 1);
    check(Csv, "1,2\n2,3\nTotal,5\n", "1-2 2-3 Total-5", 1);
}

#[test]
fn each_ambiguity_names_the_setting_that_settles_it() {
    for (text, flag, settled) in [
        ("giver,taker\nAnn,Bob\n", "header", "Ann-Bob"),
        ("Ann,Bob\nCy,Di\n", "no-header", "Ann-Bob Cy-Di"),
        ("0,1\nAnn,Bob\n", "header", "Ann-Bob"),
        ("A,B\nx,y\n", "header", "x-y"),
        ("x,y\na,b\n", "header", "a-b"),
        ("e 1 2\ne 2 3\n", "columns=2,3", "1-2 2-3"),
        (
            "Ann,knows,Bob\nBob,knows,Cy\n",
            "columns=1,3",
            "Ann-Bob Bob-Cy",
        ),
        ("Roads, 2020\nAnn,Bob\n", "header", "Ann-Bob"),
        ("a,b\nhead,tail\nb,c\n", "no-header", "a-b head-tail b-c"),
        (
            "source,sink\nsource,a\n",
            "no-header",
            "source-sink source-a",
        ),
        ("4 2\n1 2\n3 4\n", "header", "1-2 3-4"),
        ("3 2\n1 2\n1 3\n", "no-header", "3-2 1-2 1-3"),
        ("4 4 3\n1 2\n3 4\n2 3\n", "header", "1-2 3-4 2-3"),
        ("1,Ann,Bob\n2,Bob,Cy\n", "columns=2,3", "Ann-Bob Bob-Cy"),
        ("0.5,1,2\n1.5,2,3\n", "columns=2,3", "1-2 2-3"),
        ("id,giver,taker\n1,5,6\n", "columns=Giver,taker", "5-6"),
        (
            "from,to\n1,Ann,Bob\n2,Cy,Di\n",
            "columns=2,3",
            "Ann-Bob Cy-Di",
        ),
        ("a,b;c,d\nc,d;e,f\n", "delimiter=;", "a,b-c,d c,d-e,f"),
        ("1 2 3 4\n2 3\n", "columns=1,2", "1-2 2-3"),
    ] {
        let setting = match flag {
            "header" => "header=true",
            "no-header" => "header=false",
            "columns=Giver,taker" => "columns=2,3",
            _ => flag,
        };
        assert_refused(read(Csv, text, ""), Ambiguous, setting);
        assert_eq!(edges(&read(Csv, text, flag).unwrap()), settled, "{text:?}");
    }
    assert_refused(
        read(EdgeList, "New York Rome\nRome Oslo\n", ""),
        Ambiguous,
        "quote",
    );
}

#[test]
fn names_are_kept_as_written() {
    check(
        Csv,
        "from,to\n\"a,\"\"b\"\"\",O'Neil\n",
        "a,\"b\"-O'Neil",
        0,
    );
    check(
        EdgeList,
        "\"New York\" Rome\nRome 007\n",
        "New York-Rome Rome-007",
        0,
    );
    check(
        EdgeList,
        "4294967295 1\n1 4294967296\n",
        "4294967295-1 1-4294967296",
        0,
    );
    let file = read(Csv, "from,to\nZoe\u{301},Al\nAl,Zo\u{e9}\n", "").unwrap();
    assert_eq!((edges(&file).as_str(), file.repeats), ("Zoe\u{301}-Al", 1));
}

#[test]
fn faults_are_placed() {
    assert_refused(read(EdgeList, "1 2\n2 3\n3\n", ""), Malformed, "line 3");
    assert_refused(read(EdgeList, "1\n", ""), Malformed, "line 1");
    assert_refused(read(Csv, "from,to\na,b\n,c\n", ""), Malformed, "line 3");
    assert_refused(
        read(Csv, "from,to\na,\"b\"c\n", ""),
        Malformed,
        "line 2, column 3",
    );
    assert_refused(
        read(Csv, "from,to\na,b\n", "columns=x,y"),
        Malformed,
        "\"x\"",
    );
}

#[test]
fn a_cut_that_shows_is_refused() {
    assert_refused(
        read(Csv, "from,to\na,b\nc,\"d\ne,f\n", ""),
        Truncated,
        "line 3",
    );
    assert_refused(
        read(Csv, "from,to,w\n1,2,1\n2,3,1\n3,4", ""),
        Truncated,
        "line 4",
    );
    let snap = "# Nodes: 3 Edges: 3\n1\t2\n2\t3\n";
    assert_refused(read(EdgeList, snap, ""), Truncated, "3 edges");
}
